let encode s =
  let out = Buffer.create 16 and i = ref 0 in
  while !i < String.length s do
    let start = !i in
    while !i < String.length s && s.[!i] = s.[start] do incr i done;
    Buffer.add_string out (string_of_int (!i - start)); Buffer.add_char out s.[start]
  done;
  Buffer.contents out;;
let rec grow n s = if n = 0 then s else grow (n - 1) (encode s);;
let s = grow 46 "1";;
let pieces = List.sort compare (String.split_on_char '3' (String.uppercase_ascii s));;
print_int (String.length (String.concat "," (List.filter (fun p -> String.contains p '2') pieces)));;
