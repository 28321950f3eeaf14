-- Hash tables. They have OCaml's sizes and hash function, so they iterate in its
-- order. A key may have several bindings, of which the newest hides the others.

open Raw_

-- An entry keeps the hash of its key, which spares most comparisons and all
-- hashing when the table grows.
type ('a, 'b) bucket_ = End_ | Entry_ of int * 'a * 'b * ('a, 'b) bucket_
-- A table from keys of type a to values of type b.
type ('a, 'b) t = {mutable buckets_ : ('a, 'b) bucket_ array; mutable count_ : int; initial_ : int}
-- How evenly a table is filled. The histogram counts the buckets of each length.
type statistics = {num_bindings : int; num_buckets : int; max_bucket_length : int; bucket_histogram : int array}

-- Like hash_param, with a seed as its third argument.
-- Poly> Hashtbl.seeded_hash_param 10 100 3 "x"
-- 144858842 : Int
external seeded_hash_param : Int -> Int -> Int -> a -> Int = "hash_value"
-- Like hash, but it stops after so many numbers and strings, or so many parts of any kind.
-- Poly> map (\n -> Hashtbl.hash_param n 100 [1, 2] = Hashtbl.hash_param n 100 [1, 3]) [1, 2]
-- [True, False] : List Bool
let hash_param leaves parts x = seeded_hash_param leaves parts 0 x
-- Like hash, with a seed as its first argument.
-- Poly> Hashtbl.seeded_hash 3 "x"
-- 144858842 : Int
let seeded_hash seed x = seeded_hash_param 10 100 seed x
-- A number from 0 for any value, which is the same for equal values.
-- Poly> (Hashtbl.hash 1, Hashtbl.hash "abcde", Hashtbl.hash [1, 2, 3])
-- (883721435, 335633756, 794519639) : (Int, Int, Int)
let hash x = seeded_hash_param 10 100 0 x

let _slot buckets code = code land (size buckets - 1)
let _bucket table code = let buckets = table.buckets_ in peek buckets (_slot buckets code)
let _replace_bucket table code bucket = let buckets = table.buckets_ in poke buckets (_slot buckets code) bucket
let _push table code key value = _replace_bucket table code (Entry_ (code, key, value, _bucket table code))
-- Moves the entries to n new buckets, the oldest of each bucket first.
let _spread table n recode =
  let rec move bucket =
    match bucket with
    | End_ -> ()
    | Entry_ (code, key, value, rest) -> (move rest; _push table (recode code key) key value) in
  let old = table.buckets_ in
  table.buckets_ <- make n End_;
  for i = 0 to size old - 1 do move (peek old i) done
let _insert table code key value =
  _push table code key value;
  table.count_ <- table.count_ + 1;
  if table.count_ > 2 * size table.buckets_ then _spread table (2 * size table.buckets_) (\code _ -> code)
let rec _fold_bucket f bucket z =
  match bucket with End_ -> z | Entry_ (_, key, value, rest) -> _fold_bucket f rest (f key value z)

-- The functions that never look at a key.
module Unkeyed_ = struct
  -- A new, empty table, with room for about so many bindings. Its order is never random.
  -- Poly> (Hashtbl.stats (Hashtbl.create 100)).Hashtbl.num_buckets
  -- 128 : Int
  let create ?random:(_ : bool option) n =
    let rec enough buckets = if buckets >= n || 2 * buckets > max_array then buckets else enough (2 * buckets) in
    let initial = enough 16 in
    {buckets_ = make initial End_; count_ = 0; initial_ = initial}
  -- Takes every binding away.
  -- Poly> let t = Hashtbl.of_seq (Seq.return (1, "a")) in Hashtbl.clear t; (Hashtbl.length t, Hashtbl.mem t 1)
  -- (0, False) : (Int, Bool)
  let clear table = if table.count_ > 0 then (fill table.buckets_ 0 (size table.buckets_) End_; table.count_ <- 0)
  -- Takes every binding away, and goes back to the first number of buckets.
  -- Poly> let t = Hashtbl.create 1 in iter (\n -> Hashtbl.add t n n) (range 1 40); Hashtbl.reset t; (Hashtbl.length t, (Hashtbl.stats t).Hashtbl.num_buckets)
  -- (0, 16) : (Int, Int)
  let reset table = (table.buckets_ <- make table.initial_ End_; table.count_ <- 0)
  -- A new table with the same bindings.
  -- Poly> let t = Hashtbl.of_seq (Seq.return (1, "a")) in let u = Hashtbl.copy t in Hashtbl.remove t 1; (Hashtbl.length u, Hashtbl.find u 1)
  -- (1, "a") : (Int, String)
  let copy table = {buckets_ = copy table.buckets_; count_ = table.count_; initial_ = table.initial_}
  -- The number of bindings, with the hidden ones.
  -- Poly> let t = Hashtbl.create 1 in Hashtbl.add t 1 "a"; Hashtbl.add t 1 "b"; Hashtbl.length t
  -- 2 : Int
  let length table = table.count_
  -- Combines the keys and values, with the hidden ones.
  -- Poly> Hashtbl.fold (\key value z -> z ^ show key ^ value) (Hashtbl.of_seq (List.to_seq [(1, "a"), (2, "b"), (3, "c")])) ""
  -- "2b3c1a" : String
  let fold f table z =
    let buckets = table.buckets_ in
    let rec from i z = if i < size buckets then from (i + 1) (_fold_bucket f (peek buckets i) z) else z in
    from 0 z
  -- Calls a function on each key and value, with the hidden ones.
  -- Poly> Hashtbl.iter (\key value -> print_int (key - value)) (Hashtbl.of_seq (List.to_seq [(1, 0), (2, 0), (3, 0)]))
  -- 231
  let iter f table = fold (\key value () -> f key value) table ()
  -- Replaces each value by a function's result, or takes the binding away if there is none.
  -- Poly> let t = Hashtbl.of_seq (List.to_seq [(1, 5), (2, 6)]) in Hashtbl.filter_map_inplace (\key n -> if key = 1 then None else Some (n + 1)) t; (Hashtbl.length t, Hashtbl.find t 2)
  -- (1, 7) : (Int, Int)
  let filter_map_inplace f table =
    let rec sift bucket =
      match bucket with
      | End_ -> End_
      | Entry_ (code, key, value, rest) ->
        match f key value with
        | Some value -> Entry_ (code, key, value, sift rest)
        | None -> sift rest in
    let entries bucket = _fold_bucket (\_ _ n -> n + 1) bucket 0 in
    let buckets = table.buckets_ in
    for i = 0 to size buckets - 1 do
      let kept = sift (peek buckets i) in
      table.count_ <- table.count_ - entries (peek buckets i) + entries kept;
      poke buckets i kept
    done
  -- How evenly a table is filled.
  -- Poly> let t = Hashtbl.create 1 in Hashtbl.add t 1 "a"; Hashtbl.add t 1 "b"; (Hashtbl.stats t).Hashtbl.bucket_histogram
  -- [|15, 0, 1|] : Array Int
  let stats table =
    let buckets = table.buckets_ in
    let lengths = _init (size buckets) (\i -> _fold_bucket (\_ _ n -> n + 1) (peek buckets i) 0) in
    let longest = foldl max 0 lengths in
    let histogram = make (longest + 1) 0 in
    foldl (\() n -> poke histogram n (peek histogram n + 1)) () lengths;
    {num_bindings = table.count_; num_buckets = size buckets; max_bucket_length = longest; bucket_histogram = Raw_.copy histogram}
  -- The keys and values as a sequence.
  -- Poly> List.of_seq (Hashtbl.to_seq (Hashtbl.of_seq (List.to_seq [(1, "a"), (2, "b")])))
  -- [(2, "b"), (1, "a")] : List (Int, String)
  let to_seq table =
    let buckets = table.buckets_ in
    let rec from i bucket () =
      match bucket with
      | Entry_ (_, key, value, rest) -> Seq.Cons ((key, value), from i rest)
      | End_ -> if i < size buckets then from (i + 1) (peek buckets i) () else Seq.Nil in
    from 0 End_
  -- The keys as a sequence.
  -- Poly> List.of_seq (Hashtbl.to_seq_keys (Hashtbl.of_seq (List.to_seq [(1, "a"), (2, "b")])))
  -- [2, 1] : List Int
  let to_seq_keys table = Seq.map fst (to_seq table)
  -- The values as a sequence.
  -- Poly> List.of_seq (Hashtbl.to_seq_values (Hashtbl.of_seq (List.to_seq [(1, "a"), (2, "b")])))
  -- ["b", "a"] : List String
  let to_seq_values table = Seq.map snd (to_seq table)
end

-- The functions that do. The keys' type has a parameter, so that they may be of any type.
module Keyed_ (Key : sig type 'k t val equal : 'k t -> 'k t -> bool val hash : 'k t -> int end) = struct
  -- The part of a bucket from the newest binding of a key on.
  let rec _seek code key bucket =
    match bucket with
    | Entry_ (c, k, _, rest) when not (c = code && Key.equal key k) -> _seek code key rest
    | _ -> bucket
  let _locate table key = let code = Key.hash key in _seek code key (_bucket table code)
  -- A bucket with another tail in place of one that it has.
  let rec _splice bucket old fresh =
    match bucket with
    | Entry_ (code, key, value, rest) when not (identical bucket old) -> Entry_ (code, key, value, _splice rest old fresh)
    | _ -> fresh

  -- Binds a key to a value, hiding any older binding.
  -- Poly> let t = Hashtbl.create 1 in Hashtbl.add t 1 "a"; Hashtbl.add t 1 "b"; Hashtbl.find_all t 1
  -- ["b", "a"] : List String
  let add table key value = _insert table (Key.hash key) key value
  -- The value of a key; raises Not_found.
  -- Poly> Hashtbl.find (Hashtbl.of_seq (List.to_seq [(1, "a"), (2, "b")])) 2
  -- "b" : String
  let find table key = match _locate table key with Entry_ (_, _, value, _) -> value | End_ -> raise Not_found
  -- The value of a key, if it has one.
  -- Poly> map (Hashtbl.find_opt (Hashtbl.of_seq (Seq.return (1, "a")))) [1, 2]
  -- [Some "a", None] : List (Option String)
  let find_opt table key = match _locate table key with Entry_ (_, _, value, _) -> Some value | End_ -> None
  -- All the values of a key, the newest first.
  -- Poly> let t = Hashtbl.create 1 in iter (\n -> Hashtbl.add t (n % 20) n) (range 1 70); Hashtbl.find_all t 1
  -- [61, 41, 21, 1] : List Int
  let find_all table key =
    let rec from bucket = match bucket with End_ -> [] | Entry_ (code, _, value, rest) -> value :: from (_seek code key rest) in
    from (_locate table key)
  -- Whether a key has a binding.
  -- Poly> map (Hashtbl.mem (Hashtbl.of_seq (Seq.return (1, "a")))) [1, 2]
  -- [True, False] : List Bool
  let mem table key = match _locate table key with Entry_ _ -> True | End_ -> False
  -- Takes away the newest binding of a key, which uncovers any older one.
  -- Poly> let t = Hashtbl.create 1 in Hashtbl.add t 1 "a"; Hashtbl.add t 1 "b"; Hashtbl.remove t 1; (Hashtbl.length t, Hashtbl.find t 1)
  -- (1, "a") : (Int, String)
  let remove table key =
    match _locate table key with
    | End_ -> ()
    | Entry_ (code, _, _, rest) as old ->
      _replace_bucket table code (_splice (_bucket table code) old rest);
      table.count_ <- table.count_ - 1
  -- Binds a key to a value, in place of its newest binding.
  -- Poly> let t = Hashtbl.create 1 in Hashtbl.replace t 1 "a"; Hashtbl.replace t 1 "b"; (Hashtbl.length t, Hashtbl.find_all t 1)
  -- (1, ["b"]) : (Int, List String)
  let replace table key value =
    let code = Key.hash key in
    let bucket = _bucket table code in
    match _seek code key bucket with
    | End_ -> _insert table code key value
    | Entry_ (_, _, _, rest) as old -> _replace_bucket table code (_splice bucket old (Entry_ (code, key, value, rest)))
  -- Calls add on each pair of a sequence.
  -- Poly> let t = Hashtbl.create 1 in Hashtbl.add_seq t (List.to_seq [(1, "a"), (1, "b")]); Hashtbl.find_all t 1
  -- ["b", "a"] : List String
  let add_seq table pairs = Seq.iter (\(key, value) -> add table key value) pairs
  -- Calls replace on each pair of a sequence.
  -- Poly> let t = Hashtbl.create 1 in Hashtbl.replace_seq t (List.to_seq [(1, "a"), (1, "b")]); Hashtbl.find_all t 1
  -- ["b"] : List String
  let replace_seq table pairs = Seq.iter (\(key, value) -> replace table key value) pairs
  -- A new table of the pairs of a sequence; the last for each key counts.
  -- Poly> Hashtbl.find_all (Hashtbl.of_seq (List.to_seq [(1, "a"), (1, "b")])) 1
  -- ["b"] : List String
  let of_seq pairs =
    let pairs = Seq._to_list pairs in
    let table = Unkeyed_.create 16 in
    foldl (\() (key, value) -> replace table key value) () pairs;
    Unkeyed_.copy table
end

include Unkeyed_
include Keyed_ (struct type 'k t = 'k let equal a b = compare a b = 0 let hash = hash end)

-- A new table with the same bindings, whose keys are hashed afresh.
-- Poly> let key = ref 1 and t = Hashtbl.create 1 in Hashtbl.add t key "a"; key := 2; Hashtbl.find (Hashtbl.rebuild t) (ref 2)
-- "a" : String
let rebuild ?random:(_ : bool option) table =
  let fresh = copy table in
  _spread fresh (size fresh.buckets_) (\_ key -> hash key);
  copy fresh
let _randomized () = global "Hashtbl.randomize" False
-- Whether randomize has been called.
-- Poly> Hashtbl.is_randomized ()
-- False : Bool
let is_randomized () = !(_randomized ())
-- Allows later tables to iterate in any order. They still do so in the usual one.
-- Poly> Hashtbl.randomize (); Hashtbl.is_randomized ()
-- True : Bool
let randomize () = _randomized () := True

-- Keys with their own equality, and a hash that is the same for equal keys.
module type HashedType = sig
  type t
  val equal : t -> t -> bool
  val hash : t -> int
end
-- The same, with a seed as the first argument of hash.
module type SeededHashedType = sig
  type t
  val equal : t -> t -> bool
  val hash : int -> t -> int
end

module type Operations_ = sig
  type key
  type 'a t
  val clear : 'a t -> unit
  val reset : 'a t -> unit
  val copy : 'a t -> 'a t
  val add : 'a t -> key -> 'a -> unit
  val remove : 'a t -> key -> unit
  val find : 'a t -> key -> 'a
  val find_opt : 'a t -> key -> 'a option
  val find_all : 'a t -> key -> 'a list
  val replace : 'a t -> key -> 'a -> unit
  val mem : 'a t -> key -> bool
  val iter : (key -> 'a -> unit) -> 'a t -> unit
  val filter_map_inplace : (key -> 'a -> 'a option) -> 'a t -> unit
  val fold : (key -> 'a -> 'b -> 'b) -> 'a t -> 'b -> 'b
  val length : 'a t -> int
  val stats : 'a t -> statistics
  val to_seq : 'a t -> (key * 'a) Seq.t
  val to_seq_keys : 'a t -> key Seq.t
  val to_seq_values : 'a t -> 'a Seq.t
  val add_seq : 'a t -> (key * 'a) Seq.t -> unit
  val replace_seq : 'a t -> (key * 'a) Seq.t -> unit
  val of_seq : (key * 'a) Seq.t -> 'a t
end
-- What Make gives.
module type S = sig include Operations_ val create : int -> 'a t end
-- What MakeSeeded gives.
module type SeededS = sig include Operations_ val create : ?random:bool -> int -> 'a t end

-- Tables whose keys have their own equality and a hash with a seed, which is always 0.
module MakeSeeded (H : SeededHashedType) : SeededS with type key = H.t = struct
  type key = H.t
  type nonrec 'a t = (key, 'a) t
  include Unkeyed_
  include Keyed_ (struct type 'k t = key let equal = H.equal let hash key = H.hash 0 key end)
end
-- Tables whose keys have their own equality and hash.
module Make (H : HashedType) : S with type key = H.t = struct
  include MakeSeeded (struct include H let hash _ key = hash key end)
  -- A new, empty table, with room for about so many bindings.
  -- Poly> let module T = Hashtbl.Make (struct type t = int let equal a b = a % 10 = b % 10 let hash n = n % 10 end) in let t = T.create 1 in T.add t 3 "a"; T.find t 13
  -- "a" : String
  let create n = create n
end
