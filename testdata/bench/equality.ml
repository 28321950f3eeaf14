let rows = List.init 60 (fun i -> List.init 8 (fun j -> if j = 7 then i else j));;
let twins row = if List.mem row rows then List.length (List.filter (fun other -> other = row) rows) else 0;;
let rec repeat n total = if n = 0 then total else repeat (n - 1) (List.fold_left (fun sum row -> sum + twins row) total rows);;
print_int (repeat 600 0);;
