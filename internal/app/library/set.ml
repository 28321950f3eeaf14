-- Sets of ordered elements, which never change. Most functions take logarithmic time.

open Tree_

-- A type with a total order.
module type OrderedType = sig
  type t
  val compare : t -> t -> int
end

-- What Make gives.
module type S = sig
  type elt
  type t
  val empty : t
  val is_empty : t -> bool
  val singleton : elt -> t
  val mem : elt -> t -> bool
  val add : elt -> t -> t
  val remove : elt -> t -> t
  val union : t -> t -> t
  val inter : t -> t -> t
  val diff : t -> t -> t
  val disjoint : t -> t -> bool
  val subset : t -> t -> bool
  val compare : t -> t -> int
  val equal : t -> t -> bool
  val fold : (elt -> 'a -> 'a) -> t -> 'a -> 'a
  val iter : (elt -> unit) -> t -> unit
  val filter_map : (elt -> elt option) -> t -> t
  val map : (elt -> elt) -> t -> t
  val for_all : (elt -> bool) -> t -> bool
  val exists : (elt -> bool) -> t -> bool
  val filter : (elt -> bool) -> t -> t
  val partition : (elt -> bool) -> t -> t * t
  val cardinal : t -> int
  val elements : t -> elt list
  val min_elt : t -> elt
  val min_elt_opt : t -> elt option
  val max_elt : t -> elt
  val max_elt_opt : t -> elt option
  val choose : t -> elt
  val choose_opt : t -> elt option
  val split : elt -> t -> t * bool * t
  val find_opt : elt -> t -> elt option
  val find : elt -> t -> elt
  val find_first : (elt -> bool) -> t -> elt
  val find_first_opt : (elt -> bool) -> t -> elt option
  val find_last : (elt -> bool) -> t -> elt
  val find_last_opt : (elt -> bool) -> t -> elt option
  val to_seq : t -> elt Seq.t
  val to_rev_seq : t -> elt Seq.t
  val to_seq_from : elt -> t -> elt Seq.t
  val add_seq : elt Seq.t -> t -> t
  val of_seq : elt Seq.t -> t
  val of_list : elt list -> t
end

let _element found = match found with Some (x, ()) -> Some x | None -> None
-- The set of the first n elements of a sorted list, and the rest of the list.
let rec _build n xs =
  if n = 0 then (Leaf, xs)
  else
    match _build (n / 2) xs with
    | (l, x :: rest) -> let (r, rest) = _build (n - n / 2 - 1) rest in (node l x () r, rest)
    | whole -> whole

-- Sets whose elements have a given order.
module Make (Ord : OrderedType) : S with type elt = Ord.t = struct
  module Keys = Search (Ord)
  type elt = Ord.t
  type t = (elt, unit) Tree_.t

  -- The elements of a that are shared with b, or those that are not.
  let rec _select shared a b =
    match (a, b) with
    | (Leaf, _) -> Leaf
    | (_, Leaf) -> if shared then Leaf else a
    | (Node (l, x, (), r, _), _) ->
      let (below, found, above) = Keys.split x b in
      join_some (_select shared l below) x (if (found <> None) = shared then Some () else None) (_select shared r above)

  -- The set with no elements.
  -- Poly> let module S = Set.Make (Int) in S.elements S.empty
  -- [] : List Int
  let empty = Leaf
  -- Whether a set has no elements.
  -- Poly> let module S = Set.Make (Int) in map S.is_empty [S.empty, S.singleton 1]
  -- [True, False] : List Bool
  let is_empty = is_empty
  -- The set with one element.
  -- Poly> let module S = Set.Make (Int) in S.elements (S.singleton 1)
  -- [1] : List Int
  let singleton x = singleton x ()
  -- Whether a set has an element.
  -- Poly> let module S = Set.Make (Int) in map (\x -> S.mem x (S.of_list [1, 2, 3])) [0, 1, 3]
  -- [False, True, True] : List Bool
  let mem = Keys.mem
  -- A set with an element.
  -- Poly> let module S = Set.Make (Int) in S.elements (S.add 2 (S.add 1 (S.singleton 2)))
  -- [1, 2] : List Int
  let add x s = Keys.add x () s
  -- A set without an element.
  -- Poly> let module S = Set.Make (Int) in S.elements (S.remove 2 (S.of_list [1, 2, 3]))
  -- [1, 3] : List Int
  let remove = Keys.remove
  -- The elements of either set.
  -- Poly> let module S = Set.Make (Int) in S.elements (S.union (S.of_list [1, 2, 3]) (S.of_list [2, 3, 4]))
  -- [1, 2, 3, 4] : List Int
  let union a b = Keys.union (\_ () () -> Some ()) a b
  -- The elements of both sets.
  -- Poly> let module S = Set.Make (Int) in S.elements (S.inter (S.of_list [1, 2, 3]) (S.of_list [2, 3, 4]))
  -- [2, 3] : List Int
  let inter a b = _select True a b
  -- The elements of the first set that are not in the second.
  -- Poly> let module S = Set.Make (Int) in S.elements (S.diff (S.of_list [1, 2, 3]) (S.of_list [2, 3, 4]))
  -- [1] : List Int
  let diff a b = _select False a b
  -- Whether two sets have no element in common.
  -- Poly> let module S = Set.Make (Int) in map (S.disjoint (S.of_list [1, 2, 3])) [S.of_list [2, 3, 4], S.singleton 4]
  -- [False, True] : List Bool
  let disjoint a b = is_empty (inter a b)
  -- Whether the second set has every element of the first.
  -- Poly> let module S = Set.Make (Int) in map (\a -> S.subset a (S.of_list [1, 2, 3])) [S.of_list [1, 3], S.of_list [1, 4]]
  -- [True, False] : List Bool
  let subset a b = for_all (\x () -> mem x b) a
  -- Compares the elements in order.
  -- Poly> let module S = Set.Make (Int) in map (\xs -> S.compare (S.of_list [1, 2]) (S.of_list xs)) [[1], [2, 1], [2]]
  -- [1, 0, -1] : List Int
  let compare a b = Keys.compare (\() () -> 0) a b
  -- Whether two sets have the same elements.
  -- Poly> let module S = Set.Make (Int) in map (\xs -> S.equal (S.of_list [1, 2, 3]) (S.of_list xs)) [[3, 2, 1], [1, 2]]
  -- [True, False] : List Bool
  let equal a b = compare a b = 0
  -- Combines the elements, in increasing order.
  -- Poly> let module S = Set.Make (Int) in S.fold List.cons (S.of_list [1, 2, 3]) [0]
  -- [3, 2, 1, 0] : List Int
  let fold f s z = fold (\x () z -> f x z) s z
  -- Calls a function on each element, in increasing order.
  -- Poly> let module S = Set.Make (Int) in S.iter print_int (S.of_list [2, 3, 1])
  -- 123
  let iter f s = fold (\x () -> f x) s ()
  -- The results of a function on the elements, where there are any.
  -- Poly> let module S = Set.Make (Int) in S.elements (S.filter_map (\n -> if odd n then Some (-n) else None) (S.of_list [1, 2, 3]))
  -- [-3, -1] : List Int
  let filter_map f s =
    let step x (results, same) =
      match f x with Some y -> (add y results, same && identical x y) | None -> (results, False) in
    let (results, same) = fold step s (empty, True) in
    if same then s else results
  -- The results of a function on the elements.
  -- Poly> let module S = Set.Make (Int) in S.elements (S.map (\n -> -n / 2) (S.of_list [1, 2, 3]))
  -- [-1, 0] : List Int
  let map f s = filter_map (\x -> Some (f x)) s
  -- Whether every element passes a test.
  -- Poly> let module S = Set.Make (Int) in map (\n -> S.for_all (\x -> x > n) (S.of_list [1, 2, 3])) [0, 1]
  -- [True, False] : List Bool
  let for_all p s = for_all (\x () -> p x) s
  -- Whether some element passes a test.
  -- Poly> let module S = Set.Make (Int) in map (\n -> S.exists (\x -> x > n) (S.of_list [1, 2, 3])) [2, 3]
  -- [True, False] : List Bool
  let exists p s = exists (\x () -> p x) s
  -- The elements that pass a test.
  -- Poly> let module S = Set.Make (Int) in S.elements (S.filter odd (S.of_list [1, 2, 3]))
  -- [1, 3] : List Int
  let filter p s = filter (\x () -> p x) s
  -- The elements that pass a test, and those that fail it.
  -- Poly> let module S = Set.Make (Int) in let (yes, no) = S.partition odd (S.of_list [1, 2, 3]) in map S.elements [yes, no]
  -- [[1, 3], [2]] : List (List Int)
  let partition p s = partition (\x () -> p x) s
  -- The number of elements.
  -- Poly> let module S = Set.Make (Int) in S.cardinal (S.of_list [7, 8, 7])
  -- 2 : Int
  let cardinal = cardinal
  -- The elements, in increasing order.
  -- Poly> let module S = Set.Make (Int) in S.elements (S.of_list [2, 3, 1])
  -- [1, 2, 3] : List Int
  let elements s = to_list (\x () -> x) s
  -- The least element; raises Not_found.
  -- Poly> let module S = Set.Make (Int) in S.min_elt (S.of_list [1, 2, 3])
  -- 1 : Int
  let min_elt s = fst (required (least s))
  -- The least element, if there is one.
  -- Poly> let module S = Set.Make (Int) in map S.min_elt_opt [S.of_list [1, 2, 3], S.empty]
  -- [Some 1, None] : List (Option Int)
  let min_elt_opt s = _element (least s)
  -- The greatest element; raises Not_found.
  -- Poly> let module S = Set.Make (Int) in S.max_elt (S.of_list [1, 2, 3])
  -- 3 : Int
  let max_elt s = fst (required (greatest s))
  -- The greatest element, if there is one.
  -- Poly> let module S = Set.Make (Int) in map S.max_elt_opt [S.of_list [1, 2, 3], S.empty]
  -- [Some 3, None] : List (Option Int)
  let max_elt_opt s = _element (greatest s)
  -- Some element, which is the least; raises Not_found.
  -- Poly> let module S = Set.Make (Int) in S.choose (S.of_list [1, 2, 3])
  -- 1 : Int
  let choose = min_elt
  -- Some element, if there is one.
  -- Poly> let module S = Set.Make (Int) in map S.choose_opt [S.of_list [1, 2, 3], S.empty]
  -- [Some 1, None] : List (Option Int)
  let choose_opt = min_elt_opt
  -- The elements below a value, whether the set has it, and the elements above.
  -- Poly> let module S = Set.Make (Int) in let (below, found, above) = S.split 2 (S.of_list [1, 2, 3]) in (S.elements below, found, S.elements above)
  -- ([1], True, [3]) : (List Int, Bool, List Int)
  let split x s = let (below, found, above) = Keys.split x s in (below, found <> None, above)
  -- The element that is equal to a value, if there is one.
  -- Poly> let module S = Set.Make (Int) in map (\x -> S.find_opt x (S.of_list [1, 2, 3])) [3, 4]
  -- [Some 3, None] : List (Option Int)
  let find_opt x s = match Keys.locate x s with Node (_, y, (), _, _) -> Some y | Leaf -> None
  -- The element that is equal to a value; raises Not_found.
  -- Poly> let module S = Set.Make (Int) in S.find 3 (S.of_list [1, 2, 3])
  -- 3 : Int
  let find x s = required (find_opt x s)
  -- The least element that passes a test, which greater ones must pass too; raises Not_found.
  -- Poly> let module S = Set.Make (Int) in S.find_first (\x -> x > 1) (S.of_list [1, 2, 3])
  -- 2 : Int
  let find_first p s = fst (required (first p s))
  -- Like find_first, if there is such an element.
  -- Poly> let module S = Set.Make (Int) in S.find_first_opt (\x -> x > 1) (S.of_list [1, 2, 3])
  -- Some 2 : Option Int
  let find_first_opt p s = _element (first p s)
  -- The greatest element that passes a test, which lesser ones must pass too; raises Not_found.
  -- Poly> let module S = Set.Make (Int) in S.find_last (\x -> x < 3) (S.of_list [1, 2, 3])
  -- 2 : Int
  let find_last p s = fst (required (last p s))
  -- Like find_last, if there is such an element.
  -- Poly> let module S = Set.Make (Int) in S.find_last_opt (\x -> x < 3) (S.of_list [1, 2, 3])
  -- Some 2 : Option Int
  let find_last_opt p s = _element (last p s)
  -- The elements as a sequence, in increasing order.
  -- Poly> let module S = Set.Make (Int) in List.of_seq (S.to_seq (S.of_list [1, 2, 3]))
  -- [1, 2, 3] : List Int
  let to_seq s = Seq.map fst (to_seq s)
  -- The elements as a sequence, in decreasing order.
  -- Poly> let module S = Set.Make (Int) in List.of_seq (S.to_rev_seq (S.of_list [1, 2, 3]))
  -- [3, 2, 1] : List Int
  let to_rev_seq s = Seq.map fst (to_rev_seq s)
  -- The elements from a value on, as a sequence.
  -- Poly> let module S = Set.Make (Int) in List.of_seq (S.to_seq_from 2 (S.of_list [1, 2, 3]))
  -- [2, 3] : List Int
  let to_seq_from x s = Seq.map fst (Keys.to_seq_from x s)
  -- Adds each element of a sequence.
  -- Poly> let module S = Set.Make (Int) in S.elements (S.add_seq (List.to_seq [3, 1]) (S.singleton 2))
  -- [1, 2, 3] : List Int
  let add_seq xs s = Seq.fold_left (\s x -> add x s) s xs
  -- The set of the elements of a sequence.
  -- Poly> let module S = Set.Make (Int) in S.elements (S.of_seq (List.to_seq [2, 1, 2]))
  -- [1, 2] : List Int
  let of_seq xs = add_seq xs empty
  -- The set of the elements of a list.
  -- Poly> let module S = Set.Make (Int) in map (\xs -> S.elements (S.of_list xs)) [[2, 1, 2], [3, 1, 4, 1, 5, 9, 2]]
  -- [[1, 2], [1, 2, 3, 4, 5, 9]] : List (List Int)
  let of_list xs =
    if null (drop 5 xs) then foldl (\s x -> add x s) empty xs
    else let sorted = _sort_uniq Ord.compare xs in fst (_build (length sorted) sorted)
end
