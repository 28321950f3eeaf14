package lower_test

import (
	"fmt"
	"strings"
	"testing"

	"poly/internal/app/session"
	"poly/internal/base/dialect"
)

// shows runs a program unoptimised, optimised, and from its saved MIL.
func shows(t *testing.T, ocaml bool, text, want string) {
	t.Helper()
	saved := printed(t, translate(t, session.Options{Dialect: dialect.Of(ocaml)}, text))
	for _, way := range []struct {
		name, text  string
		unoptimised bool
	}{{"p.ml", text, true}, {"p.ml", text, false}, {"p.mil", saved, false}} {
		var shown session.Transcript
		s := session.New(&shown, session.Options{Dialect: dialect.Of(ocaml), Unoptimised: way.unoptimised})
		s.Run(t.Context(), s.File(way.name, way.text))
		got := oneLine(shown.String())
		if message, fails := strings.CutPrefix(want, "error: "); got != want && !(fails && strings.Contains(got, message)) {
			t.Errorf("%s\nas %s, unoptimised %v\n got %s\nwant %s", text, way.name, way.unoptimised, got, want)
		}
	}
}

// The results are worked out from the manual.
func TestResults(t *testing.T) {
	const sealed = `module M : sig type t val x : t end = struct type t = int let x = 1 end;; `
	for _, c := range [][2]string{
		// Recursive values
		{`let rec xs = (1 + 1) :: ys and ys = (1 + 2) :: xs;; take 3 ys`, `[3, 2, 3] : List Int`},
		{`let rec ys = xs and xs = 1 :: ys in take 2 ys`, `[1, 1] : List Int`},
		{`let rec f n = n + k and k = succ 1 and two = f 0;; two`, `2 : Int`},
		{`let rec a = b + 1 and b = succ 0;; a`, "error: `b` is used before it exists"},
		{`let unused x = let _ = x + 1 in 2;; fix unused`, `error: used before it exists`},
		{`let rec depth : 'a. int -> 'a -> int = let one = succ 0 in fun n x -> if n = 0 then 0 else one + depth (n - 1) [x];; depth 3 'c'`, `3 : Int`},
		{`let rec all f xs = match xs with [] -> 0 | x :: r -> f x + (try all f r with _ -> 100);; all (\x -> 6 / x) [1, 0]`, `106 : Int`},

		// The default of an optional parameter binds no word.
		{`let f ?(n = let module M = struct let a = 1 end in M.a) () = n;; let module N = struct let b = (2) module O = struct end end in N.b + f ()`, `3 : Int`},
		{`let f ?(n = (for i = 1 to 2 do print i done; 3)) () = n;; f ()`, `1 2 3 : Int`},

		// Left to right
		{`let s n = (print n; n);; type r = {a : int; mutable b : int};; [|s 1, s 2|].(s 3 - 3) + {b = s 4; a = s 5}.a`, `1 2 3 4 5 6 : Int`},

		// Mutation
		{`type r = {a : int; mutable b : int};; let p = {a = 1; b = 2};; let q = {p with a = 3};; q.b <- 4;; (p, q)`, `({a = 1; b = 2}, {a = 3; b = 4}) : (r, r)`},
		{`let fs = ref [];; for i = 1 to 3 do fs := (\() -> i) :: !fs done;; map (\f -> f ()) !fs`, `[3, 2, 1] : List Int`},
		{`effect two : unit => unit;; handle (for i = 1 to 2 do (two (); print i) done) with { two u k -> (k (); k ()) }`, `1 2 2 1 2 2`},
		{`let f a = match a with [||] -> 0 | [|x|] -> x | [|_, 0|] -> 7 | _ -> 9;; map f [[||], [|4|], [|1, 0|], [|1, 1|]]`, `[0, 4, 7, 9] : List Int`},
		{`match (1, lazy (print "forced")) with (1, _) -> 2 | (_, lazy ()) -> 3`, `2 : Int`},

		// Only the subject's exceptions are caught.
		{`try (match 1 with _ -> raise Exit | exception Exit -> 2) with Exit -> 3`, `3 : Int`},
		{`try (match raise Exit with n -> n | exception Not_found -> 2) with Exit -> 3`, `3 : Int`},

		// Printing
		{sealed + `type box = Box of M.t;; ([M.x], Box M.x)`, `([<abstr>], Box <abstr>) : (List M.t, box)`},
		{sealed + `let say x = print [x];; say M.x; print [M.x]`, `[1] [<abstr>]`},
		{`module F : sig type t val x : t end = struct type t = int -> int let x n = n end;; let say x = print [x];; say F.x; print [F.x]`, `[<<closure>>] [<abstr>]`},
		{`module M = struct exception E of int end;; M.E 1`, `M.E 1 : Exn`},
		{`let exception E of int in let exception F in (E 1, F)`, `(E 1, F) : (Exn, Exn)`},
		{`type Array = Empty | Array Int;; Array 1`, `Array 1 : Array`},
		{`let l = lazy (1 + 2);; print l;; Lazy.force l;; print l`, `<lazy> 3 : Int lazy 3`},
	} {
		shows(t, false, c[0], c[1])
	}
}

// The results are what OCaml 4.13's toplevel prints.
func TestOCamlResults(t *testing.T) {
	const start = `let s x v = print_string x; v;; type r = {x : int; mutable y : int; z : int};; let r = {x = 0; y = 0; z = 0};; `
	for _, c := range [][2]string{
		{`(s "f" (fun _ -> s "1" ignore)) (s "a" 1) (s "b" 1);; s "c" 1 - s "d" 1`, `baf1dc`},
		{`[s "a" 1; s "b" 1], Some (s "c" 1 :: s "d" []), [|s "e" 1; s "f" 1|]`, `fedcba`},
		{`s "x" 1 |> s "f" succ |> s "g" ignore;; s "g" ignore @@ s "f" succ @@ s "x" 1`, `xfgxfg`},
		{`let a = s "a" 1 and b = s "b" 1 in for i = s "c" a to s "d" b do () done`, `abcd`},
		{`{y = s "y" 1; z = s "z" 1; x = s "x" 1};; {(s "r" r) with x = s "x" 1; z = s "z" 1};; (s "r" r).y <- s "v" 1`, `zyxrzxvr`},
		{`print_int {r with x = (r.y <- 5; 1)}.y;; print_int {r with z = (r.y <- 6; 1)}.y`, `06`},
		{`match (s "a" 1, s "b" 1), s "c" 1 with _ -> ()`, `bac`},
		{`match s "a" 1, s "b" 1 with _ -> () | exception Exit -> ()`, `ba`},
		{`let (a, b) = (s "a" 1, s "b" 1) in let (c, ()) = (s "c" 1, s "d" ()) in ignore (a, b, c);; let (e, ()) = (s "e" 1, s "f" ())`, `bacdfe`},
		{`let rec a = (print_string "a"; 1 :: b) and b = s "b" [] and c = s "c" 1 :: a and d = s "d" 1`, `bdac`},
		{`type n = {mutable next : n};; let rec n = {next = n};; let t = "t";; let p = (r, r);;
		  Printf.printf "%b %b %b %b %b" (n.next == n) (t == t) ("t" == t) (fst p == snd p) (r == {r with x = 0})`, `true true false true false`},
		{`type 'a l = [] | (::) of 'a * 'a l;; let rec sum = function [] -> 0 | x :: r -> x + sum r;; print_int (sum [1; 2])`, `3`},
		{`let rec nest n outer = let exception E of int * string in
		    try (if n = 0 then outer () else nest (n - 1) (if n = 2 then fun () -> raise (E (n, "e")) else outer)) with E (k, t) -> print_int (10 * n + k); print_string t;;
		  nest 3 ignore`, `22e`},
		{`let make () = let module M = struct exception E end in (M.E, function M.E -> "y" | _ -> "n");;
		  let (a, is_a), (b, _) = make (), make () in print_string (is_a a ^ is_a b ^ string_of_bool (a = b))`, `ynfalse`},
		{`let exception E of int in print_string (Printexc.to_string (E 4))`, `E(4)`},
		{`type e = |;; let absurd (x : e) = match x with _ -> .;; print_int (match (Ok 1 : (int, e) result) with Ok n -> n | _ -> .)`, `1`},
		{`print_string (try string_of_bool ([succ] = [succ]) with Invalid_argument m -> m)`, `compare: functional value`},
	} {
		shows(t, true, start+c[0], c[1])
	}
}

// The choice comes before xs is mentioned, so each branch has an xs of its own.
func TestEachBranchHasItsOwnRecursiveValue(t *testing.T) {
	shows(t, false, `map (take 2) (solutions (\() -> let rec xs = amb [1, 2] :: xs in xs))`, `[[1, 1], [2, 2]] : List (List Int)`)
}

// Each of the first cases tests its own pair of parts, which doubles the decision
// tree, so the cases are tried in turn.
func TestAMatchWithNoSmallDecisionTree(t *testing.T) {
	const pairs = 12
	text := "let f p n = match (p, n) with"
	for i := range pairs {
		text += fmt.Sprintf(" | ((%s1, 1%s), _) -> %d", strings.Repeat("_, ", 2*i), strings.Repeat(", _", 2*(pairs-1-i)), i)
	}
	text += " | (_, k) when k > 9 -> 100 | (_, (1 | 2 | 3)) -> 200 | _ -> 300;;"
	if got := printed(t, translate(t, session.Options{}, text)); !strings.Contains(got, "(next") {
		t.Fatalf("the match became a decision tree:\n%.500s", got)
	}
	text += fmt.Sprintf("f (1, 0, 0, 1, 1, 1%s) 0 :: map (f (0%s)) [10, 1, 2, 3, 4]", strings.Repeat(", 1", 2*pairs-6), strings.Repeat(", 0", 2*pairs-1))
	shows(t, false, text, "[2, 100, 200, 200, 200, 300] : List Int")
}
