package runtime_test

import (
	"strings"
	"testing"

	"poly/internal/app/session"
)

// The tests of this package write their programs in Poly, which is shorter than
// MIL. Each runs on both interpreters, with and without the optimiser, so that
// they meet both forms. What each should give is worked out by hand, or is OCaml's answer.

// An example is a program, and the values or the error that it shows.
type example struct{ name, program, want string }

// shown is a host that keeps only values, output and errors' messages and notes.
type shown struct {
	session.Transcript
	parts []string
}

func (s *shown) Show(o session.Output) {
	switch result, ok := o.(session.Result); {
	case ok && result.Name == "":
		s.parts = append(s.parts, result.Value)
	case strings.Contains(o.Render(nil, 0), "error: "):
		s.parts = append(s.parts, o.Render(nil, 0))
	}
}

func check(t *testing.T, options session.Options, examples []example) {
	t.Helper()
	for _, options.Interpreter = range []session.Interpreter{session.Machine, session.Monadic} {
		checkOne(t, options, examples)
	}
}

// checkOne uses only the interpreter that the options name.
func checkOne(t *testing.T, options session.Options, examples []example) {
	t.Helper()
	for _, options.Unoptimised = range []bool{false, true} {
		host := &shown{}
		s := session.New(host, options)
		for _, e := range examples {
			host.parts = nil
			s.Submit(t.Context(), e.program)
			got := strings.Join(host.parts, " | ")
			if part, isError := strings.CutPrefix(e.want, "error: "); got != e.want && !(isError && strings.Contains(got, part)) {
				t.Errorf("%s (%v, unoptimised: %v)\n got: %s\nwant: %s", e.name, options.Interpreter, options.Unoptimised, got, e.want)
			}
		}
	}
}

func inOrder(t *testing.T, layers string) session.Options {
	order, err := session.ParseOrder(layers)
	if err != nil {
		t.Fatal(err)
	}
	return session.Options{Order: order}
}

func TestAnErrorInTheLibraryIsAtTheCallThroughAnAlias(t *testing.T) {
	check(t, session.Options{}, []example{
		{"an alias", "let least = min", ""},
		{"its call, in an argument of another alias", "List.fold_left (\\a _ -> a) (least succ succ) [1]", "error: 1:29: error: cannot compare functions"},
	})
}
