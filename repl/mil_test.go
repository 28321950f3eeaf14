package repl

import (
	"strings"
	"testing"
)

// writeThenThrow runs a write and an error under a catch, in some stack, and
// reads the reference.
func writeThenThrow(stack, liftState, liftError string) string {
	return strings.NewReplacer("STACK", stack, "STATE", liftState, "ERROR", liftError).Replace(`
		main : (STACK) Int =
		  let (r : Ref Int) <- STATE new_ref [Int] 0 in
		  let (u : Unit) <- catch_error [Unit] [Unit]
		    (let (w : Unit) <- STATE write_ref [Int] r 1 in ERROR throw_error [Unit] [Unit] unit)
		    (\(e : Unit) -> return [STACK] unit) in
		  STATE read_ref [Int] r;`)
}

func TestHandWrittenMIL(t *testing.T) {
	const twoErrors = "Error Int ::: Error Int"
	for program, want := range map[string]string{
		`type P A = P A {Float, Char}; main : P Int = P [Int] -1 {2.5, '\n'};`:                                 "P (-1) {2.5, '\\n'}\n",
		`main : IO Unit = let (c : Char) <- read_char in print_char c;`:                                        "é",
		`main : Error Unit Int = div_int -7 2;`:                                                                "-3\n",
		`first : {Int} -> Int = \(t : {Int}) -> case t of | {i : Int} => i end; main : Int = first {3, True};`: "3\n",
		`main : Int = later; later : Int = mul_int 4294967296 4294967296; unused : Int = unused;`:              "18446744073709551616\n",

		// A computation runs each time that it is bound, and only then.
		`id : forall A . A -> A = /\A . \(x : A) -> x;
		 main : IO Unit = case {id [IO Unit] (print_char 'a'), print_char 'z'} of
		   | {m : IO Unit, never : IO Unit} => let (u : Unit) <- m in m end;`: "aa",
		`main : IO Unit = let (m : IO Unit) <- return [IO] (print_char 'b') in let (u : Unit) <- print_char 'a' in m;`: "ab",

		writeThenThrow("Error Unit ::: State", "lift [State => Error Unit ::: State]", ""):      "1\n",
		writeThenThrow("State ::: Error Unit", "", "lift [Error Unit => State ::: Error Unit]"): "0\n",

		// An error of the inner layer passes a catch of the outer one.
		`main : (` + twoErrors + `) Int = lift [Error Int => ` + twoErrors + `]
		   catch_error [Int] [Int] (throw_error [Int] [Int] 1) (\(e : Int) -> return [Error Int] (add_int e 1));`: "2\n",
	} {
		for _, flag := range []string{"--no-opt", "--no-opt=false"} {
			poly(t, "é\n", "run", flag, saved(t, "p.mil", program)).wantOutput(t, want)
		}
	}
	for program, want := range map[string]string{
		`main : Int = let rec (x : Int) <- add_int x 1 in x;`: "p.mil:1:35: error: the recursive value `x` is used before it exists",
		`main : Int = other; other : Int = main;`:             "is used before it exists",
		`main : Int = case 2 of | 1 => 1 end;`:                "p.mil:1:14: error: no alternative of this case matches 2",
		`main : Error Unit Float = div_float 1.0 0.0;`:        "p.mil:1:27: error: uncaught error: unit",
		`main : (` + twoErrors + `) Int = catch_error [Int] [Int] (lift [Error Int => ` + twoErrors + `] throw_error [Int] [Int] 7)
		   (\(e : Int) -> return [Error Int] 0);`: "uncaught error: 7",
	} {
		for _, flag := range []string{"--no-opt", "--no-opt=false"} {
			poly(t, "", "run", flag, saved(t, "p.mil", program)).wantError(t, want)
		}
	}
}

func TestCheckAndLoadTakeMIL(t *testing.T) {
	path := saved(t, "p.mil", `one : {Int} = {1}; main : IO {Int} = return [IO] one;`)
	poly(t, "", "check", path).wantOutput(t, "one : {Int}\nmain : IO {Int}\n")
	poly(t, ":load "+path+"\n(1, ())\n").wantOutput(t, "{1}\n(1, ()) : (Int, Unit)\n")
}

// The file was written by `poly mil`, and uses every extension. Such files must
// go on running, so it is never written again.
func TestSavedMILStillRuns(t *testing.T) {
	poly(t, "", "run", "../testdata/saved.mil").wantOutput(t,
		"[({x = 1; y = Node (1, \"a\")}, 2), ({x = 2; y = Node (1, \"a\")}, 4)] : List (p, Int)\n7 : Int\n8 : Int\n")
}
