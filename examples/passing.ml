-- Parameters by value, by name and by need. The calls look the same.

let byValue x = x + x
let byName (name x) = x + x
let byNeed (lazy x) = x + x
let ignoring (lazy _) = 0

let noisy n = (print "evaluating"; n)

byValue (noisy 1)
byName (noisy 2)
byNeed (noisy 3)
ignoring (noisy 4)

-- By name, a loop is an ordinary function.
let rec repeatWhile (name condition) (name body) = if condition then (body; repeatWhile condition body)

let n = ref 3
repeatWhile (!n > 0) (print !n; decr n)
