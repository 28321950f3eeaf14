-- callcc: leave a computation early, and go back into one.

let product xs =
  callcc (\leave -> foldl (\total x -> if x == 0 then leave 0 else (print x; total * x)) 1 xs)

product [2, 3, 0, 5]

-- A loop with no recursion: each jump comes back to where `again` was captured.
let countTo limit =
  let again = ref None in
  let n = callcc (\k -> (again := Some k; 1)) in
  print_int n;
  match !again with
  | Some k when n < limit -> k (n + 1)
  | _ -> print_newline ()

countTo 5
