-- A tour of Poly. Try `:load test.ml`, then `:browse`, `fact 25` and `:explain twice`.

-- Combinators

let I x = x
let K x y = x
let S f g x = f x (g x)
let compose f g x = f (g x)
let twice f = compose f f

-- S K K behaves as I, and is as polymorphic though it is not a value.
let identity = S K K

-- Church numerals: a number is "do this so many times".

let zero f x = x
let next n f x = f (n f x)
let plus m n f = compose (m f) (n f)
let times m n = compose m n
let numeral n = n (\i -> i + 1) 0
let six = numeral (times twice (plus twice (next zero)))

-- Recursion, by name and by fixed point

let rec fib n = if n < 2 then n else fib (n - 1) + fib (n - 2)
let fact = fix \fact n -> if n == 0 then 1 else n * fact (n - 1)
let rec isEven n = n == 0 || isOdd (n - 1)
and isOdd n = n <> 0 && isEven (n - 1)

-- A let-bound name may be used at several types.
let both = let same x = x in (same 1, same "one")

-- Data and patterns

type Tree a = Leaf | Node (Tree a) a (Tree a)

let rec insert x tree =
  match tree with
  | Leaf -> Node Leaf x Leaf
  | Node left y right when x < y -> Node (insert x left) y right
  | Node left y right -> Node left y (insert x right)

let rec elements tree =
  match tree with
  | Leaf -> []
  | Node left x right -> elements left @ x :: elements right

let treeSort xs = elements (foldr insert Leaf xs)

type Account = {owner : String; balance : Int}

let deposit amount account = {account with balance = account.balance + amount}

-- Effects show in types, and a handler takes its own away.

let counter () = let n = ref 0 in \() -> (incr n; !n)
let average xs = sum xs / length xs
let averageOrZero xs = try average xs with _ -> 0

effect flip : Unit => Bool

let coin () = if flip () then "heads" else "tails"
let outcomes game = handle game () with { return x -> [x] | flip _ k -> k True @ k False }

(six, fib 20, isOdd 7, both)
treeSort [3, 1, 2]
deposit 5 {owner = "bank"; balance = 1}
(let tick = counter () in [tick (), tick ()], averageOrZero [])
outcomes (\() -> (coin (), coin ()))
