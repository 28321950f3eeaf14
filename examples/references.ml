-- References: a table that remembers the results of a function.

let memoise f =
  let table = ref [] in
  let rec remembering x =
    match lookup x !table with
    | Some y -> y
    | None -> let y = f remembering x in table := (x, y) :: !table; y in
  remembering

let calls = ref 0
let fib = memoise (\fib n -> (incr calls; if n < 2 then n else fib (n - 1) + fib (n - 2)))

fib 80
!calls
