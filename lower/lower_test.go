package lower_test

import (
	"context"
	"errors"
	"strings"
	"testing"

	"poly/internal/app/session"
	"poly/internal/base/tree/ir"
	"poly/internal/base/tree/typed"
	"poly/lower"
	"poly/mil"
)

// translate returns the MIL of a program, which has passed the checker.
func translate(t *testing.T, options session.Options, text string) *ir.Program {
	t.Helper()
	var shown session.Transcript
	s := session.New(&shown, options)
	program := s.Translate(t.Context(), s.File("p.ml", text), false)
	if program == nil {
		t.Fatal(shown.String())
	}
	return program
}

func oneLine(text string) string { return strings.Join(strings.Fields(text), " ") }

func printed(t *testing.T, program *ir.Program) string {
	t.Helper()
	text, err := mil.Print(t.Context(), program, false)
	if err != nil {
		t.Fatal(err)
	}
	return text
}

// Each case is a program, and a part of its MIL as docs/mil.md says it must be.
func TestTranslations(t *testing.T) {
	for _, c := range []struct{ name, text, want string }{
		{"generalisation and instantiation", `let id x = x let one = id 1`,
			`id : forall A . A -> A = /\A . \(x : A) -> x; one : Int = id [Int] 1;`},
		{"a parameter's effects are a monad variable", `let twice f = f (f 0)`,
			`twice : forall (M : Monad) . (Int -> M Int) -> M Int = /\(M : Monad) . \(f : Int -> M Int) -> let (v : Int) <- f 0 in f v;`},
		{"a smaller effect is lifted", `let half r = !r / !r`,
			`let (v : Int) <- lift [State => Error Exn ::: State] (read_ref [Int] r) in`},
		{"a recursive call has the function's own effects", `let rec again f = (f () + 0) + (try again f with _ -> 0)`,
			`(lift [M => Error Exn ::: M] (again [M] f))`},
		{"a pure function is wrapped where it is passed", `let inc n = n + 1 let all = [inc]`,
			`Cons [Int -> M Int] (\(x : Int) -> return [M] (inc x)) (Nil [Int -> M Int])`},
		{"nested patterns become flat cases", `let second p = match p with (_, Some y) -> y | _ -> 0`,
			`case p of | {v : A, v2 : Option Int} => case v2 of | Some (y : Int) => y | _ => 0 end end`},
		{"a lazy parameter is passed on as it is", `let rec walk n (lazy c) = if n == 0 then c + 0 else walk (n - 1) c`,
			`| False => walk [M] (sub_int n 1) c end`},
		{"a loop is a local function", `let spin n = for i = n downto 1 do () done`,
			`let rec (loop : Int -> Unit) <- \(i : Int) -> case greater_equal [Int] i 1 of | True => loop (sub_int i 1) | False => unit end in loop n;`},
		{"a loop's bound is evaluated once", `let spin n = for i = 1 to n + 1 do () done`,
			`let (last : Int) = add_int n 1 in let rec (loop : Int -> Unit)`},
		{"a mutable field is a reference", `type c = {id : int; mutable n : int} let make () = {id = 1; n = 2}`,
			`type C = C Int (Ref Int) as "{id; mutable n}"; make : Unit -> State C = \(u : Unit) -> let (n : Ref Int) <- new_ref [Int] 2 in return [State] (C 1 n);`},
		{"a pattern reads only the fields that it uses", `type c = {mutable a : int; mutable b : int} let f {b} = b`,
			`| C (cell : Ref Int) (cell2 : Ref Int) => let (b : Int) <- read_ref [Int] cell2 in return [State] b end`},
		{"a sealed type is its representation", `module M : sig type t val x : t end = struct type t = int let x = 1 end let y = M.x`,
			`abstract type M_t => Int;`},
		{"a computed member starts as a placeholder", `let twos () = let rec xs = (1 + 1) :: xs in xs`,
			`let (xs : List Int) = new_promise [List Int] "xs" in let (xs2 : List Int) = Cons [Int] (add_int 1 1) xs in let (kept : Unit) = keep_promise [List Int] xs xs2 in`},
	} {
		t.Run(c.name, func(t *testing.T) {
			if got := printed(t, translate(t, session.Options{}, c.text)); !strings.Contains(oneLine(got), c.want) {
				t.Errorf("want this in the MIL:\n%s\ngot:\n%s", c.want, got)
			}
		})
	}
}

func TestOnlyUsedMembersOfALibraryFunctorAreLowered(t *testing.T) {
	for _, text := range []string{
		`module M = Map.Make (Int) let m = M.singleton 1 2`,
		`let m () = let module M = Map.Make (Int) in M.is_empty (M.singleton 1 2)`,
	} {
		got := printed(t, translate(t, session.Options{}, text))
		if !strings.Contains(got, "singleton") || strings.Contains(got, "remove") || strings.Contains(got, "fold") {
			t.Errorf("%s became\n%s", text, got)
		}
	}
}

// An input that is stopped while it lowers a definition on demand must not leave
// half of that behind for the next.
func TestInterruptedLoweringLeavesNothing(t *testing.T) {
	s := session.New(&session.Transcript{}, session.Options{})
	text := "let rec long n = long (" + strings.Repeat("n + ", 2000) + "1) let use () = long 0"
	items := s.Check(t.Context(), s.File("p.ml", text), nil).Items
	items[0].(*typed.Define).OnDemand = true
	stopped, stop := context.WithCancelCause(t.Context())
	cause := errors.New("stop")
	stop(cause)

	lowerer := lower.New()
	if _, err := lowerer.Lower(stopped, items, true); err != cause {
		t.Fatalf("got the error %v", err)
	}
	defs, err := lowerer.Lower(t.Context(), items, true)
	if err != nil || len(defs[0]) != 0 || len(defs[1]) != 1 {
		t.Fatalf("got %v and the error %v", defs, err)
	}
	program := ir.Link(ir.DefaultOrder(), defs[1], false)
	if found, _ := mil.Check(t.Context(), program); len(found) > 0 || len(program.Defs) != 2 || program.Defs[0].Value == nil {
		t.Errorf("got %d definitions and the errors %v", len(program.Defs), found)
	}
}
