let rec fib n k = if n < 2 then k n else fib (n - 1) (fun a -> fib (n - 2) (fun b -> k (a + b)));;
let rec sum xs k = match xs with [] -> k 0 | x :: rest -> sum rest (fun total -> k (total + x));;
let xs = List.init 1000 (fun i -> i);;
let rec repeat n total = if n = 0 then total else repeat (n - 1) (sum xs (fun s -> s + total));;
print_int (fib 31 (fun x -> x) + repeat 2000 0);;
