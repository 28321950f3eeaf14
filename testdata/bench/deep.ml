let rec fold f xs z = match xs with [] -> z | x :: rest -> f x (fold f rest z);;
let rec length = function [] -> 0 | _ :: rest -> 1 + length rest;;
let xs = List.init 50000 (fun i -> i);;
let rec repeat n total = if n = 0 then total else repeat (n - 1) (total + length (fold (fun x ys -> x :: ys) xs []));;
print_int (repeat 120 0);;
