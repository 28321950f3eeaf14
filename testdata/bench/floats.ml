let rec mandel cr ci zr zi n = if n = 0 || zr *. zr +. zi *. zi > 4.0 then n else mandel cr ci (zr *. zr -. zi *. zi +. cr) (2.0 *. zr *. zi +. ci) (n - 1);;
let rec row y x acc = if x = 400 then acc else row y (x + 1) (acc + mandel (float_of_int x /. 200.0 -. 1.5) (float_of_int y /. 200.0 -. 1.0) 0.0 0.0 100);;
let rec rows y acc = if y = 400 then acc else rows (y + 1) (row y 0 acc);;
print_int (rows 0 0);;
