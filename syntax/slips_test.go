package syntax_test

import (
	"strings"
	"testing"

	"poly/internal/base/dialect"
	"poly/internal/base/text/source"
)

func TestSlipsComeWithTheirFixes(t *testing.T) {
	const table = `
	let r = { name : n; mark : 0 } ==> let r = { name = n; mark = 0 }
	let r = { old with mark: f (x + 1) } ==> let r = { old with mark = f (x + 1) }
	let r = { a : int = 1; b : 2 } ==> let r = { a : int = 1; b = 2 }
	type s = { name = string; mark = int } ==> type s = { name : string; mark : int }
	while !i < 3 do i++ done ==> while !i < 3 do incr i done
	let x = 1 /* it is, one */ ==> let x = 1 (* it is, one *)
	a[i + 1] <- 0 ==> a.(i + 1) <- 0
	let x = .5 ==> let x = 0.5
	let f (l : list<int>) = l ==> let f (l : int list) = l
	try f x catch E -> 0 ==> try f x with E -> 0
	while c do f x end ==> while c do f x done
	let f = lambda x, y: x ==> let f = fun x y -> x
	map (x -> x) ==> map (fun x -> x)
	match n with n > 0 -> 1 ==> match n with n when n > 0 -> 1
	match n with n = 0 -> 1 ==> match n with n when n = 0 -> 1
	match n with n if n > 0 -> 1 ==> match n with n when n > 0 -> 1
	match n with 0 || 1 -> 1 ==> match n with 0 | 1 -> 1
	match n with 0: 1 ==> match n with 0 -> 1
	match n with 0 -> 1 | else -> 2 ==> match n with 0 -> 1 | _ -> 2
	(match n with 0 -> 1 |) ==> (match n with 0 -> 1 )
	module Q = sig type t end ==> module type Q = sig type t end
	module S = Set.Make (int) ==> module S = Set.Make (Int)
	module type S = sig let x : int end ==> module type S = sig val x : int end
	let f rec x = f x ==> let rec f x = f x
	if a then 1 else b then 2 else 3 ==> if a then 1 else if b then 2 else 3
	match n with 0 - > 1 ==> match n with 0 -> 1
	let rec f x = g x and rec g x = x ==> let rec f x = g x and g x = x
	let f l match l with [] -> 0 ==> let f l = match l with [] -> 0
	let area r¶  3.14 *. r ==> let area r =¶  3.14 *. r
	let f x =¶  let y = x;;¶  y ==> let f x =¶  let y = x in¶  y
	type p { x : int } ==> type p = { x : int }
	n : int = 3 ==> let n : int = 3`
	for _, ocaml := range []bool{false, true} {
		wantFixes(t, ocaml, table)
	}
	wantFixes(t, false, `
	let r = { a : 1, b : 2 } ==> let r = { a = 1, b = 2 }
	handle ask () with { ask u -> 1 } ==> handle ask () with { ask u k -> 1 }
	effect ask : Unit -> Int ==> effect ask : Unit => Int`)
	wantFixes(t, true, `
	let r = { a : 1, b : 2 } ==> let r = { a = 1; b = 2 }
	type s = C of (() -> s) ==> type s = C of (unit -> s)`)
}

// Each row gives words that the message must have, and words that would mislead.
func TestSlipsAreNotTakenForOthers(t *testing.T) {
	for _, row := range []struct{ text, want, unwanted string }{
		{"let f i = i++", "`incr i`", "section"},
		{"let f a = a.(0)++", "a.(i) + 1", "incr"},
		{"match l with _ @ [x] -> x", "`@` cannot be in a pattern", "`as`"},
		{"match n with n + 1 -> n", "does not compute", "expected"},
		{"inc : int -> int", "`let inc : int -> int = ", "brackets"},
		{"let inc : int -> int", "`let inc : int -> int = ", "expected"},
		{"x : xs", "`::`", "signature"},
		{"#show List.map", "`:info List.map`", ":load"},
		{"#quit", "`:quit`", ":load"},
		{"# (1 + 2)", "prompt", "directives"},
		{"let x = 1 # one", "a comment", "objects"},
		{"let f = do { x <- g; h x }", "`do` blocks", ":="},
		{"let f = do\n  x <- g\n  h x", "`do` blocks", ":="},
		{"while c do x <- 1 done", "`x := …`", "blocks"},
		{"handle f () with { ask u k = 1 }", "`->`", "record"},
		{"if x > 0: 1 else 2", "no colon", "annotation"},
		{"x > 0 ? x : 2", "`if c then a else b`", "annotation"},
		{"match l with [x; ...] -> x", "`x :: _`", "range"},
		{"let f p = p->x", "`p.x`", "starts with"},
		{"let f l =\n  | [] -> 0", "`match … with`", "equation"},
		{"type suit = Hearts, Spades", "`|`", "`*`"},
		{"def f(x): return x", "`let f ", "annotation"},
		{"[x * 2 for x in l]", "comprehensions", "`;`"},
	} {
		for _, d := range dialect.All {
			got := firstError(t, &source.File{Text: row.text, Dialect: d}).JSON().Message
			if !strings.Contains(got, row.want) || strings.Contains(got, row.unwanted) {
				t.Errorf("%s: %q should say %q and not %q:\n%s", d.Name, row.text, row.want, row.unwanted, got)
			}
		}
	}
}
