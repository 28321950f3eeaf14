type expr = Num of int | Var of string | Add of expr * expr | Mul of expr * expr | Sub of expr * expr | If of expr * expr * expr | Let of string * expr * expr;;
let rec eval env e = match e with
  | Num n -> n | Var x -> List.assoc x env
  | Add (a, b) -> eval env a + eval env b | Sub (a, b) -> eval env a - eval env b
  | Mul (a, b) -> eval env a * eval env b mod 10007
  | If (c, a, b) -> if eval env c <> 0 then eval env a else eval env b
  | Let (x, a, b) -> eval ((x, eval env a) :: env) b;;
let rec build d = if d = 0 then Var "x" else match d mod 4 with 0 -> Add (build (d-1), Mul (Num d, build (d-1))) | 1 -> Let ("y", build (d-1), Sub (Var "y", Num 1)) | 2 -> If (Var "x", build (d-1), Num 0) | _ -> Mul (build (d-1), build (d-1));;
let e = build 20;;
let rec go n t = if n = 0 then t else go (n - 1) ((t + eval [("z", 1); ("x", n)] e) mod 1000003);;
print_int (go 1500 0);;
