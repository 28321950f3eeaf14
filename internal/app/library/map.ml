-- Maps from ordered keys, which never change. Most functions take logarithmic time.

open Tree_

-- A type with a total order.
module type OrderedType = sig
  type t
  val compare : t -> t -> int
end

-- What Make gives.
module type S = sig
  type key
  type +'a t
  val empty : 'a t
  val is_empty : 'a t -> bool
  val singleton : key -> 'a -> 'a t
  val mem : key -> 'a t -> bool
  val add : key -> 'a -> 'a t -> 'a t
  val remove : key -> 'a t -> 'a t
  val find : key -> 'a t -> 'a
  val find_opt : key -> 'a t -> 'a option
  val update : key -> ('a option -> 'a option) -> 'a t -> 'a t
  val merge : (key -> 'a option -> 'b option -> 'c option) -> 'a t -> 'b t -> 'c t
  val union : (key -> 'a -> 'a -> 'a option) -> 'a t -> 'a t -> 'a t
  val compare : ('a -> 'a -> int) -> 'a t -> 'a t -> int
  val equal : ('a -> 'a -> bool) -> 'a t -> 'a t -> bool
  val iter : (key -> 'a -> unit) -> 'a t -> unit
  val fold : (key -> 'a -> 'b -> 'b) -> 'a t -> 'b -> 'b
  val for_all : (key -> 'a -> bool) -> 'a t -> bool
  val exists : (key -> 'a -> bool) -> 'a t -> bool
  val filter : (key -> 'a -> bool) -> 'a t -> 'a t
  val filter_map : (key -> 'a -> 'b option) -> 'a t -> 'b t
  val partition : (key -> 'a -> bool) -> 'a t -> 'a t * 'a t
  val cardinal : 'a t -> int
  val bindings : 'a t -> (key * 'a) list
  val min_binding : 'a t -> key * 'a
  val min_binding_opt : 'a t -> (key * 'a) option
  val max_binding : 'a t -> key * 'a
  val max_binding_opt : 'a t -> (key * 'a) option
  val choose : 'a t -> key * 'a
  val choose_opt : 'a t -> (key * 'a) option
  val split : key -> 'a t -> 'a t * 'a option * 'a t
  val find_first : (key -> bool) -> 'a t -> key * 'a
  val find_first_opt : (key -> bool) -> 'a t -> (key * 'a) option
  val find_last : (key -> bool) -> 'a t -> key * 'a
  val find_last_opt : (key -> bool) -> 'a t -> (key * 'a) option
  val map : ('a -> 'b) -> 'a t -> 'b t
  val mapi : (key -> 'a -> 'b) -> 'a t -> 'b t
  val to_seq : 'a t -> (key * 'a) Seq.t
  val to_rev_seq : 'a t -> (key * 'a) Seq.t
  val to_seq_from : key -> 'a t -> (key * 'a) Seq.t
  val add_seq : (key * 'a) Seq.t -> 'a t -> 'a t
  val of_seq : (key * 'a) Seq.t -> 'a t
end

-- Maps whose keys have a given order.
module Make (Ord : OrderedType) : S with type key = Ord.t = struct
  module Keys = Search (Ord)
  type key = Ord.t
  type 'a t = (key, 'a) Tree_.t

  -- The map with no bindings.
  -- Poly> let module M = Map.Make (Int) in M.cardinal M.empty
  -- 0 : Int
  let empty = Leaf
  -- Whether a map has no bindings.
  -- Poly> let module M = Map.Make (Int) in map M.is_empty [M.empty, M.singleton 1 "a"]
  -- [True, False] : List Bool
  let is_empty = is_empty
  -- The map with one binding.
  -- Poly> let module M = Map.Make (Int) in M.bindings (M.singleton 1 "a")
  -- [(1, "a")] : List (Int, String)
  let singleton = singleton
  -- Whether a key has a binding.
  -- Poly> let module M = Map.Make (Int) in map (\key -> M.mem key (M.of_seq (List.to_seq [(1, "a"), (2, "b")]))) [0, 1, 2]
  -- [False, True, True] : List Bool
  let mem = Keys.mem
  -- Binds a key to a value, in place of any binding that it had.
  -- Poly> let module M = Map.Make (Int) in M.bindings (M.add 2 "c" (M.add 1 "a" (M.singleton 2 "b")))
  -- [(1, "a"), (2, "c")] : List (Int, String)
  let add = Keys.add
  -- A map without a key.
  -- Poly> let module M = Map.Make (Int) in M.bindings (M.remove 1 (M.of_seq (List.to_seq [(1, "a"), (2, "b")])))
  -- [(2, "b")] : List (Int, String)
  let remove = Keys.remove
  -- The value of a key; raises Not_found.
  -- Poly> let module M = Map.Make (Int) in M.find 2 (M.of_seq (List.to_seq [(1, "a"), (2, "b")]))
  -- "b" : String
  let find key m = match Keys.locate key m with Node (_, _, v, _, _) -> v | Leaf -> raise Not_found
  -- The value of a key, if it has one.
  -- Poly> let module M = Map.Make (Int) in map (\key -> M.find_opt key (M.of_seq (List.to_seq [(1, "a"), (2, "b")]))) [2, 3]
  -- [Some "b", None] : List (Option String)
  let find_opt key m = match Keys.locate key m with Node (_, _, v, _, _) -> Some v | Leaf -> None
  -- Changes, adds or removes the binding of a key, as a function of its value says.
  -- Poly> let module M = Map.Make (Int) in M.bindings (M.update 1 (\_ -> None) (M.update 2 (Option.map (\s -> s ^ "!")) (M.of_seq (List.to_seq [(1, "a"), (2, "b")]))))
  -- [(2, "b!")] : List (Int, String)
  let update key f m = match f (find_opt key m) with Some v -> add key v m | None -> remove key m
  -- Combines two maps, calling a function on each key that either has.
  -- Poly> let module M = Map.Make (Int) in M.bindings (M.merge (\_ a b -> if a = None then b else if b = None then None else a) (M.of_seq (List.to_seq [(1, "a"), (2, "b")])) (M.of_seq (List.to_seq [(2, "c"), (3, "d")])))
  -- [(2, "b"), (3, "d")] : List (Int, String)
  let rec merge f a b =
    let around k l1 l2 x y r1 r2 =
      let r = merge f r1 r2 in
      let v = f k x y in
      join_some (merge f l1 l2) k v r in
    match (a, b) with
    | (Node (l, k, v, r, h), _) when h >= height b ->
      let (below, found, above) = Keys.split k b in around k l below (Some v) found r above
    | (_, Node (l, k, w, r, _)) -> let (below, found, above) = Keys.split k a in around k below l found (Some w) above r
    | _ -> Leaf
  -- The bindings of two maps, calling a function on each key that both have.
  -- Poly> let module M = Map.Make (Int) in M.bindings (M.union (\_ a b -> Some (a ^ b)) (M.of_seq (List.to_seq [(1, "a"), (2, "b")])) (M.of_seq (List.to_seq [(2, "c"), (3, "d")])))
  -- [(1, "a"), (2, "bc"), (3, "d")] : List (Int, String)
  let union = Keys.union
  -- Compares the bindings in order, given a comparison of values.
  -- Poly> let module M = Map.Make (Int) in map (M.compare compare (M.singleton 1 "b")) [M.singleton 1 "a", M.singleton 1 "b", M.singleton 2 "a"]
  -- [1, 0, -1] : List Int
  let compare = Keys.compare
  -- Whether two maps have the same keys, and a test holds of their values.
  -- Poly> let module M = Map.Make (Int) in map (M.equal (=) (M.singleton 1 "a")) [M.singleton 1 "a", M.singleton 1 "b", M.singleton 2 "a"]
  -- [True, False, False] : List Bool
  let equal same a b = compare (\v w -> if same v w then 0 else 1) a b = 0
  -- Calls a function on each key and value, in increasing order.
  -- Poly> let module M = Map.Make (Int) in M.iter (\key s -> print_string (show key ^ s)) (M.of_seq (List.to_seq [(1, "a"), (2, "b")]))
  -- 1a2b
  let iter f m = fold (\k v () -> f k v) m ()
  -- Combines the keys and values, in increasing order.
  -- Poly> let module M = Map.Make (Int) in M.fold (\key s z -> z ^ show key ^ s) (M.of_seq (List.to_seq [(1, "a"), (2, "b")])) "z"
  -- "z1a2b" : String
  let fold = fold
  -- Whether every binding passes a test.
  -- Poly> let module M = Map.Make (Int) in map (\n -> M.for_all (\key _ -> key > n) (M.of_seq (List.to_seq [(1, "a"), (2, "b")]))) [0, 1]
  -- [True, False] : List Bool
  let for_all = for_all
  -- Whether some binding passes a test.
  -- Poly> let module M = Map.Make (Int) in map (\n -> M.exists (\key _ -> key > n) (M.of_seq (List.to_seq [(1, "a"), (2, "b")]))) [1, 2]
  -- [True, False] : List Bool
  let exists = exists
  -- The bindings that pass a test.
  -- Poly> let module M = Map.Make (Int) in M.bindings (M.filter (\key _ -> even key) (M.of_seq (List.to_seq [(1, "a"), (2, "b")])))
  -- [(2, "b")] : List (Int, String)
  let filter = filter
  -- The results of a function on the bindings, where there are any.
  -- Poly> let module M = Map.Make (Int) in M.bindings (M.filter_map (\key s -> if even key then Some (s ^ s) else None) (M.of_seq (List.to_seq [(1, "a"), (2, "b")])))
  -- [(2, "bb")] : List (Int, String)
  let filter_map = filter_map
  -- The bindings that pass a test, and those that fail it.
  -- Poly> let module M = Map.Make (Int) in let (yes, no) = M.partition (\key _ -> even key) (M.of_seq (List.to_seq [(1, "a"), (2, "b")])) in map M.bindings [yes, no]
  -- [[(2, "b")], [(1, "a")]] : List (List (Int, String))
  let partition = partition
  -- The number of bindings.
  -- Poly> let module M = Map.Make (Int) in M.cardinal (M.of_seq (List.to_seq [(1, "a"), (2, "b")]))
  -- 2 : Int
  let cardinal = cardinal
  -- The keys and values, in increasing order.
  -- Poly> let module M = Map.Make (Int) in M.bindings (M.add 1 "a" (M.singleton 2 "b"))
  -- [(1, "a"), (2, "b")] : List (Int, String)
  let bindings m = to_list (\k v -> (k, v)) m
  -- The binding of the least key; raises Not_found.
  -- Poly> let module M = Map.Make (Int) in M.min_binding (M.of_seq (List.to_seq [(1, "a"), (2, "b")]))
  -- (1, "a") : (Int, String)
  let min_binding m = required (least m)
  -- The binding of the least key, if there is one.
  -- Poly> let module M = Map.Make (Int) in M.min_binding_opt (M.of_seq (List.to_seq [(1, "a"), (2, "b")]))
  -- Some (1, "a") : Option (Int, String)
  let min_binding_opt = least
  -- The binding of the greatest key; raises Not_found.
  -- Poly> let module M = Map.Make (Int) in M.max_binding (M.of_seq (List.to_seq [(1, "a"), (2, "b")]))
  -- (2, "b") : (Int, String)
  let max_binding m = required (greatest m)
  -- The binding of the greatest key, if there is one.
  -- Poly> let module M = Map.Make (Int) in M.max_binding_opt (M.of_seq (List.to_seq [(1, "a"), (2, "b")]))
  -- Some (2, "b") : Option (Int, String)
  let max_binding_opt = greatest
  -- Some binding, which is that of the least key; raises Not_found.
  -- Poly> let module M = Map.Make (Int) in M.choose (M.of_seq (List.to_seq [(1, "a"), (2, "b")]))
  -- (1, "a") : (Int, String)
  let choose = min_binding
  -- Some binding, if there is one.
  -- Poly> let module M = Map.Make (Int) in M.choose_opt (M.of_seq (List.to_seq [(1, "a"), (2, "b")]))
  -- Some (1, "a") : Option (Int, String)
  let choose_opt = least
  -- The bindings below a key, its value if it has one, and the bindings above.
  -- Poly> let module M = Map.Make (Int) in let (below, found, above) = M.split 1 (M.of_seq (List.to_seq [(1, "a"), (2, "b")])) in (M.cardinal below, found, M.cardinal above)
  -- (0, Some "a", 1) : (Int, Option String, Int)
  let split = Keys.split
  -- The binding of the least key that passes a test, which greater keys must pass too; raises Not_found.
  -- Poly> let module M = Map.Make (Int) in M.find_first (\key -> key > 1) (M.add 3 "c" (M.of_seq (List.to_seq [(1, "a"), (2, "b")])))
  -- (2, "b") : (Int, String)
  let find_first p m = required (first p m)
  -- Like find_first, if there is such a binding.
  -- Poly> let module M = Map.Make (Int) in M.find_first_opt (\key -> key > 0) (M.of_seq (List.to_seq [(1, "a"), (2, "b")]))
  -- Some (1, "a") : Option (Int, String)
  let find_first_opt = first
  -- The binding of the greatest key that passes a test, which lesser keys must pass too; raises Not_found.
  -- Poly> let module M = Map.Make (Int) in M.find_last (\key -> key < 3) (M.add 3 "c" (M.of_seq (List.to_seq [(1, "a"), (2, "b")])))
  -- (2, "b") : (Int, String)
  let find_last p m = required (last p m)
  -- Like find_last, if there is such a binding.
  -- Poly> let module M = Map.Make (Int) in M.find_last_opt (\key -> key < 3) (M.of_seq (List.to_seq [(1, "a"), (2, "b")]))
  -- Some (2, "b") : Option (Int, String)
  let find_last_opt = last
  -- Applies a function to each value, in increasing order of keys.
  -- Poly> let module M = Map.Make (Int) in M.bindings (M.map (\s -> s ^ s) (M.of_seq (List.to_seq [(1, "a"), (2, "b")])))
  -- [(1, "aa"), (2, "bb")] : List (Int, String)
  let map f m = mapi (\_ v -> f v) m
  -- Like map, with each value's key.
  -- Poly> let module M = Map.Make (Int) in M.bindings (M.mapi (\key s -> s ^ show key) (M.of_seq (List.to_seq [(1, "a"), (2, "b")])))
  -- [(1, "a1"), (2, "b2")] : List (Int, String)
  let mapi = mapi
  -- The bindings as a sequence, in increasing order.
  -- Poly> let module M = Map.Make (Int) in List.of_seq (M.to_seq (M.of_seq (List.to_seq [(1, "a"), (2, "b")])))
  -- [(1, "a"), (2, "b")] : List (Int, String)
  let to_seq = to_seq
  -- The bindings as a sequence, in decreasing order.
  -- Poly> let module M = Map.Make (Int) in List.of_seq (M.to_rev_seq (M.of_seq (List.to_seq [(1, "a"), (2, "b")])))
  -- [(2, "b"), (1, "a")] : List (Int, String)
  let to_rev_seq = to_rev_seq
  -- The bindings from a key on, as a sequence.
  -- Poly> let module M = Map.Make (Int) in List.of_seq (M.to_seq_from 2 (M.of_seq (List.to_seq [(1, "a"), (2, "b")])))
  -- [(2, "b")] : List (Int, String)
  let to_seq_from = Keys.to_seq_from
  -- Adds each pair of a sequence.
  -- Poly> let module M = Map.Make (Int) in M.bindings (M.add_seq (Seq.return (2, "b")) (M.singleton 1 "a"))
  -- [(1, "a"), (2, "b")] : List (Int, String)
  let add_seq pairs m = Seq.fold_left (\m (k, v) -> add k v m) m pairs
  -- The map of the pairs of a sequence; the last for each key counts.
  -- Poly> let module M = Map.Make (Int) in M.bindings (M.of_seq (List.to_seq [(2, "a"), (1, "a"), (2, "b")]))
  -- [(1, "a"), (2, "b")] : List (Int, String)
  let of_seq pairs = add_seq pairs empty
end
