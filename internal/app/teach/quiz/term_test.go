package quiz_test

import (
	"strings"
	"testing"

	"poly/internal/app/session"
	"poly/internal/app/teach/quiz"
	"poly/internal/base/dialect"
)

func sessionIn(ocaml bool) *session.Session {
	return session.New(&session.Transcript{}, session.Options{Dialect: dialect.Of(ocaml)})
}

func mustPose(t *testing.T, s *session.Session, kind, question string) *session.Posed {
	t.Helper()
	posed, err := s.Problem(t.Context(), kind, question)
	if err != nil {
		t.Fatalf("%s: %v", question, err)
	}
	return posed
}

// wantVerdicts takes rows of a question, an answer, and how the verdict starts.
func wantVerdicts(t *testing.T, s *session.Session, kind string, rows [][3]string) {
	t.Helper()
	for _, row := range rows {
		v := mustPose(t, s, kind, row[0]).Judge(t.Context(), row[1])
		if got := string(v.Grade) + ": " + v.Reason; !strings.HasPrefix(got, row[2]) {
			t.Errorf("%s, answered %s\n got: %s\nwant: %s", row[0], row[1], got, row[2])
		}
	}
}

func TestTermsAreJudgedByTheirPrincipalTypes(t *testing.T) {
	const call, swap = "(a -> b) -> a -> b", "(a, b) -> (b, a)"
	wantVerdicts(t, sessionIn(false), "term", [][3]string{
		{call, `\f x -> f x`, "right"},
		{call, `λf. λx. f x`, "right"},
		{call, `fun g y → g y;;`, "right"},
		{call, `let apply f x = f x`, "right"},
		{call, `\f -> f`, "too general: your term has the type `c -> c`, in which `f` has `c` and not `a -> b`"},
		{call, `\f x -> f (f x)`, "too specific: your term has the type `(a -> a) -> a -> a`, in which `f` has `a -> a` and not `a -> b`"},
		{call, `\f x -> x`, "wrong: your term has the type"},
		{call, `\f x -> f f`, "wrong: your term has no type"},
		{call, `\f x -> g x`, "unreadable: line 1, column 9: Not in scope"},
		{call, `none`, "wrong"},
		{"∀α β. α × β → β × α", `\p -> (snd p, fst p)`, "right"},
		{swap, `\(x, y) -> (x, x)`, "wrong: your term has the type `(a, b) -> (a, a)`, in which `(x, x)` has `(a, a)` and not `(b, a)`"},
		{"a -> a -> a", `\x y -> x`, "too general: your term has the type `a -> b -> a`, in which `y` has `b` and not `a`"},
		{"a -> a -> a", `\x y -> if x = y then x else y`, "right"},
		{"Int -> Int", `\x -> x + 1`, "right"},
		{"Option a", "None", "right"},
		{"a -> b", "None", "right"},
		{"List a -> a", "no term", "right"},
		{"List a -> Int", "none", "wrong"},
		{"Ref a -> a -> Unit", `\r x -> r := x`, "right"},
	})
	wantVerdicts(t, sessionIn(true), "term", [][3]string{
		{"'a -> 'a", "(fun x -> x) (fun x -> x)", "too specific"},
		{"'a -> 'a * bool", `\x -> (x, True)`, "right"},
		{"'a -> 'a * bool", `fun x -> x, true`, "right"},
		{"'a -> 'a list", `fun x -> [x; x]`, "right"},
	})
}

func TestTermsMustEarnTheirTypes(t *testing.T) {
	s := sessionIn(false)
	s.Submit(t.Context(), "let rec loop x = loop x\nlet later x = loop x\nlet narrow (x : Int) = x\nlet dup x = (x, x)\ntype T a = T (T a -> a)")
	const mapping, length = "(a -> b) -> List a -> List b", "List a -> Int"
	wantVerdicts(t, s, "term", [][3]string{
		{"a -> b", `\x -> failwith "no"`, "wrong: `failwith` raises"},
		{"a -> b", `\x -> assert False`, "wrong"},
		{"a -> b", `\x -> exit 0`, "wrong: `exit` may not"},
		{"a -> b", `let rec f x = f x in f`, "wrong: `f x` may recurse"},
		{"a -> b", `\x -> fix (\f y -> f y) x`, "wrong: `fix` may not"},
		{"a -> b", `\x -> head []`, "wrong: `head` may not"},
		{"a -> b", `later`, "wrong: in the definition of `later`, in the definition of `loop`"},
		{"a -> b", `\x -> let w t = match t with T f -> f t in w (T w)`, "wrong"},
		{"a -> b", `\x -> let Some y = None in y`, "wrong: `Some y` has no case"},
		{"List a -> a", `\(h :: _) -> h`, "wrong"},
		{"List a -> a", `function h :: _ -> h`, "wrong"},
		{"Int -> Int", `\(x : Int) -> x`, "wrong: `(x : Int)` has an annotation"},
		{"Int -> Int", `let f x : Int = x`, "wrong"},
		{"Int -> Int", `\x -> match x with (y : Int) -> y`, "wrong"},
		{"Int -> Int", `narrow`, "wrong: in the definition of `narrow`"},
		{"Int -> Int", `\x -> 1 / x`, "wrong"},
		{"Int -> Int", `\x -> (while True do () done; x + 1)`, "wrong"},
		{"Int -> Int", `\x -> let r = ref (\y -> y + 1) in r := (\y -> !r y); !r x`, "wrong: with both"},
		{"a -> (a, a)", `\x -> dup x`, "right"},
		{"a -> (a, a)", `let loop x = (x, x) in loop`, "right"},
		{mapping, `map`, "right"},
		{mapping, `let rec m f xs = match xs with [] -> [] | h :: t -> f h :: m f t`, "right"},
		{mapping, `let rec m f = function [] -> [] | h :: t -> f h :: m f t in m`, "right"},
		{mapping, `let rec m f xs = match xs with [] -> [] | h :: t -> f h :: m f xs`, "wrong: `m f xs` may recurse"},
		{length, `let rec n xs = match xs with [] -> 0 | h :: t -> n (h :: h :: t)`, "wrong"},
		{length, `let rec a xs = match xs with [] -> 0 | _ :: t -> b t and b xs = match xs with [] -> 1 | _ :: t -> a t`, "right"},
		{"(List a, List a) -> List a", `let rec app (xs, ys) = match xs with [] -> ys | h :: t -> h :: app (t, ys)`, "right"},
		{"List a -> List b -> Int", `let rec z xs ys = match (xs, ys) with (_ :: s, _ :: t) -> z s t | _ -> 0`, "right"},
		{"List a -> List a -> Int", `let rec z xs ys = match (xs, ys) with (x :: s, y :: t) -> z s (x :: ys) + z (y :: xs) t | _ -> 0`, "wrong"},
		{"a -> a", `let f0 x = (x, x) in let f1 x = f0 (f0 x) in let f2 x = f1 (f1 x) in let f3 x = f2 (f2 x) in \x -> f3 (f3 x)`, "wrong: your term's type is far"},
	})
}

func TestKeysOfTypesThatALecturerSets(t *testing.T) {
	for _, ocaml := range []bool{false, true} {
		s := sessionIn(ocaml)
		for question, inhabited := range map[string]bool{
			"('a -> 'a) -> 'a -> 'a": true, "(bool -> int) -> int": true, "'a -> 'a -> 'a": true, "('a -> 'b) -> 'a list -> 'b list": true,
			"('a -> 'b -> 'b) -> 'b -> 'a list -> 'b": true, "'a option -> 'a list": true, "int * string": true, "'a list list -> 'a list": true,
			"('a, 'b) result -> ('b, 'a) result": true, "('a -> 'b) -> ('b -> 'a) -> 'c -> 'c": true, "('a * 'b) list -> 'a list * 'b list": true,
			"'a -> 'b": false, "'a list -> 'a": false, "(('a -> 'b) -> 'a) -> 'a": false, "int -> 'a": false,
		} {
			posed := mustPose(t, s, "term", question)
			key, err := posed.Key(t.Context())
			if verdict := posed.Judge(t.Context(), key); err != nil || verdict.Grade != quiz.Right || (key != "none") != inhabited {
				t.Errorf("%s has the key %s: %v %v", question, key, verdict, err)
			}
		}
	}
}

func TestOpenTerms(t *testing.T) {
	const call, sum, both = "f : a -> b, x : a |- f x", "x : a |- x + 1", "x : a, y : b ⊢ (x, y)"
	for _, ocaml := range []bool{false, true} {
		wantVerdicts(t, sessionIn(ocaml), "type", [][3]string{
			{call, "b", "right"},
			{call, "'b", "right"},
			{call, "a", "wrong"},
			{call, "c", "wrong"},
			{call, "none", "wrong"},
			{both, "(a, b)", "right"},
			{both, "(b, a)", "wrong"},
			{both, "(a, c)", "wrong"},
			{sum, "int", "right"},
			{sum, "a", "wrong"},
			{sum, "int where a := int", "right"},
			{sum, "int where a := bool", "wrong: the type is right"},
			{"x : a |- (x, x + 1)", "int * int", "right"},
			{"x : X |- fun y -> (x, y)", "c -> (X, c)", "right"},
			{"x : a |- fun y -> (x, y)", "a -> (a, a)", "too specific"},
			{"f : a -> b, x : c |- (x, f x)", "(c, b)", "right"},
			{"f : a -> b, x : c |- (x, f x)", "(a, b)", "right"},
			{"id : ∀α. α → α, y : β ⊢ (id 1, id y)", "int × β", "right"},
			{"x : a |- x x", "no type", "right"},
			{"x : int |- fun y -> x", "a -> bool", "wrong: your type needs `x`"},
		})
		for _, question := range []string{call, sum, both, "f : a, x : b |- f x 1", "f : a -> b, x : c |- fun y -> (x, f x, y)"} {
			posed := mustPose(t, sessionIn(ocaml), "type", question)
			if key, err := posed.Key(t.Context()); err != nil || posed.Judge(t.Context(), key).Grade != quiz.Right {
				t.Errorf("%s has the key %s: %v %v", question, key, posed.Judge(t.Context(), key), err)
			}
		}
	}
}

func TestAnswersAreReadAsPeopleTypeThem(t *testing.T) {
	wantVerdicts(t, sessionIn(false), "type", [][3]string{
		{`\x y -> x`, "∀α,β. α → β → α", "right"},
		{`\x y -> x`, "∀τ₁. ∀τ₂. τ₁ → τ₂ → τ₁", "right"},
		{`\x y -> x`, "‘a –> ’b\u00a0-> ‘a ;;", "right"},
		{`\x y -> x`, "- : 'a -> 'b -> 'a", "right"},
		{`let k x y = x`, "val k : 'a -> 'b -> 'a", "right"},
		{`\x -> x x`, "It has no type.", "right"},
		{`\x -> x x`, "Untypeable", "right"},
		{`\x -> x x`, "ill-typed", "right"},
		{`\x -> x x`, " ", "unreadable"},
		{`“→”`, "String", "right"},
	})
}

func TestHintsLeadToATypeWithoutShowingIt(t *testing.T) {
	s := sessionIn(false)
	for question, want := range map[string][]string{
		`\f -> f 1`: {"`f : a`", "`f 1` gives the equation `a ~ Int -> b`", "the type `a -> b`", "gives `a := Int -> b`", "Apply"},
		`\x -> x`:   {"`x : a`", "No equation"},
		`\x -> x x`: {"`x : a`", "`a ~ a -> b`", "the type `a -> b`", "Next is `a ~ a -> b`"},
	} {
		hints, err := mustPose(t, s, "type", question).Hints(t.Context(), "")
		for i := range want {
			if err != nil || len(hints) != len(want) || !strings.Contains(hints[i], want[i]) {
				t.Fatalf("%s: %q %v", question, hints, err)
			}
		}
	}
	hints, _ := mustPose(t, s, "type", "let rec go f x = f (go f x) in go").Hints(t.Context(), "")
	if all := strings.Join(hints, "\n"); strings.Contains(all, "forall") || !strings.HasSuffix(all, "generalise it.") {
		t.Error(all)
	}
}
