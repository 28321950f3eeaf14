package properties

import (
	"testing"

	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
)

// FuzzCheck takes any text through inference. Its errors must render, and if it
// has none, it must lower to MIL that checks.
func FuzzCheck(f *testing.F) {
	for _, seed := range []string{
		"let compose f g x = f (g x)\nlet twice f = compose f f\ntwice succ 1",
		"let rec len = function [] -> 0 | _ :: t -> 1 + len t;; len [1; 2] +. 1.0",
		"type 'a t = A | B of 'a * 'a t and u = {x : int; y : u t};; fun r -> {r with x = r.x}",
		"let r = ref []\nr := [1]\nr := [True]",
		"effect op : 'a . 'a list => 'a;; handle op [1] with { return x -> [x] | op xs k -> concat_map k xs }",
		"exception E of Int\ntry callcc (\\k -> amb [k 1, raise (E 2)]) with E n when n > 0 -> n",
		"let f (lazy x) (name y) = if x then y else y\nlet g : lazy Bool -> name Int -> Int = f\nmap (g True) [1]",
		"let (a, b as c) = (id, [])\nmatch (a 1, 'c') with (0, 'a') | (1, _) -> \"s\".[0]",
		"let f n = f (n - 1)\n\\x -> x x\nlenght [1, \"a\"]\nfoldl 0 (+) _",
		"let rec xs = 1 :: xs and f = (print 1; fix \\g n -> g n)\nassert (f 1)",
		"type F = F (Int -> <IO> Int)\ntype A a = (a, F)\nlet h (x : A 'b) : 'b = fst x",
		"module type S = sig type 'a t val empty : 'a t exception E of int end\nmodule M : S = struct type 'a t = 'a list let empty = [] exception E of int end\nM.(empty, E 1)",
		"module F (X : sig type t val x : t end) = struct type u = A of X.t let y = A X.x end\nmodule N = F (struct type t = int let x = 1 end)\nopen N\nlet A z = y",
		"module type T = sig type t = private int type u val f : t -> u end\nmodule type U = T with type u := bool\nlet module L = List in L.length []",
		"module G () = struct let r = ref [] end\nmodule A = G ()\ninclude A\nmodule S = Set.Make (Int)\nr := S.elements S.empty",
		"type c = {mutable n : int};; let a = [|{n = 0}|] in for i = 0 to 1 do while a.(0).n < i do a.(0).n <- i done done",
		"match lazy [|1|] with lazy [|x|] -> Printf.sprintf \"%3d\" x | _ -> \"\" | exception Exit -> \"e\"",
		"let f ~x ?(y = 1) () = x + y;; let rec g : 'a. 'a -> int = fun v -> f ~x:(g [v]) ()",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, data string) {
		if text, err := source.Decode([]byte(data)); err == nil {
			if v := violated(func() { checks(text) }); v != nil {
				t.Fatal(v)
			}
		}
	})
}

func checks(text string) {
	for _, w := range []way{{optimised: true}, {optimised: true, ocaml: true}} {
		u := w.user()
		found := u.Check(background, u.file(text), nil).Diagnostics
		requireNoFault(found)
		for _, problem := range found {
			problem.Render(nil, 80)
			problem.JSON()
		}
		if diag.Failed(found) {
			continue
		}
		program := u.Translate(background, u.file(text), true)
		if requireNoFault(u.errors); program != nil { // or a type is too large to write out
			reparsed(program, true)
		}
	}
}

// damaged returns a generated program with one phrase in the place of another.
func damaged(d dice) string {
	text := generator{dice: d}.program()
	var starts []int
	for i := range text {
		if text[i] == '(' {
			starts = append(starts, i)
		}
	}
	at := pick(d, starts...)
	old := phraseAt(text, at)
	replacement := pick(d, append(replacements(old), phraseAt(text, pick(d, starts...)))...)
	return text[:at] + replacement + text[at+len(old):]
}

// TestDamagedProgramsAreDiagnosed reaches the type errors of every form, which
// random bytes seldom do.
func TestDamagedProgramsAreDiagnosed(t *testing.T) {
	forEach(t, 40, damaged, func(text string) error { return holds(text, checks) })
}
