let zero f x = x;;
let next n f x = f (n f x);;
let plus m n f x = m f (n f x);;
let times m n f = m (n f);;
let rec numeral i = if i = 0 then zero else next (numeral (i - 1));;
let value n = n (fun i -> i + 1) 0;;
let rec repeat i total =
  if i = 0 then total else repeat (i - 1) (total + value (times (numeral 90) (plus (numeral 50) (numeral (i mod 60)))));;
print_int (repeat 1500 0);;
