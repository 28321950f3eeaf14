(* Format on random documents. *)
open Format
let rec document depth out =
  for _ = 0 to Random.int 5 do
    match Random.int (if depth = 0 then 7 else 10) with
    | 0 -> fprintf out "@ "
    | 1 -> fprintf out "@,"
    | 2 -> fprintf out "@;<2 1>"
    | 3 | 4 | 5 | 6 -> fprintf out "%s@ " (String.make (1 + Random.int 14) 'x')
    | _ ->
      let inside = document (depth - 1) in
      match Random.int 6 with
      | 0 -> fprintf out "@[(%t)@]" inside
      | 1 -> fprintf out "@[<2>(%t)@]" inside
      | 2 -> fprintf out "@[<h>(%t)@]" inside
      | 3 -> fprintf out "@[<v 1>(%t)@]" inside
      | 4 -> fprintf out "@[<hv 2>(%t)@]" inside
      | _ -> fprintf out "@[<hov 3>(%t)@]" inside
  done;;
Random.init 4;;
for _ = 1 to 40 do printf "@[%t@]@." (document 3) done;;
printf "a@ b@ c@.";;
printf "@[<v2>a@ b@;<1 -1>c@;<0 12>d@]@.";;
printf "%s@." (asprintf "x@[<v 2>a@ b@\nc@]@@ @{<b>y@} @<1>%s" "a@ b");;
printf "@[<hov 2>[%a]@]@." (pp_print_list ~pp_sep:(fun out () -> fprintf out ";@ ") pp_print_int) (List.init 60 (fun n -> n * n));;
printf "@[<v %d>a@ b@]@.@[<%s %d>c@ d@]@.@{<%s>e@}@." 3 "v" 2 "tag";;
print_endline (sprintf "@[<%s>a@ b@] @@[<%s> @[<h>%s@]" "v" "@," "@,");;
open_vbox 0; print_string "left"; print_space (); print_string "open";;
