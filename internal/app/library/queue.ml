-- First-in, first-out queues that change in place.

type 'a chain_ = End_ | Link_ of 'a * 'a chain_ ref
-- A queue.
type 'a t = {mutable first_ : 'a chain_; mutable last_ : 'a chain_; mutable size_ : int}

-- Raised by take and peek on an empty queue.
exception Empty

-- A new, empty queue.
-- Poly> Queue.length (Queue.create ())
-- 0 : Int
let create () = {first_ = End_; last_ = End_; size_ = 0}
-- Takes every element away.
-- Poly> let q = Queue.of_seq (Seq.return 7) in Queue.clear q; Queue.add 8 q; (Queue.length q, Queue.peek q)
-- (1, 8) : (Int, Int)
let clear q = (q.first_ <- End_; q.last_ <- End_; q.size_ <- 0)
let _attach q first last count =
  (match q.last_ with End_ -> q.first_ <- first | Link_ (_, next) -> next := first);
  q.last_ <- last;
  q.size_ <- q.size_ + count
-- Puts an element at the back.
-- Poly> let q = Queue.create () in Queue.add 1 q; Queue.add 2 q; Queue.iter print_int q
-- 12
let add x q = let link = Link_ (x, ref End_) in _attach q link link 1
-- The same as add.
-- Poly> let q = Queue.create () in Queue.push 1 q; Queue.push 2 q; Queue.iter print_int q
-- 12
let push = add
let _advance q next = match !next with End_ -> clear q | rest -> (q.first_ <- rest; q.size_ <- q.size_ - 1)
-- Takes the front element away; raises Queue.Empty.
-- Poly> let q = Queue.of_seq (List.to_seq [7, 8]) in let x = Queue.take q in (x, Queue.peek q, Queue.length q)
-- (7, 8, 1) : (Int, Int, Int)
let take q = match q.first_ with End_ -> raise Empty | Link_ (x, next) -> (_advance q next; x)
-- Takes the front element away, if there is one.
-- Poly> let q = Queue.of_seq (List.to_seq [7, 8]) in List.init 3 (\_ -> Queue.take_opt q)
-- [Some 7, Some 8, None] : List (Option Int)
let take_opt q = match q.first_ with End_ -> None | Link_ (x, next) -> (_advance q next; Some x)
-- The same as take.
-- Poly> let q = Queue.of_seq (List.to_seq [7, 8]) in List.init 2 (\_ -> Queue.pop q)
-- [7, 8] : List Int
let pop = take
-- The front element; raises Queue.Empty.
-- Poly> Queue.peek (Queue.of_seq (List.to_seq [7, 8]))
-- 7 : Int
let peek q = match q.first_ with End_ -> raise Empty | Link_ (x, _) -> x
-- The front element, if there is one.
-- Poly> map Queue.peek_opt [Queue.of_seq (List.to_seq [7, 8]), Queue.create ()]
-- [Some 7, None] : List (Option Int)
let peek_opt q = match q.first_ with End_ -> None | Link_ (x, _) -> Some x
-- The same as peek.
-- Poly> let q = Queue.of_seq (List.to_seq [7, 8]) in List.init 2 (\_ -> Queue.top q)
-- [7, 7] : List Int
let top = peek
-- Whether a queue has no elements.
-- Poly> map Queue.is_empty [Queue.create (), Queue.of_seq (Seq.return 7)]
-- [True, False] : List Bool
let is_empty q = q.size_ = 0
-- The number of elements.
-- Poly> Queue.length (Queue.of_seq (List.to_seq [7, 8]))
-- 2 : Int
let length q = q.size_
-- Combines the elements, from the front.
-- Poly> Queue.fold (^) "z" (Queue.of_seq (List.to_seq ["a", "b"]))
-- "zab" : String
let fold f z q =
  let rec go z chain = match chain with End_ -> z | Link_ (x, next) -> let rest = !next in go (f z x) rest in
  go z q.first_
-- Calls a function on each element, from the front.
-- Poly> Queue.iter print_int (Queue.of_seq (List.to_seq [1, 2, 3]))
-- 123
let iter f q = fold (\() x -> f x) () q
-- A new queue of the elements of a list, the last first.
let _of_reversed xs =
  match xs with
  | [] -> create ()
  | x :: earlier ->
    let last = Link_ (x, ref End_) in
    let rec link first n xs = match xs with [] -> {first_ = first; last_ = last; size_ = n} | x :: rest -> link (Link_ (x, ref first)) (n + 1) rest in
    link last 1 earlier
-- A new queue with the same elements.
-- Poly> let q = Queue.of_seq (List.to_seq [1, 2]) in let r = Queue.copy q in Queue.add 3 q; Queue.iter print_int r
-- 12
let copy q = _of_reversed (fold (\xs x -> x :: xs) [] q)
-- Moves all the elements of the first queue to the back of the second, in constant time.
-- Poly> let q = Queue.of_seq (Seq.return 1) and r = Queue.of_seq (Seq.return 2) in Queue.transfer q r; (Queue.length q, List.of_seq (Queue.to_seq r))
-- (0, [2, 1]) : (Int, List Int)
let transfer from into = if from.size_ > 0 then (_attach into from.first_ from.last_ from.size_; clear from)
-- The elements as a sequence, from the front.
-- Poly> List.of_seq (Queue.to_seq (Queue.of_seq (List.to_seq [1, 2, 3])))
-- [1, 2, 3] : List Int
let to_seq q = Seq.unfold (\chain -> match chain with End_ -> None | Link_ (x, next) -> Some (x, !next)) q.first_
-- Adds each element of a sequence.
-- Poly> let q = Queue.of_seq (Seq.return 1) in Queue.add_seq q (List.to_seq [2, 3]); Queue.iter print_int q
-- 123
let add_seq q xs = Seq.iter (\x -> add x q) xs
-- A queue with the first element of a sequence at the front.
-- Poly> Queue.peek (Queue.of_seq (List.to_seq [7, 8]))
-- 7 : Int
let of_seq xs = _of_reversed (Seq.fold_left (\xs x -> x :: xs) [] xs)
