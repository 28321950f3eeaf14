package mil_test

import (
	"cmp"
	"context"
	"fmt"
	"strings"
	"testing"

	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ir"
	"poly/mil"
)

const layers = "layers Error Cont State NonDet; "

func read(t *testing.T, text string) (*ir.Program, []*diag.Diagnostic) {
	t.Helper()
	program, found, err := mil.Parse(t.Context(), &source.File{Name: "p", Text: text})
	if err == nil && len(found) == 0 {
		found, err = mil.Check(t.Context(), program)
	}
	if err != nil {
		t.Fatal(err)
	}
	return program, found
}

func TestAccepted(t *testing.T) {
	for _, text := range []string{
		`main : {{Int}} = {{1, True}, 'c'};`,
		`main : (State ::: IO) Int = let (x : Int) <- return [State] 1 in lift [IO => State ::: IO] return [IO] x;`,
		`main : (IO ::: State) Int -> IO {} = \(m : (IO ::: (State ::: Id)) Int) -> return [IO] {1};`,
		// Instantiating A with B must not be captured by the inner forall B.
		`k : forall A . forall B . A -> B -> A = /\A . /\B . \(a : A) -> \(b : B) -> a;
		 main : forall B . forall C . B -> C -> B = /\B . k [B];`,
		`id : forall A . A -> A = /\A . \(x : A) -> x; main : Int = id [forall B . B -> B] id [Int] 1;`,
		// The extensions reserve no name.
		`type String = Any | Cont; layers : String = Any; handle : String = layers; run : String = handle; main : String = run;`,
		layers + `type List = Nil; run : List = Nil; main : List = run;`,
		layers + `type Array = A; abstract : Array = A; array_length : Array = abstract; main : Array = array_length;`,
		layers + `abstract type T A => List A; type Empty; x : T Int = Nil [Int]; main : List Int = x;`,
		layers + `type K (M : Monad) = K (M Int); main : K (Error Exn) = K [Error Exn] (divide 1 2);`,
		layers + `main : (State ::: Error Exn ::: State) Int = lift [Id => Error Exn ::: State] return [Id] 1;`,
	} {
		if _, found := read(t, text); len(found) > 0 {
			t.Errorf("%s\n%s", text, found[0].Render(nil, 0))
		}
	}
}

func TestRejected(t *testing.T) {
	for _, c := range [][2]string{
		{`f : Int = 1;`, "1:1 Program"},
		{`main : Int = x;`, "1:14 T-Var"},
		{`main : Int = 1 2;`, "1:14 T-App"},
		{`main : Int = add_int 1 'c';`, "1:24 T-App"},
		{`main : {Int, Int} = {1};`, "1:21 FunDef"},
		{`main : Int = \(main : Int) -> 1;`, "1:16 T-Abs"},
		{`main : Int = /\Int . 1;`, "1:16 T-TAbs"},
		{`main : Int = main [Int];`, "1:14 T-TApp"},
		{`main : Int = new_ref [IO];`, "1:14 T-TApp"},
		{`main : IO = 1;`, "1:8 Kinds"},
		{`main : Ref Int Int = 1;`, "1:8 Kinds"},
		{`main : String = main;`, "1:8 Kinds"},
		{`main : ((IO ::: IO) ::: IO) Int = main;`, "1:10 isMonad"},
		{`main : IO Int = return [Int] 1;`, "1:25 T-Return"},
		{`main : IO Int = let (x : Int) <- return [State] 1 in return [IO] x;`, "1:54 T-Bind"},
		{`main : IO Int = let (x : {}) <- return [IO] {1} in main;`, "1:33 T-Bind"},
		{`main : (IO ::: State) Int = lift [IO => IO ::: State] return [IO] 1;`, "1:29 T-Lift"},
		{`main : Int = let rec (x : Int) <- True in x;`, "1:35 T-LetRec"},
		{`main : Int = case 1 of | True => 1 end;`, "1:26 T-Case"},
		{`main : Int = case 1 of | 0 => 1 | _ => 'c' end;`, "1:40 T-Case"},
		{`main : IO Int = catch_error [Int] [Int] main (\(e : Int) -> main);`, "1:17 T-Catch"},
		{`type T = A | A; main : T = A;`, "1:14 TypeDef"},
		{`main : Int = (1;`, "1:16 expected `)`"},
		{`main : Int = case 1 of end;`, "1:24 expected `|` and a pattern"},
		{`main : Int = let (x : Int) = 1 in x;`, "1:19 a pure `let` is an extension"},
		{`main : Float = 1e999;`, "1:16 this number is too large"},
		{`type T; main : Int = 1;`, "1:6 a type without constructors is an extension"},
		{layers + `abstract type T => {U}; abstract type U => List T; main : Int = 1;`, "1:71 TypeDef"},
		{layers + `type T => Int; main : Int = 1;`, "1:38 TypeDef"},
		{layers + `type R = R Int as "{mutable x}"; main : Int = 1;`, "1:51 TypeDef"},
		{layers + `type K (M : Monad) = K; main : K Int = main;`, "1:66 Kinds"},
		{layers + `effect e : Int => Int; main : Id Int = handle [Id] e 1 with end;`, "1:84 T-Handle"},
		{layers + `main : Id Int = let (x : forall (M : Monad) . Int) <- /\(M : Monad) . return [M] 1 in main;`, "1:87 T-Bind"},
	} {
		got := "no error"
		if _, found := read(t, c[0]); len(found) > 0 {
			got = strings.TrimPrefix(diag.Location(found[0].Span), "p:") + " " + found[0].Message
		}
		if !strings.HasPrefix(got, c[1]) {
			t.Errorf("%s\n got %s\nwant %s", c[0], got, c[1])
		}
	}
}

func TestInfiniteLiteralsPrintAsLiterals(t *testing.T) {
	program, found := read(t, layers+`main : {Float, Float} = {2e400, -3e500};`)
	if len(found) > 0 {
		t.Fatal(found[0].Render(nil, 0))
	}
	if text, _ := mil.Print(t.Context(), program, false); !strings.Contains(text, "= {1e999, -1e999};") {
		t.Errorf("it prints as\n%s", text)
	}
}

// Each case is the type of main, its body, the optimised body, and a rewrite
// that must have fired. Beside main there are an endless loop, a number
// that runs it, and an unknown computation.
func TestOptimiser(t *testing.T) {
	const others = `loop : Int -> Int = \(i : Int) -> loop i; n : Int = loop 0; m : IO Int = let (k : Int) <- m in m;`
	const both = "(Error Int ::: Error Int)"
	for _, c := range [][4]string{
		{"IO Unit", `let (c : Char) <- return [IO] 'a' in print_char c`, `print_char 'a'`, "left identity"},
		{"IO Int", `let (x : Int) <- m in return [IO] x`, `m`, "right identity"},
		{"IO Int", `let (y : Int) <- let (x : Int) <- m in m in m`, `let (x : Int) <- m in let (y : Int) <- m in m`, "associativity"},
		{"IO Int", `lift [IO => IO] m`, `m`, "lift identity"},
		{"(Id ::: (State ::: IO)) Int", `lift [State ::: IO => Id ::: (State ::: IO)] lift [IO => State ::: IO] m`, `lift [IO => Id ::: (State ::: IO)] m`, "lift composition"},
		{"Int -> Int", `\(a : Int) -> (\(x : {Int, Int}) -> 1) {a, a}`, `\(a : Int) -> 1`, "unused value"},
		{"Int", `let rec (f : Int -> Int) <- \(x : Int) -> f x in 1`, `1`, "unused value"},
		{"Ref Int -> State Int", `\(r : Ref Int) -> let (u : Unit) <- write_ref [Int] r 2 in read_ref [Int] r`,
			`\(r : Ref Int) -> let (u : Unit) <- write_ref [Int] r 2 in return [State] 2`, "reuse of a write"},
		{"Ref Int -> State Int", `\(r : Ref Int) -> let (x : Int) <- read_ref [Int] r in read_ref [Int] r`, `\(r : Ref Int) -> read_ref [Int] r`, "reuse of a read"},
		{"Error Int Int", `catch_error [Int] [Int] (throw_error [Int] [Int] 1) (\(e : Int) -> return [Error Int] e)`, `return [Error Int] 1`, "catch of throw"},
		{"Error Int Int", `catch_error [Int] [Int] (return [Error Int] 1) (throw_error [Int] [Int])`, `return [Error Int] 1`, "catch of return"},
		{"Int", `case {1, 2} of | {a : Int, b : Int} => b end`, `2`, "case of a known value"},
		{"Bool", `eq_float (add_float 1.5 1.0) 2.5`, `True`, "constant folding"},
		{"Int", `case \(x : Int) -> mul_int x x of | (f : Int -> Int) => f (f 2) end`, `16`, "inlining"},

		// Work is not repeated, and loops, faults and effects stay.
		{"Int", `(\(x : Int) -> add_int x x) (loop 1)`, `case loop 1 of | (x : Int) => add_int x x end`, "beta"},
		{"Int", `(\(x : Int) -> 1) n`, `case n of | (x : Int) => 1 end`, "beta"},
		{"Int -> Int", `\(a : Int) -> case add_int a a of | (x : Int) => 1 end`, "", ""}, // a may not exist yet
		{"Int", `let rec (x : Int) <- x in 1`, "", ""},
		{"Int", `case 1 of | 0 => 0 end`, "", ""},
		{"Error Unit Int", `div_int 1 0`, "", ""},
		{"Ref Int -> Ref Int -> State Int", `\(r : Ref Int) -> \(s : Ref Int) -> let (u : Unit) <- write_ref [Int] r 1 in let (v : Unit) <- write_ref [Int] s 2 in read_ref [Int] r`, "", ""},
		{both + " Int", `catch_error [Int] [Int] (lift [Error Int => Error Int ::: Error Int] (throw_error [Int] [Int] 1)) (\(e : Int) -> return [Error Int ::: Error Int] e)`, "", ""},
	} {
		program, found := read(t, fmt.Sprintf("main : %s = %s; %s", c[0], c[1], others))
		if len(found) > 0 {
			t.Fatal(found[0].Render(nil, 0))
		}
		mil.Optimise(t.Context(), program, func(def *ir.Def) {
			if found, _ := mil.Check(t.Context(), &ir.Program{Defs: []*ir.Def{def}}); len(found) > 0 {
				t.Errorf("%s: after a pass: %s", c[1], found[0].Message)
			}
		})
		text, _ := mil.Print(t.Context(), &ir.Program{Defs: program.Defs[:1]}, true)
		_, got, _ := strings.Cut(strings.Join(strings.Fields(text), " "), " = ")
		if want := cmp.Or(c[2], c[1]) + ";"; got != want || c[3] != "" && program.Main.Rewrites[c[3]] == 0 {
			t.Errorf("%s\n got %s by %v\nwant %s by %s", c[1], got, program.Main.Rewrites, want, c[3])
		}
	}
}

func TestOnlyComparisonsOfDataStopRaising(t *testing.T) {
	const types = `type Tree A = Leaf | Node (Tree A) A; type Box = Box (Tree (Int -> Int)); abstract type Name => String;`
	for typ, isData := range map[string]bool{
		"Int": true, "{Name, Ref (Tree Char)}": true, "Box": false, "Tree Box": false, "Exn": false, "T": false,
	} {
		program, found := read(t, layers+types+fmt.Sprintf(
			`main : forall T . %s -> Error Exn Bool = /\T . \(x : %[1]s) -> checked_less [%[1]s] x x;`, typ))
		if len(found) > 0 {
			t.Fatal(found[0].Render(nil, 0))
		}
		mil.Optimise(t.Context(), program, nil)
		text, _ := mil.Print(t.Context(), program, true)
		if found, _ := mil.Check(t.Context(), program); len(found) > 0 || strings.Contains(text, "return [Error Exn] (less") != isData {
			t.Errorf("errors %v in\n%s", found, text)
		}
	}
}

// Each type application doubles the type, so only the context can end this.
func TestCheckerCanBeStoppedInAHugeType(t *testing.T) {
	body := `\(x : A60) -> 1`
	for i := 60; i > 0; i-- {
		body = fmt.Sprintf(`(/\A%d . %s) [{A%d, A%[3]d}]`, i, body, i-1)
	}
	program, _, _ := mil.Parse(t.Context(), &source.File{Text: `main : Int = /\A0 . ` + body + ";"})
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := mil.Check(ctx, program); err != context.Canceled {
		t.Errorf("got the error %v", err)
	}
}

func TestOptimiserEndsOnSelfApplication(t *testing.T) {
	program, _ := read(t, `type W = W (W -> Int);
		apply : W -> Int = \(w : W) -> case w of | W (f : W -> Int) => f w end;
		main : Int = apply (W apply);`)
	mil.Optimise(t.Context(), program, nil)
	if found, _ := mil.Check(t.Context(), program); len(found) > 0 || program.Main.Rewrites["inlining"] == 0 {
		t.Errorf("errors %v, rewrites %v", found, program.Main.Rewrites)
	}
}
