package session_test

import (
	"encoding/json"
	"strings"
	"testing"

	"poly/internal/app/session"
	"poly/internal/app/teach/evaluate"
	"poly/internal/base/dialect"
)

// stepped returns the steps of a term, after some definitions.
func stepped(t *testing.T, d *dialect.Dialect, definitions, term string) []evaluate.StepJSON {
	t.Helper()
	host := &session.Transcript{}
	s := session.New(host, session.Options{Dialect: d})
	s.Submit(t.Context(), definitions)
	before := len(host.String())
	s.Submit(t.Context(), ":step --json "+term)
	var whole struct{ Steps []evaluate.StepJSON }
	_, printed, _ := strings.Cut(host.String()[before:], `{"steps"`) // a warning may come first
	if err := json.Unmarshal([]byte(`{"steps"`+printed), &whole); err != nil {
		t.Fatalf("%s\ngives %s", term, host.String()[before:])
	}
	return whole.Steps
}

// Each reduction is worked out by hand. A line has the rule, and then the term with
// its redex between « and ».
func TestSteps(t *testing.T) {
	for _, row := range []struct {
		dialect     *dialect.Dialect
		definitions string
		want        string
	}{
		{dialect.Poly, "", `
			(\x -> x * x) («1 + 2»)
			+ «(\x -> x * x) 3»
			β «3 * 3»
			* 9`},
		{dialect.Poly, "", `
			(«1 + 2», 3 - 4)
			+ (3, «3 - 4»)
			- (3, -1)`},
		{dialect.OCaml, "", `
			(1 + 2, «3 - 4»)
			- («1 + 2», -1)
			+ (3, -1)`},
		{dialect.Poly, "let y = 100", `
			«(\f -> \y -> f 0 + y) (\z -> y)» 1
			β «(\y' -> (\z -> y) 0 + y') 1»
			β «(\z -> y) 0» + 1
			β «y» + 1
			y «100 + 1»
			+ 101`},
		{dialect.OCaml, "let f x = x + 1;; let g x = f x;; let f = 0;;", `
			«g 1»
			β let rec f' = fun x -> x + 1 in «f' 1»
			β «1 + 1»
			+ 2`},
		{dialect.Poly, "", `
			try «1 + raise Exit» with Exit -> 2
			raise «try raise Exit with Exit -> 2»
			try 2`},
		{dialect.Poly, "effect ask : Unit => Int", `
			«handle ask () * 2 with { ask u k -> k 1 }»
			handle «(\v -> handle v * 2 with { ask u k -> k 1 }) 1»
			resume handle «1 * 2» with { ask u k -> k 1 }
			* «handle 2 with { ask u k -> k 1 }»
			return 2`},
		{dialect.Poly, "", `
			«(\(name x) -> (x, x)) (1 + 2)»
			β («1 + 2», 1 + 2)
			+ (3, «1 + 2»)
			+ (3, 3)`},
		{dialect.Poly, "", `
			«(\(lazy x) -> (x, x)) (1 + 2)»
			β («1 + 2», 1 + 2)
			+ («3», 1 + 2)
			need (3, 3)`},
		{dialect.Poly, "", `
			1 + «amb [1, 2]»
			amb amb [«1 + 1», 1 + 2]
			+ amb [«2», 1 + 2]
			backtrack «1 + 2»
			+ 3`},
		{dialect.OCaml, "", `
			Printf.sprintf "%d" («1 + 2»)
			+ «Printf.sprintf "%d" 3»
			Printf.sprintf "3"`},
		{dialect.OCaml, "", `
			«let sub ~x ?(y = 1) () = x - y in sub () ~x:3»
			let «(fun ~x ?(y = 1) () -> x - y) () ~x:3»
			β «3 - 1»
			- 2`},
		{dialect.Poly, "", `
			let rec ones = 1 :: ones in «head ones»
			head 1`},
		{dialect.OCaml, "type s = More of int * s Lazy.t;;", `
			let rec s = lazy (More (7, s)) in «match s with lazy (More (h, t)) -> t»
			match let rec s = lazy (More (7, s)) in s`},
		{dialect.OCaml, "", `
			let rec b = 2 :: a and a = 1 :: b in «List.hd a»
			List.hd 1`},
		{dialect.OCaml, "", `
			«let rec f : 'a. 'a -> int = fun x -> f (x, x) in 1»
			let 1`},
		{dialect.Poly, "module C = struct type c = R | G type r = {u : Int} let g x = match x with R -> {u = 1}.u | G -> 2 end", `
			«C.g C.R»
			β «match C.R with C.R -> {C.u = 1}.C.u | C.G -> 2»
			match «{C.u = 1}.C.u»
			field 1`},
		{dialect.Poly, "", `
			(\x -> x, [\x -> x, (\x -> (); x)], «1 + 1»)
			+ (\x -> x, [\x -> x, (\x -> (); x)], 2)`},
		{dialect.OCaml, "", `
			«(fun x -> match 0 with _ -> 1 | 0 -> x) 2»
			β «match 0 with _ -> 1 | 0 -> 2»
			match 1`},
		{dialect.OCaml, "", `
			let exception E in try «1 + raise E» with E -> 2
			raise let exception E in «try raise E with E -> 2»
			try «let exception E in 2»
			let 2`},
		{dialect.OCaml, "", `
			«(fun x -> let module M = struct let y = succ x end in M.y) (-2)»
			β «let module M = struct let y = succ (-2) end in M.y»
			let -1`},
		{dialect.OCaml, `module F (A : sig val x : int end) = struct let f y = A.x + y end
			module One = struct let x = 1 end module Two = struct let x = 2 end
			module M = F (One) module N = F (Two);;`, `
			M.f («N.f 0»)
			β M.f («Two.x» + 0)
			Two.x M.f («2 + 0»)
			+ «M.f 2»
			β «One.x» + 2
			One.x «1 + 2»
			+ 3`},
	} {
		wantSteps(t, row.dialect, row.definitions, "", row.want)
	}
}

func wantSteps(t *testing.T, d *dialect.Dialect, definitions, flags, want string) {
	t.Helper()
	want = strings.ReplaceAll(strings.TrimSpace(want), "\t", "")
	term, _, _ := strings.Cut(strings.NewReplacer("«", "", "»", "").Replace(want), "\n")
	var got []string
	for _, step := range stepped(t, d, definitions, flags+" "+term) {
		line := step.Term
		if runes := []rune(line); step.Redex != nil {
			line = string(runes[:step.Redex[0]]) + "«" + string(runes[step.Redex[0]:step.Redex[1]]) + "»" + string(runes[step.Redex[1]:])
		}
		if step.Rule != nil {
			line = *step.Rule + " " + line
		}
		got = append(got, line)
	}
	if strings.Join(got, "\n") != want {
		t.Errorf("got:\n%s\nwant:\n%s", strings.Join(got, "\n"), want)
	}
}

func TestStepsKeepALongLocalModuleWhole(t *testing.T) {
	term := "let module M = struct " + strings.Repeat("let x = 1 ", 60) + "end in M.x"
	if got := stepped(t, dialect.OCaml, "", term)[0].Term; got != term {
		t.Error(got)
	}
}

func TestStepsSeeTheStoreAndLeaveItAlone(t *testing.T) {
	host := &session.Transcript{}
	s := session.New(host, session.Options{})
	for _, input := range []string{"let r = ref 0", "r := 5", ":step print !r; r := 6", "!r"} {
		s.Submit(t.Context(), input)
	}
	for _, want := range []string{`prints "5\n"`, "store: r ↦ 6 (was 5)", "\n5 : Int"} {
		if !strings.Contains(host.String(), want) {
			t.Errorf("%q is not in\n%s", want, host)
		}
	}
}

func TestWhatStepsSay(t *testing.T) {
	for _, row := range []struct{ inputs, want string }{
		{"let r = ref 0\nlet f = (incr r; \\x -> x)\n:step f !r", "store: r ↦ 1\n"},
		{"let r = ref 7\n:step r", "store: r ↦ 7\n"},
		{"let rec loop x = loop x\n:step match 0 with n when loop n -> 1 | _ -> 2", "may never end"},
		{":step (\\x -> x x) (\\y -> y)", "--untyped steps it"},
		{":help step", "--limit N"},
	} {
		host := &session.Transcript{}
		s := session.New(host, session.Options{})
		for input := range strings.SplitSeq(row.inputs, "\n") {
			s.Submit(t.Context(), input)
		}
		if !strings.Contains(host.String(), row.want) {
			t.Errorf("%q is not in\n%s", row.want, host)
		}
	}
}

// page sorts a list by way of a search tree, and counts the comparisons.
const page = `
type 'a tree = Leaf | Node of 'a tree * 'a * 'a tree
exception Duplicate of int
let comparisons = ref 0
let less a b =
  incr comparisons;
  if a = b then raise (Duplicate a) else a < b
let rec insert x t =
  match t with
  | Leaf -> Node (Leaf, x, Leaf)
  | Node (left, y, right) ->
    if less x y then Node (insert x left, y, right)
    else Node (left, y, insert x right)
let add t x =
  try insert x t
  with Duplicate n -> Printf.printf "%d again\n" n; t
let rec elements t rest =
  match t with
  | Leaf -> rest
  | Node (left, x, right) -> elements left (x :: elements right rest)
let rec height = function
  | Leaf -> 0
  | Node (left, _, right) -> 1 + max (height left) (height right)
let rec random seed n =
  if n = 0 then []
  else
    let next = (seed * 75 + 74) mod 65537 in
    next mod 20 :: random next (n - 1)
type report = {sorted : int list; height : int; cost : int}
let sort xs =
  comparisons := 0;
  let t = List.fold_left add Leaf xs in
  {sorted = elements t []; height = height t; cost = !comparisons}
;;`

// BenchmarkSteps goes from the command to the text of its 200 steps.
func BenchmarkSteps(b *testing.B) {
	host := &session.Transcript{}
	s := session.New(host, session.Options{Dialect: dialect.OCaml})
	s.Submit(b.Context(), page)
	for b.Loop() {
		s.Submit(b.Context(), ":step sort (random 1 10)")
	}
	if !strings.Contains(host.String(), "Stopped after 200 steps") {
		b.Fatal(host)
	}
}
