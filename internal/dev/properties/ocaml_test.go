package properties

import (
	"context"
	"os/exec"
	"strings"
	"testing"

	"poly/internal/base/tree/ir"
)

// OCaml's own toplevel is the one oracle that sees the source, so it tests
// inference, lowering and the library as well as the runtime. It is also the
// oracle for the primitives, which the two interpreters share.

// uncaught ends the output of a program that an exception stopped.
const uncaught = "error: "

// inOCaml returns the output of a program, unless OCaml's own compiler crashes.
func inOCaml(text string) (output string, ran bool) {
	ctx, cancel := context.WithTimeout(background, hangLimit)
	defer cancel()
	var out, errors strings.Builder
	ocaml := exec.CommandContext(ctx, "ocaml", "-w", "-a", "-stdin")
	ocaml.Stdin, ocaml.Stdout, ocaml.Stderr = strings.NewReader(ocamlDeclarations+text), &out, &errors
	switch err := ocaml.Run(); {
	case err == nil:
		return out.String(), true
	case strings.Contains(errors.String(), "Misc.Fatal_error"):
		return "", false
	case !strings.HasPrefix(errors.String(), "Exception:"):
		violate(wellTyped, "ocaml: %v\n%s", err, &errors)
	}
	return out.String() + uncaught, true
}

func agreesWithOCaml(text string) {
	plain, optimised, order := way{ocaml: true}, way{ocaml: true, optimised: true}, ir.DefaultOrder()
	program := plain.translate(text, order)
	want, ran := inOCaml(text)
	if !ran {
		return
	}
	agrees := func(how, got string) {
		if before, _, failed := strings.Cut(got, uncaught); failed && strings.HasSuffix(want, uncaught) {
			got = before + uncaught
		}
		requireSame("poly agrees with ocaml, "+how, want, got)
	}
	agrees("unoptimised", way{}.run(program).shown)
	if got := definition.run(program); got.finished {
		agrees("on the monadic interpreter", got.shown)
	}
	agrees("optimised", optimised.prompted(text, order, "").shown)
}

func TestProgramsAgreeWithOCaml(t *testing.T) {
	if _, err := exec.LookPath("ocaml"); err != nil {
		t.Skip("ocaml is not installed")
	}
	forEach(t, 40, func(d dice) string { return generator{dice: d, ocaml: true}.program() }, func(text string) error {
		return holds(text, agreesWithOCaml)
	})
}
