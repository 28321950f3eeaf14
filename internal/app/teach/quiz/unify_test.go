package quiz_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"poly/internal/app/session"
	"poly/internal/app/teach/quiz"
	"poly/internal/base/dialect"
)

// An equationsClass poses the questions of a kind that is about equations.
type equationsClass struct {
	*testing.T
	*session.Session
	kind string
}

func newEquationsClass(t *testing.T, kind string, ocaml bool) equationsClass {
	return equationsClass{t, session.New(&session.Transcript{}, session.Options{Dialect: dialect.Of(ocaml)}), kind}
}

func (c equationsClass) pose(question string) *session.Posed {
	c.Helper()
	posed, err := c.Problem(c.Context(), c.kind, question)
	if err != nil {
		c.Fatalf("%s: %v", question, err)
	}
	return posed
}

// check takes a question, and then pairs of an answer and the start of its verdict.
func (c equationsClass) check(question string, pairs ...string) {
	c.Helper()
	posed := c.pose(question)
	key, err := posed.Key(c.Context())
	if err != nil {
		c.Fatal(err)
	}
	for pairs = append(pairs, key, "right"); len(pairs) > 0; pairs = pairs[2:] {
		v := posed.Judge(c.Context(), pairs[0])
		if got := string(v.Grade) + ": " + v.Reason; !strings.HasPrefix(got, pairs[1]) || strings.Contains(got, "internal error") {
			c.Errorf("%s\n  answer %s\n  is     %s\n  want   %s", question, pairs[0], got, pairs[1])
		}
	}
}

func (c equationsClass) refuses(question, want string) {
	c.Helper()
	if _, err := c.Problem(c.Context(), c.kind, question); err == nil || !strings.Contains(err.Error(), want) {
		c.Errorf("%s gives the error %v, want %s", question, err, want)
	}
}

func (c equationsClass) generated(level, count int) []quiz.Row {
	c.Helper()
	paper, err := c.Paper(c.Context(), c.kind, quiz.Options{Level: level, Count: count, Seed: 5})
	if err != nil {
		c.Fatal(err)
	}
	return paper.Rows
}

func TestUnifiersAsCoursesWriteThem(t *testing.T) {
	for _, ocaml := range []bool{false, true} {
		c := newEquationsClass(t, "unify", ocaml)
		for _, answer := range []string{
			"a := List Int, b := Int", "b := Int; a := List b", "a = int list, b = int", "{'a ↦ int list, 'b ↦ int}",
			"[List Int/a, Int/b]", "[a/List Int, b/Int]", "{int list / 'a}; {int / 'b}", "{'a → 'b list; 'b → int}",
			"σ = [a |-> List b] ∘ [b |-> Int]", "unifier: a := List Int and b := Int.", "1. a := List b -- first, a\n2. b := Int",
			"a:=List(Int),b:=Int,a:=List Int", "a :=\n  List Int\nb := Int", "a: List Int, b: Int", "?a = List ?b, ?b = Int",
		} {
			c.check("a -> Int ~ List b -> b", answer, "right")
		}
		for _, answer := range []string{"{}", "[ ]", "∅", "id", "the empty substitution", "a := a", "a := b"} {
			c.check("a -> Int = a -> Int", answer, "right")
		}
		c.check("α → β ≐ Int → α", "α ↦ Int, β ↦ Int", "right")
		c.check("X = Y -> Y\nY = Int", "X = Int -> Int, Y = Int", "right", "{X -> Y -> Y, Y -> Int}", "right")
	}
}

func TestUnifierVerdicts(t *testing.T) {
	c := newEquationsClass(t, "unify", false)
	c.check("a -> b ~ b -> c",
		"a := c, b := c", "right", "b := a, c := a", "right", "a := b, b := c", "right", "a := z, b := z, c := z", "right", "[c/a, c/b]", "right", "a = b = c", "right",
		"a := Int, b := Int, c := Int", "too specific: it is a unifier, but `a := Int` says more",
		"a := b", "wrong: your substitution turns `a -> b ~ b -> c` into `b -> b ~ b -> c`",
		"a := b, b := c, c := a", "wrong", "{}", "wrong: your substitution leaves", "none", "wrong",
		"a := b, a := c", "wrong: `a := c` gives `a` a second type", "Int := a", "wrong: `Int := a` replaces a type",
		"", "unreadable", "a", "unreadable", "a := ", "unreadable", "a := Intt", "unreadable", ":quit", "unreadable", "a := [b]", "unreadable")
	c.check("a ~ b", "a := b, b := a", "wrong")
	c.check("(a, c) ~ (Int, c), b ~ b", "a := Int, b := c", "too specific: it is a unifier, but `b := c`", "a := Int, b := c, c := b", "right")
	c.check("a ~ List a", "none", "right", "no unifier", "right", "fails: occurs check", "right", "a := List a", "wrong")
	c.check("Int -> a ~ a -> Bool", "None", "right", "a := Int", "wrong")
	c.check("Int ~ Int", "{}", "right", "none", "wrong")
	var doubling []string
	for i := range 60 {
		doubling = append(doubling, fmt.Sprintf("a%d := (a%d, a%[2]d)", i, i+1))
	}
	c.check("a0 ~ b", strings.Join(doubling, ", "), "unreadable")
	c.refuses("a ~ _", "give each variable a name")
	c.refuses("a ~ Lisst b", "Lisst")
	c.refuses("a -> b", "expected `~`")
}

func TestUnifyingByMoves(t *testing.T) {
	posed := newEquationsClass(t, "unify", false).pose("a -> b ~ c -> List a, b ~ c")
	moves := []quiz.Move{{Choice: 1, Rule: "Uni-VarRight"}, {Rule: "Uni-Arrow"}, {Choice: 1, Rule: "Uni-VarLeft"}, {Rule: "Uni-VarLeft"}}
	position, err := posed.Play(t.Context(), moves)
	if err != nil || position.Made != 3 || position.Done || !strings.Contains(position.Verdict.Reason, "does not fit `a ~ List a`") {
		t.Fatalf("%+v, %v", position, err)
	}
	moves[3].Rule = "fails: occurs check"
	position, err = posed.Play(t.Context(), moves)
	want := "[{b ~ c 0 Uni-VarRight} {c := b 1 } {a -> b ~ b -> List a 0 Uni-Arrow} {b ~ List a 0 Uni-VarLeft} {b := List a 1 } {a ~ List a 0 fails: occurs check}]"
	if err != nil || !position.Done || position.Answer != "none" || fmt.Sprint(position.Lines) != want {
		t.Errorf("%+v, %v", position, err)
	}
	for _, move := range []quiz.Move{{Choice: 2, Rule: "Uni-Var"}, {Choice: -1}, {Rule: "T-App"}, {Rule: "Uni-Con"}, {Rule: "fails: different types"}} {
		if position, err := posed.Play(t.Context(), []quiz.Move{move}); err != nil || position.Made != 0 || position.Verdict.Grade != quiz.Wrong {
			t.Errorf("%+v gives %+v, %v", move, position, err)
		}
	}
}

func TestGeneratedUnifiers(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for level := 1; level <= quiz.Levels; level++ {
		c := newEquationsClass(t, "unify", level == 2)
		for _, row := range c.generated(level, 25) {
			if _, rest, ok := strings.Cut(row.Answer, " := "); ok { // the first variable is left unsolved
				c.check(row.Question, "z := "+rest, "wrong", "none", "wrong")
			}
			posed := c.pose(row.Question)
			var moves []quiz.Move
			position, err := posed.Play(t.Context(), nil)
			for err == nil && !position.Done { // random moves, of which the right ones are kept
				move := quiz.Move{Choice: random.IntN(len(position.Choices)), Rule: position.Rules[random.IntN(len(position.Rules))].Name}
				position, err = posed.Play(t.Context(), append(moves, move))
				moves = append(moves, move)[:position.Made]
			}
			if v := posed.Judge(t.Context(), position.Answer); err != nil || v.Grade != quiz.Right {
				t.Errorf("%s: moves gave %s, which is %v; %v", row.Question, position.Answer, v, err)
			}
			hints, err := posed.Hints(t.Context(), "")
			if all := strings.Join(hints, "\n"); err != nil || row.Answer != "none" && strings.Count(all, ":=") >= strings.Count(row.Answer, ":=") {
				t.Errorf("%s: the hints solve every variable: %s; %v", row.Question, all, err)
			}
		}
	}
}

func TestEquationsFillTheLargestSheet(t *testing.T) {
	for _, kind := range []string{"unify", "constraints"} {
		newEquationsClass(t, kind, false).generated(1, quiz.MaxCount)
	}
}
