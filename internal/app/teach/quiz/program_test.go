package quiz_test

import (
	"fmt"
	"os/exec"
	"strings"
	"testing"

	"poly/internal/app/session"
	"poly/internal/app/teach/quiz"
	"poly/internal/base/dialect"
)

// A marked is a question, and answers to it. Each answer is followed by the start of its
// verdict, as in "wrong: line 2".
type marked struct {
	dialect  *dialect.Dialect
	question string
	answers  []string
}

func wantMarks(t *testing.T, kind string, table []marked) {
	t.Helper()
	host := &session.Transcript{}
	sessions := map[*dialect.Dialect]*session.Session{}
	for _, d := range dialect.All {
		sessions[d] = session.New(host, session.Options{Dialect: d})
	}
	for _, row := range table {
		posed, err := sessions[row.dialect.OrPoly()].Problem(t.Context(), kind, row.question)
		if err != nil {
			t.Errorf("%s: %v", row.question, err)
			continue
		}
		key, _ := posed.Key(t.Context())
		answers := append(row.answers, key, "right")
		for i := 0; i < len(answers); i += 2 {
			verdict := posed.Judge(t.Context(), answers[i])
			if got := string(verdict.Grade) + ": " + verdict.Reason; !strings.HasPrefix(got, answers[i+1]) {
				t.Errorf("%s\nanswer %s\n   got %s\n  want %s", row.question, answers[i], got, answers[i+1])
			}
		}
	}
	if host.Len() > 0 {
		t.Errorf("something was shown: %s", host)
	}
}

func TestValues(t *testing.T) {
	wantMarks(t, "value", []marked{
		{nil, "let x = 1 in let f y = x + y in let x = 10 in f x", []string{
			"11", "right", "(11);;", "right", "11 : Int", "right", "- : int = 11", "right", "val it : int = 11", "right", "0xB", "right", "= 11", "right",
			"20", "wrong: it does not evaluate to `20`", "11.0", "wrong", `"11"`, "wrong", "x", "wrong: `x` is a name",
			"1 + 10", "wrong: `1 + 10` is an expression", "print 1; 11", "wrong", "exit 0", "wrong", "let rec f x = f x in f 1", "wrong",
			"raise Exit", "wrong: no exception", "type error", "wrong: it has a type", "exception", "wrong: say which",
			"(11", "unreadable", "let y = 11", "unreadable", ":quit", "unreadable", "11;; 12", "unreadable", "(* 11 *)", "unreadable"}},
		{nil, "(map (\\x -> 1 - x) [1, 2, 3], 1 < 2)", []string{
			"([0; -1; -2], true)", "right", "0 :: -1 :: [−2], True", "right",
			"([0, 1, -2], True)", "wrong: the first part that is wrong is `1`, in component 1",
			"([0, -1], True)", "wrong: the list `[0, -1]` is too short", "([0, -1, -2, -3], True)", "wrong: the list `[0, -1, -2, -3]` is too long",
			"([0, -1, -2], 1 < 2)", "wrong: `1 < 2` is an expression", "([0, -1, -2], True, 1)", "wrong"}},
		{nil, "[1] @ [2, 3]", []string{"[1, 2, 4]", "wrong: the first part that is wrong is `4`, in element 3"}},
		{nil, "[(1, 1 + 1)]", []string{"[1, 2]", "wrong"}},
		{dialect.OCaml, "List.rev [1; 2]", []string{"[2; 1]", "right", "[2, 1]", "right", "[(2, 1)]", "wrong"}},
		{nil, `"a" ^ " : <fun>"`, []string{`“a : <fun>”`, "right", `"\097 : <fun>"`, "right", `"a" ^ " : <fun>"`, "wrong", `"a`, "unreadable"}},
		{nil, "find (\\x -> x > 2) [1]", []string{"None", "right", "Some 1", "wrong"}},
		{nil, `1 + failwith "no"`, []string{
			`raise (Failure "no")`, "right", `Exception: Failure "no".`, "right", `Failure("no")`, "right", `it raises the exception Failure "no"`, "right",
			`error: uncaught exception: Failure "no"`, "right", `raise Failure "no"`, "right",
			`raise (Failure "yes")`, "wrong: the exception is right", `failwith "no"`, "wrong", "raise Exit", "wrong", "1", "wrong"}},
		{nil, "(0.5 *. 3.0, -1.0 /. 0.0)", []string{"(1.50, -inf)", "right", "(1.5, neg_infinity)", "right", "(1.5, inf)", "wrong"}},
		{nil, "1 / 0", []string{"Division_by_zero", "right", "error: division by zero", "right"}},
		{nil, "match 1 with 0 -> 0", []string{"raise Match_failure", "right", `Exception: Match_failure ("a.ml", 1, 0).`, "right"}},
		{nil, "try raise Exit with e -> e", []string{"Exit", "right", "raise Exit", "wrong"}},
		{nil, "let r = ref 0 in let f x = r := x; x in f 1 + f 2 + 0 * !r; !r", []string{"2", "right"}},
		{dialect.OCaml, "let r = ref 0 in let f x = r := x; x in ignore (f 1 + f 2); !r", []string{"1", "right"}},
		{nil, "let r = ref 1 in r := -2; (Some r, ref [|r|])", []string{"(Some (ref (-2)), {contents = [|ref (-2)|]})", "right", "(Some (ref 1), ref [|ref 1|])", "wrong"}},
		{nil, "let x = 1 in \\y -> x + y", []string{"<fun>", "right", "<<closure>>", "right", "fun z -> 1 + z", "right", "\\y -> x + y", "wrong"}},
		{nil, "let f x y = x + y in (f 1, Some (f 2), 3)", []string{"(<fun>, Some <fun>, 3)", "right", "(<fun>, 3)", "wrong"}},
		{nil, "let rec f x = f x in f", []string{"<fun>", "right"}},
		{nil, "print 1; prerr_string \"a\"; 2", []string{"2", "right"}},
		{dialect.OCaml, "type p = {x : int; mutable y : int}\nexception E of p\nlet a = {x = 1; y = 2};;\na.y <- 3;;\nraise (E a)", []string{"E {y = 3; x = 1}", "right", "E {x = 1; y = 2}", "wrong"}},
		{nil, "let x = 1\nlet f y = x + y\nlet x = 10\nlet z = f x", []string{"z : Int = 11", "right"}},
		{nil, "let rec fib n = if n < 2 then n else fib (n - 1) + fib (n - 2) in fib 7", []string{"13", "right"}},
	})
}

func TestEffects(t *testing.T) {
	const undone = "let r = ref 0 in (try (r := 1; raise Exit) with _ -> ()); !r"
	wantMarks(t, "effects", []marked{
		{nil, "\\r x -> print x; r := !r / x", []string{
			"Error, State, IO", "right", "<io, state, error | e>", "right", "State and I/O and Error.", "right", "{IO; Error; State}", "right",
			"Ref Int -> <e1> Int -> <Error, State, IO | e2> Unit", "right",
			"State, IO", "wrong: it has what you list", "none", "wrong", "<e>", "wrong", "Error State IO Cont", "wrong: it does not have `Cont`",
			"Stat", "unreadable", "x", "unreadable", ",", "unreadable"}},
		{nil, "\\x -> try x / 2 + 1 / x with _ -> 0", []string{"none", "right", "pure", "right", "<>", "right", "No effects.", "right", "Error", "wrong"}},
		{nil, "\\x -> try 1 / x with Exit -> 0", []string{"Error", "right"}},
		{nil, "\\x -> let f y = print y in x", []string{"none", "right"}},
		{nil, "\\x -> (print x; \\y -> choose y)", []string{"IO, NonDet", "right"}},
		{dialect.OCaml, "let f r = incr r", []string{"State", "right"}},
		{nil, "effect ask : Unit => Int;; \\x -> ask () / x", []string{"Error, ask", "right", "Error", "wrong"}},
		{nil, "effect ask : Unit => Int;; \\x -> handle ask () with { ask u k -> k x }", []string{"none", "right", "ask", "wrong"}},
		{nil, "under State Error Cont NonDet: " + undone, []string{"0", "right", "1", "wrong", "State", "wrong"}},
		{nil, "with State above Error: " + undone, []string{"0", "right"}},
		{nil, "with Error above State: " + undone, []string{"1", "right"}},
		{dialect.OCaml, ":stack State Error Cont NonDet\n" + undone, []string{"0", "right"}},
		{nil, "with State above NonDet: let r = ref 0 in solutions (\\() -> let x = choose [1, 2] in r := !r + x; !r)", []string{"[1, 2]", "right"}},
		{nil, "with NonDet above State: let r = ref 0 in solutions (\\() -> let x = choose [1, 2] in r := !r + x; !r)", []string{"[1, 3]", "right"}},
	})
}

func TestProgramsThatCannotBeAsked(t *testing.T) {
	host := &session.Transcript{}
	s := session.New(host, session.Options{})
	for _, row := range [][3]string{
		{"value", "let rec f x = f x in f 1", "has not ended after"},
		{"steps", "let rec f x = print x; f x in f 1", "not ended after 100 steps"},
		{"value", "1 + exit 3", "calls `exit`"},
		{"value", "read_line ()", "cannot read input"},
		{"value", "amb [1, 2]", "several results"},
		{"value", "(\\x -> x) = (\\x -> x)", "neither a value nor an exception"},
		{"value", "let rec ones = 1 :: ones in ones", "cannot be written down"},
		{"value", "let a = 1;; module M = struct let x = a end;; M.x", "cannot use the question's own values"},
		{"value", "nowhere", "Not in scope"},
		{"value", "type t = A", "must end in an expression"},
		{"value", "", "must end in an expression"},
		{"steps", "[1, 2]", "takes no step"},
		{"effects", "1 + 1", "not a function"},
		{"effects", "under State Eror: 1", "`Eror` is not a layer"},
	} {
		if _, err := s.Problem(t.Context(), row[0], row[1]); err == nil || !strings.Contains(err.Error(), row[2]) {
			t.Errorf("%s: got %v, want %q", row[1], err, row[2])
		}
	}
	if host.Len() > 0 {
		t.Errorf("something was shown: %s", host)
	}
}

func TestAQuestionLeavesTheStoreAlone(t *testing.T) {
	host := &session.Transcript{}
	s := session.New(host, session.Options{})
	s.Submit(t.Context(), "let r = ref 5")
	posed, err := s.Problem(t.Context(), "value", "r := !r + 1; !r")
	if err != nil || posed.Judge(t.Context(), "6").Grade != quiz.Right {
		t.Fatalf("6 is not right: %v", err)
	}
	if s.Submit(t.Context(), "!r"); !strings.HasSuffix(host.String(), "\n5 : Int\n") {
		t.Errorf("the store has changed:\n%s", host)
	}
}

func TestValuesAgreeWithOCaml(t *testing.T) {
	if _, err := exec.LookPath("ocaml"); err != nil {
		t.Skip("ocaml is not installed")
	}
	s, script := session.New(&session.Transcript{}, session.Options{Dialect: dialect.OCaml}), ""
	for level := 1; level <= quiz.Levels; level++ {
		paper, err := s.Paper(t.Context(), "value", quiz.Options{Level: level, Count: 30, Seed: 2})
		if err != nil {
			t.Fatal(err)
		}
		for _, row := range paper.Rows {
			script += fmt.Sprintf("if (try Ok (%s) with e -> Error e) <> (try Ok (%s) with e -> Error e) then print_endline %q;;\n", row.Question, row.Answer, row.Question)
		}
	}
	ocaml := exec.CommandContext(t.Context(), "ocaml", "-w", "-a", "-stdin")
	ocaml.Stdin = strings.NewReader(script)
	if out, err := ocaml.CombinedOutput(); err != nil || len(out) > 0 {
		t.Errorf("OCaml disagrees (%v):\n%s", err, out)
	}
}

func TestGeneratedPrograms(t *testing.T) {
	for _, d := range dialect.All {
		s := session.New(&session.Transcript{}, session.Options{Dialect: d})
		for level := 1; level <= quiz.Levels; level++ {
			paper, err := s.Paper(t.Context(), "value,steps,effects", quiz.Options{Level: level, Count: 36, Seed: 1})
			if err != nil {
				t.Fatalf("%s, level %d: %v", d.Name, level, err)
			}
			for i, row := range paper.Rows {
				posed, err := s.Problem(t.Context(), row.Kind, row.Question)
				if err != nil {
					t.Fatal(err)
				}
				if verdict := posed.Judge(t.Context(), row.Answer); verdict.Grade != quiz.Right {
					t.Errorf("%s\nits key %s is %v", row.Question, row.Answer, verdict)
				}
				if other := paper.Rows[i^1].Answer; other != row.Answer && posed.Judge(t.Context(), other).Grade == quiz.Right {
					t.Errorf("%s\nanother key is right: %s", row.Question, other)
				}
				if row.Kind == "steps" {
					playToTheEnd(t, posed)
				}
			}
		}
	}
}
