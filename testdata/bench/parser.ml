let return x input = Some (x, input);;
let (>>=) p f input = match p input with None -> None | Some (x, rest) -> f x rest;;
let (<|>) p q input = match p input with None -> q input | found -> found;;
let satisfy test input = match input with c :: rest when test c -> Some (c, rest) | _ -> None;;
let symbol c = satisfy (fun d -> d = c);;
let digit = satisfy (fun c -> '0' <= c && c <= '9') >>= fun c -> return (Char.code c - 48);;
let rec chain p c op left = (symbol c >>= fun _ -> p >>= fun right -> chain p c op (op left right mod 10007)) <|> return left;;
let rec sum input = (product >>= chain product '+' ( + )) input
and product input = (atom >>= chain atom '*' ( * )) input
and atom input = (digit <|> (symbol '(' >>= fun _ -> sum >>= fun n -> symbol ')' >>= fun _ -> return n)) input;;
let rec text depth = if depth = 0 then ['7'] else let t = text (depth - 1) in ('(' :: t) @ ('+' :: t) @ [')'; '*'; '3'];;
let input = text 10;;
let rec repeat n total = if n = 0 then total else repeat (n - 1) (match sum input with Some (v, _) -> total + v | None -> 0);;
print_int (repeat 250 0);;
