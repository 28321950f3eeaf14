(* Hashes, and the order in which tables iterate. *)
type point = {x : float; y : float}
type counter = {name : string; mutable count : int}
type shape = Dot | Ring of int | Gap | Box of int * int;;
List.iter (Printf.printf "%d\n") Hashtbl.[
  hash 0; hash (-1); hash max_int; hash min_int; hash (1 lsl 40); hash 'a'; hash true; hash ();
  hash ""; hash "abcd"; hash "naïve"; hash (String.make 300 'x'); hash (Bytes.of_string "abcde");
  hash 1.5; hash (-0.); hash (0. /. 0.); hash (1, "a"); hash (1., 2.); hash {x = 1.; y = 2.}; hash {name = "n"; count = 3};
  hash [||]; hash [|1; 2|]; hash [|1.; 2.|]; hash (Array.init 200 (fun i -> [|i|])); hash (List.init 20 succ);
  hash None; hash (Some [Gap]); hash (Ring 1); hash (Box (1, 2)); hash (ref 1);
  seeded_hash 7 (1, 2); hash_param 2 100 [1; 2; 3]; hash_param 10 3 [1; 2; 3]];;

let exercise key text =
  let t = Hashtbl.create (Random.int 40) in
  let show t = Hashtbl.iter (fun k v -> Printf.printf "%s=%d " (text k) v) t; Printf.printf "(%d)\n" (Hashtbl.length t) in
  for step = 1 to 600 do
    let k = key (Random.int 120) in
    match Random.int 5 with
    | 0 -> Hashtbl.remove t k
    | 1 | 2 -> Hashtbl.replace t k step
    | 3 -> Hashtbl.add t k step
    | _ -> List.iter print_int (Hashtbl.find_all t k)
  done;
  show t;
  Array.iter (Printf.printf "%d ") (Hashtbl.stats t).bucket_histogram;
  Hashtbl.filter_map_inplace (fun _ v -> print_int v; if v mod 3 = 0 then None else Some (-v)) t;
  show (Hashtbl.of_seq (Hashtbl.to_seq (Hashtbl.copy t)));
  Hashtbl.reset t;
  print_int (Hashtbl.stats t).num_buckets;;
Random.init 1;;
exercise Fun.id string_of_int;;
exercise (Printf.sprintf "key %d") Fun.id;;
exercise (fun n -> (n / 10, n mod 10)) (fun (a, b) -> Printf.sprintf "%d,%d" a b);;

module Digits = Hashtbl.Make (struct type t = int let equal a b = a mod 50 = b mod 50 let hash n = -(n mod 50) end);;
let t = Digits.create 1;;
for n = 1 to 200 do Digits.replace t (Random.int 1000) n done;;
Digits.iter (Printf.printf "%d=%d ") t;;
Printf.printf "%h %b\n" (Random.float 10.) (Random.bool ());;
