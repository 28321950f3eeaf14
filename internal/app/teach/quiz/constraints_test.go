package quiz_test

import (
	"slices"
	"strconv"
	"strings"
	"testing"

	"poly/internal/app/teach/quiz"
)

func TestConstraintsInTheStylesOfTextbooks(t *testing.T) {
	c := newEquationsClass(t, "constraints", false)
	c.check(`\f -> f 1`,
		"p -> q; p ~ Int -> q", "right", "'f -> 'r; {int -> 'r = 'f}", "right", "X → Y | {X = Int → Y}", "right",
		"t0; t0 = t_f -> t1, t2 = t_f, t3 = Int, t2 = t3 -> t1", "right", // a variable for each subterm
		"p -> r; p ~ a -> r, a ~ Int", "right", // a variable for the parameter
		"type: p -> q\nconstraints:\n1. p ~ Int -> q (* from f 1, by T-App *)", "right")
	c.check(`\f x -> f (f x)`, "p -> x -> s; p ~ r -> s, p ~ x -> r", "right",
		"t; t ~ f -> u, u ~ x -> v, f ~ a -> v, f ~ b -> a, x ~ b", "right") // from the top down
	c.check(`\f x -> if f x then x else 1`, "Tf -> Tx -> Tx; Tf = Tx -> T1, T1 = Bool, Tx = Int", "right",
		"f : fun1, x : arg\nterm : fun1 -> arg -> res\nfun1 = arg -> test, test = bool, res = arg = int", "right",
		"?a -> ?b -> ?b; ?a ~ ?b -> ?c, ?c ~ Bool, ?b ~ Int", "right")
	c.check(`let twice f x = f (f x)`, "p -> x -> s; p ~ r -> s, p ~ x -> r", "right", "(a -> a) -> a -> a; a ~ a", "wrong")
	c.check(`let rec go x = if x then go True else 1`, "g; g ~ x -> r, x ~ Bool, g ~ Bool -> r, r ~ Int", "right",
		"x -> t; x ~ Bool, x -> t ~ Bool -> r, r ~ Int, t ~ r", "right", "x -> Int; x ~ Bool", "wrong")
	c.check(`\f x y -> f x y`, "f -> x -> y -> s; f ~ x -> r, r ~ y -> s", "right", "f -> x -> y -> s; f ~ x -> y -> s", "right")
	c.check(`\x -> if x < 1 then x + 1 else 0`, "a -> Int; a ~ Int, Int ~ Int, Bool ~ Bool, a ~ Int, Int ~ Int", "right",
		"a -> t; a ~ Int, Bool ~ Bool, t ~ Int, t ~ Int", "right")
	c.check(`\f x -> if f x then x else 1`, "f -> x -> x; f ~ x -> r, r ~ Bool, x ~ Int", "right",
		"f -> x -> t; f ~ x -> r, r ~ Bool, t ~ x, t ~ Int", "right", "f -> x -> t; f ~ a -> Bool, a ~ x, t ~ x, t ~ Int", "right")
	c.check(`\x -> if True then x else 1`, "a -> a; Bool ~ Bool, a ~ Int", "right", "a -> a; a ~ Int", "right")
	c.check(`\p -> (snd p, fst p)`, "p -> (b, c); p ~ (a, b), p ~ (c, d)", "right")
	c.check(`\xs -> match xs with [] -> 0 | h :: t -> h + 1`, "x -> Int; x ~ List a, h ~ a, h ~ Int", "right")
	c.check(`let k f = f 1 in k (\x -> x)`, "s; f ~ Int -> r, (Int -> q) -> q ~ (x -> x) -> s", "right",
		"s; f ~ Int -> r, f -> r ~ (x -> x) -> s", "right") // the definition is copied to its use
	c.check(`\x -> x`, "a -> a", "right", "t; t ~ a -> b, b ~ a", "right", "a -> b", "wrong")
	c.check(`\x -> Some x`)
	c.check(`\r -> r := !r + 1; print_string "a"`)
	c.check(`let rec go n = if n = 0 then [] else n :: go (n - 1) in go`)
	c.check(`function (x : Int) -> if x > 0 then ()`)
	newEquationsClass(t, "constraints", true).check("fun f -> (f 1, [f 2])", "'f -> 'a * 'b list; 'f = int -> 'a; 'f = int -> 'b", "right")
}

func TestWrongConstraintsAreNamed(t *testing.T) {
	c := newEquationsClass(t, "constraints", false)
	c.check(`\f x -> f (f x)`,
		"p -> x -> s; p ~ x -> r", "wrong: your answer does not say all that the application `f (f x)`",
		"p -> x -> s; p ~ r -> s", "wrong: your answer does not say all that the application `f x`",
		"p -> x -> s; p ~ x -> r, p ~ Int -> s", "wrong: `p ~ Int -> s`, with the equations before it,",
		"p -> x -> s; x ~ p -> r, p ~ r -> s", "wrong: `x ~ p -> r` asks",
		"(p, s); p ~ x -> r, p ~ r -> s", "wrong: the term's type does not have the form `(p, s)`",
		"s; p ~ x -> r, p ~ r -> s", "wrong: your type `s` leaves out",
		"none", "wrong", "p ~ x -> r", "unreadable", "p; q", "unreadable", "[p]; p ~ x", "unreadable", "p; p ~", "unreadable", "", "unreadable")
	c.check(`(\x -> 1) True`, "r; a -> Int ~ Int -> r", "wrong: none of your equations accounts for the application")
	c.refuses(`\x -> y`, "y")
	c.refuses(`let f x = x x in f`, "a `let` has to solve this")
}

func TestSolvedTypesAreNotConstraints(t *testing.T) {
	c := newEquationsClass(t, "constraints", false)
	for question, answers := range map[string][]string{
		`\f -> f 1`: {"(Int -> q) -> q", "forall q. (Int -> q) -> q", "(Int -> q) -> q; q ~ q", "(Int -> q) -> q; Int -> q ~ Int -> q",
			"(Int -> q) -> q; p ~ Int -> q", "t; t ~ (Int -> q) -> q", "(Int -> q) -> q; p ~ Int -> q, p ~ r -> q"},
		`\f x -> f (f x)`:                 {"p -> a -> a; p ~ a -> a", "p -> a -> a; p ~ a -> a, a -> a ~ p", "p -> a -> a; p ~ a -> a, q ~ p"},
		`(\x -> x) 1`:                     {"Int", "Int; Int ~ Int", "a; a ~ Int", "Int; p ~ Int -> Int"},
		`\x -> x + 1`:                     {"Int -> Int", "Int -> Int; Int ~ Int", "Int -> Int; a ~ Int"},
		`\x y -> if x then y else 1`:      {"Bool -> Int -> Int; Bool ~ Bool, Int ~ Int", "a -> Int -> Int; a ~ Bool, Int ~ Int"},
		`\f x -> if f x then 1 else 2`:    {"p -> a -> Int; p ~ a -> Bool", "p -> a -> Int; p ~ a -> Bool, Bool ~ Bool"},
		`if True then 1 else 2`:           {"Int", "Int; a ~ a"},
		`1 + 2`:                           {"Int"},
		`\x y -> [x, y]`:                  {"a -> a -> List a; a ~ a"},
		`f : Int -> Bool, x : Int |- f x`: {"Bool", "Bool; Int ~ Int"},
	} {
		for _, answer := range answers {
			c.check(question, answer, "wrong")
		}
	}
}

func TestConstraintsWithNoSolution(t *testing.T) {
	c := newEquationsClass(t, "constraints", false)
	c.check(`\x -> x x`, "p -> q; p ~ p -> q", "right", "t; t ~ x -> r, a ~ b -> r, a ~ x, b ~ x", "right",
		"p -> q; p ~ q -> p", "wrong", "p -> q; Int ~ Bool", "wrong", "p -> q; p ~ r -> q", "wrong", "p -> p; p ~ p -> q", "wrong", "none", "wrong")
	c.check(`\x -> if x then x + 1 else 0`, "a -> Int; a ~ Int, a ~ Bool", "right", "a -> t; Bool ~ a, Int ~ a, t ~ Int", "right",
		"a -> Bool; a ~ Int, a ~ Bool", "wrong", "a -> Int; a ~ Bool", "wrong", "a -> Int; Int ~ Bool", "wrong", "a -> Int; a ~ Char, a ~ Bool", "wrong")
	c.check(`if True then 1 else False`, "Int; Bool ~ Bool, Int ~ Bool", "right", "t; Bool ~ Bool, t ~ Int, t ~ Bool", "right")
	c.check(`\f -> (f 1, f True)`, "f -> (a, b); f ~ Bool -> b, f ~ Int -> a", "right", "f -> (a, b); f ~ Int -> a, Int ~ Bool", "wrong",
		"f -> (a, b); f ~ Int -> a, f ~ Int -> b", "wrong")
	c.check(`1 2`, "r; Int ~ Int -> r", "right", "r; Int ~ Bool -> r", "wrong")
}

func TestConstraintsOfOpenTerms(t *testing.T) {
	c := newEquationsClass(t, "constraints", false)
	c.check(`f : a, x : b |- f x`, "r; a ~ b -> r", "right", "r; b ~ a -> r", "wrong", "r; p ~ q -> r", "wrong")
	c.check(`f : Int -> Bool ⊢ \x -> f x`, "x -> r; Int -> Bool ~ x -> r", "right")
	c.check(`g : forall a. a -> a |- (g 1, g True)`, "(r, s); a -> a ~ Int -> r, b -> b ~ Bool -> s", "right",
		"(r, s); a -> a ~ Int -> r, a -> a ~ Bool -> s", "wrong")
}

func TestGeneratedConstraints(t *testing.T) {
	for level := 1; level <= quiz.Levels; level++ {
		c := newEquationsClass(t, "constraints", level == 2)
		for _, row := range c.generated(level, 30) {
			result, list, _ := strings.Cut(row.Answer, "; ")
			var equations []string // cut at the commas that are not in a tuple
			for _, piece := range strings.Split(list, ", ") {
				if last := len(equations) - 1; last >= 0 && strings.Count(equations[last], "(") > strings.Count(equations[last], ")") {
					equations[last] += ", " + piece
				} else {
					equations = append(equations, piece)
				}
			}
			slices.Reverse(equations)
			var split []string // each side gets a variable of its own
			for i, e := range equations {
				name := "z" + strconv.Itoa(i)
				split = append(split, name+" ~ "+strings.Replace(e, " ~ ", ", "+name+" ~ ", 1))
			}
			c.check(row.Question, result+"; "+strings.Join(equations, "; "), "right", "y0; y0 ~ "+result+", "+strings.Join(split, ", "), "right",
				result, "wrong", result+"; Int ~ Int", "wrong", row.Answer+", Char ~ Float", "wrong")
			if level == 1 {
				c.check(row.Question, result+"; "+strings.Join(equations[1:], ", "), "wrong")
			}
			hints, err := c.pose(row.Question).Hints(t.Context(), "")
			if err != nil || len(hints) != len(equations)+1 || strings.Contains(hints[len(hints)-1], "~") {
				t.Errorf("%s has the hints %q; %v", row.Question, hints, err)
			}
		}
	}
}
