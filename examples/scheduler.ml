-- Cooperative threads: a handler keeps the continuations that are waiting to run.

effect fork : (Unit -> Unit) => Unit
effect pause : Unit => Unit

let schedule main =
  let waiting = ref [] in
  let wait k = waiting := !waiting @ [k] in
  let wake () = match !waiting with [] -> () | k :: rest -> (waiting := rest; k ()) in
  let rec spawn thread =
    handle thread () with {
      return () -> wake ()
    | pause _ k -> (wait k; wake ())
    | fork child k -> (wait k; spawn child)
    } in
  spawn main

let worker label steps () = iter (\i -> (print (label ^ " " ^ show i); pause ())) (range 1 steps)

schedule (\() -> (fork (worker "ping" 3); fork (worker "pong" 2); print "forked"))
