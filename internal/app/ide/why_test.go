package ide

import (
	"fmt"
	"strings"
	"testing"

	"poly/internal/app/session"
)

// Each answer is given by its title and by the place where its chain ends.
func TestWhy(t *testing.T) {
	files := session.Memory{"util.ml": "let name = \"Ada\"\nlet bump r = r := 0"}
	for marked, want := range map[string]string{
		"let f ‸x = x + 1":                            "Int | Why Int: main.ml `x`",
		"let f x = (‸x, not x)":                       "Bool | Why Bool: main.ml `x`",
		"let f ‸x = x":                                "a",
		"let f «(x, _)» = x + 1":                      "(Int, a) | Why (_, _): main.ml `(x, _)` | Why Int, as its first component: main.ml `x`",
		"let s = 'c'\nlet t = «[s]»":                  "List Char | Why List _: main.ml `[s]` | Why Char, as its elements: main.ml `'c'`",
		"let s = Util.‸name":                          "String | Why String: util.ml `\"Ada\"`",
		"let s = 1 + Util.‸name":                      "String | Why String: util.ml `\"Ada\"`",
		"module M = struct let ‸v = 1.5 end":          "Float | Why Float: main.ml `1.5`",
		"type t = A | ‸B":                             "t | Why t: main.ml `B`",
		"let f r = (print 1; «Util.bump r»)":          "Unit | Why Unit: util.ml `r := 0` | Why State, as an effect of evaluating it: util.ml `:=`",
		"let r = ref 1\n«Util.bump r»":                "Unit | Why Unit: util.ml `r := 0` | Why State, as an effect of evaluating it: util.ml `:=`",
		"let f r = (r := 1; «1 + 2»)":                 "Int | Why Int: main.ml `1 + 2`",
		"(*ocaml*) let f r = (print_int 1; «r := 0»)": "unit | Why unit: main.ml `r := 0`",
		"let f x = (‸x, 1 + True)":                    errFaulty.Error(),
		"let a = 1 (* ‸ *) let b = 2":                 errNoSubject.Error(),
		"let n = (‸succ, 1 + True)":                   "`succ` is built in, with this type",
	} {
		f := openAmong(t, "main.ml", marked, files)
		before := known(t, f.Document, f.file.Text)
		why, err := f.Why(t.Context(), f.start, f.end)
		got := fmt.Sprint(err)
		if err == nil {
			got = why.Type
			for _, answer := range why.Answers {
				last := answer.Reasons[len(answer.Reasons)-1].Span
				got += fmt.Sprintf(" | %s: %s `%s`", answer.Title(), last.File.Name, last.Source())
			}
		}
		if got != want {
			t.Errorf("%s\n got: %s\nwant: %s", marked, got, want)
		}
		if known(t, f.Document, f.file.Text) != before {
			t.Errorf("%s: asking changed the document", marked)
		}
	}
}

func TestOnlyWhatHasATypeOffersReasons(t *testing.T) {
	for marked, want := range map[string]bool{"let ‸n = 1": true, "let n = ‸1": true, "type ‸t = A": false, "let n = ‸List.length": false} {
		f := open(t, marked)
		if hover, ok := f.Hover(t.Context(), f.start, f.end); !ok || hover.HasType != want {
			t.Errorf("%s: got %+v", marked, hover)
		}
	}
}

func TestReasonsFollowEdits(t *testing.T) {
	const program = "let pick b = if b then \"yes\" else Util.no\nlet n = 1 + pick True"
	files := session.Memory{"util.ml": `let no = "no"`}
	d := NewDocument(Options{Name: "main.ml", Files: files})
	for _, above := range []string{"", "let other = 1\n\n", ""} {
		for _, text := range []string{above + program, above + strings.Replace(program, "\n", "\n\n\n", 1)} {
			found := update(t, d, text)
			if len(found) != 1 || len(found[0].Reasons) < 2 {
				t.Fatalf("got %s", rendered(found))
			}
			if fresh := update(t, NewDocument(d.options), text); rendered(found) != rendered(fresh) {
				t.Errorf("after an edit:\n%s\nafresh:\n%s", rendered(found), rendered(fresh))
			}
		}
	}
}
