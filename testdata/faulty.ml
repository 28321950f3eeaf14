let good x = x + 1
let wrong = good "one"
let user = wrong + 1
let broken = (1 +
type shape = Circle of flaot
let area s = match s with Circle r -> r
let last = (broken, good True)
let partial (Some x) = x
