-- One question for each pair of layers whose order matters. In the playground,
-- run it, set the Layers switch to NonDet State Cont Error, and run it again.
-- In a terminal, compare:
--   poly run examples/orders.ml
--   poly run --stack "NonDet State Cont Error" examples/orders.ml

-- State and Error: does a failed try keep its writes?
let r = ref "undone" in (try (r := "kept"; failwith "") with _ -> ()); !r

-- State and Cont: does a jump keep the writes made since the capture?
let r = ref "undone" in callcc (\k -> (r := "kept"; k ())); !r

-- State and NonDet: do the branches share the store?
solutions (\() -> let r = ref 0 in let x = amb [1, 2, 3] in r := !r + x; !r)

-- Error and NonDet: does an error end one branch, or the search?
try solutions (\() -> 10 / amb [1, 0, 2]) with _ -> []

-- Cont and NonDet: does a jump replace one branch, or drop the choice?
solutions (\() -> callcc (\k -> amb [k 1, 2, 3]))
