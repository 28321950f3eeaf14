package blame_test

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

// A subject checks programs, each in a fresh scope.
type subject struct {
	*testing.T
	env   *infer.Env
	ocaml bool
}

func inBoth(t *testing.T, test func(s subject)) {
	t.Run("Poly", func(t *testing.T) { test(newSubject(t, false)) })
	t.Run("OCaml", func(t *testing.T) { test(newSubject(t, true)) })
}

func newSubject(t *testing.T, ocaml bool) subject {
	return subject{t, infer.NewEnvWith(library.New(syntax.NewParser())), ocaml}
}

func (s subject) check(text string) []*diag.Diagnostic {
	s.Helper()
	defer s.env.Restore(s.env.Snapshot())
	items, _ := syntax.NewParser().Parse(s.Context(), &source.File{Name: "t.ml", Text: text, Dialect: dialect.Of(s.ocaml)}, 0)
	_, found, err := infer.Check(s.Context(), s.env, items, infer.Options{})
	if err != nil {
		s.Fatal(err)
	}
	return found
}

// rows calls try for each line `text ==> want`, in which ¶ is a line break.
func (s subject) rows(table string, try func(text, want string)) {
	for row := range strings.Lines(strings.TrimSpace(table)) {
		text, want, _ := strings.Cut(strings.ReplaceAll(strings.TrimSpace(row), "¶", "\n"), " ==> ")
		try(text, want)
	}
}

// fixes takes rows such as `a «b⇒c» d`: the one fix offered for `a b d` must
// make it `a c d`, which must get no error or warning.
func (s subject) fixes(table string) {
	s.Helper()
	s.rows(table, func(row, _ string) {
		var text, want string
		for i, part := range strings.Split(strings.ReplaceAll(row, "»", "«"), "«") {
			before, after, _ := strings.Cut(part, "⇒")
			if i%2 == 0 {
				after = before
			}
			text, want = text+before, want+after
		}
		var got []string
		for _, d := range s.check(text) {
			for _, fix := range d.Fixes {
				got = append(got, diag.Edited(d.Span.File.Span(0, len(text)), fix.Edits))
			}
		}
		if len(got) != 1 || got[0] != want {
			s.Errorf("%s\nis fixed as %q\n       want %q", text, got, want)
		} else if found := s.check(want); len(found) > 0 {
			s.Errorf("the fixed text still gets:\n%s", found[0].Render(nil, 0))
		}
	})
}

// says takes rows `text ==> place ⇒ words`, for the first diagnostic.
func (s subject) says(table string) {
	s.Helper()
	s.rows(table, func(text, want string) {
		found := s.check(text)
		place, words, _ := strings.Cut(want, " ⇒ ")
		if len(found) == 0 {
			s.Errorf("%s passes", text)
		} else if got := found[0].Render(nil, 0); found[0].Span.Source() != place || !strings.Contains(got, words) {
			s.Errorf("want %q at %q, not:\n%s", words, place, got)
		}
	})
}

func TestTheMostGeneralRepairWins(t *testing.T) {
	inBoth(t, func(s subject) {
		s.fixes(`
		let rec back l = match l with [] -> [] | h :: t -> back t «:: h⇒@ [h]»
		let rec each f l = match l with [] -> [] | h :: t -> f h :: «⇒each »f t
		let rec sum l = match l with [] -> 0 | h :: t -> h + «⇒sum »t
		let rec rev l acc = match l with [] -> acc | h :: t -> rev t «h :: acc⇒(h :: acc)»
		let rec fold f z l = match l with [] -> z | h :: t -> fold f «f z h⇒(f z h)» t
		let add a b = a + b in add«(1, 2)⇒ 1 2»
		List.fold_left (fun «x acc⇒acc x» -> x :: acc) [] [1]`)
	})
}

func TestCalls(t *testing.T) {
	inBoth(t, func(s subject) {
		s.fixes(`
		let rec pow b n = if n = 0 then 1 else b * pow «⇒b »(n - 1)
		let rec app a b = match a with [] -> b | h :: t -> h :: app t«⇒ b»
		let rec all f = function [] -> [] | h :: t -> f h :: all «⇒f »t
		let rec go (a, b) = if a = 0 then b else go («a - 1) b⇒a - 1, b)»
		let rec gcd a b = if b = 0 then a else gcd «(b, a mod b)⇒b (a mod b)»
		let rec f x acc = if x = 0 then acc + 0 else f «x-1⇒(x-1)» acc
		let swap p = (snd p, fst p) in swap «1 2⇒(1, 2)»
		Printf.printf "%d %s" «"a" 1⇒1 "a"»
		print_int «abs 1⇒(abs 1)»
		print_int «read_int⇒(read_int ())»
		List.map «[1] succ⇒succ [1]»
		raise «Failure "a"⇒(Failure "a")»
		«raise⇒failwith» "a"
		1 :: 2 :: «3⇒[3]»
		abs «-1⇒(-1)»
		«List⇒String».length "abc"
		let () =¶  print_int 1«⇒;»¶  print_newline ()
		let f ~name () = name + 1 in f ~«nmae⇒name»:1 ()`)
		s.says(`
		let rec power n = if n = 0 then 1 else 2 * power n 1 ==> power n 1 ⇒ takes 1 argument, but is given 2
		let rec go a b = if b = 0 then a else go (b, go (b, a)) ==> go (b, go (b, a)) ⇒ Cannot unify types
		let f ~a b = a + b;; 1 + f 2 ==> f 2 ⇒ needs the argument
		let add a b = a + b in add 1 2 3 ==> add 1 2 3 ⇒ takes 2 arguments, but is given 3
		Printf.printf "%d and %d" 1.5 2.5 ==> 1.5 ⇒ this argument has type
		let s : string = Printf.sprintf "%d %d" 1 ==> Printf.sprintf "%d %d" 1 ⇒ takes 3 arguments, but is given 2
		Printf.printf ("a" ^ "b") ==> "a" ^ "b" ⇒ a format is a literal
		Printf.printf "%d" 1 2 ==> Printf.printf "%d" 1 2 ⇒ takes 2 arguments, but is given 3
		let f s = Printf.printf "%d %d" 1 (s ^ "!") ==> s ^ "!" ⇒ %d` + "` takes")
	})
}

func TestAMissingArgumentIsNotOneThatWouldNeverEnd(t *testing.T) {
	inBoth(t, func(s subject) {
		s.fixes(`
		let rec all f l = match l with [] -> [] | h :: t -> f h :: all f«⇒ t»
		let rec first n l = match l with [] -> [] | h :: t -> if n = 0 then [] else h :: first (n - 1)«⇒ t»`)
		s.says(`
		let rec copies x n = if n = 0 then [] else x :: copies x ==> copies x ⇒ copies x _
		let rec up a b = if a > b + 0 then [] else a :: up a ==> up a ⇒ up a _
		type t = L | N of t * t;; let rec has x t = match t with L -> x | N (l, r) -> true && has x ==> has x ⇒ takes 2 arguments`)
	})
}

func TestTheSameSlipInEachRecursiveCall(t *testing.T) {
	inBoth(t, func(s subject) {
		s.fixes(`
		let rec keep p l = match l with [] -> [] | h :: t -> if p h then h :: keep «⇒p »t else keep «⇒p »t
		type t = L | N of t * int * t;; let rec add x t = match t with L -> N (L, x, L) | N (l, v, r) -> if x < v then N (add «⇒x »l, v, r) else N (l, v, add «⇒x »r)
		let rec pow b n = if n = 0 then b + 0 else pow «⇒b »(n / 2) * pow «⇒b »(n / 2)
		let rec go a b = if a = 0 then b + 0 else if a > 5 then go «(a / 2, b)⇒(a / 2) b» else go «(0, b)⇒0 b»
		let rec go (a, b) = if a = 0 then b + 0 else if a > 5 then go «1 b⇒(1, b)» else go «0 b⇒(0, b)»`)
	})
}

func TestNoHintIsGivenInDoubt(t *testing.T) {
	newSubject(t, false).rows(`
	let add a b = a + b in add 1 2 3
	let rec power n = if n = 0 then 1 else 2 * power n 1
	let f x = x ^ 2
	[1, 2, "three"]
	let f fs = let g a x = a x in let base x = x in List.fold_left g base fs`, func(text, _ string) {
		if found := newSubject(t, false).check(text); len(found) != 1 || found[0].Hints != nil || found[0].Fixes != nil {
			t.Errorf("%s: want one error with no hint, not %v", text, found[0].Hints)
		}
	})
}

func TestOperatorsAndLiterals(t *testing.T) {
	inBoth(t, func(s subject) {
		s.fixes(`
		let area r = 3.14 «* r *⇒*. r *.» r
		let inside x = 0 < x«⇒ && x» < 10
		let rec back l = match l with [] -> [] | h :: t -> back t «+ h⇒@ [h]»
		let half x = x /. 2«⇒.0»
		let f x = «-⇒-.» x +. 1.0
		let f n = "n = " ^ «⇒string_of_int »(n + 1)
		let f s = s.[0] = «"a"⇒'a'»
		let rec up n = if n = 0 then [] else «[n :: up (n - 1)]⇒(n :: up (n - 1))»`)
	})
	newSubject(t, false).fixes(`List.assoc 1 [«1, "a"⇒(1, "a")»]`)
	newSubject(t, true).fixes(`
	List.fold_left (+) 0 [1«, 2,⇒; 2;» 3]
	let f l = match l with [a«,⇒;» b] -> a + b | _ -> List.hd l + 1`)
}

func TestMutation(t *testing.T) {
	inBoth(t, func(s subject) {
		s.fixes(`
		let f (a : int array) = a.(0) «:=⇒<-» 1
		let f (a : int array) = a«[0]⇒.(0)» + 1
		let f (a : int array) = a.«[0]⇒(0)» + 1
		let f (l : int list) = «l.(0)⇒List.nth l 0»
		Array.length «[1; 2]⇒[|1; 2|]»
		type p = {mutable x : int};; let f p = p.x «:=⇒<-» 1
		type p = {x : int ref};; let f p = p.x «<-⇒:=» 1
		type p = {«⇒mutable »x : int};; let f p = p.x <- 1
		let r = ref 0 in «⇒!»r + 1
		let n = «⇒ref »0 in n := !n + 1
		let s = ref 0 in for i = 1 to 9 do s «=⇒:=» !s + i done
		let f x = if «!⇒not »(x > 1) then 1 else 2`)
	})
}

func TestTextThatIsReadOtherwiseThanMeant(t *testing.T) {
	inBoth(t, func(s subject) {
		s.fixes(`
		let f a b = match a with None -> «match b with [] -> 0 | _ -> (1)⇒(match b with [] -> 0 | _ -> (1))» | Some x -> x
		let rec len l = match l with [] -> 0 | (x«:⇒ :: »rest) -> 1 + len rest
		let rec sum l = match l with [] -> 0 | «[h :: t]⇒(h :: t)» -> h + sum t
		type t =¶  A¶  «⇒| »B
		let f x = x + 1«⇒;;»¶print_int (f 2);;
		let x = 1«⇒;;»¶let y = 2 in x + y;;`)
	})
	newSubject(t, false).fixes(`
	let both f g = «f . g⇒\x -> f (g x)»
	«[1] !! 0⇒List.nth [1] 0»
	map («+1⇒\x -> x + 1») [1]`)
}

func TestHabitsAndSpellings(t *testing.T) {
	inBoth(t, func(s subject) {
		s.fixes(`
		«val⇒let» x = 3
		let «val ⇒»x = 3 in x + 1
		List.map («fn x =>⇒fun x ->» x + 1) [1]
		1 < 2 «andalso 2 < 3 andalso⇒&& 2 < 3 &&» true
		«⇒let rec »fact n = if n = 0 then 1 else n * fact (n - 1)
		«datatype⇒type» t = A
		let x = 1«; ⇒ in let »y = 2 in x + y
		let x = 1«¶    ⇒ in¶    let »y = 2 in x + y
		let f x = «return ⇒»x + 1
		let «⇒rec »f n = if n = 0 then 0 else f (n - 1)
		List.«lenght [1] + List.lenght⇒length [1] + List.length» []
		type colour = Red;; let f (x : «color⇒colour») = x
		let f x = match x with «Just⇒Some» y -> y | _ -> 0`)
		s.says(`
		let f x = y + 1 where y = x * 2 ==> where ⇒ clauses are not part of Poly
		len [] = 0 ==> len ⇒ its cases go in a
		len (x:xs) = 1 + len xs ==> len ⇒ its cases go in a
		let a = 1 and b = a + 1 in b ==> a ⇒ cannot use each other
		let f x = x * 2 // doubled ==> // ⇒ a comment is written
		module type S = sig val x : int end;; S.x ==> S ⇒ is a signature
		let f (x : int, y : int) = x ==> , ⇒ its own brackets
		let f x = match x with some y -> y ==> y ⇒ starts with a capital
		if true then 1 elsif false then 2 else 3 ==> then ⇒ in two words
		let z = 1 in z¶and g x = x ==> and ⇒ comes before the
		quit ==> quit ⇒ :quit`)
	})
	newSubject(t, true).says(`
	let f a b = a > 0 and b > 0 ==> > ⇒ &&
	function Some -> 1 ==> Some ⇒ Some of 'a`)
	newSubject(t, true).fixes(`
	«True⇒true»
	type p = {a : int; b : int * int};; {a = 1«,⇒;» b = 2, 3}
	let «Double⇒double» x = x * 2
	module M = Map.Make (String);; «⇒List.»map
	7 «%⇒mod» 2
	«⇒List.»map succ [1]`)
}

func TestWhatIsFoundIsWhatTheCaretMarks(t *testing.T) {
	s := newSubject(t, false)
	s.says(`
	let f x = if x then 1 else true ==> true ⇒ has type Bool, but
	let f x = if x then "a" ==> "a" ⇒ has type String, but with no`)
	s.rows(`
	let pairs : List (Int, String) = zip [1] [True] ==> List (Int, Bool)
	let f xs = if null xs then [1] else map (\x -> "a") xs ==> List String
	let g = [["a"], [1], [2], [3]] ==> List String`, func(text, want string) {
		if d := s.check(text)[0]; len(d.Contrast) != 2 || d.Contrast[0].Text != want {
			t.Errorf("want %s to be found:\n%s", want, d.Render(nil, 0))
		}
	})
}

func TestProgramsThatCannotBeMeant(t *testing.T) {
	s := newSubject(t, false)
	s.fixes(`
	let «⇒rec »length l = match l with [] -> 0 | _ :: t -> 2 + length t
	let f n = n + 0;; let «⇒rec »f n = if n = 0 then 1 else n * f (n - 1)
	let rec fact n = if n = 0 then 1 else n * fact «n-1⇒(n-1)»
	let f a b = match a with¶  | None -> «match b with¶    | None -> 0¶    | Some _ -> 1⇒(match b with¶    | None -> 0¶    | Some _ -> 1)»¶  | Some x -> x
	let rec fact = function 0 -> 1 | n -> n * fact «n-1⇒(n-1)»
	let f l = match l with [] -> 0 | (a«:⇒::»b) -> 1
	let f r = («!r =⇒r :=» 1; 2)
	let f a = for i = 0 to 3 do a.(i) «=⇒<-» 0 done
	let a = Some [|1|] in a «!=⇒<>» a`)
	s.says(`
	let f a b = match a with¶| 0 -> match b with¶  | 0 -> 1¶  | _ -> 2¶| n -> 3 ==> n ⇒ belongs to the inner
	let first l = match l with (x:xs) -> x ==> (x:xs) ⇒ x :: xs
	let rec count l = match l with [] -> 0 | _ :: t -> 1 + count l ==> count l ⇒ never returns
	let even n = n mod 2 = 0;; let rec f n = if even n then 0 else f n ==> f n ⇒ never returns
	let rec len l = match l with [] -> 0 | _ :: _ as all -> 1 + len all ==> len all ⇒ never returns
	let rec go (a, b) = if a = 0 then b else go (a, b) ==> go (a, b) ⇒ never returns
	(print_newline; 1) ==> print_newline ⇒ needs another argument`)
}

func TestASecondEquationReplacesTheFirst(t *testing.T) {
	found := newSubject(t, false).check("let rec f 0 = 1\nlet rec f n = n * f (n - 1)")
	if len(found) != 2 || !strings.Contains(found[1].Message, "replaces") {
		t.Errorf("got %v; want the missing case, and then the replacement", found)
	}
}

func TestCorrectProgramsGetNoWarning(t *testing.T) {
	s := newSubject(t, false)
	s.rows(`
	let compare a b = match a, b with Some x, Some y -> compare x y | _ -> 0
	let max a b c = if a = 0 then c else max a (max b c)
	let abs x = if x = min_int then max_int else abs x
	let length l = length (List.tl l) + 1
	let rec loop x = loop x
	let rec ask () = if read_int () > 0 then 1 else ask ()
	let rec drain r = if !r = 0 then 0 else (decr r; drain r)
	let rec retry f = try f () with _ -> retry f
	let outer g = let rec go n = if g () then n else go n in go 1
	type s = S of int * (unit -> s);; let rec same x = S (x, fun () -> same x)
	let rec swap a b = if a < b then 0 else swap b a
	let rec f x = if x = 0 then 0 else let x = x - 1 in f x
	let pair (x : a) (y:b) = (x, y)
	type t = int;; let f l = match l with (x:t) -> x
	let f a b = match a with¶| None -> 0¶| Some _ ->¶match b with¶| None -> 1¶| Some _ -> 2
	let f (type t) (l : t list) = match l with [] -> 0 | (x:t) :: _ -> 1
	module M = struct type t = int end;; let f x = let open M in match x with (y:t) -> y
	let rec f a b = match b with 0 -> 0 | n -> f n (a - a)
	let same a b = (a = b; a)
	module F (X : sig val more : unit -> bool end) = struct let rec go () = if X.more () then go () end
	module F (X : sig val more : unit -> bool end) = struct let step () = X.more () let rec go () = if step () then go () end
	[1] != [2]`, func(text, _ string) {
		if found := s.check(text); len(found) > 0 {
			t.Error(found[0].Render(nil, 0))
		}
	})
	if found := s.check("let more () = 1 + true;; let rec go () = if more () then go ()"); len(found) != 1 {
		t.Errorf("got %v; want only the error", found)
	}
	if found := newSubject(t, true).check("let a = ref 1 in a != a"); len(found) > 0 {
		t.Error(found[0].Render(nil, 0))
	}
}

const operators = "let ( let* ) o k = match o with None -> None | Some v -> k v;; " +
	"let ( and* ) a b = match a, b with Some x, Some y -> Some (x, y) | _ -> None;; let ( .%() ) (a : int array) i = a.(i);; "

// afterOperators puts their definitions before each row of a table.
func afterOperators(table string) string { return strings.ReplaceAll(table, "\n", "\n"+operators) }

func TestCallsWhosePartsAreNotInOrder(t *testing.T) {
	newSubject(t, true).says(afterOperators(`
	let m = let* a = 1 in Some a ==> 1 ⇒ has type int, but ` + "`let*`" + ` needs 'a option
	let m = let* a = Some 1 and* b = 2 in Some (a + b) ==> 2 ⇒ has type int, but ` + "`and*`" + ` needs int option
	let m (a : int) = let* a in Some a ==> a ⇒ has type int
	let m a = a.%("s") ==> "s" ⇒ has type string`))
}

func TestALetOperatorIsNotSpokenOfAsACall(t *testing.T) {
	s := newSubject(t, true)
	s.says(afterOperators(strings.ReplaceAll(`
	let m = let* a = 1 in Some a ==> 1 ⇒ this expression has type int
	let m = let* a = Some 1 in a + 1 ==> a + 1 ⇒ this result has type int, but "let*" needs 'a option
	let m = let* a = Some 1 in let b = a in ignore b; b * 2 ==> b * 2 ⇒ this result has type int, but "let*" needs
	let m s = let* [a] = int_of_string_opt s in Some a ==> int_of_string_opt s ⇒ has type int option, but "let*" needs 'a list option
	let m = let* a = [1] in [a] ==> [1] ⇒ has type int list, but "let*" needs 'a option
	let ( let* ) = succ;; let m = let* a = 1 in a ==> let* a = 1 in a ⇒ must be a function of two arguments`, `"`, "`")))
	s.fixes(operators + "let m = let* a = read_int_opt«⇒ ()» in Some a")
	if found := s.check(operators + "let m = let* a = Some 1 in a + 1"); found[0].Contrast != nil {
		t.Errorf("the types of a function that nobody wrote are shown:\n%s", found[0].Render(nil, 0))
	}
}
