package syntax_test

import (
	"strings"
	"testing"

	"poly/internal/base/dialect"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
)

// firstError returns the first syntax error of a text, which must have no other.
func firstError(t *testing.T, file *source.File) *diag.Diagnostic {
	t.Helper()
	broken := brokenItems(parse(t, file))
	if len(broken) != 1 {
		t.Errorf("%q has %d syntax errors; want 1", file.Text, len(broken))
		return &diag.Diagnostic{}
	}
	return broken[0].Error
}

func wantFixes(t *testing.T, ocaml bool, table string) {
	t.Helper()
	eachRow(t, table, func(text string) string {
		file := &source.File{Text: text, Dialect: dialect.Of(ocaml)}
		d := firstError(t, file)
		if len(d.Fixes) != 1 {
			return "no fix for: " + d.Message
		}
		fixed := diag.Edited(file.Span(0, len(text)), d.Fixes[0].Edits)
		if broken := brokenItems(parse(t, &source.File{Text: fixed, Dialect: dialect.Of(ocaml)})); len(broken) > 0 {
			t.Errorf("the fix %q does not parse: %s", fixed, broken[0].Error.Message)
		}
		return strings.ReplaceAll(fixed, "\n", "¶")
	})
}

func TestSyntaxErrorsComeWithTheirFixes(t *testing.T) {
	const table = `
	let f x = (x + 1)) * 2 ==> let f x = (x + 1) * 2
	let f x = let y = g (x)) in y ==> let f x = let y = g (x) in y
	let l = [1; 2) ==> let l = [1; 2]
	let x = let y = 1 in y end;; ==> let x = let y = 1 in y ;;
	let f x =¶  let y = x¶  let z = y in¶  z ==> let f x =¶  let y = x in¶  let z = y in¶  z
	let f x =¶  let y = g x¶    1¶  y + 1 ==> let f x =¶  let y = g x¶    1 in¶  y + 1
	let f x =¶  let g y =¶    let z = y¶    z in¶  g x ==> let f x =¶  let g y =¶    let z = y in¶    z in¶  g x
	let f = function¶  | [] -> 0¶    h :: t -> 1 ==> let f = function¶  | [] -> 0¶    | h :: t -> 1
	match l with [] -> 0; [a; b] -> 1 ==> match l with [] -> 0 | [a; b] -> 1
	let f x = if x then g 1; else g 2 ==> let f x = if x then g 1 else g 2
	let f x = if x then g 1; g 2 else g 3 ==> let f x = if x then (g 1; g 2) else g 3
	let f () = g 1 for i = 1 to 2 do () done ==> let f () = g 1; for i = 1 to 2 do () done
	(while c do () done g 1) ==> (while c do () done; g 1)
	match x with A -> 1;;¶| B -> 2 ==> match x with A -> 1¶| B -> 2
	let rec f x = g x;;¶and g x = x ==> let rec f x = g x¶and g x = x
	type t = A of int B of t ==> type t = A of int | B of t
	let f x = let y = 1; y + x ==> let f x = let y = 1 in y + x
	let f x =¶  g (x + (2 * 3);¶  h () ==> let f x =¶  g (x + (2 * 3));¶  h ()
	let fun sq x = x * x in sq 3 end;; ==> let sq x = x * x in sq 3;;
	let f (x, y = x ==> let f (x, y) = x
	let f x = match x¶  | _ -> 0 ==> let f x = match x with¶  | _ -> 0
	fun x, y -> x ==> fun x y -> x
	type t = A of int, int ==> type t = A of int * int
	fold (:) [] ==> fold (::) []
	fold (op +) 0 ==> fold (+) 0
	let f :: Int -> Int = g ==> let f : Int -> Int = g
	r <- 1 ==> r := 1
	let f x -> x ==> let f x = x
	let x := 1 ==> let x = 1
	map (fun x = x) ==> map (fun x -> x)
	match x with A => 1 ==> match x with A -> 1
	function a b -> a ==> fun a b -> a
	match l with x:xs -> 1 ==> match l with x::xs -> 1
	match l with (x:y:zs) -> 1 ==> match l with (x::y::zs) -> 1
	1 + ~2 ==> 1 + (-2)
	fun f x = x + 1 ==> let f x = x + 1
	fun f x = f x ==> let rec f x = f x
	let fun f x = x in f 1 ==> let f x = x in f 1
	g #"a" ==> g 'a'
	datatype t = A | B ==> type t = A | B`
	for _, ocaml := range []bool{false, true} {
		wantFixes(t, ocaml, table)
	}
	wantFixes(t, false, `
	map (*2) l ==> map (\x -> x *2) l
	filter (> x) l ==> filter (\x1 -> x1 > x) l
	map (2 /) l ==> map (\x -> 2 / x) l`)
	wantFixes(t, true, `
	val x = 3 ==> let x = 3
	let val x = 3 in x ==> let x = 3 in x
	fold (*) 1 ==> fold ( * ) 1
	filter (> 0) l ==> filter (fun x -> x > 0) l`)
}

func TestSyntaxErrorsNameTheirCause(t *testing.T) {
	for text, want := range map[string]string{
		"| B -> 2":      "a line that is complete runs at once",
		"else 1":        "goes on with an `if`",
		"in x":          "goes on with a `let`",
		"and odd n = n": "goes on with a `let rec`",
		"let f x =\n  let y = 1\n  let z = 2\n  y+z": "2:12: error: expected `in` after `1`",
		"let f x | x > 0 = 1":                        "a function has one equation",
		"fun x when x -> 1":                          "only `function` and `match`",
		"if a then 1 elif b then 2":                  "`else if`",
		"for x in xs do () done":                     "List.iter",
		"f x handle E => 1":                          "`try e with",
		"if (a) { 1 } else { 2 }":                    "braces make a record",
		"fun f 0 = 1 | f n = n":                      "go in a `match`",
		"#1 p":                                       "`fst`",
		"[1..10]":                                    "no range notation",
		"let f l@(x :: _) = l":                       "named with `as`",
		"module m = struct end":                      "starts with a capital",
		"structure S = struct end":                   "declared with `module`",
		"let if = 3":                                 "`if` is a keyword",
	} {
		if got := firstError(t, &source.File{Name: "<prompt>", Text: text}).Render(nil, 0); !strings.Contains(got, want) {
			t.Errorf("no %q in:\n%s", want, got)
		}
	}
}
