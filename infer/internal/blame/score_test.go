package blame_test

import "testing"

func TestTheCaretFollowsTheEvidence(t *testing.T) {
	newSubject(t, true).says(`
	let share a b = try a / b with Division_by_zero -> print_endline "no" ==> print_endline "no" ⇒ has type unit
	type 'a t = L | N of 'a t * 'a;; let rec add x t = match t with L -> x | N (l, v) -> if x < v then N (add x l, v) else N (l, x) ==> x ⇒ this branch
	let f fs = let g a x = a x in List.fold_left g (fun y -> y) fs ==> a x ⇒ infinite
	let both a b = a + b;; both "one" "two" ==> "one" ⇒ this argument has type string
	let f l = print_int List.length l ==> print_int ⇒ takes 1 argument, but is given 2
	let f (l : int list) = match l with (a, b) -> a ==> (a, b) ⇒ this pattern
	let f (n : int) = match n with [] -> 0 | h :: _ -> h ==> n ⇒ the cases match
	let f (type key) (x : key) = x + 1 ==> x ⇒ this operand has type 'key`)
}
