package quiz_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"poly/internal/app/session"
	"poly/internal/app/teach/quiz"
	"poly/internal/base/dialect"
)

func poseProof(t testing.TB, ocaml bool, question string) *session.Posed {
	t.Helper()
	posed, err := session.New(&session.Transcript{}, session.Options{Dialect: dialect.Of(ocaml)}).Problem(t.Context(), "proof", question)
	if err != nil {
		t.Fatal(question, err)
	}
	return posed
}

const (
	twice = `\f x -> f (f x)`
	// In an answer, a / stands for the end of a line.
	twiceProof = `|- \f x -> f (f x) : (a -> a) -> a -> a by T-Lam/` +
		` f : a -> a |- \x -> f (f x) : a -> a by T-Lam/` +
		`  f : a -> a, x : a |- f (f x) : a by T-App/` +
		`   f : a -> a, x : a |- f : a -> a by T-Var/` +
		`   f : a -> a, x : a |- f x : a by T-App/` +
		`    f : a -> a, x : a |- f : a -> a by T-Var/` +
		`    f : a -> a, x : a |- x : a by T-Var`
	selfApplied = `let i = \x -> x in i i`
	selfProof   = `let i = \x -> x in i i : b -> b  Let/ \x -> x : ∀a. a -> a  Gen/  \x -> x : a -> a  Lam/   x : a  Var/` +
		` i : ∀c. c -> c ⊢ i i : b -> b  App/  i : (b -> b) -> b -> b  Inst/   i : ∀a. a -> a  Var/  i : b -> b  Inst/   i : ∀a. a -> a  Var`
	cell = `ref [] : ∀a. Ref (List a) Gen/ ref [] : Ref (List a) App/  ref : List a -> Ref (List a) Var/  [] : List a  T-List`
)

func TestProofsWorkedByHand(t *testing.T) {
	edit := func(text, old, new string) string { return strings.Replace(text, old, new, 1) }
	for _, test := range []struct{ question, answer, want string }{
		{twice, twiceProof, "right"},
		{twice, strings.ReplaceAll(twiceProof, " a", " Int"), "wrong: line 2"},
		{twice, strings.NewReplacer(" a", " Int", "(a", "(Int").Replace(twiceProof), "too specific"},
		{twice, edit(twiceProof, "|- x : a", "|- x : b"), "wrong: line 7: the context gives `x` the type `a`, not `b`"},
		{`not 1`, `not 1 : Bool App/ not : Bool -> Bool Var/ 1 : Int Int`,
			"wrong: line 2: T-App on line 1 needs `not` to have the type `Int -> Bool`, not `Bool -> Bool`, as line 3 gives `1` the type `Int`"},
		{twice, edit(twiceProof, "  f : a -> a, x : a |- f (f", "  f : a -> a |- f (f"), "wrong: line 3: the context lacks `x`"},
		{twice, edit(twiceProof, "a, x : a |- f (f", "a, x : b |- f (f"), "wrong: line 3: the context should give `x` the type `a`, not `b`"},
		{twice, edit(twiceProof, ` f : a -> a |- \x`, ` f : a -> a, x : a |- \x`), "wrong: line 2: `x` is not in scope"},
		{twice, edit(twiceProof, "T-App", "T-Lam"), "wrong: line 3: T-Lam is for a lambda"},
		{twice, twiceProof[:strings.LastIndex(twiceProof, "/")], "wrong: line 5: T-App needs a premise about `x`"},
		{twice, twiceProof + "/     x : a by T-Var", "wrong: line 8: it is indented as a premise of line 7"},
		{twice, twiceProof + "/     x : a ∈ Γ", "right"},
		{twice, twiceProof + "/     x : b ∈ Γ", "wrong: line 8: here `x` has the type `a`"},
		{twice, "none", "wrong"},
		{twice, "(a -> a) -> a -> a", "unreadable"},
		{twice, "", "unreadable"},
		{twice, "1 : Int by Int", "wrong: line 1: the conclusion must be about the whole term"},
		{`\x -> x`, `∅ ⊢ λx. x : α → α (Abs)/  Γ, x : α ⊢ x : α (var)`, "right"},
		{`\x -> x`, `[T-FUN] {} |- fun x -> x : 'a -> 'a/  [T-VAR] {x:'a} |- x:'a`, "right"},
		{`\x -> x`, `Lam: G |- \x -> x : t1 -> t1/  Var: G, x:t1 |- x : t1`, "right"},
		{`\x -> x`, `  x : a |- x : a  Var/-------/|- \x -> x : a -> a  Lam`, "right"},
		{`\x -> x`, `|- \x -> x : a -> a -- Lam/  Γ1 |- x : a -- Var/where Γ1 = x : a`, "right"},
		{`\x -> x`, `|- \x -> x : a -> a -- Lam/  Γ1 |- x : a -- Var/where Γ1 = x : b`, "wrong: line 2"},
		{`\x -> x`, `\x -> x : a -> a Lam/ ∅ |- x : a Var`, "wrong: line 2: the context lacks `x`"},
		{`\x -> x`, `\x -> x : a -> b Lam/ x : b Var`, "wrong: line 2: the context gives `x` the type `a`, not `b`"},
		{`\x -> x`, `\x -> x : ∀a. a -> a Lam/ x : a Var`, "wrong: line 1: T-Lam gives a plain type"},
		{`\x -> x`, `\x -> x : ∀a. a -> a Gen/ \x -> x : a -> a Lam/  x : a Var`, "right"},
		{`\x -> x`, `\x -> x : a -> a/ x : a Var`, "wrong: line 1: it names no rule"},
		{`\x -> x`, `\x -> x : a -> a by Magic`, "unreadable: line 1, column 21: there is no rule `Magic`"},
		{`\x y -> x`, `\x y -> x : a -> b -> a Lam/ x : a, y : b |- x : a Var`, "right"},
		{`\x x -> x`, `\x x -> x : a -> b -> b Lam/ x : a |- \… : b -> b Lam/  x : a, x : b |- x : b Var`, "right"},
		{`\x x -> x`, `\x x -> x : a -> b -> a Lam/ x : a Var`, "wrong: line 2"},
		{`[]`, `[] : 'a list`, "wrong: line 1: it names no rule"},
		{`[]`, `[] : 'a list Nil`, "right"},
		{`1 + 2`, `1 + 2 : Int Plus/ 2 : Int Int/ 1 : int (Const)`, "right"},
		{`1 + 2`, `1 + 2 : Bool Op/ 1 : Int Int/ 2 : Int Int`, "wrong: line 1: the context gives `(+)` the type"},
		{selfApplied, selfProof, "right"},
		{selfApplied, edit(selfProof, "i : b -> b  Inst", "i : b -> c  Inst"), "wrong: line 8: `b -> c` is not an instance"},
		{selfApplied, edit(selfProof, `\x -> x : ∀a. a -> a  Gen/  \x -> x : a -> a  Lam/ `, `\x -> x : a -> a  Lam/`), "right"},
		{selfApplied, `let i = \x -> x in i i : a -> a Let/ \x -> x : a -> a Lam/  x : a Var/ i i : a -> a App/  i : (a -> a) -> a -> a Var/  i : a -> a Var`,
			"wrong: line 5: the context gives `i` the type `a -> a`"},
		{`\y -> let z = y in z`, `\y -> let z = y in z : a -> b Lam/ let z = y in z : b Let/  y : ∀a. a Gen/   y : a Var/  z : b Var`,
			"wrong: line 3: `a` cannot be generalised, since it is free in the type of `y`"},
		{`\y -> let z = y in z`, `\y -> let z = y in z : a -> b Lam/ let z = y in z : b Let/  y : a Var/  Γ, z : ∀a. a |- z : b Var`,
			"wrong: line 2: `a` cannot be generalised"},
		{`ref []`, cell, "wrong: line 1: `ref []` is not a value"},
		{`let rec f x = x in f`, `let rec f x = x in f : a -> a LetRec/ f : a -> a |- \x -> x : a -> a Lam/  x : a Var/ f : a -> a Var`, "right"},
		{`\x -> x x`, "no derivation", "right"},
		{`\x -> x x`, `\x -> x x : a -> b Lam/ x x : b App/  x : a -> b Var/  x : a Var`, "wrong: line 3"},
		{`f : a -> b, x : a |- f x`, `Γ |- f x : b App/ Γ |- f : a -> b Var/ Γ |- x : a Var`, "right"},
		{`x : a |- x + 1`, `x : Int |- x + 1 : Int Op/ x : Int Var/ 1 : Int Int`, "right"},
		{`x : a |- x + 1 : Int`, "none", "right"},
		{`Γ ⊢ \x -> x : Int -> Int`, `\x -> x : Int -> Int Lam/ x : Int Var`, "right"},
		{`Γ ⊢ \x -> x : Int -> Int`, `\x -> x : a -> a Lam/ x : a Var`, "wrong: line 1: the conclusion must have the type `Int -> Int`"},
		{`|- \x -> x : a -> b`, "none", "right"},
		{`|- \x -> x : ∀a. a -> a`, `\x -> x : a -> a Lam/ x : a Var`, "wrong: line 1: the conclusion must"},
		{`|- \x y -> x : ∀a. a -> b -> a`, `\x y -> x : ∀b. a -> b -> a Gen/ \x y -> x : a -> b -> a Lam/  x : a Var`, "wrong: line 1: the conclusion must"},
		{`\(x, y) -> x`, `\(x, y) -> x : (a, b) -> a Lam/ (x, y) : (a, b)/ x : a Var`, "right"},
		{`\(x, y) -> x`, `\(x, y) -> x : a -> a Lam/ x : a Var`, "wrong: line 1: `(x, y)` cannot have the type `a`"},
	} {
		posed := poseProof(t, false, test.question)
		verdict := posed.Judge(t.Context(), strings.ReplaceAll(test.answer, "/", "\n"))
		if got := fmt.Sprint(verdict.Grade, ": ", verdict.Reason); !strings.HasPrefix(got, test.want) {
			t.Errorf("%s\n%s\ngot %s\nwant %s", test.question, test.answer, got, test.want)
		}
	}
}

func TestProofsUnderTheValueRestriction(t *testing.T) {
	posed := poseProof(t, true, `i : 'a. 'a -> 'a |- let f = i i in f`)
	const general = "let f = i i in f : 'b -> 'b Let\n i i : 'a. 'a -> 'a Gen\n  i i : 'a -> 'a App\n" +
		"   i : ('a -> 'a) -> 'a -> 'a Var\n   i : 'a -> 'a Var\n f : 'b -> 'b Var"
	if got := posed.Judge(t.Context(), general); got.Grade != quiz.Wrong || !strings.HasPrefix(got.Reason, "line 2: `i i` is not a value") {
		t.Error(got)
	}
}

// Each key is right, and is not once a line has been dropped from its end, a type
// has been changed, or a rule has been swapped.
func TestGeneratedProofs(t *testing.T) {
	for _, d := range dialect.All {
		s := session.New(&session.Transcript{}, session.Options{Dialect: d})
		x := &quiz.Examiner{Env: s.Env(), Parser: s.Parser(), Dialect: d}
		x.Inference.ValueRestriction = d.RestrictsExercises
		for level := 1; level <= quiz.Levels; level++ {
			paper, err := x.Paper(t.Context(), []*quiz.Kind{quiz.KindNamed("proof")}, quiz.Options{Level: level, Count: 8})
			if err != nil {
				t.Fatal(err)
			}
			for _, row := range paper.Rows {
				posed, err := s.Problem(t.Context(), "proof", row.Question)
				if err != nil {
					t.Fatal(row.Question, err)
				}
				if got := posed.Judge(t.Context(), row.Answer); got.Grade != quiz.Right {
					t.Error(row, got)
				}
				for _, spoilt := range mutants(row.Answer) {
					if got := posed.Judge(t.Context(), spoilt); got.Grade != quiz.Wrong {
						t.Errorf("%s\n%s\n%v", row.Question, spoilt, got)
					}
				}
			}
		}
	}
}

func mutants(key string) (all []string) {
	steps, definitions, _ := strings.Cut(key, "\nwhere")
	if definitions != "" {
		definitions = "\nwhere" + definitions
	}
	lines := strings.Split(steps, "\n")
	for i := 1; i < len(lines); i++ {
		judgement, _, _ := strings.Cut(lines[i], "  by ")
		for _, other := range []string{strings.Replace(lines[i], "  by ", " -> unit  by ", 1), judgement + "  by T-While"} {
			all = append(all, strings.Join(slices.Concat(lines[:i], []string{other}, lines[i+1:]), "\n")+definitions)
		}
	}
	if len(lines) > 1 {
		all = append(all, strings.Join(lines[:len(lines)-1], "\n")+definitions)
	}
	return all
}

func TestHintsFollowAnAttempt(t *testing.T) {
	posed := poseProof(t, false, twice)
	attempt := strings.Join(strings.Split(twiceProof, "/")[:3], "\n")
	for attempt, want := range map[string]string{"": "Find the type first", attempt: "`f (f x)` is an application, so use T-App"} {
		if hints, err := posed.Hints(t.Context(), attempt); err != nil || !strings.HasPrefix(hints[0], want) {
			t.Error(hints, err)
		}
	}
}

func TestProofsThatAreGrown(t *testing.T) {
	posed := poseProof(t, false, selfApplied)
	move := func(choice int, rule string, filled ...string) quiz.Move {
		return quiz.Move{Choice: choice, Rule: rule, Filled: filled}
	}
	moves := []quiz.Move{
		move(0, "Claim", "β → β"), move(0, "T-Let", "∀a. a -> a"), move(1, "T-App", "'β -> 'β"), move(0, "T-Gen"), move(0, "T-Lam"),
		move(0, "T-Var"), move(0, "T-Inst"), move(0, "T-Var"), move(0, "T-Var"),
	}
	end, err := posed.Play(t.Context(), moves)
	if err != nil || !end.Done || end.Made != len(moves) || posed.Judge(t.Context(), end.Answer).Grade != quiz.Right {
		t.Fatal(end, end.Verdict, err)
	}
	// The body of the let is still an open goal, and the hints go on from the λ.
	halfway, _ := posed.Play(t.Context(), []quiz.Move{moves[0], moves[1], moves[3]})
	if hints, err := posed.Hints(t.Context(), halfway.Answer); err != nil || !strings.Contains(hints[0], "use T-Lam") {
		t.Error(hints, err)
	}
	for _, test := range []struct {
		after int
		move  quiz.Move
		want  string
	}{
		{0, move(0, "none"), "wrong: the rules do derive it"},
		{0, move(0, "Claim", "Int -> Int"), "too specific"},
		{0, move(0, "Claim", "a -> b"), "wrong"},
		{0, move(0, "Claim", "a ->"), "unreadable"},
		{1, move(0, "T-App", "a"), "wrong: T-App is for an application"},
		{1, move(0, "T-Let"), "wrong: fill in a type"},
		{1, move(0, "T-Let", "a -> a"), "wrong: then `i i` would need"},
		{1, move(0, "T-Let", "∀a b. a -> b"), "wrong: then `\\x -> x` would need"},
		{1, move(1, "T-Let", "a"), "wrong: that is not an open goal"},
		{2, move(0, "T-Lam"), "wrong: T-Lam gives a plain type"},
		{2, move(1, "T-App", "Int"), "wrong: then `i` would need"},
	} {
		at, err := posed.Play(t.Context(), append(moves[:test.after:test.after], test.move))
		if err != nil || at.Made != test.after || !strings.HasPrefix(fmt.Sprint(at.Verdict.Grade, ": ", at.Verdict.Reason), test.want) {
			t.Error(test, at.Verdict, err)
		}
	}
}

func BenchmarkProof(b *testing.B) {
	posed, answer := poseProof(b, false, twice), strings.ReplaceAll(twiceProof, "/", "\n")
	for b.Loop() {
		posed.Judge(b.Context(), answer)
	}
}
