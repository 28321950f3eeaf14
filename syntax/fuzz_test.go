package syntax

import (
	"context"
	"strings"
	"testing"

	"poly/internal/base/dialect"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ast"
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
		"module F (X : sig type t val x : t end) : S with type t := int = struct\n  open! X\n  let y = M.(x) include G ()\nend",
		"module type S = sig module M : T -> module type of N external f : ?l:F(A).t -> u = \"f\" end\n#use \"a.ml\"",
		"for i = 9 downto 0 do a.(i) <- [|p.x<-1|]; while lazy b do f ~x ?y:z done done [@a] {q|s|q}",
		"let f (type a) ?(x : a = 1) ~y:M.{z; _} : 'b. 'b = let* a = b and+ c in (a :> t)\nλx. \\y:t. 0x1p2",
		"type nonrec (+'a, _) t = M.t = private [] | (::) of {mutable x : u} and e = |\nlet (+-) = 3+-1 or a.%(0) ## !!b",
		"let for open = while and do = match x with A | exception B -> object method m = `A end;; module rec",
	} {
		f.Add(seed, false)
		f.Add(seed, true)
	}
	parser := NewParser()
	f.Fuzz(func(t *testing.T, data string, ocaml bool) {
		text, err := source.Decode([]byte(data))
		if err != nil {
			return
		}
		file := &source.File{Name: "fuzz.ml", Text: text, Dialect: dialect.Of(ocaml)}
		items, err := parser.Parse(context.Background(), file, 0)
		if _, other := parser.ParseInterface(context.Background(), file); err != nil || other != nil {
			t.Fatal(err, other)
		}
		Tokens(text, ocaml)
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
			input.OCaml = ocaml
			input.Add(line)
			input.Complete()
		}
	})
}
