let rec from n () = Seq.Cons (n, from (n + 1));;
let rec take n s () =
  if n = 0 then Seq.Nil else match s () with Seq.Nil -> Seq.Nil | Seq.Cons (x, rest) -> Seq.Cons (x, take (n - 1) rest);;
print_int (Seq.fold_left (+) 0 (take 1500000 (Seq.map (fun x -> x * 2) (Seq.filter (fun x -> x mod 3 = 0) (from 1)))));;
