package properties

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"poly/internal/app/session"
	"poly/internal/base/tree/ir"
)

// A trial is a program, and the order of the layers to run it under.
type trial struct {
	text  string
	order ir.Order
	saved form
}

// A form is what a trial prints and parses again. That costs as much as all the
// rest, so four trials in five take none.
type form int

const (
	unoptimisedForm form = iota
	optimisedForm
	noForm
)

func someTrial(d dice) trial {
	return trial{generator{dice: d}.program(), pick(d, orders...), min(form(d.below(10)), noForm)}
}

// agree takes a program down each path through the pipeline, and returns the
// transcript that all of them give, unless it takes too long to run.
func (c trial) agree() (want string, ran bool) {
	program, optimising := lowered(c.text, c.order), way{optimised: true}
	var saved *ir.Program
	switch c.saved {
	case unoptimisedForm:
		saved = reparsed(program, false)
		optimiseWatched(saved)
	case optimisedForm:
		saved = reparsed(optimising.translate(c.text, c.order), true)
	}
	prompt := definition.prompted(c.text, c.order, "")
	if !prompt.finished {
		return "", false
	}
	script, ran := run(program)
	if !ran {
		return "", false
	}
	// A script stops at the first item that fails, and the prompt goes on.
	if script != prompt.shown && (prompt.errors == "" || !strings.HasPrefix(prompt.shown, script)) {
		requireSame("a script shows what the prompt does", prompt.shown, script)
	}
	optimised := optimising.prompted(c.text, c.order, "")
	requireSame("optimised, it runs the same", prompt.shown, optimised.shown)
	if want := (way{optimised: true, interpreter: session.Monadic}).prompted(c.text, c.order, ""); want.finished {
		requireAgreement("optimised", want, optimised)
	}
	if saved != nil {
		requireSame("printed and parsed, it runs the same", script, way{}.run(saved).shown)
	}
	return prompt.shown, true
}

// runsFourWays runs a program on both interpreters, with and without the optimiser.
// It is much cheaper than agree, since it parses, infers and lowers only once.
func (c trial) runsFourWays() (want string, ran bool) {
	program := lowered(c.text, c.order)
	if want, ran = run(program); ran {
		defer optimiseForNow(program)()
		got, finished := run(program)
		if !finished { // the optimiser may cost a few steps, and so the last of the fuel
			got = way{}.run(program).shown
		}
		requireSame("optimised, it runs the same", want, got)
	}
	return want, ran
}

// TestPrograms takes every path through the pipeline, and TestFourWays is for
// long runs.
func TestPrograms(t *testing.T) { testTrials(t, 250, trial.agree) }
func TestFourWays(t *testing.T) { testTrials(t, 50, trial.runsFourWays) }

func testTrials(t *testing.T, quick int, test func(trial) (string, bool)) {
	tried, tooLong := 0, 0
	forEach(t, quick, someTrial, func(c trial) error {
		tried++
		err := holds(c.text, func(text string) {
			if _, ran := test(trial{text, c.order, c.saved}); !ran && text == c.text {
				tooLong++
			}
		})
		if err != nil {
			return fmt.Errorf("under %v: %w", c.order, err)
		}
		return nil
	})
	if t.Logf("%d of %d programs were checked but took too long to run", tooLong, tried); tooLong > 1+tried/20 {
		t.Error("too few programs run")
	}
}

func TestTracesAgree(t *testing.T) {
	forEach(t, 60, someTrial, func(c trial) error {
		err := holds(c.text, func(text string) {
			lowered(text, c.order) // so that shrinking keeps to well-typed programs
			if want := definition.prompted(text, c.order, ":trace "); want.finished {
				requireAgreement("in a trace", want, way{}.prompted(text, c.order, ":trace "))
			}
		})
		if err != nil {
			return fmt.Errorf("under %v: %w", c.order, err)
		}
		return nil
	})
}

// TestProgramsReachEveryFeature keeps the generator from degenerating. It looks
// for each feature in the source, in the lowered MIL or in what the run shows.
func TestProgramsReachEveryFeature(t *testing.T) {
	features := map[string]string{
		"Poly lambdas": `\\x`, "ML lambdas": `fun x`, "function": `\(function `, "mutual recursion": `let rec .* and `,
		"aliases": `let a\d+ = `, "operators as values": `\( \+ \)`, "record update": `with item =`, "guards": ` when `,
		"or-patterns": `\(\w+ \| \w+\)`, "as-patterns": ` as y`, "by name": `\(name x`, "weak variables": `(?m)^let w\d+ = \(ref`,
		"shadowing": `let v1 = .*let v1 = `, "cyclic lists": `let rec ring`, "handled recursion": `else \(try \(+(go|let v)`,
		"sealing": `: sig val`, "functors": `module F\d+ \(`, "local modules": `let module`, "labels": `\?\(second`, "lazy patterns": `\| \(lazy `,
		"exception cases": `\| exception`, "polymorphic recursion": `let rec nest`, "abstract values": `<abstr>`,
		"local exceptions": `new_stamp`, "arrays": `write_array`, "array patterns": `peek_array`, "loops": `let rec \(loop`, "mutable fields": `\.held <-`,
		"staged calls": `let partial\d+ = `, "binding operators": ` and\* y`,
		"re-entry": `let rec back`, "escaping continuations": `Paused n k`, "multi-shot clauses": `-> \(print \(k\d`,

		"generalising binds": `let \(\w+ : forall [^=\n]*\) <-`, "monad variables": `\(M : Monad\)`, "pattern lets": `parts`,
		"backtracking matches": `let \(next\d* :`, "fix": `fix \[`, "promises": `new_promise`, "by need": `memo \[`, "Any": `-> Any Int`,
		"lifts": `lift \[`, "searches": `solutions \[`, "polymorphic clauses": `\| either \[`, "tupled constructors": `\| Segment \(`,

		"traces": `(?m)^leave `, "big results": `(?m)^=> -?\d{20}`, "float results": `(?m)^=> \d\.\d`, "string results": `(?m)^=> "`,
		"several results": `(?m)(^=> .*\n){5}`, "exceptions": `error: uncaught exception`, "division by zero": `error: division`,
		"failed matches": `error: match failure`, "missing handlers": `error: the operation`,
	}
	missing := map[string]*regexp.Regexp{}
	for name, pattern := range features {
		missing[name] = regexp.MustCompile(pattern)
	}
	tried, finished, seen := 0, 0, map[string]bool{}
	forEach(t, 400, someTrial, func(c trial) error {
		return holds(c.text, func(text string) {
			program := lowered(text, c.order)
			shown := definition.prompted(text, c.order, "").shown
			evidence := text + printed(program, false) + shown
			for name, pattern := range missing {
				if pattern.MatchString(evidence) {
					delete(missing, name)
				}
			}
			if tried, seen[c.order.String()] = tried+1, true; endsWithResult.MatchString(shown) {
				finished++
			}
		})
	})
	for name := range missing {
		t.Errorf("no program has %s", name)
	}
	if len(seen) != 24 || finished < tried*3/4 {
		t.Errorf("%d orders were tried, and %d of %d programs reached their last item", len(seen), finished, tried)
	}
}

var endsWithResult = regexp.MustCompile(`=> -?\d+\n$`)
