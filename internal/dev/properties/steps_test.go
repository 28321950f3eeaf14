package properties

import (
	"encoding/json"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"poly/internal/app/teach/evaluate"
	"poly/internal/base/tree/ir"
)

// The oracle for the stepper is an ordinary run. The stepper only prints the
// interpreter's state, so what can go wrong is the text that it makes of that.

// A stepping is what `:step --json` says of an expression.
type stepping struct {
	Steps    []evaluate.StepJSON
	Finished bool
	Error    string
	Remarks  []string
}

// A stepTrial is a program in either notation. The counts are of what has been compared.
type stepTrial struct {
	trial
	ocaml    bool
	brackets bool // are to be tried, which costs more than all the rest
	counts   map[string]int
}

func TestStepsAgreeWithRunning(t *testing.T) {
	counts := map[string]int{}
	forEach(t, 30, func(d dice) stepTrial {
		ocaml := d.oneIn(3)
		return stepTrial{trial{text: generator{dice: d, ocaml: ocaml}.program(), order: pick(d, orders...)}, ocaml, d.oneIn(8), counts}
	}, func(c stepTrial) error {
		if err := holds(c.text, c.check); err != nil {
			return fmt.Errorf("under %v, with ocaml %v: %w", c.order, c.ocaml, err)
		}
		return nil
	})
	t.Log("compared:", counts)
	for _, what := range []string{"outputs", "values", "cells", "steps as programs", "brackets"} {
		if counts[what] < 10 && *programs == 0 {
			t.Errorf("only %d %s were compared", counts[what], what)
		}
	}
}

// check steps each expression of a program, and then runs it.
func (c stepTrial) check(text string) {
	w := way{ocaml: c.ocaml, interpreter: definition.interpreter}
	w.translate(text, c.order) // so that shrinking keeps to well-typed programs
	u := w.user()
	u.Check(background, u.file(""), nil)
	defer u.Env().Restore(u.Env().Snapshot())
	for item := range strings.SplitSeq(text, ";;") {
		if item = strings.TrimSpace(item); item == "" {
			continue
		} else if isDefinition.MatchString(item) {
			if !u.Enter(fuelled, u.file(item)) {
				return
			}
			continue
		}
		s := u.step(item)
		if c.brackets {
			c.needsItsBrackets(u, s.Steps[0].Term)
		}
		ran := u.enter(item)
		if !ran.finished {
			return
		}
		// A remark says that a definition was evaluated again, and so may have another state.
		if s.Finished && s.Remarks == nil {
			c.sameEnd(u, s, ran)
			c.sameMeaning(u, s, ran)
		}
	}
}

// An ending is what came of entering an expression. Its value is that of the last branch.
type ending struct {
	output, value, typ, failure string
	results                     int
	finished                    bool
}

func (u *user) enter(text string) (e ending) {
	u.shown.Reset()
	u.errors, u.printed, u.results = nil, "", nil
	u.Enter(fuelled, u.file(text))
	e = ending{output: u.printed, results: len(u.results), finished: u.outcome().finished}
	for _, result := range u.results {
		e.value, e.typ = result.Value, numbers.ReplaceAllString(result.Type, "")
	}
	for _, problem := range u.errors {
		e.failure = problem.Message
	}
	return e
}

func (u *user) step(text string) (s stepping) {
	u.shown.Reset()
	u.errors, u.tracing = nil, true
	u.Enter(background, u.file(":step --json --limit 300 "+text))
	u.tracing = false
	require("the expression steps", u.errors, nil)
	require("the steps are JSON", nil, json.Unmarshal([]byte(u.shown.String()), &s))
	return s
}

func (s stepping) outputFrom(first int) (output string) {
	for _, step := range s.Steps[first:] {
		output += step.Output
	}
	return output
}

func (s stepping) uses(rules ...string) bool {
	return slices.ContainsFunc(s.Steps[1:], func(step evaluate.StepJSON) bool { return slices.Contains(rules, *step.Rule) })
}

var (
	location    = regexp.MustCompile(`ℓ\d+`)
	notPrinted  = regexp.MustCompile(`<\w+>|lazy|\.\.\.|…`)
	punctuation = regexp.MustCompile(`\bref\b|contents =|[(){}\s]`)
	sealedName  = regexp.MustCompile(`\bA\d+\.`)
	simpleName  = regexp.MustCompile(`^[a-z]\w*$`)
)

// sameEnd compares the last step with a run.
func (c stepTrial) sameEnd(u *user, s stepping, ran ending) {
	last := s.Steps[len(s.Steps)-1]
	requireSame("the steps print what a run does", ran.output, s.outputFrom(0))
	c.counts["outputs"]++
	// A run prints what a location holds in its place, and no text for a function.
	same := func(what, printed, term string) {
		if notPrinted.MatchString(printed) {
			return
		}
		for range 10 {
			term = location.ReplaceAllStringFunc(term, func(name string) string { return last.Store[name] })
			for name, held := range last.Store {
				if simpleName.MatchString(name) {
					term = regexp.MustCompile(`\b`+name+`\b`).ReplaceAllLiteralString(term, held)
				}
			}
		}
		requireSame("the steps end in the "+what+" of a run", punctuation.ReplaceAllString(printed, ""), punctuation.ReplaceAllString(term, ""))
		c.counts[what]++
	}
	// The last branch of a search may have no result, and then its writes may be undone too.
	if s.uses("amb", "backtrack") && (ran.failure != "" || strings.Contains(last.Term, "amb") || strings.Contains(last.Term, "choose")) {
		return
	}
	requireSame("the steps fail as a run does", ran.failure, s.Error)
	if ran.failure == "" && ran.results > 0 {
		same("values", ran.value, last.Term)
	}
	if ran.failure == "" && ran.results > 0 || slices.Index(c.order, ir.State) == len(c.order)-1 {
		for name, held := range last.Store {
			if simpleName.MatchString(name) {
				same("cells", u.enter(name).value, held)
			}
		}
	}
}

// sameMeaning runs some of the steps, if they need no store and no control operator.
// Each must do what is left to do. As a branch of an `if` beside the first, it must
// leave the type as it is, which shows that its own is at least as general.
func (c stepTrial) sameMeaning(u *user, s stepping, ran ending) {
	if len(s.Steps[len(s.Steps)-1].Store) > 0 || s.uses("amb", "backtrack", "callcc", "need") || ran.failure != "" || ran.results != 1 {
		return
	}
	if sealedName.MatchString(s.Steps[0].Term) { // the steps show what its signature hides
		return
	}
	if c.ocaml && s.uses("==", "!=") { // text does not say which values are shared
		return
	}
	if ran.output != "" && s.uses("Lazy.force", "trace") { // nor what a lazy value or an unfinished trace has printed already
		return
	}
	beside := func(i int) string {
		return fmt.Sprintf("if true then (%s) else (%s)", s.Steps[i].Term, s.Steps[0].Term)
	}
	typ := u.enter(beside(0)).typ
	for i := 0; i < len(s.Steps); i += 1 + len(s.Steps)/16 {
		got := u.enter(beside(i))
		describe := func(e ending) string {
			return fmt.Sprintf("%s\nprints %q and gives %s : %s", s.Steps[i].Term, e.output, e.value, e.typ)
		}
		if strings.HasPrefix(got.failure, "Not in scope: `Local") && !strings.Contains(s.Steps[i].Term, "let exception") {
			continue // a value has taken a local exception out of its scope, and no text can say that
		} else if got.failure != "" {
			violate("a step is a program: "+fmt.Sprintf("%.12s", got.failure), "%s\n%s", s.Steps[i].Term, got.failure)
		}
		requireSame("a step means what the first does", describe(ending{output: s.outputFrom(i + 1), value: ran.value, typ: typ}), describe(got))
		c.counts["steps as programs"]++
	}
}

// needsItsBrackets takes out each pair in a step. The text must then be refused, or
// be another term. Those of a tuple, an annotation or an inner `as` are always written.
// So are those that OCaml needs around an argument or before a record's `with`, although
// `f \x -> x` would be read.
func (c stepTrial) needsItsBrackets(u *user, term string) {
	for i := range min(len(term), 200) {
		phrase := phraseAt(term, i)
		if phrase == "" || strings.HasSuffix(term[:i], "{") || isSymbol.MatchString(phrase) || isTuple(phrase) || isAliasOrTyped.MatchString(phrase) || isArgument(term[:i]) && startsWithKeyword.MatchString(phrase) || strings.ContainsAny(phrase, `"'`) {
			continue
		}
		u.shown.Reset()
		u.tracing = true
		u.Enter(background, u.file(":step --json --limit 1 "+term[:i]+" "+phrase[1:len(phrase)-1]+" "+term[i+len(phrase):]))
		u.tracing = false
		var s stepping
		if json.Unmarshal([]byte(u.shown.String()), &s) == nil && s.Steps[0].Term == term {
			violate("each bracket is needed", "%s\nis the same without those of\n%s", term, phrase)
		}
		c.counts["brackets"]++
	}
}

var (
	startsWithKeyword = regexp.MustCompile(`^\((\\|(fun|function|let|if|match|try|handle|for|while) )`)
	isSymbol          = regexp.MustCompile(`^\(\W*\)$`) // () or an operator
	isAliasOrTyped    = regexp.MustCompile(` as \w+\)$|^\(\w+ : `)
	endsWithOperand   = regexp.MustCompile(`[\w)\]}'"] $`)
	endsWithKeyword   = regexp.MustCompile(`\b(in|if|then|else|match|try|handle|when|do|to|downto|while|mod) $`)
)

func isArgument(before string) bool {
	return endsWithOperand.MatchString(before) && !endsWithKeyword.MatchString(before)
}

func isTuple(phrase string) bool {
	depth := 0
	for _, r := range phrase {
		switch {
		case strings.ContainsRune("([{", r):
			depth++
		case strings.ContainsRune(")]}", r):
			depth--
		case r == ',' && depth == 1:
			return true
		}
	}
	return false
}
