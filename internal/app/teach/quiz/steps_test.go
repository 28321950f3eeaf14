package quiz_test

import (
	"slices"
	"strings"
	"testing"

	"poly/internal/app/session"
	"poly/internal/app/teach/quiz"
	"poly/internal/base/dialect"
)

func TestStepsAreFollowed(t *testing.T) {
	const fact = "let rec f n = if n == 0 then 1 else n * f (n - 1) in "
	wantMarks(t, "steps", []marked{
		{nil, `(\x -> x * x) (1 + 2)`, []string{
			"(\\x -> x * x) 3\n3 * 3\n9", "right",
			"(\\x -> x * x) (1 + 2)\n→ (fun y -> (y*y)) (3)\n→ 3*3\n→ 9", "right",
			"(λx -> x * x) 3 → 3 * 3 → 9", "right",
			"(\\x -> x * x) 3 --> 3 * 3 ==> 9", "right",
			"1. (\\x -> x * x) 3   +\n2. --> 3 * 3   (beta)\n3. = 9 by arithmetic", "right",
			"-> (\\x -> x * x) 3 [E-App2]\n→β 3 * 3 -- call\n\n⇒ 9 (* times *)", "right",
			"-> [+] (\\x -> x * x) 3\n-> 3 * 3 β\n-> 9 *", "right",
			"  (\\x -> x * x) (1 + 2)\n   ‾‾‾‾‾\n→ (\\x ->\n  x * x) 3   +\n→ 3 * 3   β\n→ 9   *", "right",
			"(1 + 2) * (1 + 2)\n3 * (1 + 2)\n3 * 3\n9", "wrong: line 1, `(1 + 2) * (1 + 2)`, does not follow",
			"(\\x -> x * x) 4\n4 * 4\n16", "wrong: line 1, `(\\x -> x * x) 4`, has the right redex, but not what that reduces to: look at `4`",
			"(\\x -> x * y) 3\n3 * 3\n9", "wrong: line 1",
			"(\\x -> x * x) 3 -> 9", "wrong: step 2, `9`, is reached later",
			"9", "wrong", "(\\x -> x * x) 3\n3 * 3", "wrong: each step follows, but", "(\\x -> x * x) (1 + 2)", "wrong: no step",
			"(\\x -> x * x) 3\n3 * 3\n3 * 3\n9", "wrong: line 3, `3 * 3`, is the same",
			"(\\x -> x * x) 3\n3 * 3\n9\n10", "wrong: line 4, `10`, comes after",
			"(\\x -> x * x) 3\n3 * 3\n9  9", "wrong: line 3",
			"(\\x -> x * x) 3\n3 * (3", "unreadable: line 2", "->", "wrong"}},
		{nil, "(1 + 2) * (3 + 4)", []string{"3 * (3 + 4) -> 3 * 7 -> 21", "right", "3 * 7 -> 21", "wrong",
			"(1 + 2) * 7", "wrong: line 1, `(1 + 2) * 7`, does not follow: something else is reduced before `3 + 4`, since evaluation goes from left"}},
		{dialect.OCaml, "(1 + 2) * (3 + 4)", []string{"(1 + 2) * 7 -> 3 * 7 -> 21", "right", "3 * (3 + 4) -> 3 * 7 -> 21", "wrong"}},
		{nil, `(\x -> \y -> x - y) 1`, []string{`\z -> 1 - z`, "right", `\z -> 1 - y`, "wrong"}},
		{nil, `(\f -> f) (\x -> \y -> x)`, []string{`\y x -> y`, "right", `\x x -> x`, "wrong"}},
		{nil, `(\x y -> x - y) 1 (2 + 3)`, []string{
			`(\x y -> x - y) 1 5 -> 1 - 5 -> -4`, "right", `(\y -> 1 - y) (2 + 3) -> (\y -> 1 - y) 5 -> 1 - 5 -> -4`, "right",
			`(\x y -> x - y) 1 5 -> (\y -> 1 - y) 5 -> 1 - 5 -> -4`, "right", `(\y -> 1 - y) 5 -> 1 - 5 -> -4`, "wrong"}},
		{nil, `let f x y = x - y in f 1 (2 + 3)`, []string{
			`(\x y -> x - y) 1 (2 + 3) -> (\x y -> x - y) 1 5 -> 1 - 5 -> -4`, "right",
			`(\x y -> x - y) 1 (2 + 3) -> (\y -> 1 - y) (2 + 3) -> (\y -> 1 - y) 5 -> 1 - 5 -> -4`, "right",
			`(\x y -> x - y) 1 (2 + 3) -> (\y -> 1 - y) 5 -> 1 - 5 -> -4`, "wrong"}},
		{dialect.OCaml, "(fun x y z -> x + z) 1 2 3", []string{"1 + 3 -> 4", "right", "(fun y z -> 1 + z) 2 3 -> (fun z -> 1 + z) 3 -> 1 + 3 -> 4", "right"}},
		{nil, "let x = 1 in let f y = x + y in f 2", []string{"let g = \\z -> 1 + z in g 2\n(\\y -> 1 + y) 2\n1 + 2\n3", "right", "let f y = 1 + y in\nf 2\n(\\y -> 1 + y) 2\n1 + 2\n3", "right"}},
		{nil, fact + "f 0", []string{
			"f 0\nif 0 = 0 then 1 else 0 * f (0 - 1)\nif true then 1 else 0 * f (0 - 1)\n1", "right",
			fact + "if 0 == 0 then 1 else 0 * f (0 - 1)\n" + fact + "if True then 1 else 0 * f (0 - 1)\n1", "right",
			"if 0 = 0 then 1 else 0 * f (0 - 1)\nif 0 = 0 then 1 else 0 * f (-1)", "wrong: line 2, `if 0 = 0 then 1 else 0 * f (-1)`, does not follow: `0 - 1` is in a branch"}},
		{nil, "match 1 + 1 :: [] with [] -> [] | h :: t -> h :: h :: t", []string{
			"match [2] with [] -> [] | a :: b -> a :: a :: b -> [2; 2]", "right", "match [2] with [] -> [] | a :: b -> a :: a :: b -> 2 :: 2 :: [] -> [2, 2]", "right"}},
		{nil, "try 1 + 2 * (3 / 0) with _ -> 4", []string{
			"try raise Division_by_zero with _ -> 4\n4", "right",
			"try 1 + 2 * raise Division_by_zero with _ -> 4\ntry 1 + raise Division_by_zero with _ -> 4\ntry raise Division_by_zero with _ -> 4\n4", "right", "4", "wrong"}},
		{nil, `1 + failwith "a"`, []string{`failwith "a"`, "right", `1 + raise (Failure "a") -> raise (Failure "a")`, "right",
			`Exception: Failure "a".`, "right", `Exception: Failure "b".`, "wrong", "exception", "unreadable", "exception.", "unreadable"}},
		{nil, `(\f -> f) (\x -> x) 1`, []string{`(λx. x) 1 → 1`, "right"}},
		{nil, "effect ask : Unit => Int;; handle 1 + 1 with { ask u k -> k 1 }", []string{"handle 2 with { ask a b -> b 1 } -> 2", "right"}},
		{nil, "let r = ref 1 in r := 2; !r", []string{
			"let r = l1 in r := 2; !r\n  store: l1 ↦ 1\nl1 := 2; !l1\n(); !l1   {l1 ↦ 2}\n!l1\n2", "right",
			"let r = l1 in r := 2; !r\nl1 := 2; !l2\n(); !l1\n!l1\n2", "wrong: line 2"}},
	})
}

// playToTheEnd tries each choice at each step. One must be right, and the others get a reason.
func playToTheEnd(t *testing.T, posed *session.Posed) (picked, reasons []string) {
	t.Helper()
	var moves []quiz.Move
	position, _ := posed.Play(t.Context(), nil)
	for !position.Done {
		right := -1
		for i, c := range slices.Backward(position.Choices) {
			if tried, _ := posed.Play(t.Context(), append(moves, quiz.Move{Choice: i})); tried.Made > len(moves) {
				right, picked = i, append(picked, string([]rune(position.Lines[c.Line].Text)[c.From:c.To]))
			} else {
				reasons = append(reasons, tried.Verdict.Reason)
			}
		}
		if right < 0 {
			t.Fatalf("no choice is right after %v", position.Lines)
		}
		moves = append(moves, quiz.Move{Choice: right})
		position, _ = posed.Play(t.Context(), moves)
	}
	if verdict := posed.Judge(t.Context(), position.Answer); verdict.Grade != quiz.Right {
		t.Errorf("%s\nis %v", position.Answer, verdict)
	}
	return picked, reasons
}

func TestPickingTheRedex(t *testing.T) {
	posed, err := session.New(&session.Transcript{}, session.Options{}).Problem(t.Context(), "steps", `(\é -> if é > 0 then é + 1 else 0) (2 * 3)`)
	if err != nil {
		t.Fatal(err)
	}
	picked, reasons := playToTheEnd(t, posed)
	if want := []string{"2 * 3", `(\é -> if é > 0 then é + 1 else 0) 6`, "6 > 0", "if True then 6 + 1 else 0", "6 + 1"}; !slices.Equal(picked, want) {
		t.Errorf("the redexes are %q, want %q", picked, want)
	}
	for _, want := range []string{"`é + 1` is inside a function", "is a value already", "`6 + 1` is in a branch", "a part of `if 6 > 0"} {
		if !strings.Contains(strings.Join(reasons, "\n"), want) {
			t.Errorf("%q is not among %q", want, reasons)
		}
	}
	if position, _ := posed.Play(t.Context(), []quiz.Move{{Choice: 99}}); position.Made != 0 || position.Verdict.Grade != quiz.Wrong {
		t.Errorf("a choice that does not exist gives %+v", position)
	}
	hints, _ := posed.Hints(t.Context(), "(\\x -> if x > 0 then x + 1 else 0) 6\nif 6 > 0 then 6 + 1 else 0\n(((")
	if hints[0] != "The next redex is `6 > 0`." || strings.Contains(strings.Join(hints, ""), "7") {
		t.Errorf("the hints are %q", hints)
	}
}
