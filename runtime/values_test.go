package runtime_test

import (
	"testing"

	"poly/internal/app/session"
	"poly/internal/base/dialect"
)

func TestArrays(t *testing.T) {
	check(t, session.Options{}, []example{
		{"get and set", "let a = Array.make 3 0 in (a.(0) <- 1; a.(2) <- a.(0) + 1; (a, Array.length a))", "([|1, 0, 2|], 3)"},
		{"both ends", "let a = [|1, 2|] in map (\\i -> try show a.(i) with Invalid_argument s -> s) [-1, 1, 2, 1 lsl 64]",
			`["index out of bounds", "2", "index out of bounds", "index out of bounds"]`},
		{"the report", "[|1, 2|].(5) <- 0", "error: the index is 5, and the length is 2"},
		{"after a try", "try [|1|].(-3) with Not_found -> 0", "error: the index is -3, and the length is 1"},
		{"an overlapping blit", "let a = [|1, 2, 3, 4|] in (Array.blit a 0 a 1 2; (a, Array.sub a 2 2))", "([|1, 1, 2, 4|], [|2, 4|])"},
		{"choice undoes them", "let a = [|0, 0, 0|] in solutions (\\() -> (match choose [2, 0, 1, 0] with 0 -> a.(0) <- 1 | 1 -> Array.fill a 1 2 2 " +
			"| _ -> Array.blit [|3|] 0 a 1 1); Array.to_list a)", "[[0, 3, 0], [1, 0, 0], [0, 2, 2], [1, 0, 0]]"},
	})
	const caught = "let a = [|1|] in ((try (a.(0) <- 2; failwith \"\") with _ -> ()); a)"
	check(t, session.Options{}, []example{{"a write stays", caught, "[|2|]"}})
	check(t, inOrder(t, "State Error Cont NonDet"), []example{
		{"a write is undone", caught, "[|1|]"},
		{"by a try that outlives its item", "effect stop : unit => unit\nlet a = [|1|]\nlet later = ref (\\() -> ())\n" +
			"let () = handle (try (stop (); failwith \"\") with _ -> ()) with { stop _ k -> later := k }\nlet () = a.(0) <- 2\nlet () = !later ()\na", "[|1|]"},
	})
}

func TestComparison(t *testing.T) {
	check(t, session.Options{Dialect: dialect.OCaml}, []example{
		{"constructors", "type t = A of int | B | C of int | D;; List.sort compare [C 0; A 2; D; A 1; B];;", "[B; D; A 1; A 2; C 0]"},
		{"arrays", "List.sort compare [[|1; 1|]; [|2|]; [||]; [|1; 0|]];;", "[[||]; [|2|]; [|1; 0|]; [|1; 1|]]"},
		{"strings and pairs", `[compare "ab" "b"; compare "b" "B"; compare (1, "z") (2, "a"); compare (Some 'b') (Some 'a')];;`, "[-1; 1; -1; 1]"},
		{"NaN", "(compare nan nan, compare nan neg_infinity, [nan] = [nan], (let l = [nan] in l = l), (1, nan) < (2, nan));;", "(0, -1, false, false, true)"},
		{"functions", "try (1, succ) = (1, pred) with Invalid_argument s -> s = \"compare: functional value\";;", "true"},
		{"before a function", "(1, succ) = (2, pred);;", "false"},
		{"identity", "let r = ref 1 and s = \"a\" in [r == r; r == ref 1; s == s; s == \"\" ^ s; 5 == 5; [] == []; r != r];;",
			"[true; false; true; false; true; true; false]"},
		{"a cycle", "let rec l = 1 :: l in l == List.tl l;;", "true"},
	})
	check(t, session.Options{}, []example{
		{"cycles end", "let rec a = 1 :: a and b = 1 :: 1 :: b in a = b", "True"},
		{"an alias of a cycle", "let rec xs = 1 :: ys and ys = xs in take 3 ys", "[1, 1, 1]"},
		{"too early", "let rec n = n + 1 in n", "error: is used before it exists"},
	})
}

func TestPrinting(t *testing.T) {
	const types = "type p = {x : int; mutable y : int list} type 'a w = W of 'a * int;;\n" +
		"module M : sig type t val v : t end = struct type t = int let v = 1 end;;\ntype h = H of M.t;;\n"
	check(t, session.Options{Dialect: dialect.OCaml}, []example{
		{"scalars", `(true, 1., -0.5, 1e100, 0.1 +. 0.2, 1. /. 3., 1e-7, '\'', "\t\001\\x", (), succ);;`,
			`(true, 1., -0.5, 1e+100, 0.300000000000000044, 0.333333333333333315, 1e-07, '\'', "\t\001\\x", (), <fun>)`},
		{"structures", types + "([1; 2], [|Some (-1)|], ref (ref 1), {x = -1; y = [2]});;", "([1; 2], [|Some (-1)|], {contents = {contents = 1}}, {x = -1; y = [2]})"},
		{"abstract at any depth", "([M.v], W (ref M.v, 2), H M.v, [|(1, M.v)|]);;", "([<abstr>], W ({contents = <abstr>}, 2), H <abstr>, [|(1, <abstr>)|])"},
		{"lazy", "let a = lazy (succ 1) and b = lazy (succ 2) in ignore (Lazy.force b); (a, Some b, lazy 4);;", "(<lazy>, Some (lazy 3), lazy 4)"},
		{"the library's", `(Queue.create () : int Queue.t), Bytes.make 2 'a';;`, `(<abstr>, Bytes.of_string "aa")`},
		{"an exception", "exception E of int list * bool;; raise (E ([1; 2], true));;", "error: uncaught exception: E ([1; 2], true)"},
	})
	check(t, session.Options{}, []example{
		{"structures", types + "([|[|1.|], [||]|], ref (Some True), {x = 1; y = [2, 3]})", "([|[|1.0|], [||]|], ref (Some True), {x = 1; y = [2, 3]})"},
		{"show hides too", "show (Some M.v)", `"Some <abstr>"`},
		{"a cycle through an array", "type c = C (Array c)\nlet a = [|C [||]|] in (a.(0) <- C a; a)", "[|C …|]"},
	})
}
