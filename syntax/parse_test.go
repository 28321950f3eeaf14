package syntax_test

import (
	"slices"
	"strings"
	"testing"

	"poly/internal/base/dialect"
	"poly/internal/base/text/source"
	"poly/syntax"
)

// A table has lines of the form `text ==> shape`, in which ¶ is a line break.
func eachRow(t *testing.T, table string, try func(text string) string) {
	t.Helper()
	for row := range strings.Lines(strings.TrimSpace(table)) {
		text, want, _ := strings.Cut(strings.TrimSpace(row), " ==> ")
		if got := try(strings.ReplaceAll(text, "¶", "\n")); got != want {
			t.Errorf("%s\n got %s\nwant %s", text, got, want)
		}
	}
}

func wantShapes(t *testing.T, ocaml bool, table string) {
	t.Helper()
	eachRow(t, table, func(text string) string {
		return shapes(parse(t, &source.File{Text: text, Dialect: dialect.Of(ocaml)}))
	})
}

func inBoth(t *testing.T, table string) {
	t.Helper()
	t.Run("Poly", func(t *testing.T) { wantShapes(t, false, table) })
	t.Run("OCaml", func(t *testing.T) { wantShapes(t, true, table) })
}

func TestPrecedence(t *testing.T) {
	inBoth(t, `
	a || b && c = d @ e :: f + g * h ** i ==> (a || (b && (c = (d @ (e :: (f + (g * (h ** i))))))))
	a - b - c ^ d ^ e ==> (((a - b) - c) ^ (d ^ e))
	a & b & c = d or e or f ==> ((a & (b & (c = d))) || (e || f))
	- f x ** 2. ==> ((~- (f x)) ** 2f)
	f -1 (-1) (+1) (+. x) ==> (f - (((1 -1) 1) (~+. x)))
	!r.x !s.(0) ==> ((Field (! r) x) ((! s) Array.get 0))
	if a then b; c ==> (Seq (If a b) c)
	if a then r := b, c else d.(0) <- e; f ==> (Seq (If a (r := (Tuple [b c])) (Assign (d Array.get 0) e)) f)
	if a then let x = 1 in b; c ==> (If a (Let {x = 1} (Seq b c)))
	a, p.x <- b, c ==> (Tuple [a (Assign (Field p x) (Tuple [b c]))])
	a.(i).(j)<-s.[0]<-'c' ==> (Assign ((a Array.get i) Array.get j) (Assign (s String.get 0) 'c'))
	f a ## b c ==> ((f (a ## b)) c)
	a.%(i) <- a.%{j} ==> (((.%()<- a) i) ((.%{} a) j))
	1 + match x with _ -> 2 + 3 ==> (1 + (Match x [(Case _ (2 + 3))]))`)
}

func TestLoopsAndArrays(t *testing.T) {
	inBoth(t, `
	for i = f 1 to n - 1 do a; b; done; c ==> (Seq (For i (f 1) (n - 1) (Seq a b)) c)
	for _ = 9 downto 0 do while !go do () done done ==> (For _ 9 0 (While (! go) ()) Down)
	[|[||]; [|-1|]|] ==> (Array [(Array) (Array [-1])])
	function [||] | [|_; 1|] -> 0 ==> (Function [(Case (OrPat [(ArrayPat) (ArrayPat [_ 1])]) 0)])
	begin end ==> ()
	type r = {mutable a : int; b : t} ==> (TypeDecl [(TypeDef r [(FieldDef a int Mutable) (FieldDef b t)])])`)
}

func TestLabels(t *testing.T) {
	inBoth(t, `
	f ~x ~y:p.z ?a ?b:!r ~(c : t) ==> (((((f x:x) y:(Field p z)) ?a:a) ?b:(! r)) c:(Annot c t))
	(f ~x : t) ==> (Annot (f x:x) t)
	fun ~x ~y:(a, b) ~(z : t) -> 0 ==> (Lambda x (Lambda (TuplePat [a b]) (Lambda (AnnotPat z t) 0 z) y) x)
	let f ?x ?(y : t = 1) ?z:(w = 2) () = 0 and g ~a:b = 1 ==> (LetDecl {f = (Lambda x (Lambda (AnnotPat y t) (Lambda w (Lambda () 0) ?z 2) ?y 1) ?x)} {g = (Lambda b 1 a)})
	(f : l:a * b -> ?m : c -> d) ==> (Annot f (ArrowType (TupleType [a b] Starred) (ArrowType c d ?m) l))`)
}

func TestTheRarerForms(t *testing.T) {
	inBoth(t, `
	let* a = x and* b in c ==> ((let* ((and* x) b)) (Lambda (TuplePat [a b]) c))
	let* a : t = x and* b = (y : u) in c ==> ((let* ((and* x) (Annot y u))) (Lambda (TuplePat [(AnnotPat a t) b]) c))
	let ( let+ ) x = x and ( and+ ) = y ==> (LetDecl {let+ = (Lambda x x)} {and+ = y})
	match x with A | exception B | exception C -> 1 ==> (Match x [(Case (ConPat A) 1) (Case (OrPat [(ConPat B) (ConPat C)]) 1 Exception)])
	let exception E of t in lazy e ==> (LetItem (ExceptionDecl (ConDef E [t])) (lazy e))
	function lazy (A x) :: _ | Some -1 -> 0 ==> (Function [(Case (OrPat [(ConPat :: [(LazyPat (ConPat A [x])) _]) (ConPat Some [-1])]) 0)])
	fun x : int list -> x ==> (Lambda x (Annot x (TypeApp [int list])))
	(x : a :> b) ==> (Coerce (Annot x a) b)
	{x : t = 1; M.y} ==> (Record [(FieldValue x (Annot 1 t)) (FieldValue M.y y)])
	let f (type a b) x = x ==> (LetDecl {f = (LocalTypes [a b] (Lambda x x))})
	let f : type a. a = g and h : 'a 'b. 'a = g ==> (LetDecl {f = (Annot g (ForallType [a] a Abstract))} {h = (Annot g (ForallType ['a 'b] 'a))})
	let[@inline] f = 1 [@a "]" [1]] [@@b] [@@@c] ==> (LetDecl {f = 1})
	{|a"\n|} ^ {x||}|x} ==> ("a\"\\n" ^ "|}")
	match s with {|a|} -> 1 ==> (Match s [(Case "a" 1)])
	f 0B11 0O17 0xFf 0x1.8p1 1_0. 1e2 ==> ((((((f 3) 15) 255) 3f) 10f) 100f)
	f '\200' '\o101' '\x41' '\'' '"' ==> (((((f 'È') 'A') 'A') '\'') '"')
	\x y. \z.z ==> (Lambda x (Lambda y (Lambda z z)))
	λx:int. x ==> (Lambda (AnnotPat x int) x)
	effect e : . int => int ==> (EffectDecl e int int)
	effect e : forall a b. a => b ==> (EffectDecl e [a b] a b)
	handle e with {|op x k -> 1 | return y -> y} ==> (Handle e (Case y y) [(Clause op x k 1)])
	#use "a.ml";; #print_depth 9;; 1 ==> (Use a.ml) ;; 1`)
}

func TestTypeDeclarations(t *testing.T) {
	inBoth(t, `
	type t and u = | type v ==> (TypeDecl [(TypeDef t) (TypeDef u [])]) ;; (TypeDecl [(TypeDef v)])
	type nonrec (+'a, -!'b, _) t = private int ==> (TypeDecl [(TypeDef t ['a 'b _] int [+ - ] Private)] Nonrec)
	type !'a t = 'a M.t = A | B of {x : 'a} ==> (TypeDecl [(TypeDef t ['a] [(ConDef A) (ConDef B [(FieldDef x 'a)])] (TypeApp ['a M.t]))])
	type t = [] | (::) of a * t | () ==> (TypeDecl [(TypeDef t [(ConDef []) (ConDef :: [a t] Tupled) (ConDef ())])])
	type t = int F(G(A))(B).M.t ==> (TypeDecl [(TypeDef t (TypeApp [int (TypeName t (Submodule (ModuleApp (ModuleApp F (ModuleApp G A)) B) M))]))])
	exception E = M.F ==> (ExceptionDecl (ConDef E) M.F)`)
}

func TestModules(t *testing.T) {
	inBoth(t, `
	module M : S = struct let x = 1 type t open! N include F (N) () end ==> (ModuleDecl M (Sealed (Structure [(LetDecl {x = 1}) (TypeDecl [(TypeDef t)]) (Open N) (Include (ModuleApp (ModuleApp F N)))]) S))
	module F (X : S) () = functor (_ : T) -> (X : U) ==> (ModuleDecl F (Functor X S (Functor (Functor _ T (Sealed X U)))))
	module type S = sig val x : t val (+) : t module M : T module N = M include T end ==> (SignatureDecl S (Signature [(ValSpec x t) (ValSpec + t) (ModuleSpec M T) (ModuleSpec N M) (IncludeSpec T)]))
	module type S = T with type 'a M.t := u and module N = P.Q -> U ==> (SignatureDecl S (FunctorType _ (With T [(Constraint M.t ['a] u Substitutes) (Constraint N P.Q)]) U))
	module M : sig include module type of L end with type t = u = struct end ==> (ModuleDecl M (Sealed (Structure []) (With (Signature [(IncludeSpec (TypeOf L))]) [(Constraint t u)])))
	let open M in let module N = F (struct let y = 2 end) in x ==> (LetItem (Open M) (LetItem (ModuleDecl N (ModuleApp F (Structure [(LetDecl {y = 2})]))) x))
	(let module F (X : sig type t val v : t end) = X in 1) ==> (LetItem (ModuleDecl F (Functor X (Signature [(TypeDecl [(TypeDef t)]) (ValSpec v t)]) X)) 1)
	M.N.f M.(+) M.C r.M.x ==> (((M.N.f M.+) M.C) (Field r M.x))
	f M.(a; b) M.[c] M.[||] M.{d} ==> ((((f (LetItem (Open M) (Seq a b))) (LetItem (Open M) (List [c]))) (LetItem (Open M) (Array))) (LetItem (Open M) (Record [(FieldValue d d)])))
	function M.(A) | M.B {M.x; _} -> 0 ==> (Function [(Case (OrPat [(OpenPat M (ConPat A)) (ConPat M.B [(RecordPat [(FieldPat M.x x)])])]) 0)])`)
}

func TestASyntaxErrorCostsOneInnerItem(t *testing.T) {
	inBoth(t, `
	module M = struct¶  let a = (1 +¶  let b = 2¶end¶let c = 3 ==> (ModuleDecl M (Structure [(Broken [a]) (LetDecl {b = 2})])) ;; (LetDecl {c = 3})
	module M = struct let a = 1) let b = “ let c = 2 end ==> (ModuleDecl M (Structure [(Broken [a]) (Broken [b]) (LetDecl {c = 2})]))
	module type S = sig¶  val a : int ->¶  val b : t¶end ==> (SignatureDecl S (Signature [(Broken [a]) (ValSpec b t)]))
	module M = struct¶  let a = 1¶  let b = 2¶let c = 3 ==> (Broken [M]) ;; (LetDecl {c = 3})
	module rec A : S = struct end and B : S = struct end let c = 3 ==> (Broken [A B]) ;; (LetDecl {c = 3})
	module M = struct let o = object val x = 1 method m = x end let b = 2 end ==> (ModuleDecl M (Structure [(Broken [o]) (LetDecl {b = 2})]))
	type _ e = I : int e | B : bool e let c = 3 ==> (Broken [e I B]) ;; (LetDecl {c = 3})
	type t = .. type t += A let c = 3 ==> (Broken [t]) ;; (Broken [A]) ;; (LetDecl {c = 3})`)
}

func TestPolysReading(t *testing.T) {
	wantShapes(t, false, `
	let x = 1; x¶f¶ y¶+ 1 ==> (LetDecl {x = 1}) ;; x ;; ((f y) + 1)
	module M = struct¶  let x = f¶    1¶  g x¶end ==> (ModuleDecl M (Structure [(LetDecl {x = (f 1)}) (g x)]))
	[1, 2] @ [|1, 2|] @ [1, 2; 3] ==> ((List [1 2]) @ ((Array [1 2]) @ (List [(Tuple [1 2]) 3])))
	[fun x -> x; y] -- z {- w -} ==> (List [(Lambda x x) y])
	function Node Leaf x -> True ==> (Function [(Case (ConPat Node [(ConPat Leaf) x]) true)])
	type nonrec a = Int ==> (TypeDecl [(TypeDef nonrec [a] [(ConDef Int [])] Int)])
	let S = "a" in S.[0] ==> (Let {S = "a"} (S String.get 0))
	p.x<-1 && b ==> (Assign (Field p x) (1 && b) (((Field p x) < -1) && b))
	1 + p.x<-1 || x<-y ==> (((1 + (Field p x)) < -1) || (x < (~- y)))`)
}

func TestOCamlsReading(t *testing.T) {
	wantShapes(t, true, `
	let x = a; b¶c ==> (LetDecl {x = (Seq a (b c))})
	[1, "a"] ==> (List [(Tuple [1 "a"])])
	[fun x -> x; y] ==> (List [(Lambda x (Seq x y))])
	{a = 1, b = 2} ==> (Record [(FieldValue a (Tuple [1 (b = 2)]))])
	1 -- 2 +- !!r ==> ((1 -- 2) +- (!! r))
	p.x<-1 ==> (Assign (Field p x) 1)
	try handle True with e -> 1 ==> (Try (handle True) [(Case e 1)])
	function Some Some x | (::) (x, _) -> (::) (x, y) ==> (Function [(Case (OrPat [(ConPat Some [(ConPat Some [x])]) (ConPat :: [x _])]) (x :: y))])
	let Some x = y and lazy z = w and f (lazy v) = v ==> (LetDecl {(ConPat Some [x]) = y} {(LazyPat z) = w} {f = (Lambda (LazyPat v) v)})
	type t = Int ==> (TypeDecl [(TypeDef t [(ConDef Int)])])
	(x : name list -> t) ==> (Annot x (ArrowType (TypeApp [name list]) t))
	(*) a *) 1 (* "*)¶" it's '"' {|*)|} x'"'" *) ==> 1
	List . map ?+x ==> (List.map (?+ x))
	"\d\195\169\200" ==> "\\déÈ"
	let ( or ) a b = a in x or y ==> (Let {or = (Lambda a (Lambda b a))} (x or y))`)
}

func TestWordsThatATextBindsAreNames(t *testing.T) {
	wantShapes(t, false, `
	let open x = x;; open A ==> (LetDecl {open = (Lambda x x)}) ;; (open A)
	let f open = open A¶open B ==> (LetDecl {f = (Lambda open (open A))}) ;; (Open B)
	let module A = 1 in module A = 2 ==> (Let {module = (Lambda (ConPat A) 1)} ((module A) = 2))
	let rec f x = while x and while y = y ==> (LetDecl rec {f = (Lambda x (while x))} {while = (Lambda y y)})
	fun (for, or) -> for i = a or b ==> (Lambda (TuplePat [for or]) ((for i) = ((a or) b)))
	handle e with {op for k -> for k} ==> (Handle e [(Clause op for k (for k))])
	{for = p.while x; do = 1} ==> (Record [(FieldValue for ((Field p while) x)) (FieldValue do 1)])
	fun to done -> for i = to to 9 do done := {do = 1}; done := i done ==> (Lambda to (Lambda done (For i to 9 (Seq (done := (Record [(FieldValue do 1)])) (done := i)))))
	let for = 1;; for i = 1 to 2 do () done ==> (LetDecl {for = 1}) ;; (For i 1 2 ())
	let val = 1 module type S = sig val x : t end ==> (LetDecl {val = 1}) ;; (SignatureDecl S (Signature [(ValSpec x t)]))
	type r = {and : t} ==> (TypeDecl [(TypeDef r [(FieldDef and t)])])
	let and = 1 in and+1 ==> (Let {and = 1} (and + 1))`)
}

func TestTouchingOperatorsAreOneOnlyInScope(t *testing.T) {
	wantShapes(t, false, `
	3+-1 + !!r ==> ((3 + -1) + (! (! r)))
	(let (+-) a b = a+-b in 3+-1), 3+-1 ==> (Tuple [(Let {+- = (Lambda a (Lambda b (a + (~- b))))} (3 +- 1)) (3 + -1)])
	let rec f x = x>>-x and (>>-) = g ==> (LetDecl rec {f = (Lambda x (x >>- x))} {>>- = g})
	fun (|-) ( *-* ) (!!) -> a |- b *-* f !!r ==> (Lambda |- (Lambda *-* (Lambda !! (a |- (b *-* (f (!! r)))))))
	a => b +: c ==> (a => (b +: c))
	module M = struct let (+-) = f end;; 1+-2, M.(1+-2) ==> (ModuleDecl M (Structure [(LetDecl {+- = f})])) ;; (Tuple [(1 + -2) (LetItem (Open M) (1 +- 2))])
	open Util;; a >>- b+-1 ==> (Open Util) ;; (a >>- (b + -1))`)
}

func TestDashesInAnOperatorStartACommentUnlessItIsDefined(t *testing.T) {
	wantShapes(t, false, `
	let (<--) = f in a <-- b ==> (Let {<-- = f} (a <-- b))
	let ( |-- ) = f in a|--b -- c ==> (Let {|-- = f} (a |-- b))`)
	if got := shapes(parse(t, &source.File{Text: "let (<--) = f;; 1 +-- one (more)\n 2"})); got != "(LetDecl {<-- = f}) ;; (1 + 2)" {
		t.Errorf("a comment that touches a + gives %s", got)
	}
}

func TestEarlierInputsBindNamesToo(t *testing.T) {
	parser := syntax.NewParser()
	parser.InScope = func(name string) bool { return slices.Contains([]string{"open", "+-", "M.!!", "S", "<--"}, name) }
	eachRow(t, `
	open A ==> (open A)
	1+-2 ==> (1 +- 2)
	1 <-- 2 ==> (1 <-- 2)
	M.(!!r), !!r ==> (Tuple [(LetItem (Open M) (!! r)) (! (! r))])
	S.[0] ==> (S String.get 0)`, func(text string) string {
		items, _ := parser.Parse(t.Context(), &source.File{Text: text}, 0)
		return shapes(items)
	})
}

func TestInterfaces(t *testing.T) {
	const text = `type t = private A of v
and u
exception E of int
external id : 'a -> 'a = "%identity"
val r : '_weak1 list ref
val ( .%()<- ) : t
module F :
  functor (X : S) () ->
    sig type s = Set.Make(X).t end
module type S = sig end`
	const want = `(TypeDecl [(TypeDef t [(ConDef A [v])] Private) (TypeDef u)]) ;; (ExceptionDecl (ConDef E [int])) ;; ` +
		`(ValSpec id (ArrowType 'a 'a)) ;; (ValSpec r (TypeApp ['_weak1 list ref])) ;; (ValSpec .%()<- t) ;; ` +
		`(ModuleSpec F (FunctorType X S (FunctorType (Signature [(TypeDecl [(TypeDef s (TypeName t (ModuleApp Set.Make X)))])])))) ;; ` +
		`(SignatureDecl S (Signature []))`
	for _, ocaml := range []bool{false, true} {
		items, _ := syntax.NewParser().ParseInterface(t.Context(), &source.File{Text: text, Dialect: dialect.Of(ocaml)})
		if got := shapes(items); got != want {
			t.Errorf("as OCaml %v:\n got %s\nwant %s", ocaml, got, want)
		}
	}
}

func TestATypeAlone(t *testing.T) {
	eachRow(t, `
	forall a. a -> List a;; ==> (ForallType [a] (ArrowType a (TypeApp [List a])))
	a -> ==> expected a type after `+"`->`"+`
	(* *) ==> expected a type`, func(text string) string {
		written, err := syntax.NewParser().ParseType(t.Context(), &source.File{Text: text}, 0)
		if err != nil {
			return err.Error()
		}
		return shapeOf(written)
	})
}
