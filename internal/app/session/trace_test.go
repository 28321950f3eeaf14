package session

import (
	"strings"
	"testing"
)

func TestTrace(t *testing.T) {
	const definitions = `let double x = 2 * x
let rec fact n = if n = 0 then 1 else n * fact (n - 1)
let rec count n total = if n = 0 then total else count (n - 1) (total + double n)
let rec apply f xs = match xs with [] -> [] | x :: rest -> f x :: apply f rest
let outer n = let rec go i = if i = n then failwith "x" else 1 + go (i + 1) in try go 0 with _ -> double (-1)
let tick = let c = ref 0 in \() -> (incr c; !c)
let counter step = let c = ref 0 in \() -> (c := !c + step; !c)
let ones = counter 1 and tens = counter 10
let anonymous = [\n -> let rec down i = if i = 0 then 0 else down (i - 1) in down n]
effect ask : unit => int
let rec walk n = if n = 0 then 0 else ask () + walk (n - 1)
module M : sig type t val make : int -> t end = struct type t = int let make n = n end
let keep (x : M.t) = [x]`
	for _, options := range []Options{{}, {Unoptimised: true}, {Interpreter: Monadic}, {Interpreter: Monadic, Unoptimised: true}} {
		u := newUser(t, options)
		u.ask(definitions)
		for _, c := range [][2]string{
			{"fact 2", "fact 2 = 2|│ fact 1 = 1|│ │ fact 0 = 1|2 : Int"},
			{"count 2 0", "count 2 0 = 6|│ double 2 = 4|→ count 1 4 = 6|│ double 1 = 2|→ count 0 6 = 6|6 : Int"},
			{"apply double [3]", "apply double [3] = [6]|│ double 3 = 6|│ apply double [] = []|[6] : List Int"},
			{"map double [1]", "double 1 = 2|[2] : List Int"},
			{"outer 1", `outer 1 = -2|│ go 0 raised Failure "x"|│ │ go 1 raised Failure "x"|→ double (-1) = -2|-2 : Int`},
			{"tick ()", "tick () = 1|1 : Int"},
			{"List.hd anonymous 1", "down 1 = 0|→ down 0 = 0|0 : Int"},
			{"let f (lazy x) = x in f (callcc (\\_ -> double 1))", "f <fun> was suspended|f <fun> (resumed) = 2|│ double 1 = 2|2 : Int"},
			{"tens () + ones () + counter 5 ()", "tens () = 10|ones () = 1|counter 5 = <fun>|16 : Int"},
			{"handle walk 1 with { ask _ k -> k (double 2) }", "walk 1 = 4|│ double 2 = 4|│ walk 0 = 0|4 : Int"},
			{"try (handle walk 1 with { ask _ k -> k (1 / 0) }) with _ -> 5", "walk 1 was abandoned|5 : Int"},
			{"handle walk 1 with { ask _ k -> k (amb [1, 2]) }",
				"walk 1 was suspended|walk 1 (resumed) = 1|│ walk 0 = 0|1 : Int|walk 1 (resumed) = 2|│ walk 0 = 0|2 : Int"},
			{"handle walk 1 with { ask _ k -> 7 }", "walk 1 was abandoned|7 : Int"},
			{"handle walk 1 with { ask _ k -> k 1 + k 2 }",
				"walk 1 was suspended|walk 1 (resumed) = 1|│ walk 0 = 0|walk 1 (resumed) = 2|│ walk 0 = 0|3 : Int"},
			{"let v = M.make 1 in ()", "make 1 = 1|() : Unit"},
			{"1 + 1", "2 : Int|no function of yours was called"},
		} {
			u.want(":trace "+c[0], strings.ReplaceAll(c[1], "|", "\n")+"\n")
		}
		u.wantSome(":trace keep (M.make 1)", "keep <abstr> = [<abstr>]\n")
		u.wantSome(":trace count 1000000 0", "│ double 999951 = 1999902\n… only the first 100 calls are shown\n1000001000000 : Int\n")
		u.want("fact 3", "6 : Int\n")
	}
}
