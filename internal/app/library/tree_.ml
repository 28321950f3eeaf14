-- The search trees of Map and Set; a set is a map to (). They are AVL trees
-- whose two sides may differ in height by 2. A function that changes nothing
-- returns the very tree that it was given, as OCaml promises.

external identical : a -> a -> Bool = "identical"

-- The last part of a node is its height.
type ('k, 'v) t = Leaf | Node of ('k, 'v) t * 'k * 'v * ('k, 'v) t * int

let height tree = match tree with Leaf -> 0 | Node (_, _, _, _, h) -> h
let singleton k v = Node (Leaf, k, v, Leaf, 1)
let is_empty tree = match tree with Leaf -> True | Node _ -> False
let node l k v r = let a = height l and b = height r in Node (l, k, v, r, 1 + (if a > b then a else b))

-- Like node, for sides that differ in height by at most 3.
let balance l k v r =
  let a = height l and b = height r in
  if a > b + 2 then
    match l with
    | Node (outer, lk, lv, Node (x, mk, mv, y, inner), _) when inner > height outer ->
      node (node outer lk lv x) mk mv (node y k v r)
    | Node (outer, lk, lv, inner, _) -> node outer lk lv (node inner k v r)
    | Leaf -> node l k v r
  else if b > a + 2 then
    match r with
    | Node (Node (x, mk, mv, y, inner), rk, rv, outer, _) when inner > height outer ->
      node (node l k v x) mk mv (node y rk rv outer)
    | Node (inner, rk, rv, outer, _) -> node (node l k v inner) rk rv outer
    | Leaf -> node l k v r
  else Node (l, k, v, r, 1 + (if a > b then a else b))

-- Like node, for sides of any heights.
let rec join l k v r =
  match (l, r) with
  | (Node (outer, lk, lv, inner, h), _) when h > height r + 2 || is_empty r -> balance outer lk lv (join inner k v r)
  | (_, Node (inner, rk, rv, outer, h)) when h > height l + 2 || is_empty l -> balance (join l k v inner) rk rv outer
  | _ -> node l k v r

-- The first binding of a node, and the tree without it.
let rec detach_first l k v r =
  match l with
  | Leaf -> (k, v, r)
  | Node (x, lk, lv, y, _) -> let (first, value, rest) = detach_first x lk lv y in (first, value, balance rest k v r)
-- Two trees as one, which make puts together around the first binding of the second.
let glue make l r =
  match r with
  | Leaf -> l
  | Node (x, k, v, y, _) -> if is_empty l then r else let (k, v, rest) = detach_first x k v y in make l k v rest
let concat l r = glue join l r
let join_some l k value r = match value with Some v -> join l k v r | None -> concat l r

let rec cardinal tree = match tree with Leaf -> 0 | Node (l, _, _, r, _) -> cardinal l + 1 + cardinal r
let rec fold f tree z = match tree with Leaf -> z | Node (l, k, v, r, _) -> fold f r (f k v (fold f l z))
let rec exists p tree = match tree with Leaf -> False | Node (l, k, v, r, _) -> p k v || exists p l || exists p r
let for_all p tree = not (exists (\k v -> not (p k v)) tree)
let to_list item tree =
  let rec onto tree items = match tree with Leaf -> items | Node (l, k, v, r, _) -> onto l (item k v :: onto r items) in
  onto tree []

let rec mapi f tree =
  match tree with Leaf -> Leaf | Node (l, k, v, r, h) -> Node (mapi f l, k, f k v, mapi f r, h)
let rec filter_map f tree =
  match tree with Leaf -> Leaf | Node (l, k, v, r, _) -> join_some (filter_map f l) k (f k v) (filter_map f r)
let rec filter p tree =
  match tree with
  | Leaf -> Leaf
  | Node (l, k, v, r, _) ->
    let left = filter p l in
    let passes = p k v in
    let right = filter p r in
    if not passes then concat left right else if identical left l && identical right r then tree else join left k v right
let rec partition p tree =
  match tree with
  | Leaf -> (Leaf, Leaf)
  | Node (l, k, v, r, _) ->
    let (l_yes, l_no) = partition p l in
    let passes = p k v in
    let (r_yes, r_no) = partition p r in
    if passes then (join l_yes k v r_yes, concat l_no r_no) else (concat l_yes r_yes, join l_no k v r_no)

-- The first binding whose key passes a test that all later keys pass too, and its mirror image.
let first p tree =
  let rec search best tree =
    match tree with Leaf -> best | Node (l, k, v, r, _) -> if p k then search (Some (k, v)) l else search best r in
  search None tree
let last p tree =
  let rec search best tree =
    match tree with Leaf -> best | Node (l, k, v, r, _) -> if p k then search (Some (k, v)) r else search best l in
  search None tree
let least tree = first (\_ -> True) tree
let greatest tree = last (\_ -> True) tree
let required found = match found with Some x -> x | None -> raise Not_found

-- The bindings that are still to be visited: one, those of a tree, and then more.
type ('k, 'v) cursor = Done | At of 'k * 'v * ('k, 'v) t * ('k, 'v) cursor
let rec from_least tree rest = match tree with Leaf -> rest | Node (l, k, v, r, _) -> from_least l (At (k, v, r, rest))
let rec from_greatest tree rest = match tree with Leaf -> rest | Node (l, k, v, r, _) -> from_greatest r (At (k, v, l, rest))
let rec visit enter cursor () =
  match cursor with Done -> Seq.Nil | At (k, v, tree, rest) -> Seq.Cons ((k, v), visit enter (enter tree rest))
let to_seq tree = visit from_least (from_least tree Done)
let to_rev_seq tree = visit from_greatest (from_greatest tree Done)

-- The functions that compare keys.
module Search (Ord : sig type t val compare : t -> t -> int end) = struct
  -- The subtree that has a key at its root.
  let rec locate key tree =
    match tree with
    | Leaf -> tree
    | Node (l, k, _, r, _) -> let c = Ord.compare key k in if c = 0 then tree else locate key (if c < 0 then l else r)
  let mem key tree = match locate key tree with Leaf -> False | Node _ -> True

  let rec add key value tree =
    match tree with
    | Leaf -> singleton key value
    | Node (l, k, v, r, h) ->
      let c = Ord.compare key k in
      if c < 0 then let side = add key value l in if identical side l then tree else balance side k v r
      else if c > 0 then let side = add key value r in if identical side r then tree else balance l k v side
      else if identical value v then tree
      else Node (l, key, value, r, h)

  let rec remove key tree =
    match tree with
    | Leaf -> tree
    | Node (l, k, v, r, _) ->
      let c = Ord.compare key k in
      if c < 0 then let side = remove key l in if identical side l then tree else balance side k v r
      else if c > 0 then let side = remove key r in if identical side r then tree else balance l k v side
      else glue balance l r

  let rec split key tree =
    match tree with
    | Leaf -> (Leaf, None, Leaf)
    | Node (l, k, v, r, _) ->
      let c = Ord.compare key k in
      if c < 0 then let (below, found, above) = split key l in (below, found, join above k v r)
      else if c > 0 then let (below, found, above) = split key r in (join l k v below, found, above)
      else (l, Some v, r)

  -- Splits the lower tree by the root of the taller. For a key of both, f is
  -- given the root's key, and then the first tree's value and the second's.
  let rec union f a b =
    match (a, b) with
    | (Leaf, tree) | (tree, Leaf) -> tree
    | (Node (l, k, v, r, h), _) when h >= height b ->
      let (below, found, above) = split k b in
      let l = union f l below and r = union f r above in
      join_some l k (match found with None -> Some v | Some w -> f k v w) r
    | (_, Node (l, k, w, r, _)) ->
      let (below, found, above) = split k a in
      let l = union f below l and r = union f above r in
      join_some l k (match found with None -> Some w | Some v -> f k v w) r

  let compare order a b =
    let rec walk xs ys =
      match (xs, ys) with
      | (Done, Done) -> 0
      | (Done, _) -> -1
      | (_, Done) -> 1
      | (At (j, v, x, xr), At (k, w, y, yr)) ->
        let c = Ord.compare j k in
        let c = if c = 0 then order v w else c in
        if c = 0 then walk (from_least x xr) (from_least y yr) else c in
    walk (from_least a Done) (from_least b Done)

  let to_seq_from key tree =
    let rec start tree rest =
      match tree with
      | Leaf -> rest
      | Node (l, k, v, r, _) -> if Ord.compare k key < 0 then start r rest else start l (At (k, v, r, rest)) in
    visit from_least (start tree Done)
end
