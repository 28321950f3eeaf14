package lint_test

import (
	"strings"
	"testing"

	"poly/infer"
	"poly/internal/app/library"
	"poly/internal/base/dialect"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/syntax"
)

// For results, unused variables and optional parameters, the rows in OCaml's notation
// get a warning just if `ocamlc -w -a+5+10+16+26` gives one.

var shelf = library.New(syntax.NewParser())

// expect checks a table in each of some dialects. In a row, ¶ is a line break, and
//
//	text                     gets no diagnostic
//	text ==> place ⇒ words   gets one warning, at that place and with those words
//	text ==> fixed           gets one warning, whose fix gives a text that gets none
func expect(t *testing.T, table string, dialects ...*dialect.Dialect) {
	t.Helper()
	for _, d := range dialects {
		check := func(text string) []*diag.Diagnostic {
			items, _ := syntax.NewParser().Parse(t.Context(), &source.File{Name: "t.ml", Text: text, Dialect: d}, 0)
			_, found, err := infer.Check(t.Context(), infer.NewEnvWith(shelf), items, infer.Options{})
			if err != nil {
				t.Fatal(err)
			}
			return found
		}
		for row := range strings.Lines(strings.TrimSpace(table)) {
			text, want, warns := strings.Cut(strings.ReplaceAll(strings.TrimSpace(row), "¶", "\n"), " ==> ")
			place, words, hasPlace := strings.Cut(want, " ⇒ ")
			found, got := check(text), ""
			for _, d := range found {
				got += d.Render(nil, 0) + "\n"
			}
			ok := len(found) == 0
			if warns {
				ok = len(found) == 1 && found[0].Warning
			}
			if ok && hasPlace {
				ok = found[0].Span.Source() == place && strings.Contains(got, words)
			} else if ok && warns {
				for _, fix := range found[0].Fixes {
					got = diag.Edited(found[0].Span.File.Whole(), fix.Edits)
				}
				ok = got == want && len(check(got)) == 0
			}
			if !ok {
				t.Errorf("in %s:\n%s\nwant: %s\ngot:  %s", d.Title, text, want, got)
			}
		}
	}
}

func TestAResultThatIsThrownAway(t *testing.T) {
	expect(t, `
	let add x l = x :: l; l ==> x :: l ⇒ let l = x :: l in
	let f s = String.trim s; s ==> String.trim s ⇒ does not change
	let f l = List.sort compare l; l ==> List.sort compare l ⇒ does not change
	let twice n = 2 * n;; let f n = twice n; n ==> twice n ⇒ throws its value away
	let f s = for i = 1 to 3 do s + i done; s ==> s + i ⇒ the loop
	let f n = while !n < 3 do !n + 1 done ==> let f n = while !n < 3 do n := !n + 1 done
	let f () = (print_newline; 1) ==> let f () = (print_newline (); 1)
	let f c l = (if c then List.iter print_int else ignore); l ==> List.iter print_int ⇒ another argument
	let f l = ignore (List.iter print_int); l ==> List.iter print_int ⇒ still a function
	let f l = List.iter print_int |> ignore; l ==> List.iter print_int ⇒ still a function
	let _ = Printf.printf "%d %d" 1 ==> Printf.printf "%d %d" 1 ⇒ still a function
	let _ = (List.iter print_int : int list -> unit)
	let _ : int list -> unit = List.iter print_int
	let _ = print_int
	let f g = g (); failwith "no"; ignore (1 + 2); 3`, dialect.All...)
	expect(t, `
	let f s = Stack.pop s + 1; 2 ==> let f s = ignore (Stack.pop s + 1); 2
	let f l = List.map print_int l; 2 ==> let f l = List.iter print_int l; 2
	let f x = (let y = x + 1 in print_int y; y); 2 ==> y ⇒ has type int
	let f a b = a && b; 2 ==> a && b ⇒ has type bool
	let same a b = a = b; a ==> a = b ⇒ has type bool
	let _ = max 1 ==> max 1 ⇒ still a function`, dialect.OCaml)
	expect(t, `
	let f s = Stack.pop s + 1; 2
	let f l = List.map print_int l; 2
	let next r = (incr r; !r);; let f r = next r; next r
	let f g = g 1 + 1; 2
	let rec f n = if n = 0 then 0 else (print_int n; f (n - 1); 1)
	module F (X : sig val next : int -> int end) = struct let f () = (X.next 1; 2) end
	let f l = List.map (\x -> print_int x; x) l; l
	let f x = try (1 / x; true) with _ -> false
	(1; 2)
	let _ = max 1`, dialect.Poly)
}

func TestAnUnusedVariable(t *testing.T) {
	expect(t, `
	let f n = let r = 1 in for i = 1 to n do let r = r * i in () done; r ==> r ⇒ let r = ref
	let f c = let found = false in (if c then let found = true in ()); found ==> found ⇒ does not change
	let f () = let go = true in while go do let go = false in () done ==> go ⇒ does not change
	let f r = let r = !r + 1 in () ==> r ⇒ assign to it with
	let f x = let x = x + 1 in x
	let f x = let _y = x in let (a, b) = x in a
	let f x = let module M = struct let y = 1 end in x
	let f x = let y = x in let module F (X : sig end) = struct let z = y end in x
	type t = A of { n : int };; let f = function A ({ n = _ } as r) -> r.n
	let f = function ([_] as l) | (_ :: _ as l) -> l | [] -> []`, dialect.All...)
	expect(t, `
	let f x = let y = x in x ==> let f x = let _y = x in x
	let f x = let rec go n = if n = 0 then 0 else go (n - 1) in x ==> go ⇒ never used
	let f x = let rec a n = b n and b n = n and _c () = 1 in a x
	let f x = let rec _a n = b n and b n = n in x ==> b ⇒ inside its own
	let f x = let (a, _) = x in 1 ==> a ⇒ never used
	let f = function (_ :: _ as l) -> 1 | [] -> 0 ==> l ⇒ never used
	let f x = let ((), a) = x in 1`, dialect.OCaml)
	expect(t, `let f x = let id y = y in let u = print_int 1 in x`, dialect.Poly)
}

func TestAttributesTurnWarningsOff(t *testing.T) {
	expect(t, `
	[@@@warning "-26-27"] let f x = let y = x in x
	[@@@ocaml.warning "-a"] let f x = x + 1; x
	[@@@warning "-5..16"] let f ?x = x = Some 1
	let f x = let y = x in x [@@warning "-26"]
	[@@@warning "-a+26"] let f x = let y = x in x ==> y ⇒ never used
	let g x = x [@@warning "-26"] let f x = let y = x in x ==> y ⇒ never used
	let f x = let y = x in x;; [@@@warning "-26"] ==> y ⇒ never used`, dialect.OCaml)
}

func TestAnOptionalParameterThatIsAlwaysNeeded(t *testing.T) {
	expect(t, `
	let join words ?(sep = " ") = String.concat sep words ==> sep ⇒ can never be left out
	let f ?step ~from = from + Option.get step ==> step ⇒ can never be left out
	let f ?(step = 1) ~from () = from + step
	let f ?(step = 1) = (+) step
	let f ?step = failwith "no"
	let f ?(a = 1) ~b () = a + b;; let g = f ~b:1`, dialect.All...)
}

func TestAStatementThatIsNotInItsBranch(t *testing.T) {
	expect(t, `
	let f c n =¶  if c then¶    incr n;¶    incr n;¶    decr n;¶  !n ==> let f c n =¶  if c then begin¶    incr n;¶    incr n;¶    decr n¶  end;¶  !n
	let f c n =¶  if c then ()¶  else¶    incr n; (* and *)¶    decr n ==> decr n ⇒ else
	let f c n =¶  if c then incr n;¶            decr n ==> decr n ⇒ always runs
	let f c n =¶  if c then¶    if c then¶      incr n;¶    decr n ==> decr n ⇒ always runs
	let f c n =¶  if c then¶    incr n;¶  decr n
	let f c n =¶  if c then¶    incr n;¶    !n + 1
	let f c n =¶  if c then incr n; decr n
	let f c n = if c then¶  incr n;¶  decr n
	let f c n =¶  if c then begin¶    incr n end;¶    decr n`, dialect.All...)
}

func TestElementsThatAreOneValue(t *testing.T) {
	expect(t, `
	let f n = Array.make n (Array.make (n + 1) 0) ==> let f n = Array.make_matrix n (n + 1) 0
	let f n = Array.make n (ref 0) ==> let f n = Array.init n (fun _ -> ref 0)
	let f n = Array.make n [|0|] ==> let f n = Array.init n (fun _ -> [|0|])
	let f n = Array.make_matrix n n (ref 0) ==> ref 0 ⇒ every element
	let f n = let row = Array.make n 0 in Array.make n row ==> row ⇒ every row
	let f n = let m = Array.make n (Array.make 1 0) in for i = 0 to n - 1 do m.(i) <- Array.make i 0 done; m
	let f n = (Array.make n [||], Array.make n (Array.make 0 0), Array.make 1 (ref 0), Array.make n [1])`, dialect.All...)
}

func TestAPatternDoesNotCompare(t *testing.T) {
	expect(t, `
	let rec n x l = match l with [] -> 0 | x :: t -> 1 + n x t | _ :: t -> n x t ==> let rec n x l = match l with [] -> 0 | x' :: t when x' = x -> 1 + n x t | _ :: t -> n x t
	let top = 9;; let f = function (top, _) -> 1 | _ -> 0 ==> let top = 9;; let f = function (top', _) when top' = top -> 1 | _ -> 0
	let f x l = match l with [] -> 0 | l :: x -> 1 | [_] -> 2 ==> [_] ⇒ unused`, dialect.All...)
}
