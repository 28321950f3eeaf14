package lower_test

import (
	"fmt"
	"testing"
)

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

func TestLocalExceptionsAtLocalTypes(t *testing.T) {
	const universal = `let make (type a) () = let exception E of a in (fun x -> E x), (function E x -> Some x | _ -> None);; `
	printsInOCaml(t, [][2]string{
		{`let first (type a) (p : a -> bool) l = let exception Found of a in try List.iter (fun x -> if p x then raise (Found x)) l; None with Found x -> Some x;;
			print_int (Option.get (first (fun n -> n > 1) [1; 2; 3])); print_string (Option.get (first (fun s -> s = "b") ["b"]))`, `2b`},
		{universal + `let (int, of_int), (text, of_text) = make (), make ();; let a, b = int 1, int 2;;
			List.iter (fun e -> print_int (Option.value (of_int e) ~default:0); print_string (Option.value (of_text e) ~default:"-")) [b; text "t"; a]`, `2-0t1-`},
		{`let f (type a) (x : a) y = let exception E of int * a in match E (1, x), E (2, y) with E (1, p), E (_, q) -> [p; q] | _ -> [];; List.iter print_int (f 3 4)`, `34`},
		{`let f (type a) (x : a) = let exception E of {v : a; n : int} in try raise (E {v = x; n = 1}) with E {v} -> v;; print_string (f "r")`, `r`},
		{`let f : type a. a -> a = fun x -> let module M : sig exception E of a list end = struct exception E of a list end in
			try raise (M.E [x]) with M.E [] -> x | M.E (y :: _) -> y;; print_int (f 5)`, `5`},
	})
}

// The results are worked out from the manual.
func TestLocalOperations(t *testing.T) {
	const instance = `let instance () = let module M = struct effect op : 'a . 'a => 'a list end in
		((\() -> M.op 1), (\n g -> handle g () with { M.op x k -> k (List.init n (\_ -> x)) }));; `
	for _, c := range [][2]string{
		{`let rec f n g = let module M = struct effect op : unit => int end in
			if n = 0 then (handle g () with { M.op u k -> k 0 }) else (handle f 0 (\() -> M.op ()) with { M.op u k -> k n });; f 1 (\() -> 9)`, `1 : Int`},
		{instance + `let (a, with_a) = instance () in let (b, with_b) = instance () in with_a 1 (\() -> with_b 2 (\() -> (a (), b ())))`, `([1], [1, 1]) : (List Int, List Int)`},
		{instance + `let (a, _) = instance () in let (_, with_b) = instance () in with_b 2 a`, `error: no handler`},
		{`let module M : sig type t effect get : unit => t val one : t end = struct type t = int effect get : unit => t let one = 1 end in
			handle (M.get (); 2) with { M.get u k -> k M.one + k M.one }`, `4 : Int`},
	} {
		shows(t, false, c[0], c[1])
	}
}

// A record this wide is taken apart by patterns that name only some of its fields.
func TestWideRecords(t *testing.T) {
	var fields, values string
	for i := range 40 {
		fields, values = fields+fmt.Sprintf("f%d : int; ", i), values+fmt.Sprintf("f%d = %[1]d; ", i)
	}
	wide := "type 'a r = {" + fields + "mutable m : int; any : 'a};; let make any = {" + values + "m = 40; any};; let v = make 'c';; let p = print_int;; "
	printsInOCaml(t, [][2]string{
		{wide + `let get r = r.any;; p v.f7; p (make ()).f0; p (get (make 5)); print_char (get v)`, `705c`},
		{wide + `let f r = r.m <- r.m + r.f2; r.m + r.f39;; p (f v); p {v with f3 = 1}.m`, `8142`},
		{wide + `let f {f9; f11; m} = f9 + f11 + m;; let g {f4 = _} = 1;; p (f v); p (g v)`, `601`},
		{wide + `let f = function {f5 = 0} -> 0 | {f30 = 30; any = Some n} -> n | {f1} as r -> f1 + r.f2;; p (f (make (Some 8))); p (f (make None))`, `83`},
	})
}

func TestManyOperations(t *testing.T) {
	var effects, calls, clauses string
	for i := range 40 {
		effects, calls = effects+fmt.Sprintf("effect op%d : unit => int;; ", i), calls+fmt.Sprintf("op%d () + ", i)
		clauses += fmt.Sprintf(" | op%d u k -> k %[1]d", i)
	}
	shows(t, false, effects+"let f () = "+calls+"0;; let g () = "+calls+"f ();; handle g () with { return n -> n"+clauses+" }", "1560 : Int")
	shows(t, false, effects+"let f k = "+calls+"k () + (print 1; 0);; handle f op7 with { return n -> n"+clauses+" }", "1 787 : Int")
}
