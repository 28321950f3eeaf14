package syntax

import (
	"context"
	"strings"
	"testing"

	"poly/internal/text/source"
	"poly/internal/tree/ast"
)

// FuzzParse parses any text, whole and as the shell reads it. Items must lie in
// the text in order, and errors must render without naming the parser's types.
func FuzzParse(f *testing.F) {
	for _, seed := range []string{
		"let compose f g = \\x -> f (g x)\ncompose succ (+) 1; 2",
		"let rec f = function [] | [_] -> 0 | (x, 'c') :: _ as l when x > -1 -> 1 and g () = ();;",
		"type 'a t = A | B of 'a * int list and r = {x : Int -> <IO> a + b};; {p with x = 1.5e3}.x",
		"effect op : 'a . 'a => unit\nhandle op 1 with { return x -> x | op (a, _) k -> k () }",
		"exception E of string\ntry begin assert (s.[0] <> '\\n'); !r end with E \"\\u{3bb}\" -> ()",
		"(* a (* nested *) comment *) {- too -} -- and a line\nlet f (lazy x) (name y : Int) = if x then y",
		"let x = (1 +\n  [2; 3, 4\nmodule M = struct end\nfor i = 1 to 0x1F do “a” done",
		"#!/usr/bin/env poly\nλx → fix \\f n -> match n with 0 -> 1 | _ -> n * f (n-1)",
	} {
		f.Add(seed)
	}
	parser := NewParser()
	f.Fuzz(func(t *testing.T, data string) {
		text, err := source.Decode([]byte(data))
		if err != nil {
			return
		}
		items, err := parser.Parse(context.Background(), &source.File{Name: "fuzz.ml", Text: text}, 0)
		if err != nil {
			t.Fatal(err)
		}
		var end int32
		for _, item := range items {
			at := item.Where()
			if at.Start < end || at.End < at.Start || int(at.End) > len(text) {
				t.Errorf("an item spans %d to %d, after one that ends at %d", at.Start, at.End, end)
			}
			end = at.End
			if broken, ok := item.(*ast.Broken); ok {
				if message := broken.Error.Render(nil, 80); strings.Contains(message, "syntax.") && !strings.Contains(text, "syntax") {
					t.Errorf("an error names a Go type:\n%s", message)
				}
			}
		}
		input := parser.NewInput()
		for line := range strings.SplitSeq(text, "\n") {
			if input.EndsBefore(line) {
				input = parser.NewInput()
			}
			input.Add(line)
			input.Complete()
		}
	})
}
