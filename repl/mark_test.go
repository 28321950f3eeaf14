package repl

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"poly/internal/app/teach/quiz"
	"poly/internal/base/limit/heap"
)

const exampleSheet = "../examples/class/sheet.json"

// wantMarks compares the student, the id and the verdict of each row.
func (o outcome) wantMarks(t *testing.T, want ...string) {
	t.Helper()
	rows, err := csv.NewReader(strings.NewReader(strings.TrimPrefix(o.out, "\ufeff"))).ReadAll()
	var got []string
	for _, row := range rows[min(1, len(rows)):] {
		got = append(got, strings.Join(row[:3], " "))
	}
	if err != nil || !slices.Equal(got, want) {
		t.Errorf("got %q, %v, errors %.300q\nwant %q", got, err, o.err, want)
	}
}

func TestNoAnswerAffectsAnother(t *testing.T) {
	got := poly(t, "student,id,answer\na,1,(* open\nb,1,:quit\nc,1,type t = Int\nd,1,\"open\ne,77,a\nf,1,a\x00\ng,1,(t -> t) -> t -> t\n", "mark", exampleSheet, "-")
	got.wantMarks(t, "a 1 unreadable", "b 1 unreadable", "c 1 unreadable", "d 1 unreadable", "e 77 unreadable", "f 1 unreadable", "g 1 right")
	got.wantError(t, "<stdin>:6:3: error: the sheet has no question with the id `77`")
}

func TestARemarkMayFollowAnAnswer(t *testing.T) {
	sheet := saved(t, "sheet.json", `[{"kind": "term", "question": "a -> b"}, {"kind": "value", "question": "\"a (* b *)\""}]`)
	answers := "student,id,answer\na,1,none (* nothing gives a b *)\nb,2,“a (* b *)” (* as it is *)\nc,2,“a”"
	poly(t, answers, "mark", sheet, "-").wantMarks(t, "a 1 right", "b 2 right", "c 2 wrong")
}

func TestAnAnswerReadsNoFile(t *testing.T) {
	t.Chdir(filepath.Dir(saved(t, "secret.ml", "type t = int")))
	sheet := saved(t, "sheet.json", `[{"term": "1", "type": "int"}]`)
	poly(t, "student,id,answer\na,1,Secret.t\nb,1,int", "--ocaml", "mark", sheet, "-").wantMarks(t, "a 1 unreadable", "b 1 right")
}

func TestAForgottenFlagMarksNothing(t *testing.T) {
	sheet := saved(t, "sheet.json", `[{"term": "let f = (fun x -> x) (fun y -> y) in (f 1, f true)", "type": null}]`)
	const answers = "student,id,answer\nann,1,none"
	got := poly(t, answers, "mark", sheet, "-")
	got.wantError(t, "the key to question `1` is not right")
	got.wantError(t, "the whole sheet is right with --ocaml")
	got.wantMarks(t)
	poly(t, answers, "mark", "--ocaml", sheet, "-").wantMarks(t, "ann 1 right")
}

func TestMarkingAFolder(t *testing.T) {
	const unnamed = `{"version": 1, "answers": [{"id": "1", "kind": "type", "question": "1", "notation": "poly", "answer": "Int"}]}`
	t.Chdir(t.TempDir())
	for path, content := range map[string]string{
		"in/sheet.json": `[{"term": "1", "type": "Int"}]`, "in/ann.json": unnamed, "in/bo/a.json": unnamed, "in/cy/a.json": unnamed,
		"in/broken.json": "{", "in/dee.json.txt": unnamed, "in/.hidden.json": "{", "in/late.CSV": "student,id,answer\neve,1,Bool",
	} {
		os.MkdirAll(filepath.Dir(path), 0o777)
		if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	got := poly(t, "", "mark", "in/sheet.json", "in")
	got.wantMarks(t, "ann 1 right", "in/bo/a 1 right", "in/cy/a 1 right", "eve 1 wrong")
	got.wantError(t, "broken.json:1:1: error: this is not JSON")
	got.wantError(t, "dee.json.txt is left out")
	if strings.Contains(got.err, "hidden") || strings.Contains(got.err, "sheet.json") {
		t.Error(got.err)
	}
}

func TestMarksForExcelAndForPrograms(t *testing.T) {
	const answers = "student,id,answer\n=Zoë,2,none"
	if got := poly(t, answers, "mark", exampleSheet, "-").out; !strings.HasPrefix(got, "\ufeffstudent,id,verdict,reason\n'=Zoë,2,right,") {
		t.Errorf("got %q", got)
	}
	var rows []map[string]string
	err := json.Unmarshal([]byte(poly(t, answers, "mark", "--json", exampleSheet, "-").out), &rows)
	if err != nil || len(rows) != 1 || rows[0]["student"] != "=Zoë" || rows[0]["id"] != "2" || rows[0]["verdict"] != "right" || rows[0]["reason"] == "" {
		t.Errorf("got %v, %v", rows, err)
	}
}

func TestProgressShowsOnlyOnATerminal(t *testing.T) {
	for terminal, want := range map[*os.File]string{nil: "", os.Stderr: "\rmarked 3 of 9\r             \r"} {
		var screen strings.Builder
		line := progressLine{stream: stream{Writer: &screen, terminal: terminal}}
		line.show(3, 9)
		if line.erase(); screen.String() != want {
			t.Errorf("got %q, want %q", screen.String(), want)
		}
	}
}

// BenchmarkMark marks 10,000 answers to 20 questions of level 2, for each kind. Half are
// the key, and half are another question's. Each ends in its own number of blanks, so
// none is spared by being the same as an earlier one.
func BenchmarkMark(b *testing.B) {
	heap.Tune()
	for _, kind := range quiz.Kinds() {
		b.Run(kind.Name, func(b *testing.B) {
			var sheet, answers strings.Builder
			Main([]string{"exercises", "--json", "--kind", kind.Name, "--level", "2", "--count", "20"}, strings.NewReader(""), &sheet, os.Stderr)
			var questions []struct{ ID, Answer string }
			if err := json.Unmarshal([]byte(sheet.String()), &questions); err != nil {
				b.Fatal(err)
			}
			rows := [][]string{{"student", "id", "answer"}}
			for student := range 10_000 / len(questions) {
				for i, q := range questions {
					answer := questions[(i+student%2*student)%len(questions)].Answer
					rows = append(rows, []string{fmt.Sprint("s", student), q.ID, answer + "\n" + strings.Repeat(" ", student)})
				}
			}
			csv.NewWriter(&answers).WriteAll(rows)
			path := filepath.Join(b.TempDir(), "sheet.json")
			if err := os.WriteFile(path, []byte(sheet.String()), 0o666); err != nil {
				b.Fatal(err)
			}
			for b.Loop() {
				var marks strings.Builder
				Main([]string{"mark", path, "-"}, strings.NewReader(answers.String()), &marks, io.Discard)
				if right := strings.Count(marks.String(), ",right,"); right < len(rows)/2 {
					b.Fatalf("only %d are right:\n%.500s", right, marks.String())
				}
			}
		})
	}
}
