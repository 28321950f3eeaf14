package infer_test

import "testing"

func TestCoreRules(t *testing.T) {
	wantTypes(t, poly,
		`let x f g y = f y (g y)`, "forall a b c. (a -> b -> c) -> (a -> b) -> a -> c",
		`let x = let id y = y in (id 1, id True)`, "(Int, Bool)",
		`let x y = let f = y in f`, "forall a. a -> a",
		`let x y = let f z = y z in f 1`, "forall a. (Int -> a) -> a",
		`let x c a b = if c then a else b`, "forall a. Bool -> a -> a -> a",
		`let x c a = if c then a`, "Bool -> Unit -> Unit",
		`let x a b = (a; b)`, "forall a b. a -> b -> b",
		`let x a b = [a, b]`, "forall a. a -> a -> List a",
		`let x (a : b) (c : b) = a`, "forall a. a -> a -> a",
		`let x = function (a, 1) | (1, a) -> a | _ -> 0`, "(Int, Int) -> Int",
		`type r a b = {l : a; m : b};; let x r = {r with l = 1}`, "forall a b. r a b -> r Int b",
		`type a = A;; let x y = (y, A)`, "forall b. b -> (b, a)",
	)
	wantErrors(t, poly,
		`\f -> f f`, "infinite type",
		`\id -> (id 1, id True)`, "Cannot unify types",
		`\y -> let f = y in (f 1, f True)`, "Cannot unify types",
		`if 1 then 2 else 3`, "1: Cannot unify types: Int with Bool",
		`\(a, a) -> a`, "a: `a` is bound twice",
		`let rec f y = (f 1, f True) in f`, "Cannot unify types",
		`type r = {a : Int; b : Int};; {a = 1}`, "lacks the field `b`",
	)
}

func TestEffects(t *testing.T) {
	wantTypes(t, poly,
		`let x r = (print !r; failwith "")`, "forall a b. Ref a -> <Error, State, IO> b",
		`let x n = n / 2`, "Int -> Int",
		`let x n = 2 / n`, "Int -> <Error> Int",
		`let x n = try 2 / n with _ -> 0`, "Int -> Int",
		`let x n = try 2 / n with Exit -> 0`, "Int -> <Error> Int",
		`let x (Some y) = y`, "forall a. Option a -> <Error> a",
		`let x n = match 2 / n with m -> m | exception _ -> 0`, "Int -> Int",
		`let x n = match n with m -> 2 / m | exception _ -> 0`, "Int -> <Error> Int",
		`effect ask : Unit => Int;; let x () = handle ask () with { ask u k -> (print 1; k 1) }`, "Unit -> <IO> Int",
	)
}

func TestRecursionHasTheLeastEffects(t *testing.T) {
	wantTypes(t, poly,
		`let rec x l = match l with [] -> 0 | _ :: r -> try 1 + x r with _ -> 0`, "forall a. List a -> Int",
		`type T = N (List T);; let rec x (N l) = try sum (map x l) with _ -> 0`, "T -> Int",
		`let rec x n = n + 1 and g n = print (x n)`, "Int -> Int",
		`let rec x n = g n and g n = h n and h n = (print n; x 1)`, "forall a. Int -> <IO> a",
		`let rec x n = (try g n with _ -> 0) and g n = 1 / x n`, "forall a. a -> Int",
		`let rec x n = let again m = x m in if n = 0 then print 1 else again 0`, "Int -> <IO> Unit",
		`effect ask : Unit => Int;; let rec x n = handle (if n = 0 then ask () else x 0) with { ask u k -> k 1 }`, "Int -> Int",
		// The effects of a parameter pass through every member that calls it.
		`let rec a f = b f and b f = f ();; let x () = a (\() -> print 1)`, "Unit -> <IO> Unit",
	)
}

func TestImperativeVariables(t *testing.T) {
	wantTypes(t, poly,
		`let x = ref []`, "Ref (List _a)",
		`let x = id []`, "forall a. List a",
		`let x = [||]`, "forall a. Array a",
		`let x = [|[]|]`, "Array (List _a)",
		`type c a = {mutable v : a};; let x = {v = []}`, "c (List _a)",
		`type c a b = {mutable v : a; w : b};; let x = {v = 1; w = []}`, "forall a. c Int (List a)",
		`let x = lazy []`, "forall a. Lazy (List a)",
		`let x = lazy (id [])`, "Lazy (List _a)",
		`let x = ref [];; x := [1]`, "Ref (List Int)",
	)
	wantTypes(t, ocaml, `let x = let f y = ref y in f`, "'a -> 'a ref")
	wantErrors(t, poly, `let r = ref [] in (r := [1]; r := [True])`, "not generalised")
}

func TestMutation(t *testing.T) {
	wantTypes(t, poly,
		`let x a = a.(0) <- a.(1)`, "forall a. Array a -> <Error, State> Unit",
		`let x r = r.contents <- r.contents + 1`, "Ref Int -> <State> Unit",
		`type c = {mutable n : Int; m : Int};; let x c = c.m`, "c -> Int",
		`type c = {mutable n : Int; m : Int};; let x {n} y = n + y`, "c -> <State> Int -> Int",
		`let x a b = for i = a downto b do print i done`, "Int -> Int -> <IO> Unit",
		`let x c = while c do () done`, "Bool -> Unit",
		`let x = function [|a|] -> a | _ -> 0`, "Array Int -> <State> Int",
		`let x () = Lazy.force (lazy (print 1))`, "Unit -> <Error, State, IO> Unit",
		`type p = {n : Int};; let x p = p.n<-1`, "p -> Bool",
		`type p = {mutable n : Int};; let x p = p.n<-1`, "p -> <State> Unit",
	)
	wantErrors(t, poly,
		`type p = {n : Int};; let x p = p.n <- 1`, "n: the field `n` is not mutable",
		`for i = 1 to 2.0 do () done`, "2.0: Cannot unify types: Float with Int",
		`effect e : 'a . 'a array => unit`, "signature restriction",
		`type 'a c = {mutable v : 'a};; effect e : 'a . unit => 'a c`, "signature restriction",
	)
}

func TestForallAnnotations(t *testing.T) {
	wantTypes(t, poly,
		`let x : forall a. a -> a = \(y : a) -> y`, "forall a. a -> a",
		`let x = (id : forall a. a -> a) 1`, "Int",
		`type N a = Z a | S (N (a, a));; let rec x : forall a. N a -> Int = function Z _ -> 0 | S n -> 1 + x n`, "forall a. N a -> Int",
		`let x : forall a b e1. (a -> <e1> b) -> a -> <e1> b = \f y -> f y`, "forall a b. (a -> b) -> a -> b",
	)
	wantTypes(t, ocaml,
		`let x (type a) (y : a) = [y]`, "'a -> 'a list",
		`let x (type a) (l : a list) = let module S = Set.Make (struct type t = a let compare = compare end) in S.elements (S.of_list l) @ l`, "'a list -> 'a list",
		`let rec x : type a. a -> int = fun y -> if true then 0 else x (y, (y : a))`, "'a -> int",
	)
	wantErrors(t, poly,
		`let x : forall a. a -> a = \y -> y + 1`, "for every type",
		`let x : forall a b. a -> b = \y -> y`, "for every type",
		`(succ : forall a. a -> a) 1`, "for every type",
		`let x y = let f : forall a. a -> a = \z -> y in f`, "escape",
		`let x : forall a. Ref (List a) = ref []`, "has only one",
		`let rec f : 'a. unit -> 'a list ref = fun () -> ref [] and g () = let r = f () in (r := [1]; r := [True])`, "Cannot unify",
	)
	wantErrors(t, ocaml,
		`let x (type a) (y : a) = y + 1`, "Cannot unify",
		`let x (type a) (y : a) = let module M = struct effect op : a => unit end in 1`, "not part of Poly",
	)
}

func TestLabels(t *testing.T) {
	const f = `let f ?(a = 1) ~b c = (a, b ^ "", not c) `
	wantTypes(t, ocaml,
		f+`let x = f`, "?a:int -> b:string -> bool -> int * string * bool",
		f+`let x = f ~b:""`, "?a:int -> bool -> int * string * bool",
		f+`let x = f true`, "b:string -> int * string * bool",
		f+`let x = f "" true`, "int * string * bool",
		f+`let x = f true ~b:"" ~a:2`, "int * string * bool",
		f+`let x ?a () = f ?a ~b:""`, "?a:int -> unit -> bool -> int * string * bool",
		f+`let x = List.map (f ~b:"")`, "bool list -> (int * string * bool) list",
		`let x g = g ~b:1 ~a:""`, "(b:int -> a:string -> 'a) -> 'a",
		`let x (g : a:int -> b:string -> int) = g ~b:"" ~a:1`, "(a:int -> b:string -> int) -> int",
		`let rec x ?(n = 0) l = match l with [] -> n | _ :: t -> x t ~n:(n + 1)`, "?n:int -> 'a list -> int",
		`type r = {g : ?a:int -> unit -> int} let x r = r.g ()`, "r -> int",
	)
	wantErrors(t, ocaml,
		f+`let x = f ~c:true`, "has no parameter `~c`",
		f+`let x = f ~b:"" ~b:"" true`, "is given `~b` twice",
		f+`let x = f ~a:"" ~b:"" true`, `"": Cannot unify types: string with int`,
		`let g ~a = a let x : b:int -> int = g`, "Cannot unify",
	)
	wantTypes(t, poly, `let x ?(n = read_int ()) a b = n + a + b`, "?n:Int -> Int -> Int -> <Error, IO> Int")
}

func TestFormats(t *testing.T) {
	wantTypes(t, ocaml,
		`let x = Printf.sprintf "%5d %-s %c %.2f %b %%"`, "int -> string -> char -> float -> bool -> string",
		`let x = Printf.sprintf "%*.*f"`, "int -> int -> float -> string",
		`let x p = Printf.sprintf "%a" p`, "(unit -> 'a -> string) -> 'a -> string",
		`let x c = Printf.sprintf (if c then "%d" else "%x")`, "bool -> int -> string",
		`let x : _ format = "%d"`, "(int -> 'a, 'b, 'a) format",
		`let say f = Printf.ksprintf failwith f let x n = say "%d" n`, "int -> 'a",
		`let x = Printf.sprintf @@ "%d"`, "int -> string",
	)
	wantTypes(t, poly,
		`let x () = Printf.printf "%d %s"`, "Unit -> Int -> String -> <IO> Unit",
		`let x () = Printf.printf "plain"`, "Unit -> <IO> Unit",
	)
	wantErrors(t, ocaml,
		`let x = Printf.sprintf "a\n%y"`, "%y: `%y` is not a directive",
		`let x = Printf.sprintf "100%"`, "ends in the middle",
		`let s = "%d" let x = Printf.sprintf s`, "Cannot unify",
	)
}

func TestKnownTypesChooseNames(t *testing.T) {
	const two = `type a = A | B type b = A | C type p = {f : int} type q = {f : bool} `
	wantTypes(t, ocaml,
		two+`let x = A`, "b",
		two+`let x : a = A`, "a",
		two+`let x : a option list = [Some A]`, "a option list",
		two+`let x (y : a) = y = A`, "a -> bool",
		two+`let x : a -> int = function A -> 1 | B -> 2`, "a -> int",
		two+`let x c = if c then B else A`, "bool -> a",
		two+`let x : p -> int = fun r -> r.f`, "p -> int",
		two+`let x (({f}, _) : p * int) = f`, "p * int -> int",
		`module M = struct type t = A | B end let x (y : M.t) = match y with A -> 1 | B -> 2`, "M.t -> int",
		`type t = C of {n : int} let x (C r) = C {n = r.n + 1}`, "t -> t",
		`type 'a l = [] | (::) of 'a * 'a l let x = [1; 2]`, "int l",
		`type 'a l = [] | (::) of 'a * 'a l let x = List.length [1; 2]`, "int",
		`type t = A let f A = 1 type t = A let x = f A`, "int",
		`let x l = Seq.map succ (List.to_seq l)`, "int list -> int Seq.t",
		`type point = int * int let x (p : point) = p`, "point -> point",
	)
}

func TestASemicolonThatCanOnlySequenceDoes(t *testing.T) {
	wantTypes(t, poly,
		`let x y = print y; y + 1`, "Int -> <IO> Int",
		`let r = ref 0
let x () = incr r; !r`, "Unit -> <State> Int",
		`let x y = match y with [] -> 0 | h :: _ -> print h; h`, "List Int -> <IO> Int",
		`let x = 1; x + 1`, "Int",
		`let x y = print y; x 1`, "forall a. a -> <IO> Unit",
		"let x () = print 1;\n2", "Unit -> <IO> Unit",
	)
}
