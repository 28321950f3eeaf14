let rec ack m n = if m = 0 then n + 1 else if n = 0 then ack (m - 1) 1 else ack (m - 1) (ack m (n - 1));;
let rec repeat n total = if n = 0 then total else repeat (n - 1) (total + ack 3 8 + ack 2 (n * 100));;
print_int (repeat 8 0);;
