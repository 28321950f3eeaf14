(* Where each sort leaves equal elements. *)
let by_key (a, _) (b, _) = compare (a : int) b
let show pairs = List.iter (fun (key, place) -> Printf.printf "%d.%d " key place) pairs; print_newline ()
let in_place sort pairs = let a = Array.of_list pairs in sort by_key a; Array.to_list a;;
Random.init 3;;
for n = 0 to 45 do
  let pairs = List.init n (fun place -> (Random.int 6, place)) in
  show (List.sort by_key pairs);
  show (in_place Array.sort pairs);
  show (in_place Array.stable_sort pairs);
  show (List.merge by_key (List.sort by_key pairs) [(1, -1); (3, -1)]);
  List.iter print_int (List.sort_uniq compare (List.map fst pairs))
done;;
