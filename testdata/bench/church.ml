let compose f g x = f (g x);;
let rec iterate n f = if n = 0 then (fun x -> x) else compose f (iterate (n - 1) f);;
let add a b = a + b;;
let rec fibk n k = if n < 2 then k n else fibk (n - 1) (fun a -> fibk (n - 2) (fun b -> k (a + b)));;
let rec go n t = if n = 0 then t else go (n - 1) (iterate 100 (add n) t mod 1000003);;
print_int (go 30000 0 + fibk 30 (fun x -> x));;
