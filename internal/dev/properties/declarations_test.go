package properties

// polyDeclarations are in scope in every generated program of Poly.
const polyDeclarations = `
type Tree a = Leaf | Node (Tree a) a (Tree a);;
type Shape = Dot | Circle of int | Segment of int * string;;
type Box = Box (Int -> Int);;
type Entry a = {key : Int; item : a; flag : Bool};;
type Slot a = {tag : Int; mutable held : a};;
type Link a = {value : a; mutable next : Link a};;
type Stream a = More of a * Lazy (Stream a);;
type Coroutine = Finished Int | Paused Int (Unit -> Coroutine);;
exception Oops of Int;;
exception Both of int * string;;
effect ask : unit => int;;
effect tell : int => unit;;
effect either : 'a . 'a * 'a => 'a;;
effect abort : 'a . int => 'a;;
effect call : (int -> int) => int;;
`

// ocamlDeclarations are the same for OCaml, which has no print for every type.
// Its integers would overflow where Poly's grow, so products are kept small.
const ocamlDeclarations = `
type 'a tree = Leaf | Node of 'a tree * 'a * 'a tree
type shape = Dot | Circle of int | Segment of int * string
type box = Box of (int -> int)
type 'a entry = {key : int; item : 'a; flag : bool}
type 'a slot = {tag : int; mutable held : 'a}
type 'a link = {value : 'a; mutable next : 'a link}
type 'a stream = More of 'a * 'a stream Lazy.t
type ('a, 'b) sum = Inl of 'a | Inr of 'b
exception Oops of int
exception Both of int * string
let ( * ) a b = a * b mod 10007
let id x = x
let rec fix f x = f (fix f) x
let rec take n xs = match xs with x :: rest when n > 0 -> x :: take (n - 1) rest | _ -> []
let show_all name parts = name ^ "(" ^ String.concat "," parts ^ ")"
let show_other _ = "_"
let show_unit () = "()"
let show_int = string_of_int
let show_bool = string_of_bool
let show_char = Char.escaped
let show_string = String.escaped
let show_float x = if x <> x then "nan" else string_of_float x
let show_box (Box f) = show_all "Box" [show_int (f 1)]
let show_shape = function Dot -> "Dot" | Circle n -> show_int n | Segment (n, s) -> show_all s [show_int n]
let show_list f xs = show_all "" (List.map f xs)
let show_array f a = show_list f (Array.to_list a)
let show_option f = function None -> "None" | Some x -> show_all "Some" [f x]
let show_ref f r = show_all "ref" [f !r]
let show_lazy f l = f (Lazy.force l)
let show_slot f s = show_all "slot" [show_int s.tag; f s.held]
let show_entry f e = show_all "entry" [show_int e.key; f e.item; show_bool e.flag]
let rec show_tree f = function Leaf -> "Leaf" | Node (l, x, r) -> show_all "Node" [show_tree f l; f x; show_tree f r]
let show_sum f g = function Inl x -> show_all "Inl" [f x] | Inr y -> show_all "Inr" [g y]
let show_2 f g (x, y) = show_all "" [f x; g y]
let show_3 f g h (x, y, z) = show_all "" [f x; g y; h z]
let show_exn = function Match_failure _ -> "Match_failure" | Assert_failure _ -> "Assert_failure"
  | Oops n -> show_all "Oops" [show_int n] | Both (n, s) -> show_all s [show_int n] | e -> Printexc.to_string e
;;
`

func (w way) declarations() string {
	if w.ocaml {
		return ocamlDeclarations
	}
	return polyDeclarations
}
