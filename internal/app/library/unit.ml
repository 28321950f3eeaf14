-- The type with one value.

-- The type of ().
type t = unit

-- Always True.
-- Poly> Unit.equal () ()
-- True : Bool
let equal () () = True
-- Always 0.
-- Poly> Unit.compare () ()
-- 0 : Int
let compare () () = 0
-- The text of ().
-- Poly> Unit.to_string ()
-- "()" : String
let to_string () = "()"
