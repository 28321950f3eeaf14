let rec count s i n = if i = String.length s then n else count s (i + 1) (if s.[i] = '1' then n + 1 else n);;
let rec go n t = if n = 0 then t else let s = string_of_int (n * 7919) ^ "-" ^ string_of_int n in go (n - 1) (t + count s 0 0);;
print_int (go 500000 0);;
