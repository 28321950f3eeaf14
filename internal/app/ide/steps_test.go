package ide

import (
	"encoding/json"
	"regexp"
	"strings"
	"testing"

	"poly/internal/app/session"
)

// ends returns the first and the last term of a page, or else the error.
func ends(t *testing.T, page session.StepsPage, err error) string {
	if err != nil {
		return err.Error()
	}
	var data struct{ Steps []struct{ Term []string } }
	if err := json.Unmarshal([]byte(regexp.MustCompile(`application/json">(.*)</script>`).FindStringSubmatch(page.HTML)[1]), &data); err != nil {
		t.Fatal(err)
	}
	return strings.Join(data.Steps[0].Term, "") + " ⇒ " + strings.Join(data.Steps[len(data.Steps)-1].Term, "")
}

func TestSteps(t *testing.T) {
	for _, row := range []struct{ marked, want string }{
		{"let n = 1\nn +‸ 1\nlet n = 5\nn * 2", "n + 1 ⇒ 2"},
		{"let n = 1\nlet m = n + ‸2", "n + 2 ⇒ 3"},
		{"1 + 1\nlet f x = ‸x + 1\nf 2\nf 3", "f 2 ⇒ 3"},
		{"1 + 1\n2 + 2\nlet f x = ‸x", "2 + 2 ⇒ 4"},
		{"1 + 1;;‸\n2 + 2;;", "1 + 1 ⇒ 2"},
		{"1 + 1\n‸\n2 + 2", "1 + 1 ⇒ 2"},
		{"let f x = x + «2 * 3»", "2 * 3 ⇒ 6"},
		{"let f x = x + «(2 * 3)»", "2 * 3 ⇒ 6"},
		{"let bad = 1 + True\n‸let n = 1 in\n  n + 1", "let n = 1 in n + 1 ⇒ 2"},
		{"(*ocaml*) module M = struct let k = 2 let n = ‸k + 1 end", "k + 1 ⇒ 3"},
		{"(*ocaml*) let () = ‸print_int (1 + 1)", "print_int (1 + 1) ⇒ ()"},
		{"let x = 1\nlet f x = «x + 1»", "`x` has no value until"},
		{"let f x = ‸x", "there is no expression to step through"},
		{"1 + ‸True", "Cannot unify types"},
		{"let bad = 1 + True\n‸bad", "has an error"},
	} {
		f := open(t, row.marked)
		page, err := f.Steps(t.Context(), f.start, f.end, session.StepOptions{})
		if got := ends(t, page, err); !strings.Contains(got, row.want) {
			t.Errorf("%s\ngives %s\nwant  %s", row.marked, got, row.want)
		}
	}
}

func TestStepsFollowEditsAndLeaveNothing(t *testing.T) {
	f := openAmong(t, "main.ml", "", session.Memory{"util.ml": "let ten = 10"})
	for _, row := range []struct{ text, want string }{
		{"let r = ref 0\nlet bump () = r := !r + 1; !r", "11"},
		{"let r = ref 0\nlet bump () = r := !r + 1; !r", "11"},
		{"let r = ref 0\nlet bump () = r := !r + 2; !r", "12"},
		{"let r = ref 5\nlet bump () = r := !r + 2; !r", "17"},
	} {
		update(t, f.Document, row.text)
		page, err := f.StepsOf(t.Context(), "bump () + Util.ten", session.StepOptions{})
		if got := ends(t, page, err); !strings.HasSuffix(got, "⇒ "+row.want) {
			t.Errorf("%s\ngives %s, want %s", row.text, got, row.want)
		}
	}
}
