-- An interpreter for a language with functions, by closures and environments.

type Expr =
  | Num Int
  | Var String
  | Add Expr Expr
  | Mul Expr Expr
  | IfZero Expr Expr Expr
  | Fun String Expr
  | Call Expr Expr
  | LetRec String String Expr Expr

type Value = Number Int | Closure String Expr (Ref (List (String, Value)))

exception Stuck String

let number value = match value with Number n -> n | Closure _ _ _ -> raise (Stuck "not a number")

let rec eval env expr =
  match expr with
  | Num n -> Number n
  | Var x -> (match lookup x env with Some value -> value | None -> raise (Stuck ("unbound " ^ x)))
  | Add a b -> Number (number (eval env a) + number (eval env b))
  | Mul a b -> Number (number (eval env a) * number (eval env b))
  | IfZero test yes no -> eval env (if number (eval env test) == 0 then yes else no)
  | Fun x body -> Closure x body (ref env)
  | LetRec f x body rest ->
    let scope = ref env in
    scope := (f, Closure x body scope) :: env;
    eval !scope rest
  | Call f arg ->
    match eval env f with
    | Closure x body scope -> eval ((x, eval env arg) :: !scope) body
    | Number _ -> raise (Stuck "not a function")

let run expr = try show (number (eval [] expr)) with Stuck why -> "stuck: " ^ why

let factorial =
  IfZero (Var "n") (Num 1) (Mul (Var "n") (Call (Var "fact") (Add (Var "n") (Num (-1)))))

run (LetRec "fact" "n" factorial (Call (Var "fact") (Num 20)))
run (Call (Num 1) (Num 2))
run (Call (Fun "x" (Var "y")) (Num 2))
