package mil

import (
	"context"
	"testing"

	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ir"
)

// FuzzParse parses and checks any text. Its errors must render. If it has none,
// it must print as a program that checks and prints the same, optimised or not.
func FuzzParse(f *testing.F) {
	for _, seed := range []string{
		`id : forall A . A -> A = /\A . \(x : A) -> x; main : {Int} = id [{Int}] {1, 'c', 2.5};`,
		`type L A = N | C A (L A); main : Int = case C [Int] 1 (N [Int]) of | N => 0 | C (x : Int) (r : L Int) => x end;`,
		`main : (State ::: IO) Unit = let (r : Ref Char) <- new_ref [Char] 'a' in
		 let (c : Char) <- read_ref [Char] r in lift [IO => State ::: IO] print_char c;`,
		`main : Error Unit Int = catch_error [Unit] [Int] (div_int 1 0) (\(e : Unit) -> return [Error Unit] 2);`,
		`main : Bool = let rec (f : Int -> Bool) <- \(n : Int) -> case n of | 0 => True | _ => f (sub_int n 1) end in f 3;`,
		`layers State Error Cont NonDet; exception E Int; effect op : forall A . {A, A} => A;
		 x : Int <- handle [Id] op [Int] {1, 2} with | return (y : Int) => return [Id] y
		   | op [B] (p : {B, B}) (k : B -> Id Int) => case p of | {a : B, b : B} => k a end end => "Int";
		 main : Unit = unit;`,
		`layers Error Cont State NonDet; type P = P Int String as "{x; y}";
		 f : forall (M : Monad) . M Int -> M Int = /\(M : Monad) . \(m : M Int) ->
		   try [Int] [M] (lift [M => Error Exn ::: M] m) (\(e : Exn) -> let (n : Int) = 1 in return [M] n);
		 main : Int = run [Int] (f [Id] (return [Id] 1));`,
	} {
		if _, found := load(f, seed); len(found) > 0 {
			f.Fatalf("a seed is faulty:\n%s", found[0].Render(nil, 0))
		}
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, data string) {
		text, err := source.Decode([]byte(data))
		if err != nil {
			return
		}
		program, found := load(t, text)
		for _, problem := range found {
			problem.Render(nil, 80)
		}
		if len(found) > 0 {
			return
		}
		requireReprints(t, program, false)
		if err := Optimise(context.Background(), program, nil); err != nil {
			t.Fatal(err)
		}
		requireReprints(t, program, true)
	})
}

func load(t testing.TB, text string) (*ir.Program, []*diag.Diagnostic) {
	program, found, err := Parse(context.Background(), &source.File{Name: "fuzz.mil", Text: text})
	if err == nil && program != nil {
		var more []*diag.Diagnostic
		more, err = Check(context.Background(), program)
		found = append(found, more...)
	}
	if err != nil {
		t.Fatal(err)
	}
	return program, found
}

func requireReprints(t *testing.T, program *ir.Program, optimised bool) {
	text, err := Print(context.Background(), program, optimised)
	if err != nil {
		t.Fatal(err)
	}
	parsed, found := load(t, text)
	if len(found) > 0 {
		t.Fatalf("the printed program is faulty:\n%s\n%s", text, found[0].Render(nil, 0))
	}
	if again, _ := Print(context.Background(), parsed, false); again != text {
		t.Fatalf("it prints as\n%s\nand then as\n%s", text, again)
	}
}
