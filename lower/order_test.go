package lower_test

import (
	"os/exec"
	"strings"
	"testing"

	"poly/internal/app/session"
	"poly/internal/base/dialect"
	"poly/internal/base/text/diag"
)

// This file tests the order of evaluation. The order of effects shows in what a
// program prints. Code without effects can still stop the run, as comparing
// functions does, so its order shows in what was printed before the stop.

// A printout is a host that keeps the program's output, and the expression at
// which an error stopped it.
type printout struct {
	session.Transcript
	stoppedAt string
}

func (p *printout) Show(o session.Output) {
	if d, ok := o.(*diag.Diagnostic); ok && !d.Warning {
		p.stoppedAt = d.Span.Source()
	}
}

// An ordering is a program, what it prints, and the expression that then stops
// it, if one does.
type ordering struct{ text, prints, stopsAt string }

func (c ordering) check(t *testing.T, d *dialect.Dialect, start string) {
	t.Helper()
	for _, unoptimised := range []bool{true, false} {
		var got printout
		s := session.New(&got, session.Options{Dialect: d, Unoptimised: unoptimised})
		s.Run(t.Context(), s.File("p.ml", start+c.text))
		if got.String() != c.prints || got.stoppedAt != c.stopsAt {
			t.Errorf("%s\nunoptimised %v\n got %q, stopping at %q\nwant %q, stopping at %q", c.text, unoptimised, got.String(), got.stoppedAt, c.prints, c.stopsAt)
		}
	}
}

const declarations = `let s x v = print_string x; v;;
type r = {x : int; mutable y : int; z : int};; let r = {x = 0; y = 0; z = 0};;
type flags = {p : bool; q : bool};; type pair = Pair of int * int;;
`

// The manual says: "Evaluation is strict and goes from left to right; `f a b`
// applies `f` to `a` before it evaluates `b`."
func TestPolyEvaluatesFromLeftToRight(t *testing.T) {
	const one, two = "succ = succ", "pred = pred" // each stops the run, and has no effect
	for _, c := range []ordering{
		{`(s "f" (\a -> s "1" (\b -> s "2" ()))) (s "a" 1) (s "b" 1)`, "fa1b2", ""},
		{`(s "a" 1, [s "b" 1, s "c" 1], [|s "d" 1, s "e" 1|], Pair (s "f" 1, s "g" 1), s "h" 1 + s "i" 1)`, "abcdefghi", ""},
		{`{z = s "z" 1; x = s "x" 1; y = s "y" 1};; {(s "r" r) with z = s "z" 1; x = s "x" 1};; (s "r" r).y <- s "v" 1`, "zxyrzxrv", ""},
		{`print_int {r with x = (r.y <- 5; 1)}.y`, "5", ""},
		{`{(s "r" (ref 1)) with contents = s "c" 2}`, "rc", ""},
		{`let (a, b) = (s "a" 1, s "b" 1) and c = s "c" 1 in match (s "d" 1, s "e" 1), s "f" 1 with _ -> ()`, "abcdef", ""},
		{`let rec a = s "a" 1 :: b and b = s "b" []`, "ab", ""},
		{`for i = s "a" 1 to s "b" 2 do s "c" () done;; let n = ref 0 in while s "w" (!n < 2) do s "d" (incr n) done`, "abccwdwdw", ""},
		{`match 1 with _ when s "a" False -> () | _ when s "b" True -> s "c" () | _ -> s "d" ()`, "abc", ""},
		{`match (lazy (s "a" 1), lazy (s "b" 1)) with (lazy 1, lazy 2) -> () | _ -> s "c" ()`, "abc", ""},
		{`s "a" False && s "b" True || s "c" True || s "d" True`, "ac", ""},
		{`solutions (\() -> s "c" (amb [s "a" 1, s "b" 2]))`, "acbc", ""},
		{`let f (name a) (lazy b) c = s "f" (); a + b + a + b in f (s "a" 1) (s "b" 1) (s "c" 1)`, "cfaba", ""},

		// Code without effects keeps its turn.
		{`(` + one + `, s "b" 1)`, "", one},
		{`(s "a" 1, ` + one + `, ` + two + `)`, "a", one},
		{`{q = ` + one + `; p = ` + two + `}`, "", one},
		{`{q = ` + one + `; p = s "p" True}`, "", one},
		{one + `; s "b" ()`, "", one},
		{`let _ = ` + one + ` in s "b" ()`, "", one},
		{`match ` + one + ` with _ -> s "b" ()`, "", one},
		{`let f a b = a in let g = f (` + one + `) in s "b" ()`, "", one},
		{`for i = (if ` + one + ` then 1 else 2) to s "b" 2 do () done`, "", one},
		{`for i = (if ` + one + ` then 1 else 2) to (if ` + two + ` then 1 else 2) do () done`, "", one},
	} {
		c.check(t, dialect.Poly, declarations)
	}
}

const stop = "List.mem succ [pred]" // has no effect in poly, and raises in OCaml

// What each prints is what OCaml's toplevel prints.
var ocamlOrderings = []ordering{
	// Calls
	{`(s "f" (fun a -> s "1" (fun b -> s "2" ()))) (s "a" 1) (s "b" 1)`, "baf12", ""},
	{`let f a = s "f" (fun b -> ());; f (s "a" 1) (s "b" 1)`, "baf", ""},
	{`let f a = s "f" (fun b -> ());; f 1 (` + stop + `)`, "", stop},
	{`(s "f" (); ignore) (s "a" 1)`, "af", ""},
	{`(s "f" (); ignore) (` + stop + `)`, "", stop},
	{`let f a b c = a;; let g = f (s "a" 1) (s "b" 1)`, "ba", ""},
	{`s "x" 1 |> s "f" ignore`, "xf", ""},
	{`let ( |> ) x f = f x;; s "x" 1 |> s "f" ignore`, "fx", ""},
	{`s "a" false && s "b" true || s "c" true || s "d" true`, "ac", ""},

	// Data
	{`s "a" 1, [s "b" 1; s "c" 1], [|s "d" 1; s "e" 1|], Pair (s "f" 1, s "g" 1)`, "gfedcba", ""},
	{`s "a" 1, ` + stop + `, s "c" 1`, "c", stop},
	{`{y = s "y" 1; z = s "z" 1; x = s "x" 1}`, "zyx", ""},
	{`{q = ` + stop + `; p = s "p" true}`, "", stop},
	{`{(s "r" (ref 1)) with contents = s "c" 2}`, "rc", ""},
	{`(s "a" [|1|]).(s "i" 0) <- s "v" 1`, "via", ""},

	// A tuple that is taken apart at once
	{`match (s "a" 1, s "b" 1), s "c" 1 with (_, _), _ -> ()`, "bac", ""},
	{`match (s "a" 1, s "b" 1), s "c" 1 with _ -> ()`, "bac", ""},
	{`let (a, b) = (s "a" 1, s "b" 1) in ()`, "ba", ""},
	{`let (a, ()) = (s "a" 1, s "b" ()) in ()`, "ab", ""},
	{`let (a, true) = (s "a" 1, s "b" true) in ()`, "ab", ""},
	{`let (a, 1) = (s "a" 1, s "b" 1) in ()`, "ba", ""},
	{`let (a, Some b) = (s "a" 1, s "b" (Some 1)) in ()`, "ab", ""},
	{`let (a, {x}) = (s "a" 1, s "b" r) in ()`, "ba", ""},
	{`let (a, Some b) = (s "a" 1, s "b" (Some 1)) and c = s "c" 1 in ()`, "bac", ""},
	{`let (a, Some b) = (s "a" 1, s "b" (Some 1))`, "ba", ""},

	// The members of a let rec that build a block come last.
	{`let rec a = (let n = s "a" 1 in (n, n)) and b = s "b" 1`, "ba", ""},
	{`let rec a = (s "a" (); [s "c" 1]) and b = s "b" 1`, "bac", ""},
	{`let rec a = (s "a" (); fun x -> x + 1) and b = s "b" 1`, "ba", ""},
	{`let rec a = Some (s "a" 1) and b = s "b" 1`, "ba", ""},
	{`let rec a = s "a" 1 :: [] and b = s "b" 1`, "ba", ""},
	{`let rec a = ref (s "a" 1) and b = s "b" 1`, "ba", ""},
	{`let rec a = {p = s "a" true; q = true} and b = s "b" 1`, "ba", ""},
	{`let rec a = [|s "a" 1|] and b = s "b" 1`, "ba", ""},
	{`let rec a = (if s "a" true then [1] else []) and b = s "b" 1`, "ab", ""},
}

func TestOCamlEvaluatesMostlyFromRightToLeft(t *testing.T) {
	for _, c := range ocamlOrderings {
		c.check(t, dialect.OCaml, declarations)
	}
}

// OCaml has no parameters by name. The manual says that one is evaluated at each
// use, so it is no part of the right-to-left order of its own call.
func TestParametersByNameKeepTheirMeaningInOCaml(t *testing.T) {
	for _, c := range []ordering{
		{`let f (name a) b c = s "f" (); a + a;; f (s "a" 1) (s "b" 1) (s "c" 1)`, "cbfaa", ""},
		{`let f (name g) = g (s "a" 1);; f (s "g" ignore)`, "ag", ""},
	} {
		c.check(t, dialect.OCaml, declarations)
	}
}

func TestTheExpectedOrdersAreOCamls(t *testing.T) {
	if _, err := exec.LookPath("ocaml"); err != nil {
		t.Skip("ocaml is not installed")
	}
	for _, c := range ocamlOrderings {
		ocaml := exec.CommandContext(t.Context(), "ocaml", "-w", "-a", "-stdin")
		ocaml.Stdin = strings.NewReader(declarations + c.text)
		got, err := ocaml.Output()
		if string(got) != c.prints || (err != nil) != (c.stopsAt != "") {
			t.Errorf("%s\nOCaml prints %q and ends with %v; the table has %q", c.text, got, err, c.prints)
		}
	}
}
