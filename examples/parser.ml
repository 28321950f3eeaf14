-- A backtracking parser, written in direct style over three operations.

effect next : Unit => Char
effect either : Unit => Bool
effect reject : 'a . Unit => 'a

-- The handler threads the input, and tries the second branch if the first fails.
let parse parser text =
  (handle parser () with {
     return x -> (\input -> if null input then Some x else None)
   | next _ k -> (\input -> match input with c :: rest -> k c rest | [] -> None)
   | either _ k -> (\input -> match k True input with None -> k False input | found -> found)
   | reject _ _ -> (\_ -> None)
   }) (explode text)

let (<|>) (name a) (name b) = if either () then a else b
let expect c = if next () = c then () else reject ()

let digit () = match next () with '0' .. '9' as c -> ord c - ord '0' | _ -> reject ()
let rec digits n = digits (10 * n + digit ()) <|> n

-- sum := product ('+' sum)?   product := atom ('*' product)?   atom := number | '(' sum ')'
let rec sum () = let n = product () in (expect '+'; n + sum ()) <|> n
and product () = let n = atom () in (expect '*'; n * product ()) <|> n
and atom () = digits (digit ()) <|> (expect '('; let n = sum () in expect ')'; n)

parse sum "2*(3+4)+10"
parse sum "2*(3+"
