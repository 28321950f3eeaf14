-- Tracing shows the order of evaluation.

let rec fib n = trace ("fib " ^ show n) (if n < 2 then n else fib (n - 1) + fib (n - 2))

fib 2
