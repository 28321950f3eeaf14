package blame_test

import (
	"strings"
	"testing"
)

// silent takes rows `text ==> words`: the text has an error that does not say them.
func (s subject) silent(table string) {
	s.Helper()
	s.rows(table, func(text, words string) {
		if found := s.check(text); len(found) == 0 {
			s.Errorf("%s passes", text)
		} else if got := found[0].Render(nil, 0); strings.Contains(got, words) {
			s.Errorf("do not want %q in:\n%s", words, got)
		}
	})
}

// after puts some declarations before each row of a table.
func after(declarations, table string) string {
	return strings.ReplaceAll(table, "\n", "\n"+declarations+" ")
}

func TestASignatureHidesAType(t *testing.T) {
	const show = "module type S = sig type t val show : t -> string end;;"
	inBoth(t, func(s subject) {
		s.says(after(show, `
		module M : S = struct type t = int let show = string_of_int end;; M.show 42 ==> 42 ⇒ S with type t = int
		module M = (struct type t = int let show = string_of_int end : S);; M.show 42 ==> 42 ⇒ S with type t = int
		module F (O : Set.OrderedType) : S = struct type t = O.t let show _ = "" end;; module M = F (Int);; M.show 42 ==> 42 ⇒ S with type t = O.t
		module F (X : S) = struct let s = X.show 1 end ==> 1 ⇒ must work whatever type
		module M : sig type t val z : t end = struct type t = int let z = 0 end;; M.z + 1 ==> M.z ⇒ type t = int`+"` in the signature"))
		s.silent(after(show, `
		module M : S = struct type t = int let show = string_of_int end;; M.show "a" ==> hides
		module F (O : Set.OrderedType) : S = struct type u = O.t type t = u let show _ = "" end;; module M = F (Int);; M.show 42 ==> hint:
		module M = Set.Make (Int);; M.cardinal [1] ==> hides`))
	})
}

func TestFieldsAndConstructors(t *testing.T) {
	const records = "type person = { name : string; age : int };; type pet = { name : string; legs : int };;"
	inBoth(t, func(s subject) {
		s.says(after(records, `
		let greet p = "Hi " ^ p.name;; greet { name = "A"; age = 2 } ==> age ⇒ annotate the variable
		let greet p = "Hi " ^ p.name;; let a = { name = "A"; age = 2 };; greet a ==> a ⇒ (x : person)
		let tall (p : person) = p.height > p.height ==> height ⇒ { name; age }
		let grow (p : pet) = p.height <- 2 ==> height ⇒ { name; legs }
		let a = { age = 1; height = 2 } ==> height ⇒ { name; age }
		let f (p : person) = p.legs ==> p ⇒ { name; age }
		type a = X | Y;; type b = X | Z;; let x = X;; let f = function Y -> 1 | _ -> 2;; f x ==> x ⇒ both have a constructor`))
		s.silent(after(records, `
		let walk (p : pet) = p.legs;; let a = { name = "A"; age = 2 };; walk a ==> annotate the variable
		let old (p : person) = p.age;; let a = { name = "A"; legs = 2 };; old a ==> annotate the variable`))
	})
}

func TestANameThatIsDefinedFurtherDown(t *testing.T) {
	inBoth(t, func(s subject) {
		s.fixes(`
		let rec ping n = n = 0 || pong (n - 1)¶«let rec⇒and» pong n = n <> 0 && ping (n - 1)
		let «⇒rec »ping n = n = 0 || pong (n - 1)«;; let⇒ and» pong n = n <> 0 && ping (n - 1)
		let rec ping n = n = 0 || pong (n - 1) «in let⇒and» pong n = n <> 0 && ping (n - 1) in ping 2`)
		s.says(`
		let quad n = twice (twice n);; let twice n = n + n ==> twice ⇒ only below its definition
		module M = struct let a = limit end;; let limit = 1 ==> limit ⇒ only below its definition
		type tree = T of forest;; type forest = F of tree list ==> forest ⇒ and forest = …
		let a = Later.x;; module Later = struct let x = 1 end ==> Later ⇒ only below its definition`)
		s.silent(`
		let quad n = twice (twice n);; let twice n = n + n ==> joined by`)
	})
}

func TestFormsThatAreMisunderstood(t *testing.T) {
	inBoth(t, func(s subject) {
		s.fixes(`
		let rec size l = «function⇒match l with» [] -> 0 | _ :: t -> 1 + size t
		type t = L | N of t * t;; let rec size x = «function⇒match x with» L -> 0 | N (a, b) -> size a + size b
		let sign n = (if n < 0 then 0«;⇒ else» 1)
		let first l = match l with [] -> None | [_] -> None | h :: _ -> «h + 1⇒Some (h + 1)»
		type t = L | N of t * int * t;; let rec m t = match t with L -> L | N (l, v, r) -> N «(m r) v (m l)⇒(m r, v, m l)»
		type t = L | N of t * t;; let t : t = N «(N L L) L⇒(N (L, L), L)»
		let f a b = a + b;; f «-6⇒(-6)» 2
		let f a b = a + b;; f «-6 -2⇒(-6) (-2)»`)
		s.says(`
		let empty l = function [] -> true | _ -> false;; if empty [1] then 1 else 2 ==> empty [1] ⇒ adds a parameter
		let mem x a = for i = 0 to 9 do if a.(i) = x then true done; false ==> true ⇒ a loop cannot return
		let f n = while n > 0 do if n = 1 then return 1 done ==> return ⇒ a loop cannot return
		let find a = let i = ref 0 in while true do if a.(!i) = 0 then !i else incr i done ==> !i ⇒ a loop cannot return
		let f n = 1 + (for i = 1 to n do () done) ==> for i = 1 to n do () done ⇒ a loop cannot return
		let rec best = function [] -> None | [x] -> Some x | h :: t -> Some (max h (best t)) ==> best t ⇒ take it apart
		1 + List.assoc_opt 1 [] ==> List.assoc_opt 1 [] ⇒ take it apart
		let show n : unit = Printf.printf "%d%%: %s" n ==> Printf.printf "%d%%: %s" n ⇒ %s` + "`), but is given 1")
	})
	newSubject(t, false).fixes(`let push x xs = (x«:⇒ :: »xs)`)
	newSubject(t, true).says(`
	let f (l : list int) = l ==> list ⇒ int list
	let f (l : list) = l ==> list ⇒ 'a list`)
}

func TestLabels(t *testing.T) {
	const functions = "let pad ~width s = s ^ String.make width ' ';; let get d o = Option.value o ~default:d;;"
	inBoth(t, func(s subject) {
		s.fixes(after(functions, `
		1 + get «~default:⇒»0 (Some 1)
		List.map «~f:⇒»succ [1]
		let row name w = print_endline (pad «⇒~»width:w name)
		pad «⇒~»width:3 "a"
		pad «width=⇒~width:»3 "a"`))
		s.says(after(functions, `
		pad ~size:3 "a" ==> size ⇒ its only labels are
		List.map [1] ~f:succ ==> f ⇒ without labels`))
	})
}

func TestNeighboursInTheLibrary(t *testing.T) {
	inBoth(t, func(s subject) {
		s.fixes(`
		let show n d : string = Printf.«printf⇒sprintf» "%d/%d" n d
		let show n : unit = Printf.«sprintf⇒printf» "%d" n
		let all names : unit = List.«map⇒iter» print_endline names
		let total words = List.«fold_right⇒fold_left» (fun acc w -> acc + String.length w) 0 words
		let has l = List.«mem⇒exists» (fun x -> x > 0) (1 :: l)
		match List.«assoc⇒assoc_opt» 1 [(1, 2)] with Some n -> n | None -> 0
		«Right⇒Either.Right» 1
		«fmap⇒Option.map» succ (Some 1)`)
		s.says(`
		Map.add "a" 1 Map.empty ==> Map.add ⇒ Map.Make (String)
		let f (s : Set.t) = s ==> Set.t ⇒ Set.Make (String)
		Some 1 >>= fun x -> Some x ==> >>= ⇒ Option.bind
		Ok 1 >>= fun x -> Ok x >>= fun y -> Ok y ==> >>= ⇒ Result.bind
		succ <$> Some 1 ==> <$> ⇒ Option.map`)
	})
}

func TestNoHintIsBetterThanAHarmfulOne(t *testing.T) {
	inBoth(t, func(s subject) {
		s.silent(`
		let rec f x = f f ==> argument:
		let rec f x = f f ==> is given 0
		let show n : unit = Printf.printf "%d: %s" n ==> swapped
		let show n : unit = Printf.printf "%d: %s" n ==> printf _
		let mem x a = for i = 0 to 9 do if a.(i) = x then true done; false ==> needs an
		let rec size l = function [] -> 0 | _ :: t -> 1 + size t ==> size l t
		let same (f : bool -> int) b : int = (f b) = b ==> binds tighter
		let f a x = a x in let z = nowhere in List.fold_left f z [] ==> swapped
		let base = [] in List.fold_left (fun a x -> x) base ([], []) ==> fold_right
		Printf.printf "total" 1 ==> extra argument
		1 <=> 2 ==> nearest`)
		s.fixes(`let all f l = String.concat "," (List.map «(f l)⇒f l»)`)
	})
}
