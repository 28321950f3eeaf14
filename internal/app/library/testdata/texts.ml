(* Buffers and strings that are longer than the pieces that they are made in. *)
let word n = String.init n (fun _ -> Char.chr (97 + Random.int 26))
let b = Buffer.create 1;;
Random.init 5;;
for _ = 1 to 300 do
  let n = Buffer.length b in
  let i = Random.int (n + 1) in
  match Random.int 8 with
  | 0 -> Buffer.truncate b (if Random.bool () then i else i / 64 * 64)
  | 1 -> Buffer.add_char b '!'
  | 2 | 3 -> Buffer.add_string b (word (Random.int 140))
  | 4 -> print_endline (Buffer.sub b i (Random.int (n - i + 1)))
  | 5 -> if i < n then print_char (Buffer.nth b i)
  | 6 -> Buffer.add_substring b (word 130) 1 (128 - n mod 64)
  | _ -> print_endline (Buffer.contents b)
done;;
print_endline (String.of_seq (Buffer.to_seq b));;
List.iter (fun n -> print_endline (String.mapi (fun i c -> if i mod 7 = 0 then '.' else c) (word n))) [0; 255; 256; 257; 600];;
List.iter (fun s ->
  Buffer.reset b;
  Buffer.add_substitute b (fun name -> "<" ^ name ^ ">") s;
  print_endline (Buffer.contents b))
  ["$a_1.$b"; "${a{b}c}$(d)"; "\\$a \\n \\\\$a"; "a\\"; "$ a"; "$-"];;
