package mil_test

import (
	"cmp"
	"fmt"
	"strings"
	"testing"

	"poly/internal/base/tree/ir"
	"poly/mil"
)

// Beside main there are an endless loop, a computation that nothing is known
// of, and a function whose body has a more general type than it declares.
const neighbours = `loop : Int -> Int = \(i : Int) -> loop i; m : IO Int = let (k : Int) <- m in m;
	first : {Int, Int} -> Int = \(p : {Int}) -> 1;`

// wantOptimised compares the optimised body of main with want. If want is "",
// the body must stay as it is.
func wantOptimised(t *testing.T, header, typ, body, want string) {
	t.Helper()
	program, found := read(t, fmt.Sprintf("%s main : %s = %s; %s", header, typ, body, neighbours))
	if len(found) > 0 {
		t.Fatal(found[0].Render(nil, 0))
	}
	if err := mil.Optimise(t.Context(), program, nil); err != nil {
		t.Fatal(err)
	}
	text, _ := mil.Print(t.Context(), &ir.Program{Order: program.Order, Defs: []*ir.Def{program.Main}}, true)
	if _, got, _ := strings.Cut(strings.Join(strings.Fields(text), " "), " = "); got != cmp.Or(want, body)+";" {
		t.Errorf("%s\n got %s\nwant %s;", body, got, cmp.Or(want, body))
	}
}

// In each case a rewrite almost applies, and its side condition must stop it.
func TestSideConditionsOfRewrites(t *testing.T) {
	const written = `\(r : Ref Int) -> let (u : Unit) <- write_ref [Int] r `
	for _, c := range [][2]string{
		// The rewrite would change the type.
		{"(IO ::: State) Int", `let (x : Int) <- return [IO ::: State] 1 in m`},
		{"(IO ::: State) Int", `let (x : Int) <- m in return [IO ::: State] x`},
		{"(IO ::: State) Int", `lift [IO ::: State => IO ::: State] m`},
		{"(IO ::: (State ::: (IO ::: Id))) Int", `lift [State ::: (IO ::: Id) => IO ::: (State ::: (IO ::: Id))] lift [IO => State ::: IO] m`},
		{"{Int}", `case True of | True => {1, 2} | False => {1} end`},
		{"Int", `first {1, 2}`},

		// It would drop, repeat or delay some work.
		{"Int", `case loop 1 of | _ => 1 end`},
		{"Error Int Int", `catch_error [Int] [Int] (return [Error Int] 1) (case loop 1 of | _ => throw_error [Int] [Int] end)`},
		{"Ref Int -> State Int", written + `(loop 1) in read_ref [Int] r`},
		{"IO Int -> IO Int", `(/\A . \(x : A) -> x) [IO Int]`},

		// It would use a fact where that no longer holds.
		{"Bool -> {Int, Int}", `\(b : Bool) -> {case b of | True => 1 | False => 2 end, case b of | True => 3 | False => 4 end}`},
		{"Ref Int -> State (State Int)", written + `1 in return [State] let (x : Int) <- read_ref [Int] r in return [State] (loop x)`},
	} {
		wantOptimised(t, "", c[0], c[1], "")
	}
	for _, c := range [][2]string{
		{"Char", `key`},
		{"Id Int -> IO Int", `\(c : Id Int) -> return [IO] (run [Int] c)`},
		{"Int", `let (x : Int) = quot_int 1 0 in 1`},
		{"Error Exn Int", `try [Int] [Error Exn] (throw_error [Exn] [Int] End_of_file) (\(e : Exn) -> rethrow [Int] e)`},
		{"{String, String}", `let (s : String) = "` + strings.Repeat("long ", 10) + `" in {s, s}`},
	} {
		wantOptimised(t, layers+`key : Char <- read_char;`, c[0], c[1], "")
	}
}

// Division rounds towards zero, so a remainder has the sign of the dividend.
func TestConstantsAreFolded(t *testing.T) {
	wantOptimised(t, "", "Error Unit Int", `div_int -7 2`, `return [Error Unit] -3`)
	for _, c := range [][3]string{
		{"{Int, Int, Int}", `{add_int 7 2, sub_int 7 2, mul_int 7 2}`, `{9, 5, 14}`},
		{"{Int, Int}", `{quot_int -7 2, rem_int -7 2}`, `{-3, -1}`},
		{"{Float, Float, Float}", `{add_float 3.0 0.5, sub_float 3.0 0.5, mul_float 3.0 0.5}`, `{3.5, 2.5, 1.5}`},
		{"Float", `sub_float 1e999 1e999`, ""}, // no literal is nan
		{"Int", `case "b" of | "a" => 1 | "b" => 2 end`, `2`},
		{"Int", `case 'b' of | 'a' => 1 | 'b' => 2 end`, `2`},
	} {
		wantOptimised(t, layers, c[0], c[1], c[2])
	}
	for comparison, want := range map[string]string{
		"less": "{True, False, False}", "less_equal": "{True, True, False}", "equal": "{False, True, False}",
		"greater": "{False, False, True}", "greater_equal": "{False, True, True}", "unequal": "{True, False, True}",
	} {
		wantOptimised(t, layers, "{Bool, Bool, Bool}", fmt.Sprintf("{%s [Int] 1 2, %[1]s [Int] 2 2, %[1]s [Int] 3 2}", comparison), want)
	}
}
