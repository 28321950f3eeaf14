-- Values of one type or another.

-- A value of one of two types, of which neither means failure.
type ('a, 'b) t = Left of 'a | Right of 'b

-- Left, as a function.
-- Poly> Either.fold ~left:succ ~right:pred (Either.left 1)
-- 2 : Int
let left x = Left x
-- Right, as a function.
-- Poly> Either.fold ~left:succ ~right:pred (Either.right 1)
-- 0 : Int
let right x = Right x
-- Whether a value is on the left.
-- Poly> map Either.is_left [Either.Left 1, Either.Right 2]
-- [True, False] : List Bool
let is_left e = match e with Left _ -> True | Right _ -> False
-- Whether a value is on the right.
-- Poly> map Either.is_right [Either.Left 1, Either.Right 2]
-- [False, True] : List Bool
let is_right e = not (is_left e)
-- The value, if it is on the left.
-- Poly> map Either.find_left [Either.Left 1, Either.Right 2]
-- [Some 1, None] : List (Option Int)
let find_left e = match e with Left x -> Some x | Right _ -> None
-- The value, if it is on the right.
-- Poly> map Either.find_right [Either.Left 1, Either.Right 2]
-- [None, Some 2] : List (Option Int)
let find_right e = match e with Left _ -> None | Right x -> Some x
-- Applies a function to the value, if it is on the left.
-- Poly> map (Either.map_left succ) [Either.Left 1, Either.Right 1] = [Either.Left 2, Either.Right 1]
-- True : Bool
let map_left f e = match e with Left x -> Left (f x) | Right x -> Right x
-- Applies a function to the value, if it is on the right.
-- Poly> map (Either.map_right succ) [Either.Left 1, Either.Right 1] = [Either.Left 1, Either.Right 2]
-- True : Bool
let map_right f e = match e with Left x -> Left x | Right x -> Right (f x)
-- Applies the function for the value's side, and keeps the side.
-- Poly> map (Either.map ~left:succ ~right:pred) [Either.Left 1, Either.Right 1] = [Either.Left 2, Either.Right 0]
-- True : Bool
let map ~left ~right e = match e with Left x -> Left (left x) | Right x -> Right (right x)
-- Applies the function for the value's side.
-- Poly> map (Either.fold ~left:succ ~right:str_len) [Either.Left 1, Either.Right "abc"]
-- [2, 3] : List Int
let fold ~left ~right e = match e with Left x -> left x | Right x -> right x
-- Calls the function for the value's side, for its effect.
-- Poly> iter (Either.iter ~left:print_int ~right:print_string) [Either.Left 1, Either.Right "a"]
-- 1a
let iter ~left ~right e : Unit = fold ~left ~right e
-- Whether the value passes the test for its side.
-- Poly> map (Either.for_all ~left:even ~right:odd) [Either.Left 1, Either.Right 1]
-- [False, True] : List Bool
let for_all ~left ~right e : Bool = fold ~left ~right e
-- Whether two values are on one side, and pass its test.
-- Poly> map (Either.equal ~left:(=) ~right:(=) (Either.Left 1)) [Either.Left 1, Either.Left 2, Either.Right 1]
-- [True, False, False] : List Bool
let equal ~left ~right (a : ('a, 'b) t) (b : ('a, 'b) t) =
  match (a, b) with (Left x, Left y) -> left x y | (Right x, Right y) -> right x y | _ -> False
-- Compares by the comparison for their side; Left comes before Right.
-- Poly> map (Either.compare ~left:compare ~right:compare (Either.Left 1)) [Either.Left 0, Either.Left 1, Either.Right 0]
-- [1, 0, -1] : List Int
let compare ~left ~right (a : ('a, 'b) t) (b : ('a, 'b) t) =
  match (a, b) with (Left x, Left y) -> left x y | (Right x, Right y) -> right x y | (Left _, _) -> -1 | _ -> 1
