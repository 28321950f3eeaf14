let swap a i j = let t = a.(i) in a.(i) <- a.(j); a.(j) <- t;;
let rec sort a low high =
  if low < high then begin
    let pivot = a.((low + high) / 2) and i = ref low and j = ref high in
    while !i <= !j do
      while a.(!i) < pivot do incr i done;
      while a.(!j) > pivot do decr j done;
      if !i <= !j then (swap a !i !j; incr i; decr j)
    done;
    sort a low !j; sort a !i high
  end;;
let seed = ref 1;;
let random () = seed := !seed * 48271 mod 2147483647; !seed;;
let () = for _ = 1 to 4 do
  let a = Array.init 100_000 (fun _ -> random () land 0xfffff) in
  sort a 0 (Array.length a - 1); print_int a.(50_000)
done;;
