let rec gcd a b = if b = 0 then a else gcd b (a mod b);;
let is_prime n = let rec t d = d * d > n || (n mod d <> 0 && t (d + 1)) in n > 1 && t 2;;
let rec go n c = if n = 0 then c else go (n - 1) (if is_prime n then c + gcd n 30030 else c);;
print_int (go 400000 0);;
