package library_test

import (
	"strings"
	"testing"

	"poly/internal/app/session"
	"poly/internal/base/dialect"
)

// The answers are OCaml's.
func TestAFunctionIsIdenticalToItselfAlone(t *testing.T) {
	onBoth(t, session.Options{Dialect: dialect.OCaml}, func(t *testing.T, u user) {
		u.define(t, "let f n = n + 1;;", "let g = f;;", "let like_f n = f n;;", "let get () = f;;", "let say () = print_string \"a\";;",
			"let adder a = let add x = x + a in [add; add];;", "let stored = ref f;;", "module M : sig val h : int -> int end = struct let h = f end;;")
		for term, want := range map[string]string{
			"f == f": "true", "g == f": "true", "M.h == f": "true", "get () == f": "true", "!stored == f": "true", "Fun.id f == f": "true",
			"List.memq f [succ; f]": "true", "List.map == List.map": "true", "print_string == print_string": "true", "List.memq say [say]": "true",
			"let h x = x * 2 in let j = h in List.mem_assq h [(j, 1)]":                  "true",
			"let rec down n = n = 0 || List.memq down [down] && down (n - 1) in down 2": "true",
			"match adder 1 with [a; b] -> a == b | _ -> false":                          "true",
			"f != f": "false", "f == succ": "false", "like_f == f": "false", "List.hd (adder 1) == List.hd (adder 2)": "false",
			"print_string == prerr_string": "false",
		} {
			u.want(t, term+";;", "- : bool = "+want)
		}
	})
}

func TestSavedMILKeepsTheIdentityOfFunctions(t *testing.T) {
	files := session.Memory{"f.ml": "let f x = x + 1 let () = let g y = y * 2 in Printf.printf \"%b %b %b\" (f == f) (List.memq g [f; g]) (f == g)"}
	for _, optimised := range []bool{false, true} {
		u := newUser(session.Options{Dialect: dialect.OCaml, Files: files})
		u.ShowMIL(t.Context(), "f.ml", optimised)
		files["f.mil"] = u.screen.String()
		u.screen.Reset()
		if u.RunPath(t.Context(), "f.mil"); u.screen.String() != "true true false" {
			t.Errorf("%s\nshows:\n%s", files["f.mil"], u.screen.String())
		}
	}
}

func TestIntegersThatOCamlWouldWrapGetOneWarning(t *testing.T) {
	for _, interpreter := range []session.Interpreter{session.Machine, session.Monadic} {
		options := session.Options{Dialect: dialect.OCaml, Interpreter: interpreter}
		for _, term := range []string{
			"max_int + 1", "min_int - 1", "succ max_int", "4611686018427387903 + 1", "2147483648 * 2147483648", "max_int * max_int", "- min_int", "abs min_int",
			"min_int / -1", "1 lsl 62", "1 lsl 100", "8 lsr 64", "int_of_float 5e18", `int_of_string "4611686018427387904"`,
			"List.fold_left (+) 0 [max_int; 1; -1]", "let rec fact n = if n = 0 then 1 else n * fact (n - 1) in fact 21",
		} {
			got := newUser(options).ask(t, "ignore (string_of_int ("+term+")); "+term+";;")
			if first, _, _ := strings.Cut(got, "\n"); !strings.Contains(first, "OCaml") || strings.Count(got, "warning:") != 1 {
				t.Errorf("%s: %s shows:\n%s", interpreter, term, got)
			}
		}
		u := newUser(options)
		for term, want := range map[string]string{
			"max_int - 1 + 1": "4611686018427387903", "min_int + 1 - 1": "-4611686018427387904", "-2147483648 * 2147483648": "-4611686018427387904",
			"(-1) lsr 1": "4611686018427387903", "min_int lsr 62": "1", "(-5) lsr 0": "-5", "(-1) lsl 62": "-4611686018427387904", "lnot min_int": "4611686018427387903",
			"let n = ref 0 in for _ = max_int - 1 to max_int do incr n done; !n":    "2",
			`String.length (Format.asprintf "%aa@ b" Format.pp_set_margin max_int)`: "3",
		} {
			u.want(t, term+";;", "- : int = "+want)
		}
		newUser(session.Options{Interpreter: interpreter}).want(t, "max_int + 1", "4611686018427387904 : Int")
	}
}

func TestSolutionsThatShareAMutableValueGetAWarning(t *testing.T) {
	onBoth(t, session.Options{}, func(t *testing.T, u user) {
		u.define(t, "type box = {mutable n : int}")
		for term, warnings := range map[string]int{
			`solutions (\() -> let a = Array.make 1 0 in a.(0) <- amb [1, 2]; a)`:              1,
			`solutions (\() -> let r = ref 0 in Some [(amb [1, 2, 3], r)])`:                    1,
			`map (\n -> solutions (\() -> let b = {n} in b.n <- amb [1, 2]; b)) [1, 2]`:        1,
			`solutions (\() -> let r = ref (amb [1, 2]) in (r, r))`:                            0,
			`solutions (\() -> let r = ref 0 in r := amb [1, 2]; !r)`:                          0,
			`let l = lazy (1 + 1) and none = [||] in solutions (\() -> (amb [1, 2], l, none))`: 0,
		} {
			if got := u.ask(t, term); strings.Count(got, "warning: solutions 1 and 2 share") != warnings || strings.Contains(got, "error") {
				t.Errorf("%s shows:\n%s", term, got)
			}
		}
	})
}

func TestAFailureAtExitOverridesTheStatus(t *testing.T) {
	onBoth(t, session.Options{}, func(t *testing.T, u user) {
		u.Submit(t.Context(), `at_exit (\() -> print_string "still runs"); at_exit (\() -> failwith "late"); exit 0`)
		if _, exited := u.Finish(t.Context()); exited || !strings.HasPrefix(u.screen.String(), "still runs") || !strings.Contains(u.screen.String(), "error") {
			t.Errorf("exited is %v, and it shows:\n%s", exited, u.screen.String())
		}
	})
}
