package ide

import (
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"poly/internal/base/dialect"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/token"
	"poly/syntax"
)

var intruders = []string{"1", `"s"`, "()", "None", "_", "(1, 2)", "[1]", "(fun x -> x)", "~x", "!", "-", "missing"}

// mutant drops, repeats, swaps or replaces a token, and returns where. Mostly
// that is a name or a literal, so that the text still parses.
func mutant(random *rand.Rand, text string, ocaml bool) (string, int) {
	tokens := syntax.Tokens(text, ocaml)
	i := random.IntN(len(tokens) - 1)
	for tries := 0; tries < 2 && (tokens[i].Kind < token.Lower || tokens[i].Kind > token.String); tries++ {
		i = random.IntN(len(tokens) - 1)
	}
	a, b := tokens[i], tokens[i+1]
	own, next, intruder := text[a.Start:a.End], text[b.Start:b.End], intruders[random.IntN(len(intruders))]
	rest := text[a.End:b.End]
	both := []string{rest, own + " " + own + rest, next + " " + own, intruder + rest, own + " " + intruder + rest}
	return text[:a.Start] + both[random.IntN(len(both))] + text[b.End:], int(a.Start)
}

// The programs use the forms that stand for others, such as let*, a.%(i), labels
// and formats, whose trees do not follow the text. Whatever the mistake in one,
// every question has an answer that lies in the text.
func TestRandomMistakesCauseNoFault(t *testing.T) {
	programs, err := os.ReadFile("testdata/forms.txt")
	if err != nil {
		t.Fatal(err)
	}
	for _, ocaml := range []bool{false, true} {
		d, random := NewDocument(Options{Name: "main.ml", Dialect: dialect.Of(ocaml)}), rand.New(rand.NewPCG(1, 2))
		mistyped := 0
		for program := range strings.SplitSeq(string(programs), "\n\n") {
			if found := update(t, d, program); ocaml && diag.Failed(found) {
				t.Fatalf("a program is wrong to begin with:\n%s", rendered(found))
			}
			for range 10 {
				text, at := mutant(random, program, ocaml)
				if strings.Contains(rendered(update(t, d, text)), "Cannot unify") {
					mistyped++
				}
				askAround(t, d, at)
			}
		}
		if mistyped < 30 {
			t.Errorf("only %d of the mistakes were type errors", mistyped)
		}
	}
}

// askAround hovers over each token on the line of an offset, and completes,
// explains and asks why at the offset itself.
func askAround(t *testing.T, d *Document, at int) {
	t.Helper()
	line := d.file.Line(int32(at))
	for word := range d.tokens(line.Start, line.End) {
		if hover, ok := d.Hover(t.Context(), int(word.Start), int(word.Start)); ok && !d.file.Whole().Contains(hover.Span) {
			t.Errorf("the hover %q is not in the text", hover.Signature)
		}
	}
	if _, err := d.Complete(t.Context(), at); err != nil {
		t.Errorf("completing: %v", err)
	}
	if _, err := d.Help(t.Context(), at); err != nil {
		t.Errorf("helping with a call: %v", err)
	}
	if _, _, err := d.Explain(t.Context(), at, at); err != nil && strings.Contains(err.Error(), "internal error") {
		t.Errorf("explaining: %v", err)
	}
	if _, err := d.Why(t.Context(), at, at); err != nil && strings.Contains(err.Error(), "internal error") {
		t.Errorf("asking why: %v", err)
	}
	if t.Failed() {
		t.Fatalf("at %d in:\n%s", at, d.file.Text)
	}
}
