type 'a stream = Next of 'a * 'a stream Lazy.t;;
let rec map f (Next (x, rest)) = Next (f x, lazy (map f (Lazy.force rest)));;
let rec merge (Next (x, xs) as a) (Next (y, ys) as b) =
  if x < y then Next (x, lazy (merge (Lazy.force xs) b))
  else if y < x then Next (y, lazy (merge a (Lazy.force ys)))
  else Next (x, lazy (merge (Lazy.force xs) (Lazy.force ys)));;
let rec from n = Next (n, lazy (from (n + 1)));;
let rec nth n (Next (x, rest)) = if n = 0 then x else nth (n - 1) (Lazy.force rest);;
let multiples k = map (fun x -> x * k) (from 1);;
print_int (nth 500_000 (merge (multiples 3) (merge (multiples 5) (multiples 7))));;
