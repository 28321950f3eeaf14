-- Exceptions: give change greedily, and back up when that gets stuck.

exception Stuck

let rec change coins amount =
  match coins with
  | _ when amount == 0 -> []
  | [] -> raise Stuck
  | coin :: smaller when coin > amount -> change smaller amount
  | coin :: smaller -> try coin :: change coins (amount - coin) with Stuck -> change smaller amount

-- A try that catches everything takes Error out of the type.
let tryChange coins amount = try Some (change coins amount) with _ -> None

tryChange [5, 2] 16
tryChange [5, 2] 3
