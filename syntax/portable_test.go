package syntax

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"poly/internal/base/dialect"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ast"
)

// unportable lists texts that OCaml's parser refuses, each with a part of its
// warning, and with a text like it that OCaml accepts.
var unportable = [][3]string{
	{`let f = \x -> x`, "`fun x -> …`", `let f = fun x -> x`},
	{`let f = λx. x`, "no `λ`", `let f = "λx. x" (* λ *)`},
	{`let f = fun x → x`, "write `->`", `let f = {|→|}`},
	{"let\u00a0x = 1", "plain space", "let\tx = 1"},
	{`let café = 1`, "ASCII", `let cafe' = 1`},
	{`let c = 'é'`, "one byte", `let c = '\233'`},
	{`let c = '\u{41}'`, "one byte", `let c = "\u{41}"`},
	{`let c = '''`, "backslash", `let c = '\''`},
	{`let s = "a\300"`, "past", `let s = "a\\300\255\o377"`},
	{`let () = iter fun x -> x`, "(fun …)", `let () = iter @@ fun x -> x`},
	{`let n = succ if a then 1 else 2`, "(if …)", `let n = 1 + if a then 1 else 2`},
	{"let () = f x\nlet y = 1 in y", "`;;`", "let () = f x;;\nlet y = 1 in y"},
	{"let () = f x;\nlet y = 1", "leave the `;` out", "let () = f x;\ntype t"},
	{"module M = struct let () = f x; let y = 1 end", "leave the `;` out", "module M = struct let () = f x; end"},
	{`open List;`, "end a declaration", `open List;;`},
	{`let t = Node l x r`, "`Node (…, …)`", `let t = f Leaf x (Node (l, x, r))`},
	{`let l = (::) a b`, "`(::) (…, …)`", `let l = (::) (a, b)`},
	{`let f (Node l x r) = x`, "`Node (…, …)`", `let f (Some Some x) Leaf y = x`},
	{`let l = map lazy l`, "keyword", `let l = lazy (f (lazy x))`},
	{`let l = lazy f x`, "keyword", `let l = lazy !r.x`},
	{`let f lazy = 1`, "reserves", `let f (lazy x) = 1`},
	{`let List.f x = x`, "write `f`", `let {M.f} = x`},
	{`let a, b : t = p`, "around a pattern", `let (a, b) : t = p`},
	{`let f = fun x : a * b -> x`, "around this type", `let f = fun x : (a * b) -> x`},
	{`let f (name x) = x`, "by value", `let f name x = x`},
	{`let f ~(x, y) = x`, "`~name:(…)`", `let f ~(v) ~(x : t) ?(y) ?(z = 1) ~w:(a, b) = x`},
	{`let y = f ~(x : t)`, "`~name:(…)`", `let y = f ~x:(x : t) ~z`},
	{`let x = begin 1 : int end`, "round brackets", `let x = begin (1 : int) end`},
	{`let x = M.(1 : int)`, "of its own", `let x = M.((1 : int))`},
	{`let r = {f x with a = 1}`, "around this call", `let r = {(f x) with a = 1}, {!r with a = 1}`},
	{`let r = {a, b}`, "comma", `let r = {a = 1, 2; b;}`},
	{`let f {a, b} = a`, "comma", `let f {a = x, y; b; _} = a`},
	{`let f {a _} = a`, "`; _`", `let f {a; _;} = a`},
	{`type t = {a : int, b : int}`, "comma", `type t = {a : (int, int) t; b : int;}`},
	{`type t = {a : int; ; b : int}`, "single", `type t = A of {a : int}`},
	{`type 'a Tree = Leaf`, "`'a tree`", `type +'a tree = Leaf and _ t`},
	{`type pair a b = P`, "`('a, 'b) pair`", `type ('a, 'b) pair = P`},
	{`type t = Node t int t | Leaf`, "`Node of … * … * …`", `type t = Node of t * int * t | Leaf`},
	{`exception E string`, "`E of …`", `exception E of string`},
	{`type t = F of int -> int`, "function type", `type t = F of (int -> int)`},
	{`type t = (int, bool)`, "commas", `type t = (int, bool) result`},
	{`type t = int + bool`, "no `+`", `type t = int * bool`},
	{`type t = int -> <IO> int`, "effects", `type t = l:int -> ?m:int -> int`},
	{`let f : forall 'a. 'a -> 'a = g`, "`'a 'b.`", `let f : 'a. 'a -> 'a = g and h : type a. a = g`},
	{`let f = (g : 'a. 'a -> 'a)`, "only in", `let f = (g : 'a -> 'a)`},
	{`module type S = sig val K : int end`, "capitals", `module type S = sig val ( + ) : int end`},
	{`let f : type a. 'a -> a = g`, "no quote", `let f : type a. 'b -> a = g`},
	{`type t = int (list)`, "no brackets", `type t = (int) list`},
	{`type t := int`, "only in a signature", `module type S = sig type t := int end`},
	{`module type T = S with module M = (N)`, "module's name", `module type T = S with module M = F (N)`},
	{`let f = function _ when a -> .`, "no guard", `let f = function _ -> .`},
	{`effect op : unit => int`, "handlers", `let effect = 1`},
	{`let x = handle f () with { op u k -> k 1 }`, "handlers", `let x = handle f ()`},
}

// unportableLater are refused, or read differently, only after OCaml's parser.
var unportableLater = [][3]string{
	{`let n = 0x7fffffffffffffff`, "as -1,", `let n = -1`},
	{`let n = 0o777777777777777777776`, "as -2,", `let n = 0o377777777777777777777`},
	{"let n = 0b1" + strings.Repeat("0", 61) + "1", "as -4611686018427387903,", `let n = -0x4000000000000000`},
	{`let n = 4611686018427387904`, "as -4611686018427387904,", `let n = -4611686018427387904`},
	{`let n = 4611686018427387905`, "no `int` this large", `let n = 4611686018427387903, -4611686018427387904`},
	{`let n = 0xFFFF_FFFF_FFFF_FFFF`, "no `int` this large", `let n = 0x3FFF_FFFF_FFFF_FFFF`},
	{`let r : '_a list ref = ref []`, "`_`", `let r : _ list ref = ref []`},
}

func warningsOf(t *testing.T, text string, d *dialect.Dialect) []*diag.Diagnostic {
	t.Helper()
	parser := NewParser()
	items, _ := parser.Parse(t.Context(), &source.File{Text: text, Dialect: d}, 0)
	for _, item := range items {
		if broken, ok := item.(*ast.Broken); ok {
			t.Errorf("%s: %s", text, broken.Error.Message)
		}
	}
	return parser.Warnings()
}

func TestWhatOCamlRefusesGetsAWarning(t *testing.T) {
	for _, c := range append(unportable, unportableLater...) {
		found := warningsOf(t, c[0], dialect.OCaml)
		if len(found) != 1 || !strings.HasPrefix(found[0].Message, "OCaml ") || !strings.Contains(found[0].Message, c[1]) {
			t.Errorf("%s: got %v, want one warning with %s", c[0], found, c[1])
		} else if found[0].Fixes != nil {
			repaired := diag.Edited(found[0].Span.File.Whole(), found[0].Fixes[0].Edits)
			if left := warningsOf(t, repaired, dialect.OCaml); left != nil {
				t.Errorf("%s, once repaired, has %v", repaired, left)
			}
		}
		if found := warningsOf(t, c[2], dialect.OCaml); found != nil {
			t.Errorf("%s is OCaml, but has %v", c[2], found)
		}
	}
	if found := warningsOf(t, `let café = map \x -> Node x x`, dialect.Poly); found != nil {
		t.Errorf("Poly's own dialect has %v", found)
	}
}

func TestOCamlAgreesWithTheWarnings(t *testing.T) {
	if version, _ := exec.Command("ocamlc", "-version").Output(); !strings.HasPrefix(string(version), "4.13") {
		t.Skip("OCaml 4.13 is not installed")
	}
	path := filepath.Join(t.TempDir(), "case.ml")
	parses := func(text string) bool {
		return os.WriteFile(path, []byte(text), 0o600) == nil && exec.Command("ocamlc", "-stop-after", "parsing", "-c", path).Run() == nil
	}
	for _, c := range unportable {
		if parses(c[0]) || !parses(c[2]) {
			t.Errorf("OCaml should refuse %s and accept %s", c[0], c[2])
		}
	}
}

func TestAnEditKeepsTheWarningsOfTheItemsBeforeIt(t *testing.T) {
	parser, file, memo := NewParser(), &source.File{Dialect: dialect.OCaml}, &Memo{}
	for _, step := range []struct {
		rest string
		want int
	}{{"", 1}, {"let y = 2", 2}, {"type t", 1}, {"let y = )", 0}, {"let y = 'é'", 3}} {
		*file = source.File{Text: "let f = \\x -> x;\n" + step.rest, Dialect: dialect.OCaml}
		parser.Reparse(t.Context(), file, memo)
		if found := parser.Warnings(); len(found) != step.want {
			t.Errorf("before %q: got %v, want %d warnings", step.rest, found, step.want)
		}
	}
}
