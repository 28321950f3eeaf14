package session

import (
	"strings"
	"testing"

	"poly/infer"
	"poly/internal/base/dialect"
	"poly/internal/base/tree/typed"
)

// Each case here tells a phase from a slightly wrong copy of it that the tests
// of that phase once let pass.

// The results are those of OCaml's toplevel.
func TestEdgesOfOCaml(t *testing.T) {
	for input, want := range map[string]string{
		"let f = let x = 1 in let r = ref [] in fun y -> r := [y]; y;;":                                                      "val f : '_weak1 -> '_weak1 = <fun>",
		"module A = struct type t = T end module B : sig module C = A end = struct module C = A end;; let x : A.t = B.C.T;;": "val x : A.t = A.T",
		"let f ?(n = 1) x = n + x;; let keep (g : ?n:int -> int -> int) = g ~n:5 1;; keep f;;":                               "- : int = 6",
		"let f ?(n = 1) x = n + x;; let g = Fun.id f;; g ~n:5 1;;":                                                           "- : int = 6",
		"let f n = let (Some x) = n in x;; try f None with Match_failure _ -> 0;;":                                           "- : int = 0",
		`Hashtbl.hash_param 10 0 [1] = Hashtbl.hash_param 10 0 [2];;`:                                                        "- : bool = true",
		"Option.equal (=) None None;;":                                                                                       "- : bool = true",
	} {
		t.Run(want, func(t *testing.T) { newUser(t, Options{Dialect: dialect.OCaml}).wantSome(input, want+"\n") })
	}
}

func TestEdgesOfPoly(t *testing.T) {
	for input, want := range map[string]string{
		"#!/usr/bin/env poly\n1":                                "1 : Int\n",
		`str_sub "lambda" 0 3`:                                  "\"lam\" : String\n",
		"let Some ~by = 1 + by in Some ~by:2":                   "3 : Int\n",
		"let (f : forall a. a -> a) = \\x -> x in (f 1, f 'c')": "(1, 'c') : (Int, Char)\n",
		"let pick b = match b with True -> 1 | False -> 0":      "pick : Bool -> Int\n",
		"(2 > 1, 1 > 1, 1 > 2)":                                 "(True, False, False) : (Bool, Bool, Bool)\n",
		"let twice (lazy x) = x + x in twice (print 0; 1)":      "0\n2 : Int\n",
	} {
		for _, unoptimised := range []bool{false, true} {
			t.Run(input, func(t *testing.T) { newUser(t, Options{Unoptimised: unoptimised}).want(input, want) })
		}
	}
}

func TestEdgesOfErrors(t *testing.T) {
	for _, c := range []struct{ input, want, unwanted string }{
		{"if True then 1 else 2 else 3", "else", "`;`"},
		{"let (f : forall a. a -> a) = \\x -> x + 1", "error", "cannot be polymorphic"},
		{"module M = struct include Missing end\nlet x = M.y", "`Missing`", "M.y`"},
		// The second call makes a cell, so its result may not be generalised.
		{"let rec cell : forall a b. Int -> a -> b -> (Ref (List a), Ref (List b)) = \\n x y ->\n" +
			"  if n = 0 then (ref [x], failwith \"\") else (failwith \"\", fst (cell 0 y x))\n" +
			"let r = snd (cell 1 () [])", "r : Ref (List (List _a))", "r : forall"},
	} {
		u := newUser(t, Options{})
		u.files["f.ml"] = c.input
		checked := u.CheckPath(t.Context(), "f.ml")
		for _, d := range checked.Definitions {
			u.show(d)
		}
		u.report(checked.Diagnostics...)
		if got := u.screen.String(); !strings.Contains(got, c.want) || strings.Contains(got, c.unwanted) {
			t.Errorf("%s\nshows:\n%s", c.input, got)
		}
	}
}

func TestANameThatTheParserMadeUpIsNoReference(t *testing.T) {
	u := newUser(t, Options{})
	u.Check(t.Context(), u.File("f.ml", "let f = function 0 -> [|1|].(0) | n -> -n\n1"), func(options *infer.Options) {
		options.Refer = func(r typed.Reference) {
			if r.Member != nil && !strings.Contains(r.Use.Source(), r.Member.Name) {
				t.Errorf("`%s` is said to name `%s`", r.Use.Source(), r.Member.Name)
			}
		}
	})
}

func TestEdgesOfMIL(t *testing.T) {
	const monad = "Error Unit ::: IO"
	for program, want := range map[string]string{
		"main : Error Unit Int = div_int 7 2;": "3\n",
		// A computation that catches runs only when it is bound.
		`main : (M) Int = case {catch_error [Unit] [Unit] (lift [IO => M] print_char 'z') (\(e : Unit) -> return [M] unit), 1} of
		   | {never : (M) Unit, n : Int} => return [M] n end;`: "1\n",
	} {
		for _, unoptimised := range []bool{false, true} {
			u := newUser(t, Options{Unoptimised: unoptimised})
			u.files["f.mil"] = strings.ReplaceAll(program, "M", monad)
			u.want(":load f.mil", want)
		}
	}
}
