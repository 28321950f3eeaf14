package infer_test

import (
	"os/exec"
	"strings"
	"testing"

	"poly/internal/base/text/diag"
)

// differences pairs a program with a part of the warning that it gets, or with ""
// if OCaml accepts it. The test asks OCaml too, if that is installed.
var differences = []string{
	// Weak variables.
	"let count = List.fold_left (fun n _ -> n + 1) 0;; count [1];; count [2];;", "",
	"let count = List.fold_left (fun n _ -> n + 1) 0;; count [1];; count ['a'];;", "`count` has the type '_weak1 list -> int",
	"let f = Fun.id Fun.id;; let g x = f x;; g 1;; g 'a';;", "`g` has the type '_weak1 -> '_weak1",
	"let g x y = let f = Fun.id Fun.id in (f x, f y);; g 1 2;; g 'a' 'b';;", "",
	"let g x y = let f = Fun.id Fun.id in (f x, f y);; g 1 'a';;", "`g` has the type 'a -> 'a -> 'a * 'a",
	"let f = Fun.id Fun.id in (f 1, f 'a');;", "`f` is not polymorphic",
	"let l = List.rev [];; (1 :: l, 'a' :: l);;", "",
	"let r = ref [];; let f = Fun.id Fun.id;; r := [f 1];; f 2;;", "",
	"module M : sig val f : int -> int end = struct let f = Fun.id Fun.id end;;", "",
	"module M : sig val f : 'a -> 'a end = struct let f = Fun.id Fun.id end;;", "less general than its signature",
	"let f : 'a. 'a -> 'a = Fun.id Fun.id;;", "keeps weak",
	"type t = A;; let r = ref None;; r := Some A;;", "",
	"let r = ref None;; type t = A;; r := Some A;;", "the later type `t`",

	// Constructors.
	"List.map Some [1];;", "`Some` is not a function",
	"type t = Two of int * int;; let make p = Two p;;", "`Two` takes 2 arguments",
	"type t = Two of int * int;; let parts (Two p) = p;;", "`Two` takes 2 arguments",
	"type t = Two of int * int;; let f (Two _) = Two (1, 2);;", "",
	"type t = One of (int * int);; let f (One p) = One p;;", "",
	"type t = A of {x : int};; let inside (A r) = r;;", "an inline record",
	"type t = A of {mutable x : int; y : int};; let f (A r) = r.x <- r.y; [A r; A {r with x = 1}];;", "",

	// Declarations.
	"type t = A;; type t = B;; module M = struct let x = 1 let x = 2 end;;", "",
	"module M = struct type t = A type t = B end;;", "the type `t` is declared twice",
	"module type S = sig exception E exception E end;;", "the exception `E` is declared twice",
	"type +'a t = A of 'a list and -'a u = B of ('a -> int);;", "",
	"type +'a t = A of 'a ref;;", "variance",
	"module M : sig type +'a t end = struct type 'a t = 'a -> int end;;", "variance",

	// Types that come too late.
	shared + "let f (r : old) = r.x + 1;;", "",
	shared + "let f r = r.x + (r : old).y;;", "settles `r.x`",
	shared + "let f k = [Eof; k; Num 1];;", "",
	shared + "let f k = [Num 1; Eof];;", "settles `Num`",
	shared + "let f = function Eof -> 0 | Num n -> n;;", "",
	shared + "let f = function Num n -> n | Eof -> 0;;", "settles `Num n`",
	shared + "let v = Num 3 |> value;;", "",
	shared + "let v : token = Fun.id (Num 3);;", "settles `Num`",
	shared + "let {x; _} : old = point;;", "",
	shared + "let f () = let Some {x; _} = Some point in x + 1;;", "",
	shared + "let rec f () = g () = Num 1 and g () : token = Eof;;", "",
	shared + "let l = List.map bump [1];;", "",
	shared + "let l = List.map (let a = 1 in bump) [1];;", "optional parameters",
	shared + "let f g = (g ~y:1 ~x:2, [g; sub]);;", "settles `g ~y:1 ~x:2`",
	`let s = Printf.sprintf (if true then "%d" else "(%d)") 1;;`, "",
	`let s = (fun f -> Printf.sprintf f 1) "%d";;`, "",
	`let s = Printf.sprintf (Fun.id "%d") 1;;`, "settles `\"%d\"`",
}

func TestWarningsOfWhatOCamlRefuses(t *testing.T) {
	for i := 0; i < len(differences); i += 2 {
		program, want := differences[i], differences[i+1]
		_, found := newScope(t, ocaml).check(program)
		var got []string
		for _, d := range found {
			if strings.Contains(d.Message, "OCaml") {
				got = append(got, d.Message)
			}
		}
		if diag.Failed(found) || len(got) != min(len(want), 1) || want != "" && !strings.Contains(got[0], want) {
			t.Errorf("%s\n got: %q\nwant: %s", strings.TrimPrefix(program, shared), append(got, describe(found)...), want)
		}
	}
}

func TestOCamlRefusesJustThose(t *testing.T) {
	if _, err := exec.LookPath("ocaml"); err != nil {
		t.Skip("it needs ocaml")
	}
	for i := 0; i < len(differences); i += 2 {
		toplevel := exec.Command("ocaml", "-stdin")
		toplevel.Stdin = strings.NewReader(differences[i])
		if out, err := toplevel.CombinedOutput(); (err != nil) != (differences[i+1] != "") {
			t.Errorf("%s\nOCaml says: %s", strings.TrimPrefix(differences[i], shared), out)
		}
	}
}

// Each type is the one that OCaml 4.13 prints.
func TestTheValueRestriction(t *testing.T) {
	const declared = `type 'a sink = Sink of ('a -> unit);; type 'a tree = Leaf | Node of 'a forest and 'a forest = {trees : 'a tree list; top : 'a};;
type 'a odd = Odd of 'a even and 'a even = Zero | Even of 'a odd * 'a ref;;
module S : sig type 'a t val make : unit -> 'a t end = struct type 'a t = 'a list let make () = [] end;;
module C : sig type +'a t val make : unit -> 'a t end = struct type 'a t = 'a list let make () = [] end;;
module Liar : sig type +'a t val make : unit -> 'a t end = struct type 'a t = 'a list ref let make () = ref [] end;;`
	for _, row := range [][2]string{
		{"List.map fst", "('_weak1 * '_weak2) list -> '_weak1 list"},
		{"!(ref [])", "'a list"},
		{"Fun.id (fun () -> [])", "unit -> 'a list"},
		{"Fun.id (Sink ignore)", "'_weak1 sink"},
		{"Fun.id Leaf", "'a tree"},
		{"Fun.id (Odd Zero)", "'_weak1 odd"},
		{"S.make ()", "'_weak1 S.t"},
		{"C.make ()", "'a C.t"},
		{"Liar.make ()", "'_weak1 Liar.t"}, // OCaml refuses Liar itself
		{"lazy (List.rev [])", "'a list lazy_t"},
		{"lazy (let z = 1 in fun x -> x)", "('a -> 'a) lazy_t"},
		{"print_newline (); fun x -> x", "'a -> 'a"},
		{"if 1 < 2 then fun x -> x else raise Exit", "'a -> 'a"},
		{"if true then fun x -> x else Fun.id Fun.id", "'_weak1 -> '_weak1"},
		{"(fun ~l ~f -> List.map f l) ~f:(fun x -> x)", "l:'a list -> 'a list"},
		{"let z = ref 1 in fun x -> x", "'_weak1 -> '_weak1"},
		{"try fun x -> x with _ -> fun x -> x", "'_weak1 -> '_weak1"},
	} {
		s := newScope(t, ocaml)
		s.options.ValueRestriction = true
		s.check(declared + "let x = " + row[0])
		s.want("x", row[1])
	}
}
