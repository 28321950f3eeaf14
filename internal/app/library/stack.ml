-- Stacks that change in place.

-- A stack.
type 'a t = {mutable items_ : 'a list; mutable depth_ : int}

-- Raised by pop and top on an empty stack.
exception Empty

-- A new, empty stack.
-- Poly> Stack.length (Stack.create ())
-- 0 : Int
let create () = {items_ = []; depth_ = 0}
-- Puts an element on top.
-- Poly> let s = Stack.create () in Stack.push 1 s; Stack.push 2 s; (Stack.top s, Stack.length s)
-- (2, 2) : (Int, Int)
let push x s = (s.items_ <- x :: s.items_; s.depth_ <- s.depth_ + 1)
let _leave s rest = (s.items_ <- rest; s.depth_ <- s.depth_ - 1)
-- Takes the top element away; raises Stack.Empty.
-- Poly> let s = Stack.of_seq (List.to_seq [7, 8]) in let x = Stack.pop s in (x, Stack.top s, Stack.length s)
-- (8, 7, 1) : (Int, Int, Int)
let pop s = match s.items_ with [] -> raise Empty | x :: rest -> (_leave s rest; x)
-- Takes the top element away, if there is one.
-- Poly> let s = Stack.of_seq (Seq.return 7) in List.init 2 (\_ -> Stack.pop_opt s)
-- [Some 7, None] : List (Option Int)
let pop_opt s = match s.items_ with [] -> None | x :: rest -> (_leave s rest; Some x)
-- The top element; raises Stack.Empty.
-- Poly> Stack.top (Stack.of_seq (List.to_seq [7, 8]))
-- 8 : Int
let top s = match s.items_ with [] -> raise Empty | x :: _ -> x
-- The top element, if there is one.
-- Poly> map Stack.top_opt [Stack.of_seq (List.to_seq [7, 8]), Stack.create ()]
-- [Some 8, None] : List (Option Int)
let top_opt s = match s.items_ with [] -> None | x :: _ -> Some x
-- Takes every element away.
-- Poly> let s = Stack.of_seq (Seq.return 7) in Stack.clear s; (Stack.length s, Stack.top_opt s)
-- (0, None) : (Int, Option Int)
let clear s = (s.items_ <- []; s.depth_ <- 0)
-- A new stack with the same elements.
-- Poly> let s = Stack.of_seq (Seq.return 7) in let t = Stack.copy s in Stack.clear s; (Stack.length t, Stack.top t)
-- (1, 7) : (Int, Int)
let copy s = {items_ = s.items_; depth_ = s.depth_}
-- Whether a stack has no elements.
-- Poly> map Stack.is_empty [Stack.create (), Stack.of_seq (Seq.return 7)]
-- [True, False] : List Bool
let is_empty s = s.depth_ = 0
-- The number of elements.
-- Poly> Stack.length (Stack.of_seq (List.to_seq [7, 8]))
-- 2 : Int
let length s = s.depth_
-- Calls a function on each element, from the top.
-- Poly> Stack.iter print_int (Stack.of_seq (List.to_seq [1, 2, 3]))
-- 321
let iter f s = iter f s.items_
-- Combines the elements, from the top.
-- Poly> Stack.fold (^) "z" (Stack.of_seq (List.to_seq ["a", "b"]))
-- "zba" : String
let fold f z s = foldl f z s.items_
-- The elements as a sequence, from the top.
-- Poly> List.of_seq (Stack.to_seq (Stack.of_seq (List.to_seq [1, 2, 3])))
-- [3, 2, 1] : List Int
let to_seq s = Seq._of_list s.items_
-- Pushes each element of a sequence.
-- Poly> let s = Stack.of_seq (Seq.return 1) in Stack.add_seq s (List.to_seq [2, 3]); Stack.iter print_int s
-- 321
let add_seq s xs = Seq.iter (\x -> push x s) xs
-- A stack with the last element of a sequence on top.
-- Poly> Stack.top (Stack.of_seq (List.to_seq [7, 8]))
-- 8 : Int
let of_seq xs = let (items, depth) = Seq.fold_left (\(items, n) x -> (x :: items, n + 1)) ([], 0) xs in {items_ = items; depth_ = depth}
