type body = {mutable x : float; mutable y : float; mutable vx : float; mutable vy : float; mass : float};;
let bodies = Array.init 6 (fun i -> let a = float_of_int i in {x = cos a; y = sin a *. 2.; vx = 0.; vy = a /. 10.; mass = 1. +. a});;
let advance dt =
  let n = Array.length bodies in
  for i = 0 to n - 1 do
    let p = bodies.(i) in
    for j = i + 1 to n - 1 do
      let q = bodies.(j) in
      let dx = p.x -. q.x and dy = p.y -. q.y in
      let d = dx *. dx +. dy *. dy +. 1. in
      let pull = dt /. (d *. sqrt d) in
      p.vx <- p.vx -. dx *. q.mass *. pull; p.vy <- p.vy -. dy *. q.mass *. pull;
      q.vx <- q.vx +. dx *. p.mass *. pull; q.vy <- q.vy +. dy *. p.mass *. pull
    done
  done;
  Array.iter (fun p -> p.x <- p.x +. dt *. p.vx; p.y <- p.y +. dt *. p.vy) bodies;;
let () = for _ = 1 to 80_000 do advance 0.0001 done; Printf.printf "%.4f" bodies.(0).x;;
