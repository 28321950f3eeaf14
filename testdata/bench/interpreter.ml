type term = Num of int | Var of string | Lam of string * term | App of term * term
  | Prim of char * term * term | If of term * term * term | Rec of string * string * term
type value = Int of int | Closure of (value -> value);;
let number v = match v with Int n -> n | Closure _ -> failwith "not a number";;
let rec eval env t = match t with
  | Num n -> Int n
  | Var x -> List.assoc x env
  | Lam (x, body) -> Closure (fun v -> eval ((x, v) :: env) body)
  | Rec (f, x, body) -> let rec self = Closure (fun v -> eval ((x, v) :: (f, self) :: env) body) in self
  | App (f, a) -> (match eval env f with Closure g -> g (eval env a) | Int _ -> failwith "not a function")
  | If (c, a, b) -> if number (eval env c) <> 0 then eval env a else eval env b
  | Prim (op, a, b) ->
    let x = number (eval env a) and y = number (eval env b) in
    Int (match op with '+' -> x + y | '-' -> x - y | '<' -> if x < y then 1 else 0 | _ -> x * y);;
let call d = App (Var "fib", Prim ('-', Var "n", Num d));;
let fib = Rec ("fib", "n", If (Prim ('<', Var "n", Num 2), Var "n", Prim ('+', call 1, call 2)));;
print_int (number (eval [] (App (fib, Num 28))));;
