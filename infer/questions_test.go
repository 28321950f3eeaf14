package infer_test

import (
	"strings"
	"testing"

	"poly/infer"
	"poly/internal/base/text/source"
	"poly/syntax"
)

func TestUnify(t *testing.T) {
	for equations, want := range map[string]string{
		"a -> b ~ Int -> c, c ~ List a":       "a := Int, b := List Int, c := List Int",
		"(a, b) = (b, c); c = Bool":           "a := Bool, b := Bool, c := Bool",
		"'a -> a ~ b -> Int":                  "a := Int, b := Int",
		"List α ~ List α":                     "",
		"a ~ b -> b, b ~ c -> c":              "a := (c -> c) -> c -> c, b := c -> c",
		"a ~ List b, b ~ List a":              "the occurs check fails: `b` occurs in `List (List b)`",
		"a -> a ~ Int -> Bool":                "`Int` and `Bool` are different types",
		"(a, b) ~ (Int, Int, Int), a ~ Float": "`(a, b)` and `(Int, Int, Int)` are different types",
	} {
		parsed, err := syntax.NewParser().ParseEquations(t.Context(), &source.File{Text: equations}, 0)
		if err != nil {
			t.Fatal(equations, err)
		}
		u, err := infer.Unify(t.Context(), infer.NewEnv(), parsed, infer.Options{})
		if err != nil {
			t.Fatal(equations, err)
		}
		if got := strings.Join(u.Unifier, ", ") + u.Failure; got != want {
			t.Errorf("%s: got %q, want %q", equations, got, want)
		}
	}
}
