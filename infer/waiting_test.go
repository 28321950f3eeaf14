package infer_test

import "testing"

// The declarations that the tests of waiting constraints share. Each name has two
// meanings, and the tests want the older.
const shared = `type token = Num of int | Eof;; type expr = Num of int | Neg of expr;;
type old = {x : int; y : int};; type young = {x : bool; y : int};; type 'a box = {item : 'a};;
module M = struct type t = A | B type r = {mutable n : int} let r = {n = 1} end;; type other = {n : bool};;
let point : old = {x = 1; y = 2};; let value (t : token) = 0;;
let bump ?(step = 1) n = n + step;; let sub ~x ~y = x - y;;
`

func withShared(rows ...string) []string {
	for i := 0; i < len(rows); i += 2 {
		rows[i] = shared + rows[i]
	}
	return rows
}

func TestAKnownTypeChoosesTheMeaning(t *testing.T) {
	wantTypes(t, ocaml, withShared(
		"let x (rest : token list) : token list = Num 1 :: rest", "token list -> token list",
		"let x = Num 3 |> value", "int",
		"let x : token option box = {item = Some (Num 3)}", "token option box",
		"let x : M.t list = let open List in [A; B]", "M.t list",
		"let x = (fst (point, 1)).x", "int",
		"let x = M.r.n", "int",
		"let x = M.r.n <- 2", "unit",
		"let x (p : old) = Some {p with y = 1}", "old -> old option",
		"let x = let {x; _} = point in x", "int",
		"let x : token -> int = function Num n -> n | _ -> 0", "token -> int",
		"let x : old -> int = fun r -> let get () = r.x in get ()", "old -> int",
		`let x = "%d" |> Printf.sprintf`, "int -> string",
		`let x = Printf.sprintf (if true then "%d" else "(%d)")`, "int -> string",
		"let x = !(ref bump) 1", "int",
		"let x = Fun.id sub ~y:1 ~x:2", "int",
		"let x = (List.hd [sub]) ~y:1", "x:int -> int",
		"let x : (int -> int) list = [bump; bump]", "(int -> int) list",
		"let x : (?step:int -> int -> int) -> int list = fun f -> let l = List.map f [1] in l", "(?step:int -> int -> int) -> int list",
		"let x = (fun (type a) (u : a) -> Num 3 : unit -> token)", "unit -> token",
	)...)
}

func TestWithNoKnownTypeTheDefaultIsTaken(t *testing.T) {
	wantTypes(t, ocaml, withShared(
		"let x = Num 3", "expr",
		"let x r = r.x", "young -> bool",
		"let x = function Num n -> n | _ -> 0", "expr -> int",
		`let x = (Printf.sprintf "a", "%d")`, "string * string",
		"let x f = f ~y:1 ~x:2", "(y:int -> x:int -> 'a) -> 'a",
		"let x = Fun.id bump", "?step:int -> int -> int",
		// A let takes the default before it generalises, so the use comes too late.
		"let x = let get r = r.y in (get, 1)", "(young -> int) * int",
		// The function is inferred before its argument, so bump loses its option.
		"let x = (fun f -> (f, f 1)) bump", "(int -> int) * int",
	)...)
}

func TestAWaitingConstraintKeepsItsVariables(t *testing.T) {
	// If the let generalised the type of r.x, n could be used at two types.
	wantErrors(t, ocaml, withShared(
		"let x r = let n = r.x in (n + 1, not n, (r : old))", "Cannot unify",
		"let x (type a) (u : a) = Num u", "Cannot unify",
		"let x k = let f : 'a. 'a -> unit = fun u -> k ~l:u in f", "would escape",
		"let x = let module L = struct type t = Q end in Q", "Not in scope",
		"let x = let module L = struct type t = Q end in let open L in Q", "exists only inside",
		"let x = match (Eof : token) with Num -> 0 | _ -> 1", "takes 1 argument",
	)...)
	// The effect of a field that is chosen late still reaches the function.
	wantTypes(t, poly, "type a = {mutable v : Int};; type b = {v : Int};; let x r = let get () = r.v in (get (), (r : a))", "a -> <State> (Int, a)",
		"type a = Yes | No;; type b = Yes;; let x t = let get () = (match t with Yes -> 1) in (get (), (t : a))", "a -> <Error> (Int, a)")
}
