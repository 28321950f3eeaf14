package quiz_test

import (
	"encoding/json"
	"fmt"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"

	"poly/internal/app/session"
	"poly/internal/app/teach/quiz"
	"poly/internal/base/dialect"
)

func sheetOf(t *testing.T, ocaml bool, options quiz.Options) *quiz.Sheet {
	t.Helper()
	sheet, err := session.New(&session.Transcript{}, session.Options{Dialect: dialect.Of(ocaml)}).Exercises(t.Context(), options)
	if err != nil {
		t.Fatal(err)
	}
	return sheet
}

func TestSheetsAreRepeatable(t *testing.T) {
	short, long := sheetOf(t, false, quiz.Options{Level: 2, Count: 7, Seed: 3}), sheetOf(t, false, quiz.Options{Level: 2, Count: 12, Seed: 3})
	if long.Exercises = long.Exercises[:7]; short.Paper().Text(quiz.Both) != long.Paper().Text(quiz.Both) {
		t.Errorf("a longer sheet starts differently:\n%s\n%s", short.Paper().Text(quiz.Both), long.Paper().Text(quiz.Both))
	}
	if other := sheetOf(t, false, quiz.Options{Level: 2, Count: 7, Seed: 4}); other.Exercises[0].Term == short.Exercises[0].Term {
		t.Error("another seed gives the same term")
	}
}

func TestLevels(t *testing.T) {
	features := []string{`let [kz]`, `if `, `, `, `::|\[`, `let rec`}
	for level, has := range map[int]int{1: 0, 2: 3, 3: 5} {
		terms, types, untyped := map[string]bool{}, map[string]bool{}, 0
		all := ""
		for _, e := range sheetOf(t, false, quiz.Options{Level: level, Count: 40, Seed: 9}).Exercises {
			if terms[e.Term], all = true, all+e.Term+"\n"; e.Type == nil {
				untyped++
			} else {
				types[*e.Type] = true
			}
		}
		if len(terms) != 40 || len(types) != 32 || untyped != 8 {
			t.Errorf("level %d has %d terms, %d types and %d with none; want 40, 32 and 8", level, len(terms), len(types), untyped)
		}
		for i, feature := range features {
			if found := regexp.MustCompile(feature).MatchString(all); found != (i < has) && (level < 3 || i > 0) {
				t.Errorf("level %d has %s: %v", level, feature, found)
			}
		}
	}
}

func TestTheLargestSheetCanBeFilled(t *testing.T) {
	for level := 1; level <= quiz.Levels; level++ {
		if n := len(sheetOf(t, false, quiz.Options{Level: level, Count: quiz.MaxCount}).Exercises); n != quiz.MaxCount {
			t.Errorf("level %d has %d exercises", level, n)
		}
	}
}

func TestJSON(t *testing.T) {
	printed, err := sheetOf(t, false, quiz.Options{Level: 1, Count: 5}).JSON(quiz.Both)
	var rows []map[string]*string
	if err != nil || json.Unmarshal([]byte(printed), &rows) != nil || len(rows) != 5 {
		t.Fatal(err, printed)
	}
	untyped := func(row map[string]*string) bool { return len(row) == 2 && row["term"] != nil && row["type"] == nil }
	if !slices.ContainsFunc(rows, untyped) || !strings.Contains(printed, `"type": "forall a`) {
		t.Error(printed)
	}
}

func TestKeysAgreeWithOCaml(t *testing.T) {
	if _, err := exec.LookPath("ocaml"); err != nil {
		t.Skip("no ocaml on PATH")
	}
	var exercises []quiz.Exercise
	script := ""
	for level := 1; level <= quiz.Levels; level++ {
		for _, e := range sheetOf(t, true, quiz.Options{Level: level, Count: 50, Seed: 5}).Exercises {
			exercises, script = append(exercises, e), script+fmt.Sprintf("print_string \"@@\";;\n%s;;\n", e.Term)
		}
	}
	toplevel := exec.CommandContext(t.Context(), "ocaml", "-noinit", "-noprompt", "-w", "-a")
	toplevel.Stdin = strings.NewReader(script)
	output, err := toplevel.CombinedOutput()
	replies := strings.Split(string(output), "@@- : unit = ()")[1:]
	if err != nil || len(replies) != len(exercises) {
		t.Fatalf("%v\n%s", err, output)
	}
	for i, e := range exercises {
		reply, want := strings.Join(strings.Fields(replies[i]), " "), "Error: This "
		if e.Type != nil {
			want = "- : " + *e.Type + " = <fun>"
		}
		if !strings.Contains(reply, want) {
			t.Errorf("%s\nOCaml says: %s\n  we expect: %s", e.Term, reply, want)
		}
	}
}

// A student answers quizzes.
type student struct {
	*session.Session
	t *testing.T
}

func (s student) verdict(term, answer string) string {
	s.t.Helper()
	posed, err := s.Problem(s.t.Context(), "type", term)
	if err != nil {
		s.t.Fatalf("%s is refused: %v", term, err)
	}
	verdict := posed.Judge(s.t.Context(), answer)
	return string(verdict.Grade) + ": " + verdict.Reason
}

func TestVerdicts(t *testing.T) {
	s := student{session.New(&session.Transcript{}, session.Options{}), t}
	const twice, length = `\f x -> f (f x)`, `let rec len xs = match xs with [] -> 0 | _ :: t -> 1 + len t`
	for _, test := range [][3]string{
		{twice, "(a -> a) -> a -> a", "right"},
		{twice, "forall b. (b -> b) -> (b -> b)", "right"},
		{twice, "('long -> 'long) -> 'long -> 'long", "right"},
		{twice, "(int -> int) -> Int -> Int", "too specific"},
		{twice, "(List a -> List a) -> 'a list -> 'a list", "too specific"},
		{twice, "(a -> b) -> a -> b", "wrong: with your type, `f : a -> b` and `f x : b`, so `f (f x)` does not fit"},
		{twice, "(_ -> _) -> _ -> _", "wrong"},
		{twice, "a", "wrong: your type needs `\\f x -> f (f x)` to have the type `a`, and it cannot"},
		{twice, "none", "wrong"},
		{twice, "Itn -> a", "unreadable: line 1, column 1: Not in scope: type `Itn`"},
		{twice, "a ->", "unreadable"},
		{`\x y -> x`, "b -> a -> b", "right"},
		{`\x y -> x`, "a -> a -> a", "too specific"},
		{`\x y -> x`, "a -> b -> b", "wrong: your type needs `x` to have the type `b`, but then it has `a`"},
		{`\(x, y) -> (y, x)`, "'a * 'b -> 'b * 'a", "right"},
		{`\(x, y) -> (y, x)`, "a -> a", "wrong: your type needs `(x, y)` to have the type `a`, and it cannot"},
		{`\(x : a) (y : 'b) -> x`, "b -> a -> b", "right"},
		{`\(x : a) (y : 'b) -> x`, "b -> a -> a", "wrong"},
		{`\x -> x x`, "None", "right"},
		{`\x -> x x`, "(a -> b) -> b", "wrong: with your type, `x : a -> b` and `x : a -> b`, so `x x` does not fit"},
		{`\x -> print x`, "a -> Unit", "right"},
		{`\x -> print x`, "a -> <IO> Unit", "right"},
		{`ref []`, "Ref (List _a)", "right"},
		{`let id x = x in (id 1, id True)`, "int * bool", "right"},
		{`let id x = x in id id`, "a -> b", "wrong: your type needs `id id` to have the type `a -> b`, and it cannot"},
		{`function [] -> None | h :: _ -> Some h`, "List a -> Option b", "wrong: your type needs `Some h` to have the type `Option b`"},
		{length, "List a -> Int", "right"},
		{length, "List Int -> Int", "too specific"},
		{length, "List a -> a", "wrong: your type needs `0` to have the type `a`"},
		{length, "a -> Int", "wrong: with your type, `xs : a`, so `[]` does not fit"},
		{`let rec go x y = go y x in go`, "a -> b -> c", "wrong: with your type, `go : a -> b -> c` and `y : b`, so `go y` does not fit"},
		{`map`, "(a -> b) -> List a -> List b", "right"},
	} {
		if got := s.verdict(test[0], test[1]); !strings.HasPrefix(got, test[2]) {
			t.Errorf("%s : %s\n got: %s\nwant: %s", test[0], test[1], got, test[2])
		}
	}
}

// The key must be right, an instance of it too specific, and another key wrong
// or too specific, without the reason showing the solution.
func TestKeysAreJudged(t *testing.T) {
	s := student{session.New(&session.Transcript{}, session.Options{}), t}
	for level := 1; level <= quiz.Levels; level++ {
		other := "Int"
		for _, e := range sheetOf(t, false, quiz.Options{Level: level, Count: 20}).Exercises {
			key := "none"
			if e.Type != nil {
				_, key, _ = strings.Cut(*e.Type, ". ")
				if got := s.verdict(e.Term, regexp.MustCompile(`\ba\b`).ReplaceAllString(key, "(z, z)")); !strings.HasPrefix(got, "too specific") {
					t.Errorf("%s, for an instance of %s: %s", e.Term, key, got)
				}
			}
			if got := s.verdict(e.Term, key); !strings.HasPrefix(got, "right") {
				t.Errorf("%s : %s: %s", e.Term, key, got)
			}
			if got := s.verdict(e.Term, other); !strings.HasPrefix(got, "wrong") && !strings.HasPrefix(got, "too specific") || strings.Contains(got, "`"+key+"`") {
				t.Errorf("%s : %s: %s", e.Term, other, got)
			}
			other = key
		}
	}
}
