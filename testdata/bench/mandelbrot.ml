type complex = {re : float; im : float};;
let step z c = {re = z.re *. z.re -. z.im *. z.im +. c.re; im = 2. *. z.re *. z.im +. c.im};;
let rec escape z c n = if n = 100 || z.re *. z.re +. z.im *. z.im > 4. then n else escape (step z c) c (n + 1);;
let scale i = float_of_int i /. 100. -. 2.;;
let rec row y x total = if x = 400 then total else row y (x + 1) (total + escape {re = 0.; im = 0.} {re = scale x; im = scale y} 0);;
let rec rows y total = if y = 400 then total else rows (y + 1) (row y 0 total);;
print_int (rows 0 0);;
