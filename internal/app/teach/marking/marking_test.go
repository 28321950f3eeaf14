package marking

import (
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"poly/internal/app/teach/quiz"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
)

const twoQuestions = `[{"id": "1", "kind": "type", "question": "\\x -> x", "answer": "a -> a"},
{"id": "2b", "kind": "value", "question": "1 + 1", "answer": "2"}]`

func sheetOf(t *testing.T, text string) *Sheet {
	t.Helper()
	sheet, problem := ReadSheet(&source.File{Name: "sheet.json", Text: text})
	if problem != nil {
		t.Fatal(problem)
	}
	return sheet
}

// classOf reads a file of answers to twoQuestions, and returns its problems with their lines.
func classOf(t *testing.T, text string) (*Class, string) {
	t.Helper()
	class := NewClass(sheetOf(t, twoQuestions))
	return class, described(class.Read(&source.File{Name: "f", Text: text}, "nameless")...)
}

func described(problems ...*diag.Diagnostic) string {
	var lines []string
	for _, p := range problems {
		lines = append(lines, fmt.Sprintf("%s %d: %s", p.JSON().Severity, p.JSON().Span[0], strings.Join(append([]string{p.Message}, p.Notes...), "; ")))
	}
	return strings.Join(lines, "\n")
}

func TestReadingAnswers(t *testing.T) {
	const head, needs = "student,id,answer\n", "; the header must name the columns `student`, `id` and `answer`"
	const saved = `{"version": 1, "answers": [{"id": "1", "kind": "type", "question": "\\x  ->  x", "answer": "t", "seconds": 4}`
	for _, c := range []struct{ name, file, answers, problems string }{
		{"quotes", head + `ann,1,"(a, b)` + "\n" + `  ""c"""`, "ann/1/(a, b)\n  \"c\"", ""},
		{"semicolons", "student;id;answer\nann;1;(a, b)\nbo;1;\"[1; 2]\"\n", "ann/1/(a, b) bo/1/[1; 2]", ""},
		{"other columns", "Time\t Answer:\tID\tSTUDENT\n9:00\ta\t1\tann\n", "ann/1/a", ""},
		{"a title", "sep=;\nQuiz 3, by student;;\n\nstudent;id;answer\n;;\n\nann;1;a\n", "ann/1/a", ""},
		{"blanks", "student, id, answer\n ann\u00a0, 1 , \"a, b\" \nbo, 1, c ,,\n", "ann/1/a, b bo/1/c", ""},
		{"two files joined", head + "ann,1,a\n\ufeff" + head + "bo,1,b", "ann/1/a bo/1/b", ""},
		{"ids as numbers", head + "ann,1.0,a\nbo,01,b\ncy,2B,c", "ann/1/a bo/1/b cy/2b/c", ""},
		{"a spreadsheet's truth", head + "ann,2b,TRUE", "ann/2b/true", ""},
		{"a short row", head + "ann,1", "ann/1/", ""},
		{"an open quote", head + "ann,1,\"a\nbo,1,\"b\"\ncy,1,\"c", `ann/1/"a bo/1/b cy/1/"c`, ""},
		{"quotes inside", head + `ann,1,"a" ^ "b"`, `ann/1/"a" ^ "b"`, ""},
		{"tabs with no quoting", "student\tid\tanswer\nann\t1\t\"ab\"\nbo\t1\t\"a, b\"", `ann/1/"ab" bo/1/a, b`, ""},
		{"tabs with all quoted", "\"student\"\t\"id\"\t\"answer\"\n\"ann\"\t1\t\"ab\"", "ann/1/ab", ""},
		{"commas typed by hand", head + "ann,1,(1, 2)", "ann/1/(1, 2)", "warning 2: a row has more cells than the header, so the rest of it is read as the answer"},
		{"commas that shift the columns", "id,answer,student\n1,(1, 2),ann", "2)/1/refused", "error 2: a row has more cells than the header"},
		{"a footer", head + "ann,1,a\nExported on Monday", "ann/1/a", "warning 3: this row has no id and no answer, so it is left out"},
		{"unknown ids", head + "ann,77,\"a\nb\"\nbo,1,b\ncy,77,c", "ann/77/refused bo/1/b cy/77/refused",
			"error 2: the sheet has no question with the id `77`; the same goes for line 5"},
		{"no id", head + "ann,,a", "ann//refused", "error 2: an answer has no id"},
		{"no student", head + ",1,a", "/1/a", "error 2: a row names no student"},
		{"a missing column", "Quiz\nstudent,id\nann,1", "", "error 2: there is no column `answer`" + needs},
		{"no header", "\nann,1,a", "", "error 2: this table has no header" + needs},
		{"a column twice", "student,id,answer,Answer\nann,1,a,b", "", "error 1: two columns are called `answer`"},
		{"nothing", " \n", "", "error 1: f is empty"},

		{"saved", saved + `], "student": "dee"}`, "dee/1/t", ""},
		{"saved with no name", saved + "]}", "nameless/1/t", ""},
		{"saved from another sheet", saved + ",\n" + `{"id": "2b", "kind": "value", "question": "1 + 2", "answer": "3"}]}`,
			"nameless/1/t nameless/2b/refused", "error 2: the saved question `2b` is not the one on the sheet"},
		{"saved as another kind", `{"answers": [{"id": "2b", "kind": "type", "question": "1 + 1", "answer": "Int"}]}`,
			"nameless/2b/refused", "error 1: the saved question `2b` is not the one on the sheet"},
		{"saved by a later poly", `{"version": 2, "answers": []}`, "", "error 1: this file has the version `2`, and poly reads only version 1"},
		{"saved in part", saved + ",\n{", "", "error 2: this is not JSON: unexpected end of JSON input"},
		{"a sheet", twoQuestions, "", `error 1: this is not a file saved from the playground: it has no list of "answers"`},
	} {
		class, problems := classOf(t, c.file)
		var answers []string
		for _, a := range class.answers {
			if a.question == nil {
				a.text = "refused"
			}
			answers = append(answers, a.student+"/"+a.id+"/"+a.text)
		}
		if got := strings.Join(answers, " "); got != c.answers || problems != c.problems {
			t.Errorf("%s:\n got %q, %q\nwant %q, %q", c.name, got, problems, c.answers, c.problems)
		}
	}
}

func TestOneRowCannotSpoilAnEncoding(t *testing.T) {
	for data, want := range map[string]string{
		"id\r\na\x00b\r\nc":      "id\na\ufffdb\nc",
		"id\nZo\xeb\nZoë\n":      "id\nZoë\nZoë\n",
		"\xff\xfei\x00d\x00":     "id",
		"PK\x03\x04\x00\x00\nid": "refused",
	} {
		got, err := Decode([]byte(data))
		if err != nil {
			got = "refused"
		}
		if got != want {
			t.Errorf("%q: got %q, want %q", data, got, want)
		}
	}
}

func TestReadingSheets(t *testing.T) {
	for text, want := range map[string]string{
		`[{"term": "1", "type": "Int"}, {"term": "1 1", "type": null}, {"term": "2"}]`: "1/type/1/Int 2/type/1 1/none 3/type/2/",
		`[{"id": 7, "kind": "Value", "question": "1 = 1", "answer": true}]`:            "7/value/1 = 1/true",
		"[{\"term\": \"1\"},\n{\"id\": \"1\", \"term\": \"2\"}]":                       "error 2: two questions have the id `1`",
		"[{\"term\": \"1\"},\n{\"id\": \"2\", \"answer\": \"Int\"}]":                   `error 2: row 2 of the sheet has no "question"`,
		`[3]`:             `error 1: row 1 of the sheet has no "question"`,
		`[]`:              "error 1: this sheet has no questions",
		`{"answers": []}`: "error 1: a sheet is a list of questions",
		``:                "error 1: this is not JSON: unexpected end of JSON input",
	} {
		var got []string
		if sheet, problem := ReadSheet(&source.File{Text: text}); problem != nil {
			got = append(got, described(problem))
		} else {
			for _, q := range sheet.Questions {
				got = append(got, q.ID+"/"+q.Kind+"/"+q.Text+"/"+q.Key)
			}
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s: got %q, want %q", text, got, want)
		}
	}
}

func TestAnIDThatCouldBeEitherQuestionIsNeither(t *testing.T) {
	sheet := sheetOf(t, `[{"id": "1a", "term": "1"}, {"id": "1A", "term": "2"}, {"id": "01", "term": "3"}, {"id": "1", "term": "4"}]`)
	if sheet.find("1A").Text != "2" || sheet.find("1").Text != "4" || sheet.find("1.0") != nil {
		t.Errorf("1A is %v, 1 is %v and 1.0 is %v", sheet.find("1A"), sheet.find("1"), sheet.find("1.0"))
	}
}

// byKey finds only the text of the key right.
func byKey(_ context.Context, q *Question) (Judge, error) {
	return func(_ context.Context, answer string) quiz.Verdict {
		if answer == q.Key {
			return quiz.Verdict{Grade: quiz.Right, Reason: "yes"}
		}
		return quiz.Verdict{Grade: quiz.Wrong, Reason: "no"}
	}, nil
}

func marksOf(t *testing.T, file string) *Marks {
	t.Helper()
	class, _ := classOf(t, file)
	judges, _ := class.sheet.Pose(t.Context(), byKey)
	marks, err := class.Mark(t.Context(), judges, "poly", func(int, int) {})
	if err != nil {
		t.Fatal(err)
	}
	return marks
}

func TestTotals(t *testing.T) {
	totals, warnings := marksOf(t, `student,id,answer
ann,1,Int
ann,1,a -> a
ann,1,
bo,1,Bool
bo,2b,a -> a
cy,1,a->b
cy,2b,b -> b
dee,1,'x → 'y
dee,2b,
eve,9,2
fay,1,b -> b
gus,1,Char
`).Totals()
	const want = `student,right,too general,too specific,wrong,unreadable,unanswered
ann,1,0,0,0,0,1
bo,0,0,0,2,0,0
cy,0,0,0,2,0,0
dee,0,0,0,1,0,1
eve,0,0,0,0,0,2
fay,0,0,0,1,0,1
gus,0,0,0,1,0,1

id,students,answer,verdict,reason
1,2,a->b,wrong,no
1,1,Bool,wrong,no
1,1,b -> b,wrong,no
2b,1,a -> a,wrong,no
2b,1,b -> b,wrong,no
`
	if got := totals.CSV(); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
	if q := totals.Questions[0]; q.Answered != 6 || q.Right != 1 {
		t.Errorf("question 1: %+v", q)
	}
	if got := described(warnings...); got != "warning 3: `ann` answers question `1` again, and only the last answer counts" {
		t.Error(got)
	}
}

func TestAnotherNotationIsMentionedIfItMayMatter(t *testing.T) {
	row := `{"id": "2b", "question": "1 + 1", "notation": %q, "answer": %q}`
	got := marksOf(t, fmt.Sprintf(`{"answers": [`+row+","+row+","+row+"]}", "ocaml", "2", "ocaml", "3", "poly", "3")).verdicts
	if got[0].Reason != "yes" || got[1].Reason != "no (saved in the notation `ocaml`, and marked in `poly`)" || got[2].Reason != "no" {
		t.Error(got)
	}
}

func TestCellsStayText(t *testing.T) {
	for cell, want := range map[string]string{
		"=1+1": "'=1+1", "+1": "'+1", "-2+3": "'-2+3", "@SUM(1)": "'@SUM(1)", " =1": "' =1", "＝1": "'＝1",
		"x;=1": "x; =1", "x\n@y": "x\n @y", "x\t=1": "x    =1", `a, "b"`: `a, "b"`, "a -> b": "a -> b", "12": "12",
	} {
		rows, err := csv.NewReader(strings.NewReader(asCSV([][]string{{cell, "end"}}))).ReadAll()
		if err != nil || len(rows) != 1 || !slices.Equal(rows[0], []string{want, "end"}) {
			t.Errorf("%q: got %q, %v; want %q", cell, rows, err, want)
		}
	}
	if got := asText("\x1b[2J"); strings.Contains(got, "\x1b") {
		t.Errorf("an escape is left in %q", got)
	}
}

func TestAnInterruptionGivesNoMarks(t *testing.T) {
	class, _ := classOf(t, "student,id,answer\nann,1,a\nbo,1,b")
	judges, _ := class.sheet.Pose(t.Context(), byKey)
	ctx, cancel := context.WithCancel(t.Context())
	if marks, err := class.Mark(ctx, judges, "poly", func(int, int) { cancel() }); marks != nil || !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, %v", marks, err)
	}
}
