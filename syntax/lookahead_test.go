package syntax_test

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"poly/internal/base/dialect"
	"poly/internal/base/text/source"
	"poly/syntax"
)

// repeated finds «part», which stands for many copies of that part.
var repeated = regexp.MustCompile(`«[^»]*»`)

func stretch(text string, copies int) string {
	return repeated.ReplaceAllStringFunc(text, func(part string) string { return strings.Repeat(strings.Trim(part, "«»"), copies) })
}

// In each text, a token after the long part decides how one before it is read.
func TestADistantTokenDecidesAsANearOneDoes(t *testing.T) {
	for _, c := range []struct {
		name       string
		dialect    *dialect.Dialect
		text, want string // want is a part of the tree
	}{
		{"and joins definitions", dialect.Poly, "let and = 1;; let rec f = 1 and g «x » = 2", "{g = (Lambda x"},
		{"a head binds a word", dialect.Poly, "let f «x » while = while y", "(Lambda while (while y))"},
		{"a lambda binds a word", dialect.Poly, "fun «x » while -> while y", "(Lambda while (while y))"},
		{"open is a function", dialect.Poly, "let open A «x » = 1", "(LetDecl {open ="},
		{"a local functor", dialect.Poly, "let module F (X : sig «val x : t » end) = X in 1", "(LetItem (ModuleDecl F"},
		{"a loop has its do", dialect.Poly, "let for = 1;; for i = 1 to «1 + »1 do () done", "(For i 1"},
		{"a do is another loop's", dialect.Poly, "let for x = x;; for y; «1; »while c do () done", "(Seq (for y)"},
		{"an effect has its arrow", dialect.OCaml, "effect op : «t * »t => t", "(EffectDecl op"},
		{"a handler has its with", dialect.OCaml, "handle «1 + »1 with {op x k -> k}", "(Handle ("},
		{"a bar resumes a definition", dialect.Poly, "let f = function A -> 1; «1 + »1 | B -> 2", "(LetDecl {f = (Function"},
		{"a type in an application", dialect.Poly, "type t = F(«M . »M).t", "(TypeDef t (TypeName t"},
		{"a label has its arrow", dialect.Poly, "(f : l:(«t * »t) -> t)", "(ArrowType"},
		{"a string in a comment", dialect.Poly, `(* "«a» *)" *) 1 + 2`, "(1 + 2)"},
		{"a string after with", dialect.Poly, "match s with {|«a»|} -> 1", "(Match s"},
		{"an operator with dashes", dialect.Poly, "let (<--«=») = f in a <--«=» b", "(a <--="},
	} {
		for _, copies := range []int{1, 6000} {
			items := parse(t, &source.File{Text: stretch(c.text, copies), Dialect: c.dialect})
			if broken := brokenItems(items); len(broken) > 0 {
				t.Errorf("%s, with %d copies: %s", c.name, copies, broken[0].Error.Message)
			} else if got := shapes(items); !strings.Contains(got, c.want) {
				t.Errorf("%s, with %d copies: %.200s lacks %s", c.name, copies, got, c.want)
			}
		}
	}
}

func TestAnOperatorThatCouldBeSplitHasALimit(t *testing.T) {
	longest := strings.Repeat("!", 100)
	if got, want := shapes(parse(t, &source.File{Text: "let (" + longest + ") = f in " + longest + " r"})), "("+longest+" r)"; !strings.Contains(got, want) {
		t.Errorf("%s lacks %s", got, want)
	}
	for _, text := range []string{"let (!" + longest + ") = f", "let (!" + longest + "--) = f\n"} {
		if got := firstError(t, &source.File{Text: text}).Message; got != "this operator is too long: the limit is 100 signs" {
			t.Errorf("%s: %s", text, got)
		}
	}
}

func TestALongComprehensionIsRefusedByName(t *testing.T) {
	if got := firstError(t, &source.File{Text: stretch("[x | («a, »x) <- xs]", 50)}).Message; !strings.Contains(got, "list comprehensions") {
		t.Error(got)
	}
}

// Each text asks the same question of distant tokens many times. The time for
// each byte should not grow with the size.
func BenchmarkHostileLookAhead(b *testing.B) {
	for i, text := range []string{
		"«and »=", "and «fun (»«) ->»", "let for = 1;; «for x »do", "«effect x : t »=>", "«handle »«with {| op x k -> k} »",
		"let x = «a; »|", "type t = «A (»«a »«)»", "(x : «l:(»«a »«) -> t»)", `(* «\"» *)`, "«with {|»", "«!»r",
		"«!!!!!!!!!!--!!!!!!!!\n»", "«case x »)",
	} {
		for _, copies := range []int{10_000, 100_000} {
			b.Run(fmt.Sprint(i, "/", copies), func(b *testing.B) {
				text := stretch(text, copies)
				b.SetBytes(int64(len(text)))
				for b.Loop() {
					for _, d := range dialect.All {
						if _, err := syntax.NewParser().Parse(b.Context(), &source.File{Text: text, Dialect: d}, 0); err != nil {
							b.Fatal(err)
						}
					}
				}
			})
		}
	}
}
