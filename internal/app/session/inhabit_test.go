package session

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"poly/internal/base/dialect"
)

func TestInhabitFindsTheUsualTerm(t *testing.T) {
	u := newUser(t, Options{})
	for typ, term := range map[string]string{
		"Unit":                                     "()",
		"a -> b -> a":                              `\x _ -> x`,
		"(a -> b) -> a -> b":                       `\f x -> f x`,
		"(a -> b -> c) -> (a -> b) -> a -> c":      `\f g x -> f x (g x)`,
		"forall a b. (a, b) -> (b, a)":             `\(x, y) -> (y, x)`,
		"((a, b) -> c) -> a -> b -> c":             `\f x y -> f (x, y)`,
		"(a -> b) -> Option a -> Option b":         `\f o -> match o with Some x -> Some (f x) | None -> None`,
		"Option a -> a -> a":                       `\o x -> match o with Some y -> y | None -> x`,
		"Result a b -> Option a":                   `\r -> match r with Ok x -> Some x | Error _ -> None`,
		"Result a b -> c -> c":                     `\_ x -> x`,
		"a + b -> b + a":                           `\r -> match r with inl x -> inr x | inr x -> inl x`,
		"(Result a (a -> r) -> r) -> r":            `\f -> f (Error (\x -> f (Ok x)))`,
		"(((a -> r) -> r) -> r) -> a -> r":         `\f x -> f (\g -> g x)`,
		"(s -> (a, s)) -> (a -> b) -> s -> (b, s)": `\f g x -> let (y, z) = f x in (g y, z)`,
	} {
		u.want(":inhabit "+typ, term+"\n")
	}
	u = newUser(t, Options{Dialect: dialect.OCaml})
	u.want(":inhabit ('a -> 'b -> 'c) -> 'a * 'b -> 'c;;", "fun f (x, y) -> f x y\n")
	u.wantSome("type t = Ok;;\n:inhabit 'a -> ('a, 'b) result", "fun x -> Result.Ok x\n")
}

func TestInhabitSaysWhyNot(t *testing.T) {
	u := newUser(t, Options{})
	for typ, want := range map[string]string{
		"q -> p":               "none: a term must work for every type, but with `Unit` for `q` and an empty type for `p`,",
		"((a -> b) -> a) -> a": "none: as a formula it is true in classical logic",
		"Result a (a -> b)":    "none: as a formula it is true in classical logic",
		"List e -> Int":        "1:10: error: `List e` is outside what can be decided",
		"Int -> Int":           "1:10: warning: `Int` is outside what can be decided",
		"a -> <Error> b":       "error: `a -> <Error> b` is outside",
		"(forall b. b) -> a":   "error: a quantifier inside a type",
		"a -> Option":          "1:15: error: the type `Option` takes 1 argument",
		"a ->":                 "1:14: error: expected a type",

		strings.Repeat("a -> ", 600) + "a": "the limit is 1000 parts",
	} {
		u.wantSome(":inhabit "+typ, want)
	}
}

// Each of the 2^22 combinations of cases needs a term of its own.
func TestInhabitStopsAtItsLimit(t *testing.T) {
	var given, wanted []string
	for i := range 22 {
		given, wanted = append(given, fmt.Sprintf("Result a%d b%d", i, i)), append(wanted, fmt.Sprintf("Result b%d a%d", i, i))
	}
	newUser(t, Options{}).wantSome(":inhabit "+strings.Join(given, " -> ")+" -> ("+strings.Join(wanted, ", ")+")", "stopped at its limit")
}

// By Glivenko's theorem, A is a tautology just if (A -> r) -> r has a term. Here r
// stands for falsity, and so it implies a, b and c.
func TestInhabitAgreesWithTruthTables(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var formula func(depth int) (text string, rows uint8) // a bit for each row of its truth table
	formula = func(depth int) (string, uint8) {
		if i := random.IntN(4); depth == 0 {
			return "abcr"[i : i+1], []uint8{0xf0, 0xcc, 0xaa, 0}[i]
		}
		left, l := formula(random.IntN(depth))
		right, r := formula(depth - 1)
		switch random.IntN(4) {
		case 0:
			return "(" + left + ", " + right + ")", l & r
		case 1:
			return "(Result " + left + " " + right + ")", l | r
		}
		return "(" + left + " -> " + right + ")", ^l | r
	}
	u := newUser(t, Options{})
	for range 500 {
		text, rows := formula(4)
		want := map[bool]string{true: `\`, false: "none"}[rows == 0xff]
		if got := u.ask(":inhabit (r -> (a, b, c)) -> (" + text + " -> r) -> r"); !strings.HasPrefix(got, want) {
			t.Errorf("%s, whose truth table is %08b, gets %s", text, rows, got)
		}
	}
}
