package quiz_test

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"poly/internal/app/session"
	"poly/internal/app/teach/quiz"
)

func TestPapersHaveNewQuestionsWithRightKeys(t *testing.T) {
	for _, ocaml := range []bool{false, true} {
		for level := 1; level <= quiz.Levels; level++ {
			s := sessionIn(ocaml)
			paper, err := s.Paper(t.Context(), "type,term", quiz.Options{Level: level, Count: 25, Seed: 2})
			if err != nil || len(paper.Rows) != 25 || paper.Rows[12].Kind != "type" || paper.Rows[13].Kind != "term" {
				t.Fatal(paper, err)
			}
			for i, row := range paper.Rows {
				posed := mustPose(t, s, row.Kind, row.Question)
				if verdict := posed.Judge(t.Context(), row.Answer); verdict.Grade != quiz.Right {
					t.Errorf("%v: %v", row, verdict)
				}
				for _, other := range paper.Rows[:i] {
					if other.Question == row.Question || other.Answer != row.Answer && posed.Judge(t.Context(), other.Answer).Grade == quiz.Right {
						t.Errorf("%v is too like %v", row, other)
					}
				}
			}
		}
	}
}

func TestTheShareWithNoAnswerVaries(t *testing.T) {
	s, shares := sessionIn(false), map[int]bool{}
	for seed := range uint64(6) {
		paper, err := s.Paper(t.Context(), "type", quiz.Options{Level: 2, Count: 20, Seed: seed})
		if err != nil {
			t.Fatal(err)
		}
		shares[len(slices.DeleteFunc(paper.Rows, func(row quiz.Row) bool { return row.Answer != "none" }))] = true
	}
	if len(shares) < 3 {
		t.Error(shares)
	}
}

// shownFor returns what a session shows for some input, with one file called "own".
func shownFor(t *testing.T, own, input string) string {
	screen := &session.Transcript{}
	session.New(screen, session.Options{Files: session.Memory{"own": own}}).Submit(t.Context(), input)
	return screen.String()
}

func TestOwnQuestions(t *testing.T) {
	const own = "# Week 3\n\\x -> x x\n\nx: Int |- [x]\r\nterm:\n  a -> a\nType: let f x =\n    x + 1\n"
	want := []quiz.Row{
		{ID: "1", Kind: "type", Question: `\x -> x x`, Answer: "none"},
		{ID: "2", Kind: "type", Question: "x: Int |- [x]", Answer: "List Int"},
		{ID: "3", Kind: "term", Question: "a -> a", Answer: `\x -> x`},
		{ID: "4", Kind: "type", Question: "let f x =\n    x + 1", Answer: "Int -> Int"},
	}
	questions := shownFor(t, own, ":exercises --from own --json --no-key")
	for _, file := range []string{own, questions} {
		var rows []quiz.Row
		if printed := shownFor(t, file, ":exercises --from own --json"); json.Unmarshal([]byte(printed), &rows) != nil || !slices.Equal(rows, want) {
			t.Error(printed)
		}
	}
	for _, format := range []string{"", "--json", "--latex"} {
		sheet, key := shownFor(t, "1 + 234", ":exercises --from own --no-key "+format), shownFor(t, "1 + 234", ":exercises --from own --key-only "+format)
		if !strings.Contains(sheet, "234") || strings.Contains(sheet, "Int") || strings.Contains(key, "234") || !strings.Contains(key, "Int") {
			t.Error(sheet, key)
		}
	}
}

func TestMistakesInOwnQuestionsHaveTheirPlaces(t *testing.T) {
	for _, test := range [][3]string{
		{"1\n\ntype: 2 + nowhere\n3", "", "own:3:11: error: Not in scope"},
		{"1\ntyep: 2", "", "own:2:7: error: there is no kind `tyep`"},
		{"a -> a", "--kind term,type", "own:1:1: error: this question must say"},
		{"# nothing", "", "own has no questions"},
		{`[{"id": 7, "question": "1"}, {"id": "7", "question": "2"}]`, "", "own:1:54: error: two questions have the id `7`"},
		{"[{\"id\": 7,\n}]", "", "own:2:1: error: this is not JSON"},
	} {
		if got := shownFor(t, test[0], ":exercises --from own "+test[1]); !strings.Contains(got, test[2]) {
			t.Errorf("%q: %s", test[0], got)
		}
	}
}

func TestAnswersOfSeveralLines(t *testing.T) {
	const unify = ":quiz --kind unify a -> b ~ b -> c\n"
	for _, input := range []string{
		unify + ":answer a := c,\nb := c\n7",
		unify + ":answer\na := c\nb := c\n\n7",
		unify + ":answer\na := c\nb := c;;\n7",
		unify + ":answer a := c, b := c\n7",
		":quiz --kind term a -> a\n:answer \\x ->\n  x\n7",
		":quiz --kind steps 1 + 2 * 3\n:answer 1 + 6\n7\n\n7",
	} {
		if got := shownFor(t, "", input); !strings.Contains(got, "\nright: ") || !strings.HasSuffix(got, "\n7 : Int\n") {
			t.Errorf("%s\n%s", input, got)
		}
	}
	s := sessionIn(false)
	s.Submit(t.Context(), ":quiz --kind steps 1 + 2 * 3")
	if !s.Incomplete(":answer 1 + 6") || s.EndsBlock(":answer 1 + 6\n7") || !s.EndsBlock(":answer 1 + 6\n7\n") {
		t.Error("at a terminal, the answer must go on until an empty line")
	}
}
