-- Generators: a handler turns a loop that pushes values into a stream to pull from.

effect yield : Int => Unit

type Stream = Done | More Int (Unit -> Stream)

let stream producer = handle producer () with { return _ -> Done | yield n k -> More n k }

let rec first n s =
  match s with
  | More x rest when n > 0 -> x :: first (n - 1) (rest ())
  | _ -> []

-- The producer never ends; only as much of it runs as is asked for.
let rec fibonacci a b () = (yield a; fibonacci b (a + b) ())

first 10 (stream (fibonacci 0 1))

-- Two trees have the same fringe if their leaves agree, from left to right.
type Tree = Leaf Int | Fork Tree Tree

let rec leaves tree () = match tree with Leaf n -> yield n | Fork a b -> (leaves a (); leaves b ())

let rec agree s t =
  match (s, t) with
  | (Done, Done) -> True
  | (More x s, More y t) -> x == y && agree (s ()) (t ())
  | _ -> False

let sameFringe a b = agree (stream (leaves a)) (stream (leaves b))

sameFringe (Fork (Leaf 1) (Fork (Leaf 2) (Leaf 3))) (Fork (Fork (Leaf 1) (Leaf 2)) (Leaf 3))
sameFringe (Fork (Leaf 1) (Leaf 2)) (Fork (Leaf 2) (Leaf 1))
