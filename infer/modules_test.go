package infer_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"poly/infer"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
)

func TestStructures(t *testing.T) {
	const m = `module M = struct type t = A | B type r = {f : int} exception E of t let v = A let (+) = (^) module N = struct let w = 1. end end `
	wantTypes(t, ocaml,
		m+`let x = (M.v, M.B, M.N.w)`, "M.t * M.t * float",
		m+`let x r = (r.M.f, {M.f = 1})`, "M.r -> int * M.r",
		m+`let x = M.("a" + "b")`, "string",
		m+`let x v = let open M in v`, "'a -> M.t",
		m+`let x = M.(fun v -> v)`, "'a -> 'a",
		m+`let x = function M.(E A) -> 1 | _ -> 2`, "exn -> int",
		m+`module O = struct include M let u = [v] end let x = O.v :: O.u`, "O.t list",
		m+`module O = M.N open O let x = w`, "float",
		m+`open M let x = Stdlib.(1 + 2)`, "int",
		`let x () = let module S = Set.Make (Int) in S.empty`, "unit -> S.t",
		`let x y = let module L = struct let id (z : 'a) = z end in (L.id y, L.id 1)`, "'a -> 'a * int",
	)
	wantErrors(t, ocaml,
		m+`let x = v`, "v: Not in scope",
		m+`module O = struct open M end let x = O.v`, "Not in scope: `O.v`",
		m+`let x = M.O.w`, "Not in scope: module `M.O`",
		`let lenght = 1 let x = List.lenght []`, "did you mean `List.length`?",
		`module M = struct let a = 1 + "" let b = a end let x = M.a let y = M.b`, "Cannot unify",
		`open Missing let x = something`, "Not in scope: module `Missing`",
		`let x () = let module L = struct type t = A end in [L.A]`, "`L.t` exists only inside this `let`",
		`let x = length []`, "Not in scope: `length`",
	)
	wantTypes(t, poly,
		`let List.mine = "";; let x = (List.mine, List.length [])`, "(String, Int)",
		`let M.v = "";; module M = struct let v = 1 end;; let x = M.v`, "Int",
		`type s = {top : Bool};; let Stack = {top = True};; let x = Stack.top`, "Bool",
		`type V = Array (Array Int);; let x (v : V) = v`, "Array (Array Int) -> Array (Array Int)",
		`type V = Array Int;; let x = Array 1`, "V",
	)
}

func TestSignatures(t *testing.T) {
	const s = `module type S = sig type t type u = U of t val v : t val id : 'a -> 'a end
		module M = struct type t = int type u = U of t let v = 1 let id y = y let hidden = 2 end `
	wantTypes(t, ocaml,
		s+`module N : S = M let x = N.U (N.id N.v)`, "N.u",
		s+`module N : S with type t = int = M let x = N.v + 1`, "int",
		s+`module N : S with type t := int = M let x = N.v`, "int",
		s+`module N : sig include S val hidden : int end = M let x = N.hidden`, "int",
		s+`module N : module type of M = M let x = N.U N.hidden`, "N.u",
		s+`module O : sig module I : S end with module I = M = struct module I = M end let x = O.I.hidden + O.I.v`, "int",
		s+`module O : sig module I : S end with type I.t = int = struct module I = M end let x = O.I.v + 1`, "int",
		s+`module type W = sig include S val hidden : t end module N : W with type t := int = M let x = N.hidden`, "int",
		s+`module N : module type of struct include M end = M let x = [M.U 1; N.U 2]`, "M.u list",
		s+`type w = M.u = U of int let x = [U 1; M.U 2]`, "M.u list",
		`module P : sig type t = private int val v : t end = struct type t = int let v = 1 end let x = (P.v :> int)`, "int",
		`module R : sig val r : int list ref end = struct let r = ref [] end let x = R.r`, "int list ref",
	)
	wantErrors(t, ocaml,
		s+`module N : S = M let x = N.v + 1`, "N.t with int",
		s+`module N : S = M let x = N.hidden`, "Not in scope",
		s+`module N : S = M module O : S = M let x = [N.v; O.v]`, "O.t",
		s+`module N : S = M let x : M.u = N.U N.v`, "N.u",
		s+`module N : S with type t = bool = M`, "`t` is declared as `type t = int`, but the signature says `type t = bool`",
		s+`module N : S with type w = int = M`, "w: this signature has no type `w`",
		s+`module N : S with type t := int = M let x : N.t = 1`, "Not in scope: type `N.t`",
		s+`module N : S = struct include M let id y = y + 1 end`, "id: `id` has type int -> int, but the signature says 'a -> 'a",
		s+`module N : sig type u = U of bool end = M`, "`U` has different arguments",
		s+`module N : sig type 'a t end = M`, "different numbers of arguments",
		s+`module N : sig val w : int end = M`, "the value `w` is missing",
		s+`module N : sig type u = private U of int end = M let x = N.U 1`, "is private",
		`module N : sig exception E of int end = struct exception E end`, "`E` is declared as",
		`module N : sig type r = {mutable f : int} end = struct type r = {f : int} end`, "mutable in only one",
		`module N : sig val r : 'a list ref end = struct let r = ref [] end`, "not generalised",
		`module N : sig module type S = sig end end = struct module type S = sig type t end end`, "not the one that is specified",
	)
}

func TestEffectsShowThroughModules(t *testing.T) {
	const cell = `module C : sig type 'a t val make : unit -> 'a t val set : 'a t -> 'a -> unit end =
		struct type 'a t = 'a list ref let make () = ref [] let set c v = c := [v] end;; `
	wantTypes(t, poly,
		cell+`let x = C.set`, "forall a. C.t a -> a -> <State> Unit",
		cell+`let x = C.make ()`, "C.t _a",
		`module F (X : sig val f : unit -> unit end) = struct let g () = X.f () end;;
		 module A = F (struct let f () = print 1 end);; module B = F (struct let f () = () end);; let x = (A.g, B.g)`,
		"(Unit -> <IO> Unit, Unit -> Unit)",
		`module M : sig type t effect get : unit => t val one : t end = struct type t = int effect get : unit => t let one = 1 end;;
		 let x () = handle M.get () with { M.get u k -> k M.one }`, "Unit -> M.t",
	)
	wantErrors(t, poly, cell+`effect e : 'a . unit => 'a C.t`, "signature restriction")
}

func TestFunctors(t *testing.T) {
	const f = `module type T = sig type t val v : t end
		module F (X : T) : sig type t val wrap : X.t -> t end = struct type t = W of X.t let wrap v = W v end
		module I = struct type t = int let v = 1 end `
	wantTypes(t, ocaml,
		f+`module A = F (I) let x = A.wrap`, "I.t -> A.t",
		f+`module A = F (I) module J = I module B = F (J) let x = [A.wrap 1; B.wrap 2]`, "A.t list",
		f+`module A = F (I) let x : F(I).t = A.wrap 1`, "A.t",
		f+`module G (X : T) = F (X) module A = G (I) module B = F (I) let x = [A.wrap 1; B.wrap 2]`, "A.t list",
		f+`module M : sig module K : T module A : sig type t = F(K).t val v : t end end =
			struct module K = I module A = struct include F (K) let v = wrap 1 end end let x = [M.A.v]`, "M.A.t list",
		f+`module P (X : T) (Y : T) = struct let p = (X.v, Y.v) end module Q = P (I) module A = Q (I) let x = A.p`, "I.t * I.t",
		f+`module H (G : functor (X : T) -> sig type t val wrap : X.t -> t end) = G (I) module A = H (F) let x = A.wrap 1`, "A.t",
		f+`module M : sig type s module G (X : T) : sig val f : X.t -> s end end =
			struct type s = int module G (X : T) = struct let f _ = 1 end end module A = M.G (I) let x = A.f 1`, "M.s",
	)
	wantErrors(t, ocaml,
		f+`module G (X : T) = struct let n = X.v + 1 end`, "X.t with int",
		f+`module G (X : T) = struct let n = X.v + 1 end module A = G (I) let x = A.n`, "X.t with int",
		f+`module A = F (I) module B = F (struct include I end) let x = [A.wrap 1; B.wrap 2]`, "B.t",
		f+`module G () = struct type t = C end module A = G () module B = G () let x = [A.C; B.C]`, "B.t",
		f+`module A = F (struct type t = int end)`, "the value `v` is missing",
		f+`module A = I (I)`, "not a functor",
		f+`let x = F.wrap`, "`F` is a functor",
		f+`module H (G : functor (X : T) -> T) = G (I) module A = H (F)`, "the value `v` is missing",
	)
}

func TestExpansionIsBounded(t *testing.T) {
	functors, signatures := "module F0 (X : sig end) = struct let v = 1 end\n", "module type S0 = sig val v : int end\n"
	for i := range 14 {
		functors += fmt.Sprintf("module F%d (X : sig end) = struct module A = F%d (X) module B = F%[2]d (X) end\n", i+1, i)
	}
	for i := range 16 {
		signatures += fmt.Sprintf("module type S%d = sig module A : S%d module B : S%[2]d end\n", i+1, i)
	}
	for text, want := range map[string]string{functors: "expands to too much code", signatures: "too large"} {
		if errors := newScope(t, ocaml).errors(text); len(errors) != 1 || !strings.Contains(errors[0], want) {
			t.Errorf("the errors are %q, want one with %q", errors, want)
		}
	}
}

// A folder is files by the names of their modules.
type folder map[string]*infer.Unit

func (f folder) Unit(module string, _ source.Span) (*infer.Unit, error) { return f[module], nil }

func (f folder) Use(path string, _ source.Span) (*infer.Unit, error) {
	if f[path] == nil {
		return nil, errors.New("no such file")
	}
	return f[path], nil
}

func (s *scope) withFiles(files map[string]string) *scope {
	all := folder{}
	for name, text := range files {
		unit := &infer.Unit{}
		unit.File, unit.Items = s.parse(strings.ToLower(strings.TrimSuffix(name, ".ml"))+".ml", text)
		all[name] = unit
	}
	s.options.Files = all
	return s
}

func TestOtherFilesRunOnceAndFirst(t *testing.T) {
	s := newScope(t, ocaml).withFiles(map[string]string{"Base": "let b = 1", "Util": "let u = Base.b", "more.ml": "let m = Util.u"})
	items, found := s.check("let first = 0\n#use \"more.ml\";;\nlet x = m + Base.b + Util.u")
	var order []string
	for define := range typed.Defines(items...) {
		order = append(order, define.Group.Bindings()[0].Name)
	}
	if want := []string{"first", "b", "u", "m", "x"}; found != nil || !slices.Equal(order, want) {
		t.Errorf("the order is %v with %q, want %v", order, describe(found), want)
	}
}

func TestOtherFilesSeeNothingOfTheirUsers(t *testing.T) {
	for text, want := range map[string]string{
		"let secret = 1 let x = Peek.v": "secret: Not in scope",
		"let x = A.v":                   "a.ml -> b.ml -> a.ml",
		`#use "loop.ml";;`:              "loop.ml -> loop.ml",
	} {
		s := newScope(t, ocaml).withFiles(map[string]string{"Peek": "let v = secret", "A": "let v = B.v", "B": "let v = A.v", "loop.ml": `#use "loop.ml";;`})
		if errors := s.errors(text); len(errors) != 1 || !strings.Contains(errors[0], want) {
			t.Errorf("%s: the errors are %q, want one with %q", text, errors, want)
		}
	}
}

func TestAgainstReportsEveryMismatch(t *testing.T) {
	s := newScope(t, ocaml)
	s.define("type t = int let good y = y let bad = 1 module M = struct let v = true end")
	_, items := s.parse("spec.ml", "module type S = sig type t val good : t -> t val bad : string val gone : t module M : sig val v : int end end")
	found, err := infer.Against(t.Context(), s.Env, items[0].(*ast.SignatureDecl).Signature.(*ast.Signature), infer.Options{})
	var got []string
	for _, d := range found {
		got = append(got, d.Message)
	}
	want := []string{
		"`bad` has type int, but the signature says string",
		"the value `gone` is missing, and the signature asks for it",
		"`M.v` has type bool, but the signature says int",
	}
	if err != nil || !slices.Equal(got, want) {
		t.Errorf("the mismatches are %q (%v), want %q", got, err, want)
	}
}

// OCaml 4.13 refuses each of these.
func TestWhatSignaturesForbid(t *testing.T) {
	const private = `module P : sig type t = private Pos of {mutable n : int} val one : t end =
		struct type t = Pos of {mutable n : int} let one = Pos {n = 1} end `
	wantErrors(t, ocaml,
		private+`let x = match P.one with P.Pos r -> r.n <- 2`, "is private",
		private+`module Q : module type of P = P let x = match Q.one with Q.Pos r -> r.n <- 2`, "is private",
		`type p = {x : int} let f (r : p) = r.Nowhere.x`, "Nowhere",
		`type p = {x : int; y : int} let f = {x = 1; Nowhere.y = 2}`, "Nowhere",
		`module M = struct end type p = {x : int} let f ({M.x = n} : p) = n`, "x",
		`module M : sig exception Empty end = struct type t = Empty end`, "the signature says `exception Empty`",
		`module type S = sig val f : int end module M : sig include S val f : bool end = struct let f = 1 end`, "the signature says bool",
		`module M : sig val f : bool module N : sig val f : int end end = struct let f = 1 module N = struct let f = 1 end end`, "the signature says bool",
		`module A = struct type u = K end module C : module type of A = A let x = (C.K : A.u)`, "Cannot unify",
		`module F (X : sig end) = struct type t = K end module E0 = struct end
		 module A : sig module E : sig end val v : F(E).t end = struct module E = E0 module Y = F (E) let v = Y.K end
		 let x : F(E0).t = A.v`, "Cannot unify",
	)
}

// If such a pair were polymorphic, it would convert any type to any other.
func TestLocalExceptionsAreNotPolymorphic(t *testing.T) {
	const pair = `let exception E of a in (fun x -> E x), (function E x -> Some x | _ -> None)`
	const misuse = ` let x : string option = take (put 1)`
	wantErrors(t, ocaml,
		`let make (type a) () = `+pair+` let put, take = make ()`+misuse, "Cannot unify",
		`let put, take = fun (type a) -> `+pair+misuse, "Cannot unify",
		`let both : type a. (a -> exn) * (exn -> a option) = `+pair, "asks for every type",
	)
}

// Deep in a chain, an application inside a functor reuses the functor's own result.
func TestChainsOfFunctors(t *testing.T) {
	chain := func(first string) string {
		text := "module type S = sig type t val v : t end module F0 (X : S) = struct " + first + " end "
		for i := range 8 {
			text += fmt.Sprintf("module F%d (X : S) = F%d (X) ", i+1, i)
		}
		return text + "module I = struct type t = int let v = 1 end "
	}
	const two = `module G (X : S) (Y : S) = struct module A = F8 (X) module B = F8 (Y) `
	aliases, variant := chain("type t = X.t list module N = struct let w = X.v end let v = [X.v]"), chain("type t = K let v = K")
	wantTypes(t, ocaml,
		aliases+two+`let p = (X.v :: A.N.w :: A.v, Y.v :: B.v) end module R = G (I) (I) let x = List.hd (fst R.p) + 1`, "int",
		variant+two+`module C = F8 (X) let n = List.length [A.v; C.v] end module R = G (I) (I) let x = R.n`, "int",
	)
	wantErrors(t, ocaml,
		aliases+two+`let p = X.v :: B.v end`, "Cannot unify",
		variant+two+`let p = [A.v; B.v] end`, "Cannot unify",
		chain("module Z = Set.Make (struct type t = X.t let compare = compare end) let v = Z.empty")+two+`let p = [A.v; B.v] end`, "Cannot unify",
	)
}
