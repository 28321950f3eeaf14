package lower_test

import "testing"

// printsInOCaml checks programs against what OCaml 4.13 prints for them.
func printsInOCaml(t *testing.T, cases [][2]string) {
	t.Helper()
	for _, c := range cases {
		shows(t, true, c[0], c[1])
	}
}

func TestTimeOfEvaluation(t *testing.T) {
	const counter = `type c = {mutable n : int; id : int};; let c = {n = 1; id = 0};; `
	const operators = `let ( let* ) x f = f x and ( and* ) a b = print_string "&"; (a, b);; let p = print_string;; `
	printsInOCaml(t, [][2]string{
		{counter + `let add {n} y = n + y;; let f = add c;; c.n <- 100; print_int (f 0)`, `1`},
		{counter + `let add (_, {n = m}) y = m + y;; let f = add (0, c);; c.n <- 100; print_int (f 0)`, `1`},
		{counter + `let rec add {n} y = if y = 0 then n else add c (y - 1);; let f = add c;; c.n <- 7; print_int (f 0); print_int (f 1)`, `17`},
		{counter + `module M = struct end;; let add {n} y = let module N = M in n + y;; let f = add c;; c.n <- 100; print_int (f 0)`, `1`},
		{`let get {contents} () = contents;; let r = ref 1;; let f = get r;; r := 2; print_int (f ())`, `1`},
		{counter + `let f ?(d = c.n) {n} y = d + n + y;; let g = f c in c.n <- 100; print_int (g 0)`, `2`},
		{counter + `let f ?o:({n} = c) () y = n + y;; let g = f () in c.n <- 5; print_int (g 0)`, `5`},

		{operators + `let* () = p "1" and* () = p "2" and* () = p "3" in p "!"`, `12&3&!`},
		{operators + `ignore (( and* ) (p "1") (p "2"))`, `21&`},

		{`let p = print_string;; let rec a = (p "a"; [1]) and b = (p "b"; [succ 1]) and c = (p "c"; 2) and d = (p "d"; (1, Some 2))`, `acdb`},
		{`let p = print_string;; let rec a = (p "a"; lazy (succ 1)) and b = (p "b"; let x = [succ 1] in x) and c = (p "c"; Failure "") and d = (p "d"; lazy 1)`, `dabc`},
	})
}

func TestSignatures(t *testing.T) {
	const functor = `module F (X : sig end) = struct type t = K | R of {n : int} end;;
		module type S = sig module E : sig end val v : F(E).t list end;;
		module A : S = struct module E = struct end module Y = F (E) let v = [Y.K; Y.R {n = 2}] end;; `
	const sets = `module type S = sig module E : sig type t val compare : t -> t -> int val one : t end val v : Set.Make(E).t end;;
		module A : S = struct module E = struct include Int let one = 1 end module Y = Set.Make (E) let v = Y.of_list [2; 3] end;; `
	const model = `module Model = struct type t = A module F (X : sig val x : t end) = struct let v = [A; X.x] end end;; `
	printsInOCaml(t, [][2]string{
		{`module Q : module type of Queue = Queue;; print_int (Queue.length (Q.create ()))`, `0`},
		{`module A = struct type u = K end;; module B = A;; module C : module type of B = A;; print_string (match (C.K : A.u) with K -> "k")`, `k`},
		{model + `module Answer : module type of Model = struct type t = A module F (X : sig val x : t end) = struct let v = [X.x] end end;;
			module R = Answer.F (struct let x = Answer.A end);; print_int (List.length (Answer.A :: R.v))`, `2`},
		{`module M : sig exception Empty type t val e : t val f : unit -> int end =
			struct exception Empty let f () = raise Empty type t = Empty | One let e = Empty end;; print_int (try M.f () with M.Empty -> 4)`, `4`},
		{`module type S = sig val f : int end;; module M : sig include S val f : int -> int end = struct let f n = n end;; print_int (M.f 3)`, `3`},
		{`module type S = sig val f : int -> int end;; let module M : sig val f : bool include S end = struct let f n = n end in print_int (M.f 3)`, `3`},
		{functor + `module B : S = A;; module Z = F (B.E);; List.iter (function Z.K -> print_string "k" | Z.R r -> print_int r.n) (Z.K :: B.v)`, `kk2`},
		{sets + `module B : S = A;; module Z = Set.Make (B.E);; print_int (Z.cardinal (Z.add B.E.one B.v))`, `3`},
	})
}
