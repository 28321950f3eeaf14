(* Every position and length in and just around a value of length 3. *)
let each f =
  for i = -2 to 4 do for n = -2 to 4 do print_string ((try f i n with Invalid_argument _ -> "!" | Not_found -> "?") ^ " ") done done;
  print_newline ()
let bytes () = Bytes.of_string "abc"
let on_bytes change = each (fun i n -> let b = bytes () in change b i n; Bytes.to_string b)
let on_array change = each (fun i n -> let a = [|"a"; "b"; "c"|] in change a i n; String.concat "" (Array.to_list a))
let on_buffer change = each (fun i n -> let b = Buffer.of_seq (String.to_seq "abc") in change b i n; Buffer.contents b)
let searching find = each (fun i n -> find i (Char.chr (98 + n)))
let found = function Some i -> string_of_int i | None -> "none";;
each (String.sub "abc");;
each (Bytes.sub_string (bytes ()));;
each (fun i n -> let b = Bytes.extend (bytes ()) i n in string_of_int (Bytes.length b) ^ found (if n > 0 || i > 0 then None else Bytes.index_opt b 'b'));;
on_bytes (fun b i n -> Bytes.fill b i n '-');;
on_bytes (fun b i n -> Bytes.blit b i b 1 n);;
on_bytes (fun b i n -> Bytes.blit_string "xyz" 1 b i n);;
on_bytes (fun b i n -> Buffer.blit (Buffer.of_seq (String.to_seq "xyz")) i b 1 n);;
on_bytes (fun b i n -> output stdout b i n; output_substring stdout "xyz" i n);;
on_array (fun a i n -> Array.fill a i n "-");;
on_array (fun a i n -> Array.blit a 1 a i n);;
on_array (fun a i n -> Array.iter print_string (Array.sub a i n));;
on_buffer (fun b i n -> Buffer.add_subbytes b (bytes ()) i n; Buffer.add_channel b stdin 0);;
on_buffer (fun b i n -> print_char (Buffer.nth b i); Buffer.truncate b n);;
searching (fun i c -> found (String.index_from_opt "abc" i c) ^ found (Bytes.index_from_opt (bytes ()) i c));;
searching (fun i c -> found (String.rindex_from_opt "abc" i c) ^ found (Bytes.rindex_from_opt (bytes ()) i c));;
searching (fun i c -> string_of_bool (String.contains_from "abc" i c && Bytes.contains_from (bytes ()) i c));;
searching (fun i c -> string_of_bool (String.rcontains_from "abc" i c && Bytes.rcontains_from (bytes ()) i c));;
each (fun i n -> found (List.nth_opt [7; 8; 9] i) ^ string_of_int (List.compare_length_with [7; 8; 9] n));;
