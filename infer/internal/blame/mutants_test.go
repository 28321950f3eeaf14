package blame_test

import (
	"math/rand/v2"
	"testing"

	"poly/internal/base/text/diag"
	"poly/syntax"
)

var sound = []string{
	"let rec map f = function\n  | [] -> []\n  | h :: t -> (f h) :: map f t\nlet l = map (fun x -> x * 2 - 1) [1; 2]",
	"type t =\n  | Leaf\n  | Node of t * int * t\nlet rec add x t = match t with\n  | Leaf -> Node (Leaf, x, Leaf)\n" +
		"  | Node (l, y, r) -> match x < y with\n    | true -> Node (add x l, y, r)\n    | false -> t",
	"type p = {mutable x : float}\nlet f p (a : int array) =\n  let n = ref 0 in\n  for i = 0 to 3 do n := !n + a.(i) done;\n" +
		"  if !n > -1 then p.x <- p.x *. 2.5 else Printf.printf \"%d %s\" !n (\"a\" ^ \"b\")",
	"module M = struct\n  let pair ~a (b, c) = List.fold_left (fun n m -> n + m) a [b; c]\n  let s = \"é\".[0] = 'é'\nend\nlet x = M.pair ~a:1 (2, 3)",
}

// mutant drops, repeats, swaps or replaces a token or two.
func mutant(random *rand.Rand, text string) string {
	for range 1 + random.IntN(2) {
		tokens := syntax.Tokens(text, false)
		a, b := tokens[random.IntN(len(tokens))], tokens[random.IntN(len(tokens))]
		own, other := text[a.Start:a.End], text[b.Start:b.End]
		text = text[:a.Start] + []string{"", other, own + " " + other, other + " " + own, "(" + own + ")", " . ", ":", ","}[random.IntN(8)] + text[a.End:]
	}
	return text
}

// Whatever the mistake, the edits of a fix lie in the text and do not overlap,
// and they change it.
func TestFixesOfRandomMistakesCanBeApplied(t *testing.T) {
	inBoth(t, func(s subject) {
		random, fixes := rand.New(rand.NewPCG(1, 2)), 0
		for i := range 400 {
			text := mutant(random, sound[i%len(sound)])
			for _, d := range s.check(text) {
				for _, fix := range d.Fixes {
					if fixes++; diag.Edited(d.Span.File.Span(0, len(text)), fix.Edits) == text {
						s.Errorf("%q changes nothing in:\n%s", fix.Title, text)
					}
				}
			}
		}
		if fixes < 20 {
			s.Errorf("only %d fixes were tried", fixes)
		}
	})
}
