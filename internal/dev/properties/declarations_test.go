package properties

// polyDeclarations are in scope in every generated program of Poly.
const polyDeclarations = `
type Tree a = Leaf | Node (Tree a) a (Tree a);;
type Shape = Dot | Circle of int | Segment of int * string;;
type Box = Box (Int -> Int);;
type Entry a = {key : Int; item : a; flag : Bool};;
type Coroutine = Finished Int | Paused Int (Unit -> Coroutine);;
exception Oops of Int;;
exception Both of int * string;;
effect ask : unit => int;;
effect tell : int => unit;;
effect either : 'a . 'a * 'a => 'a;;
effect abort : 'a . int => 'a;;
effect call : (int -> int) => int;;
`

func (w way) declarations() string { return polyDeclarations }
