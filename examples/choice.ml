-- Choice: describe a solution, and let the search find it.

let require condition = if not condition then amb []

let triple limit () =
  let a = choose (range 1 limit) in
  let b = choose (range a limit) in
  let c = choose (range b limit) in
  require (a * a + b * b == c * c);
  (a, b, c)

solutions (triple 15)

let rec queens size placed =
  if length placed == size then placed
  else
    let q = choose (range 1 size) in
    require (all id (mapi (\i p -> p <> q && abs (p - q) <> i + 1) placed));
    queens size (q :: placed)

-- At top level, each result gets a line.
queens 4 []
