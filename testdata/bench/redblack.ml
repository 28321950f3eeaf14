type colour = Red | Black
type 'a tree = Leaf | Node of colour * 'a tree * 'a * 'a tree;;
let balance = function
  | Black, Node (Red, Node (Red, a, x, b), y, c), z, d | Black, Node (Red, a, x, Node (Red, b, y, c)), z, d
  | Black, a, x, Node (Red, Node (Red, b, y, c), z, d) | Black, a, x, Node (Red, b, y, Node (Red, c, z, d)) ->
    Node (Red, Node (Black, a, x, b), y, Node (Black, c, z, d))
  | colour, l, x, r -> Node (colour, l, x, r);;
let insert x t =
  let rec go = function
    | Leaf -> Node (Red, Leaf, x, Leaf)
    | Node (colour, l, y, r) as t -> if x < y then balance (colour, go l, y, r) else if x > y then balance (colour, l, y, go r) else t in
  match go t with Node (_, l, y, r) -> Node (Black, l, y, r) | Leaf -> Leaf;;
let rec height = function Leaf -> 0 | Node (_, l, _, r) -> 1 + max (height l) (height r);;
let rec fill n seed t = if n = 0 then t else fill (n - 1) (seed * 48271 mod 2147483647) (insert (seed mod 100, seed mod 97) t);;
print_int (height (fill 150000 1 Leaf));;
