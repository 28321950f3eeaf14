type p = {x : int; y : int; vx : int; vy : int};;
let step p = let p = {p with x = p.x + p.vx; y = p.y + p.vy} in if p.x > 1000 || p.x < 0 then {p with vx = - p.vx} else if p.y > 700 || p.y < 0 then {p with vy = - p.vy} else p;;
let rec go n p = if n = 0 then p.x + p.y else go (n - 1) (step p);;
print_int (go 5000000 {x = 1; y = 2; vx = 3; vy = 5});;
