package explain_test

import (
	"flag"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"poly/infer"
	"poly/internal/app/session"
	"poly/internal/app/teach/quiz"
	"poly/internal/app/teach/quiz/proof"
	"poly/internal/app/teach/rules"
	"poly/internal/base/dialect"
	"poly/internal/base/tree/trace"
)

var derivations = flag.Int("derivations", 300, "how many derivations of random terms to check")

const declarations = `type Box a = {item : a; mutable count : Int}
effect ask : Int => Bool`

// A prover infers terms in the scope of those declarations.
type prover struct {
	*session.Session
	t *testing.T
}

func newProver(t *testing.T) prover {
	screen := &session.Transcript{}
	p := prover{session.New(screen, session.Options{}), t}
	if p.Submit(t.Context(), declarations); strings.Contains(screen.String(), "error") {
		t.Fatal(screen)
	}
	return p
}

// prove returns the trace of a term, which has no results if the term has no type.
func (p prover) prove(term string, eager bool) *trace.Trace {
	defer p.Env().Restore(p.Env().Snapshot())
	items, err := p.Parser().Parse(p.t.Context(), p.File("term", term), 0)
	if err != nil {
		p.t.Fatal(err)
	}
	steps, _, _, err := infer.Trace(p.t.Context(), p.Env(), items[0], infer.Options{Quick: true}, trace.Options{Eager: eager})
	if err != nil {
		p.t.Fatal(err)
	}
	return steps
}

// objectionTo marks a derivation as if a student had written it.
func (p prover) objectionTo(term string, root *trace.Judgement) error {
	scope := proof.Scope{Env: p.Env(), Parser: p.Parser(), Dialect: dialect.Poly}
	question, err := scope.Pose(p.t.Context(), p.File("term", term).Whole())
	if err != nil {
		return err
	}
	return question.Check(p.t.Context(), p.File("answer", proof.Write(root)).Whole())
}

// check checks the derivation of a term, if it has one, and counts its rules.
func (p prover) check(term string, eager bool, used map[string]int) (wellTyped bool) {
	p.t.Helper()
	steps := p.prove(term, eager)
	for _, step := range steps.Steps {
		if _, stated := rules.Find(step.Rule, dialect.Poly); !stated && step.Rule != "" {
			p.t.Errorf("%s uses %s, which is stated nowhere", term, step.Rule)
		}
	}
	if steps.Results == nil {
		return false
	}
	for _, root := range steps.Roots {
		if found := p.objectionTo(term, root); found != nil {
			p.t.Errorf("%s\n%v\n%s", term, found, proof.Write(root))
		}
		root.Walk(func(j *trace.Judgement) { used[j.Rule]++ })
	}
	return true
}

func TestEveryRuleIsAppliedValidly(t *testing.T) {
	p, used := newProver(t), map[string]int{}
	for _, term := range []string{
		`let rec f x = f x in f`,
		`let rec map f xs = match xs with [] -> [] | h :: t -> f h :: map f t in map`,
		`let rec even n : Bool = if n = 0 then True else odd (n - 1) and odd (n : Int) = not (even n) in (even, odd)`,
		`let rec f x = x and g y = (y, 1) in (f 1, f True, g "a  b")`,
		`\y -> let (f, g) = (\x -> x, y) and h = [] in (f g, f 1.5, 'c' :: h, () :: h)`,
		`\y -> let f x = (x, y) in \y -> let g = f in g y`,
		`let r = ref [] in r := [False]; !r`,
		`let f (x, y) (Some z) [] = if x then y in f`,
		`function [] -> None | (h :: _ as all) when h -> Some all | _ -> assert false`,
		`\b -> {item = b.count; count = b.item}`,
		`try assert True with Not_found -> () | Failure _ -> amb [(), ()]`,
		`handle ask 1 with { return b -> [b] | ask n k -> k (n = 0) @ k True }`,
		`\b -> for i = 0 to 1 do b.count <- i done; while False do [|b|] done`,
		`let f ~x ?(y = 1) z = (x, y, z) in (f True ~x:'c', f ~y:2 () ~x:1)`,
		`\a -> a.(0) <- lazy (Printf.sprintf "%d %s" 1); a.(1)`,
		`\b -> match {b with item = 1} with {item = 0; count = n} | {count = 0; item = n} -> n | _ -> 0`,
		`let open List in (rev [] :> List Int)`,
		`\y -> let f : forall a. a -> a = \x -> x in f y`,
		`let rec depth : forall a. a -> Int = \x -> 1 + depth (x, x) in depth`,
		"\\x -> x -- a comment\n  + (* another *) 1",
	} {
		for _, eager := range []bool{false, true} {
			if !p.check(term, eager, used) {
				t.Errorf("%s has no type", term)
			}
		}
	}
	for _, r := range rules.All(dialect.Poly) {
		if strings.HasPrefix(r.Name, "T-") && used[r.Name] == 0 && r.Name != "T-Pat" && r.Name != "T-Hole" { // no proof has those
			t.Errorf("no term uses %s", r.Name)
		}
	}
}

// A scribbler writes random terms over few names, so that they often shadow.
type scribbler struct{ *rand.Rand }

func (s scribbler) oneOf(choices ...string) string { return choices[s.IntN(len(choices))] }

// In a form, E is a term, and X and Y are two names. Those after a ! are in
// scope for the later terms.
var forms = []string{
	`!X \X -> E`, `!X \X -> E`, `!X !Y \(X, Y) -> E`, `E E`, `E E`, `(E, E)`, `E :: E`, `[E]`, `fst E`, `ref E`, `Some E`,
	`let X = E in !X E`, `let X = E in !X E`, `let X Y = !Y E in ?Y !X (X E, E)`, `let (X, Y) = (E, E) in !X !Y E`,
	`let X = E and Y = E in !X !Y E`, `!X let rec X Y = !Y E in ?Y E`, `!X !Y let rec X _ = E and Y _ = E in E`,
	`if E then E else E`, `match E with [] -> E | X :: Y -> !X !Y E`, `match [E] with X :: Y -> !X !Y E`, `E; E`,
}

func (s scribbler) term(depth int, scope []string) string {
	if depth == 0 || len(scope) > 0 && s.IntN(5) == 0 {
		if len(scope) == 0 || s.IntN(5) == 0 {
			return s.oneOf("1", "True", "[]", "None", "fst")
		}
		return s.oneOf(scope...)
	}
	names := []string{"a", "b", "f", "x"}
	s.Shuffle(len(names), func(i, j int) { names[i], names[j] = names[j], names[i] })
	var words []string
	for word := range strings.FieldsSeq(strings.NewReplacer("X", names[0], "Y", names[1]).Replace(s.oneOf(forms...))) {
		switch word[0] {
		case '!':
			scope = append(slices.Clone(scope), word[1:])
		case '?':
			scope = scope[:len(scope)-1]
		default:
			if before, after, found := strings.Cut(word, "E"); found {
				word = before + s.term(depth-1, scope) + after
			}
			words = append(words, word)
		}
	}
	return "(" + strings.Join(words, " ") + ")"
}

func TestDerivationsOfRandomTermsAreValid(t *testing.T) {
	p, s, used := newProver(t), scribbler{rand.New(rand.NewPCG(1, 2))}, map[string]int{}
	for checked := 0; checked < *derivations && !t.Failed(); {
		if p.check(s.term(2+s.IntN(3), nil), s.IntN(2) == 0, used) {
			checked++
		}
	}
	for _, rule := range []string{"T-Gen", "T-Inst", "T-Rec", "T-Match"} {
		if used[rule] < *derivations/100 {
			t.Errorf("%s is used only %d times", rule, used[rule])
		}
	}
}

func TestDerivationsOfExercisesAreValid(t *testing.T) {
	p := newProver(t)
	for level := 1; level <= quiz.Levels; level++ {
		sheet, err := p.Exercises(t.Context(), quiz.Options{Level: level, Count: 30})
		if err != nil {
			t.Fatal(err)
		}
		for _, e := range sheet.Exercises {
			if p.check(e.Term, false, map[string]int{}) != (e.Type != nil) {
				t.Errorf("the key is wrong about whether %s has a type", e.Term)
			}
		}
	}
}

func TestCheckerObjects(t *testing.T) {
	p := newProver(t)
	final := func(text string) *trace.Type { return &trace.Type{Final: text} }
	for _, test := range []struct {
		term, rule, want string
		spoil            func(*trace.Judgement)
	}{
		{`let rec f x = f x in f`, "T-Gen", "needs a premise about `rec f", func(j *trace.Judgement) { j.Premises = j.Premises[0].Premises }},
		{`let rec f x = f x in f`, "T-Rec", "`f` is not in scope", func(j *trace.Judgement) { j.Context = j.Premises[0].Context }},
		{`fst (1, True)`, "T-Inst", "needs `fst` to have", func(j *trace.Judgement) { j.Premises[0].Type = final("forall a. (a, a) -> a") }},
		{`\x y -> x`, "T-Var", "needs a premise about `x`", func(j *trace.Judgement) { j.Term = "y" }},
	} {
		root := p.prove(test.term, false).Roots[0]
		var chosen *trace.Judgement
		root.Walk(func(j *trace.Judgement) {
			if j.Rule == test.rule {
				chosen = j
			}
		})
		test.spoil(chosen)
		if got := p.objectionTo(test.term, root); got == nil || !strings.Contains(got.Error(), test.want) {
			t.Errorf("%s with a spoilt %s: got %v, want %q", test.term, test.rule, got, test.want)
		}
	}
}

func TestVariablesAvoidTheTermsNames(t *testing.T) {
	steps := newProver(t).prove(`let rec b c (d : e) = match d with [] -> [] | a :: f -> c a :: b c f`, false)
	if len(steps.Results) == 0 || len(steps.Variables) < 8 {
		t.Fatal("too few variables:", steps.Variables)
	}
	for _, name := range []string{"a", "b", "c", "d", "e", "f"} {
		if steps.Variables[name] {
			t.Errorf("a type variable is called %s", name)
		}
	}
}
