let rec ins x = function [] -> [x] | y :: r as l -> if x <= y then x :: l else y :: ins x r;;
let rec qs = function [] -> [] | p :: r -> let (a, b) = List.partition (fun x -> x < p) r in qs a @ (p :: qs b);;
let xs = List.init 2000 (fun i -> i * 7919 mod 2003);;
let rec go n t = if n = 0 then t else go (n - 1) (t + List.length (List.fold_right ins xs []) + List.hd (List.rev (qs xs)) + List.length (List.sort compare xs));;
print_int (go 10 0);;
