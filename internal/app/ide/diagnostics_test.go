package ide

import (
	"strings"
	"testing"

	"poly/internal/base/dialect"
)

func TestTheParsersWarningsFollowEdits(t *testing.T) {
	d := NewDocument(Options{Name: "hw.ml", Dialect: dialect.OCaml})
	for _, step := range []struct {
		text  string
		warns bool
	}{{`let f = \x -> x`, true}, {`let f = \x -> x let n = f 1`, true}, {`let f = fun x -> x let n = f 1`, false}} {
		found, err := d.Update(t.Context(), step.text)
		if warns := len(found) == 1 && strings.HasPrefix(found[0].Message, "OCaml"); err != nil || warns != step.warns || !warns && len(found) > 0 {
			t.Errorf("%s: got %v, %v", step.text, found, err)
		}
	}
}
