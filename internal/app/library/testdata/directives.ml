(* Printf's directives, flags, widths and precisions. *)
open Printf;;
List.iter (fun n ->
  printf "[%d|%5i|%-5d|%05d|%+d|% d|%+06d|%.3d|%8.3d|%08.3d|%.0d|%#d|%#012d|%*d]\n" n n n n n n n n n n n n n (-6) n;
  printf "[%u|%x|%X|%o|%#x|%#X|%#o|%#010x|%-8x|%.4x|%#.4x|%#.4o]\n" n n n n n n n n n n n n)
  [0; 7; -7; 255; 1234567; -1234567; max_int; min_int];;
List.iter (fun x ->
  printf "[%f|%.0f|%.2f|%10.3f|%-10.1f|%010.2f|%+f|% .1f|%*.*f]\n" x x x x x x x x 9 1 x;
  printf "[%e|%.0e|%E|%12.2e|%g|%.0g|%.3g|%G|%10g|%.17g]\n" x x x x x x x x x x;
  printf "[%F|%8F|%.3F|%h|%H|%.2h|%s]\n" x x x x x x (string_of_float x))
  [0.; -0.; 1.; -2.5; 0.5; 3.14159; 1e-5; 0.0001; 123456.; 1234567.; 1e21; 1e100; infinity; neg_infinity; nan];;
List.iter (fun s -> printf "[%s|%6s|%-6s|%S|%10S|%*s]\n" s s s s s 4 s) [""; "ab"; "it's \"a\"\n\t\\\001\127"];;
List.iter (fun c -> printf "[%c|%C|%s]\n" c c (Char.escaped c)) ['a'; '\''; '"'; '\n'; '\\'];;
printf "[%b|%B|%6b|%-6b|100%%|%@|a@b%!]\n" true false true false;;
printf "%a %t\n" (fun out -> fprintf out "<%d>") 1 (fun out -> output_string out "t");;
print_endline (sprintf "%a %t" (fun () -> sprintf "<%d>") 1 (fun () -> "t"));;
printf ("%d" ^^ " and %s\n") 1 "a";;
let partial = printf "%d then %d\n" 1 in print_string "first "; partial 2; partial 3;;
