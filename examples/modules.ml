(* Signatures hide a representation, and a functor works for any module that has one.
   This file is also plain OCaml. *)

module type QUEUE = sig
  type 'a t
  val empty : 'a t
  val add : 'a -> 'a t -> 'a t
  val take : 'a t -> ('a * 'a t) option
end

module Simple : QUEUE = struct
  type 'a t = 'a list
  let empty = []
  let add x q = q @ [x]
  let take = function [] -> None | x :: rest -> Some (x, rest)
end

(* The back is kept reversed, so each element is moved only once. *)
module Batched : QUEUE = struct
  type 'a t = 'a list * 'a list
  let empty = ([], [])
  let add x (front, back) = (front, x :: back)
  let rec take = function
    | ([], []) -> None
    | ([], back) -> take (List.rev back, [])
    | (x :: front, back) -> Some (x, (front, back))
end

module Seen = Set.Make (Int)

(* Breadth-first search. Try giving it `Q.add 1 []`: Q.t is not a list in here. *)
module Search (Q : QUEUE) = struct
  let order next start =
    let rec visit seen queue =
      match Q.take queue with
      | None -> []
      | Some (n, queue) when Seen.mem n seen -> visit seen queue
      | Some (n, queue) -> n :: visit (Seen.add n seen) (List.fold_left (fun q m -> Q.add m q) queue (next n))
    in
    visit Seen.empty (Q.add start Q.empty)
end

module Slow = Search (Simple)
module Fast = Search (Batched)

let next n = List.filter (fun m -> m <= 12) [2 * n; 3 * n]
let report name order = Printf.printf "%-5s %s\n" name (String.concat " " (List.map string_of_int order))

let () = report "slow" (Slow.order next 1)
let () = report "fast" (Fast.order next 1)
