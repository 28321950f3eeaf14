(* Maps and sets under random operations, with the order of their callbacks. *)
module M = Map.Make (Int)
module S = Set.Make (Int)
let numbers () = List.init (Random.int 40) (fun _ -> Random.int 60)
let note n = Printf.printf "<%d>" n
let show_map m = M.iter (Printf.printf "%d=%d ") m; print_newline ()
let show_set s = S.iter (Printf.printf "%d ") s; print_newline ()
let map () = List.fold_left (fun m k -> if k mod 7 = 0 then M.remove (k + 1) m else M.add k (Random.int 9) m) M.empty (numbers ())

let maps () =
  let a = map () in
  let b = map () in
  show_map (M.union (fun k x y -> note k; if x = y then None else Some (x - y)) a b);
  show_map (M.merge (fun k x y -> note k; if x = None then y else if y = None then None else x) a b);
  show_map (M.filter (fun k _ -> note k; k mod 3 > 0) a);
  show_map (M.filter_map (fun k v -> note k; if v > 4 then Some k else None) a);
  show_map (snd (M.partition (fun k _ -> note k; k < 30) b));
  let below, _, above = M.split 30 a in
  show_map below; show_map above;
  Seq.iter (fun (k, _) -> note k) (Seq.append (M.to_seq_from 20 a) (M.to_rev_seq b));
  Printf.printf "%b %d " (M.for_all (fun k _ -> note k; k < 50) a) (compare (M.compare compare a b) 0);
  Printf.printf "%b %b %b\n" (M.remove 99 a == a) (M.filter (fun _ _ -> true) a == a) (M.update 5 Fun.id a == a)

let sets () =
  let a = S.of_list (numbers ()) in
  let b = S.of_list (numbers ()) in
  List.iter show_set [S.union a b; S.inter a b; S.diff a b; S.map (fun x -> 30 - x / 2) a];
  Printf.printf "%b %b %b " (S.subset (S.inter a b) a) (S.subset a b) (S.disjoint (S.diff a b) b);
  Printf.printf "%b %b\n" (S.fold S.add a a == a) (S.map Fun.id a == a);;

Random.init 2;;
for _ = 1 to 20 do maps (); sets () done;;
