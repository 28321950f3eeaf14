package mil_test

import (
	"strings"
	"testing"

	"poly/internal/base/tree/ir"
	"poly/mil"
)

// This file has, for each premise that the checker tests, a program that
// breaks that premise and no other.

const (
	ask     = layers + `effect ask : Int => Char; `
	pick    = layers + `effect pick : forall A . A => A; `
	askOnce = ask + `main : Id Char = handle [Id] ask 1 with `
	caught  = `main : Error Int Int = catch_error [Int] [Int] `
	passOn  = `(throw_error [Int] [Int])`
)

// In each text, ‹ marks where the error must start.
func TestEachPremiseIsChecked(t *testing.T) {
	for _, c := range [][2]string{
		{`main : Int = ‹'c';`, "FunDef: the body of `main` has type `Char`"},
		{layers + `main : Int <- ‹1;`, "T-Bind: this must be a computation"},
		{`main : Int = ‹1 2;`, "T-App: this is applied to an argument"},
		{`main : Int = add_int 1 ‹'c';`, "T-App: this argument has type `Char`"},
		{`main : Int = ‹main [Int];`, "T-TApp: this is applied to a type"},
		{`main : Int = ‹new_ref [IO];`, "T-TApp: `IO` has the wrong kind"},
		{layers + `main : Int = ‹memo [Int] [Int];`, "T-TApp: `Int` has the wrong kind"},

		// Compatibility
		{`main : IO Int = ‹return [State] 1;`, "FunDef"},
		{`main : IO Int = ‹return [IO] 'c';`, "FunDef"},
		{`main : Int = ‹return [IO] 1;`, "FunDef"},
		{`main : IO ((IO ::: State) Int) = ‹return [IO] return [IO] 1;`, "FunDef"},
		{`main : {Int} -> Int = ‹\(x : {Int, Int}) -> 1;`, "FunDef"},
		{`main : Int -> Int = ‹\(x : Int) -> 'c';`, "FunDef"},
		{`main : {Int} = ‹{'c', 1};`, "FunDef"},
		{`main : {Int, Int} = ‹{1};`, "FunDef"},
		{`main : forall A . A -> Int = ‹/\A . \(x : A) -> x;`, "FunDef"},
		{layers + `main : forall A . Int = ‹/\(M : Monad) . 1;`, "FunDef"},

		// Monads
		{`main : IO Int = lift [IO => IO] ‹1;`, "T-Lift: this must be a computation"},
		{`main : IO Int = lift [IO => IO] ‹return [State] 1;`, "T-Lift: this computation's monad `State`"},
		{`main : (IO ::: State) Int = ‹lift [IO => IO ::: State] return [IO] 1;`, "T-Lift: `IO` is not a suffix"},
		{`main : IO Int = let (x : Int) <- ‹1 in main;`, "T-Bind: this must be a computation"},
		{`main : IO Int = let (x : Int) <- main in ‹x;`, "T-Bind: this must be a computation"},
		{`main : IO Int = let (x : Char) <- ‹main in main;`, "T-Bind: this gives a value of type `Int`"},
		{`main : IO Int = let (x : Int) <- main in ‹return [State] x;`, "T-Bind: the monad `State` is not compatible"},
		{`main : IO Int = let (x : forall A . Int) <- ‹/\A . main in main;`, "T-Bind: this must be a computation"},
		{layers + `main : Id Int = let (x : forall (M : Monad) . Int) <- ‹/\(M : Monad) . return [M] 1 in main;`, "T-Bind: only a top-level bind"},
		{layers + `main : Int = let (x : Int) = ‹'c' in x;`, "T-PureLet: this gives a value of type `Char`"},
		{`main : Int = let rec (x : Int) <- 1; (y : Int) <- ‹'c' in x;`, "T-LetRec: this gives a value of type `Char`"},

		// Catching
		{caught + `‹1 ` + passOn + `;`, "T-Catch: this must be a computation"},
		{caught + `(‹return [Error Int] 'c') ` + passOn + `;`, "T-Catch: this computation has type"},
		{caught + `main (‹\(e : Char) -> main);`, "T-Catch: this handler has type"},
		{caught + `main (‹\(e : Int) -> return [IO] e);`, "T-Catch: the monad `IO` is not compatible"},
		{`main : Error Char Int = ‹catch_error [Int] [Int] main (\(e : Int) -> main);`, "T-Catch: the monad `Error Char` has no layer"},
		{`main : Error Int Int = ‹catch_error [Int] [IO] main ` + passOn + `;`, "T-TApp: `IO` has the wrong kind"},

		// Cases
		{`main : Int = case 1 of | ‹'c' => 1 end;`, "T-Case: this pattern cannot match"},
		{`main : Int = case 1 of | ‹True => 1 end;`, "T-Case: this pattern cannot match"},
		{`main : Int = ‹case 1 of | {} => 1 end;`, "T-Case: this pattern cannot match"},
		{`main : Int = case {1, 2} of | {‹a : Int} => a end;`, "T-Case: this pattern binds 1 part, but the value has 2"},
		{`type T = C Int; main : Int = case C 1 of | ‹C (a : Char) => 1 end;`, "T-Case: `a` is declared as `Char`"},
		{`main : Int = case 1 of | 0 => 1 | _ => ‹'c' end;`, "T-Case: this alternative has type `Char`"},
		{`main : IO Int = ‹case 1 of | 0 => main | _ => return [IO ::: State] 1 end;`, "FunDef"},

		// Handlers
		{ask + `main : Id Int = handle [Id] ‹1 with end;`, "T-Handle: this must be a computation"},
		{ask + `main : Id Char = handle [Id] ‹ask 1 with end;`, "T-Handle: this computation's monad"},
		{ask + `main : Id Int = handle [Id] ‹main with | return (x : Char) => main end;`, "T-Handle: this gives a value of type `Int`"},
		{ask + `main : Id Int = handle [Id] main with | return (x : Int) => ‹x end;`, "T-Handle: this must be a computation"},
		{ask + `main : Id Int = handle [Id] main with | return (x : Int) => ‹return [IO] x end;`, "T-Handle: this clause has type `IO Int`"},
		{askOnce + `| ‹ask (x : Char) (k : Char -> Id Char) => main end;`, "T-Handle: a clause for `ask` binds an argument of type `Int`"},
		{askOnce + `| ‹ask (x : Int) (k : Int -> Id Char) => k x end;`, "T-Handle: a clause for `ask` binds an argument"},
		{askOnce + `| ‹ask (x : Int) (k : Char -> Id Int) => main end;`, "T-Handle: a clause for `ask` binds an argument"},
		{askOnce + `| ‹ask (x : Int) (k : Char -> IO Char) => main end;`, "T-Handle: a clause for `ask` binds an argument"},
		{askOnce + `| ask (x : Int) (k : Char -> Id Char) => ‹return [Id] x end;`, "T-Handle: this clause has type `Id Int`"},
		{askOnce + `| ‹ask [A] (x : Int) (k : Char -> Id Char) => main end;`, "T-Handle: a clause for `ask` binds 0 type variables"},
		{pick + `main : Id Int = handle [Id] pick [Int] 1 with | ‹pick [B] (x : Int) (k : Int -> Id Int) => k x end;`, "T-Handle: a clause for `pick` binds an argument of type `B`"},
	} {
		before, after, _ := strings.Cut(c[0], "‹")
		_, found := read(t, before+after)
		if len(found) == 0 {
			t.Errorf("%s\nis accepted; want %s", c[0], c[1])
		} else if d := found[0]; !strings.HasPrefix(d.Message, c[1]) || int(d.Span.Start) != len(before) {
			t.Errorf("%s\n got %s, at `%s`\nwant %s", c[0], d.Message, d.Span.Source(), c[1])
		}
	}
}

func TestCompatibleTypesNeedNotBeEqual(t *testing.T) {
	for _, text := range []string{
		`main : {Int, Int} -> {} = \(x : {Int}) -> x;`,
		`main : forall A . A -> {A} = /\B . \(x : B) -> {x, x};`,
		`main : (IO ::: State) Int = let (x : Int) <- main in return [IO] x;`,
		pick + `main : Id Int = handle [Id] pick [Int] 1 with | pick [B] (x : B) (k : B -> Id Int) => k x end;`,
	} {
		if _, found := read(t, text); len(found) > 0 {
			t.Errorf("%s\n%s", text, found[0].Message)
		}
	}
}

// all returns the nodes of one kind in an expression, outermost first.
func all[T ir.Expr](e ir.Expr) (found []T) {
	ir.Walk(e, func(e ir.Expr) {
		if node, ok := e.(T); ok {
			found = append(found, node)
		}
	})
	return found
}

func first[T ir.Expr](e ir.Expr) T { return all[T](e)[0] }

// The parser refuses text with a wrong scope or kind, so only lowering or the
// optimiser could hand such a tree to the checker. Each case damages the tree
// of a correct program, as a fault in one of those would.
func TestScopesAndKindsAreCheckedInATree(t *testing.T) {
	stray := &ir.TypeVar{Name: "Z"}
	strayMonad := &ir.Stack{Tail: &ir.TypeVar{Name: "N", Monad: true}, IsSet: true}
	anyMonad := ir.Pure.With(ir.Layer{Effect: ir.Any})
	parameterType := func(t ir.Type) func(*ir.Def) {
		return func(main *ir.Def) { first[*ir.Lambda](main.Value).Param.Type = t }
	}
	// useAfter makes the second part of a pair a variable that the first part binds.
	useAfter := func(main *ir.Def) {
		pair := first[*ir.Tuple](main.Value)
		ir.EachBinder(pair.Elems[0], func(v *ir.Var) { pair.Elems[1] = &ir.Ref{Var: v} })
	}
	const (
		function = `main : {} = {\(x : Int) -> 1};`
		handler  = `handle [Id] pick [Int] 1 with | pick [B] (x : B) (k : B -> Id Int) => k x end`
	)
	for _, c := range []struct {
		text   string
		damage func(main *ir.Def)
		want   string
	}{
		{`main : Int = 1;`, func(main *ir.Def) { main.Var.Type = stray }, "Kinds: Not in scope: type `Z`"},
		{function, parameterType(stray), "Kinds: Not in scope: type `Z`"},
		{function, parameterType(ir.List.Of(stray)), "Kinds: Not in scope: type `Z`"},
		{function, parameterType(ir.List.Of()), "Kinds: `List` has the wrong number"},
		{function, parameterType(ir.List.Of(ir.Pure)), "Kinds: `Id` has the wrong kind"},
		{function, parameterType(ir.Function(&ir.Forall{Var: stray, Body: stray}, stray)), "Kinds: Not in scope: type `Z`"},
		{`main : {} = {/\(M : Monad) . \(x : Int) -> 1};`, func(main *ir.Def) {
			parameterType(first[*ir.TypeLambda](main.Value).Param)(main)
		}, "Kinds: Not in scope: type `M`"},
		{`main : {} = {Nil [Int]};`, func(main *ir.Def) { first[*ir.TypeApp](main.Value).Arg = stray }, "Kinds: Not in scope: type `Z`"},
		{`main : {} = {return [Id] 1};`, func(main *ir.Def) { first[*ir.Return](main.Value).Monad = strayMonad }, "Kinds: Not in scope: monad `N`"},
		{`main : {} = {lift [Id => Id] return [Id] 1};`, func(main *ir.Def) { first[*ir.Lift](main.Value).To = strayMonad }, "Kinds: Not in scope: monad `N`"},
		{`main : {} = {lift [Id => Id] return [Id] 1};`, func(main *ir.Def) {
			lift := first[*ir.Lift](main.Value)
			lift.From, lift.To = strayMonad, anyMonad
		}, "Kinds: Not in scope: monad `N`"},
		{`main : {} = {handle [Id] return [Id] 1 with end};`, func(main *ir.Def) { first[*ir.Handle](main.Value).Monad = strayMonad }, "Kinds: Not in scope: monad `N`"},

		// A scope ends with its binder.
		{`main : {} = {\(x : Int) -> 1, 2};`, useAfter, "T-Var: Not in scope: `x`"},
		{`main : {} = {let rec (x : Int) <- 1 in 1, 2};`, useAfter, "T-Var: Not in scope: `x`"},
		{`main : {} = {/\A . 1, \(x : Int) -> 1};`, func(main *ir.Def) {
			parameterType(first[*ir.TypeLambda](main.Value).Param)(main)
		}, "Kinds: Not in scope: type `A`"},
		{`main : {} = {` + handler + `, \(y : Int) -> 1};`, func(main *ir.Def) {
			parameterType(first[*ir.Handle](main.Value).Clauses[0].TypeParams[0])(main)
		}, "Kinds: Not in scope: type `B`"},

		// Nothing is bound twice.
		{`main : {} = {\(x : Int) -> \(y : Int) -> 1};`, func(main *ir.Def) {
			lambdas := all[*ir.Lambda](main.Value)
			lambdas[1].Param = lambdas[0].Param
		}, "T-Abs: `x` is already in scope"},
		{function, func(main *ir.Def) { first[*ir.Lambda](main.Value).Param = main.Var }, "T-Abs: `main` is already in scope"},
		{`main : {} = {/\A . /\B . 1};`, func(main *ir.Def) {
			lambdas := all[*ir.TypeLambda](main.Value)
			lambdas[1].Param = lambdas[0].Param
		}, "T-TAbs: the type `A` is already in scope"},
		{`main : {} = {/\A . ` + handler + `};`, func(main *ir.Def) {
			first[*ir.TypeLambda](main.Value).Param = first[*ir.Handle](main.Value).Clauses[0].TypeParams[0]
		}, "T-Handle: the type `B` is already in scope"},
	} {
		program, found := read(t, pick+c.text)
		if len(found) > 0 {
			t.Fatalf("%s\nis refused before it is damaged: %s", c.text, found[0].Message)
		}
		c.damage(program.Main)
		program.Main.Checked = nil
		if found, _ = mil.Check(t.Context(), program); len(found) == 0 {
			t.Errorf("%s\nis accepted when damaged; want %s", c.text, c.want)
		} else if !strings.HasPrefix(found[0].Message, c.want) {
			t.Errorf("%s\n got %s\nwant %s", c.text, found[0].Message, c.want)
		}
	}
}

func TestAUsedDefinitionIsCheckedThoughItIsNotListed(t *testing.T) {
	program, _ := read(t, `wrong : Int = 'c'; main : Int = wrong;`)
	found, _ := mil.Check(t.Context(), &ir.Program{Defs: []*ir.Def{program.Main}})
	if len(found) != 1 || !strings.Contains(found[0].Message, "the body of `wrong`") {
		t.Errorf("got the errors %v", found)
	}
	if program.Main.Checked != nil {
		t.Error("main is marked as fit to run, though what it uses is not")
	}
}

// An error leaves its definition half checked, with variables still in scope.
func TestAFaultyDefinitionLeavesNothingInScope(t *testing.T) {
	program, _ := read(t, `wrong : {} = {/\A . \(x : Int) -> 1 2}; variable : Int = 1; main : {} = {\(y : Int) -> 1};`)
	wrong := program.Defs[0].Value
	program.Defs[1].Value = &ir.Ref{Var: first[*ir.Lambda](wrong).Param}
	first[*ir.Lambda](program.Main.Value).Param.Type = first[*ir.TypeLambda](wrong).Param
	if found, _ := mil.Check(t.Context(), program); len(found) != 3 {
		t.Errorf("got the errors %v; want one for each definition", found)
	}
}
