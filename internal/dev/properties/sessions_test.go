package properties

import (
	"context"
	"fmt"
	"io"
	"regexp"
	"strings"
	"time"

	"poly/internal/app/session"
	"poly/internal/base/dialect"
	"poly/internal/base/limit/work"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ir"
)

// This file drives the sessions that programs go through. Each step calls
// violate if the session rejects what it should take.

// wellTyped is the property that the generator's text is accepted at all.
const wellTyped = "the program parses and is well typed"

var background = context.Background()

// A transcript is all that a run shows: its output, results and errors. A result
// of () is left out, since a script does not show it.
type transcript struct{ strings.Builder }

func (t *transcript) result(value string) {
	if value != "()" {
		fmt.Fprintf(t, "=> %s\n", value)
	}
}

func (t *transcript) failure(problem *diag.Diagnostic) {
	fmt.Fprintf(t, "error: %s\n", problem.Message)
}

// A user is a session with the declarations in scope, and its host.
type user struct {
	*session.Session
	shown    transcript
	errors   []*diag.Diagnostic
	programs int
	tracing  bool
	printed  string           // the output alone
	results  []session.Result // and the results alone

	optimisedLibrary map[*ir.Def]ir.Expr // see optimiseForNow
}

func (u *user) Write(p []byte) (int, error) {
	u.printed += string(p)
	return u.shown.Write(p)
}

func (u *user) WriteError(text string) error {
	_, err := u.shown.WriteString(text)
	return err
}

func (*user) ReadLine(context.Context) (string, error) { return "", io.EOF }

func (u *user) Show(o session.Output) {
	switch o := o.(type) {
	case session.Result:
		if u.results = append(u.results, o); o.Name == "" && o.Dialect != dialect.OCaml {
			u.shown.result(o.Value)
		}
	case *diag.Diagnostic:
		if o.Render(nil, 80); !o.Warning {
			u.errors = append(u.errors, o)
			u.shown.failure(o)
		}
	default:
		if u.tracing {
			u.shown.WriteString(o.Render(nil, 0))
		}
	}
}

// A way is how a session is set up. The library is lowered once in each, so
// one that must stay unoptimised cannot be shared with one that optimises.
type way struct {
	ocaml, optimised bool
	interpreter      session.Interpreter
}

var users = map[way]*user{}

// hangLimit only turns a hang into a report: these programs take microseconds.
const hangLimit = time.Minute

// user returns a session that has shown nothing. It is replaced now and then,
// because it remembers the code of every program.
func (w way) user() *user {
	u := users[w]
	if u == nil || u.programs > 1000 {
		u = &user{optimisedLibrary: map[*ir.Def]ir.Expr{}}
		u.Session = session.New(u, session.Options{Dialect: dialect.Of(w.ocaml), Unoptimised: !w.optimised, Interpreter: w.interpreter, Timeout: hangLimit, MaxMemory: 8 << 30})
		u.Run(background, u.File("declarations.ml", w.declarations()))
		require("the declarations are well typed", u.errors, nil)
		users[w] = u
	}
	u.programs++
	u.shown.Reset()
	u.errors, u.tracing, u.printed, u.results = nil, false, "", nil
	return u
}

func (u *user) file(text string) *source.File { return u.File("test.ml", text) }

var numbers = regexp.MustCompile(`\d+`)

// requireNoFault tells poly's own faults apart, so that shrinking keeps to one.
func requireNoFault(found []*diag.Diagnostic) {
	for _, problem := range found {
		if strings.HasPrefix(problem.Message, "internal error") || strings.HasPrefix(problem.Message, "time limit") {
			violate(fmt.Sprintf("%.55s", numbers.ReplaceAllString(problem.Message, "")), "%s", problem.Message)
		}
	}
}

func require(property string, found []*diag.Diagnostic, err error) {
	if requireNoFault(found); err != nil {
		violate(property, "%v", err)
	}
	for _, problem := range found {
		if !problem.Warning {
			violate(property, "%s", problem.Render(nil, 0))
		}
	}
}

func requireSame(property, want, got string) {
	if got != want {
		violate(property, "want:\n%s\ngot:\n%s", want, got)
	}
}

// translate returns the complete, checked MIL of a program, as `poly mil` does.
func (w way) translate(text string, order ir.Order) *ir.Program {
	u := w.user()
	u.SetOrder(order)
	program := u.Translate(background, u.file(text), w.optimised)
	require(wellTyped, u.errors, nil)
	verify(program, "once it is linked")
	return program
}

func lowered(text string, order ir.Order) *ir.Program { return way{}.translate(text, order) }

// An outcome is what came of running a program.
type outcome struct {
	shown    string
	errors   string // in full, with their spans and notes
	finished bool   // false if the monadic interpreter ran out of fuel
}

// Choices and multi-shot handlers multiply, so a few small programs take very
// long. The monadic interpreter gives up on those, and so it runs first.
var fuelled = work.WithFuel(background, 100_000)

func (u *user) outcome() outcome {
	requireNoFault(u.errors)
	o := outcome{shown: u.shown.String(), finished: true}
	for _, problem := range u.errors {
		o.errors += problem.Render(nil, 0)
		o.finished = o.finished && problem.Message != work.ErrOutOfFuel.Error()
	}
	return o
}

// requireAgreement is for the outcomes of the same MIL on the two interpreters.
func requireAgreement(how string, monadic, machine outcome) {
	requireSame("the interpreters agree, "+how, monadic.shown, machine.shown)
	requireSame("the interpreters give the same errors, "+how, monadic.errors, machine.errors)
}

// definition is the way to run a program on the monadic interpreter.
var definition = way{interpreter: session.Monadic}

// run runs a program of MIL, up to the first item that fails.
func (w way) run(program *ir.Program) outcome {
	u := w.user()
	u.RunProgram(fuelled, program)
	return u.outcome()
}

// run returns the transcript of a program of MIL, on which both interpreters must
// agree. It reports false if the program takes too long.
func run(program *ir.Program) (shown string, finished bool) {
	want := definition.run(program)
	if !want.finished {
		return "", false
	}
	requireAgreement("on a whole program", want, way{}.run(program))
	return want.shown, true
}

var isDefinition = regexp.MustCompile(`^\s*(let|module|open|include) `)

// prompted runs items that are entered one at a time, so that a weak variable is
// still open when its definition is lowered. It goes on after an expression fails,
// but not after a definition does. It puts a command, such as ":trace ", before
// each expression.
func (w way) prompted(text string, order ir.Order, command string) outcome {
	u := w.user()
	u.Check(background, u.file(""), nil) // takes back what an earlier Check left in scope
	defer u.Env().Restore(u.Env().Snapshot())
	u.SetOrder(order)
	for item := range strings.SplitSeq(text, ";;") {
		switch u.tracing = false; {
		case strings.TrimSpace(item) == "":
		case !isDefinition.MatchString(item):
			u.tracing = command != ""
			u.Enter(fuelled, u.file(command+item))
		case !u.Enter(fuelled, u.file(item)):
			return u.outcome()
		}
	}
	return u.outcome()
}
