package blame_test

import (
	"slices"
	"strings"
	"testing"

	"poly/internal/base/text/diag"
)

// fillings returns the texts that are offered for the holes of a program, and checks
// that each leaves no error but that of another hole.
func (s subject) fillings(text string) (all []string) {
	s.Helper()
	found := s.check(text)
	first := diag.FirstError(found)
	if first < 0 || !strings.HasPrefix(found[first].Message, "found a hole") {
		s.Fatalf("%s has no hole: %v", text, found)
	}
	for _, fix := range found[first].Fixes {
		all = append(all, fix.Edits[0].Text)
		filled := diag.Edited(fix.Edits[0].Span.File.Whole(), fix.Edits)
		for _, d := range s.check(filled) {
			if !d.Warning && !strings.HasPrefix(d.Message, "found a hole") {
				s.Errorf("%s: %s", filled, d.Message)
			}
		}
	}
	return all
}

func TestTheBestTermForAHole(t *testing.T) {
	inBoth(t, func(s subject) {
		s.rows(`
		let f (g : 'a -> 'b) (x : 'a) : 'b = _ ==> g x
		let f (g : 'b -> 'c) (h : 'a -> 'b) (x : 'a) : 'c = _ ==> g (h x)
		let f (g : 'a -> 'b) (x : 'a) : 'b option = Some _ ==> (g x)
		let f (g : 'a -> 'b) (x : 'a) : 'b option = Some (_) ==> g x
		let f (x : 'a) (y : 'b) : 'b * 'a = _ ==> (y, x)
		let f (p : 'a * 'b) : 'b = _ ==> snd p
		let f (r : 'a ref) : 'a = _ ==> !r
		let f (g : key:'a -> 'b) (x : 'a) : 'b = _ ==> g ~key:x
		let rec len (l : 'a list) = match l with [] -> 0 | (h : 'a) :: t -> 1 + _ ==> len t
		type 'a box = { item : 'a };; let f (b : 'x box) : 'x = _ ==> b.item
		module M = struct type t = T let make (_ : int) = T end;; (_ : int -> M.t) ==> M.make
		module F (O : Set.OrderedType) = struct let c (a : O.t) (b : O.t) : int = _ end ==> O.compare a b`,
			func(text, want string) {
				if got := s.fillings(text); len(got) == 0 || got[0] != want {
					s.Errorf("%s is offered %q, want %q first", text, got, want)
				}
			})
	})
}

func TestWhatAHoleIsNotOffered(t *testing.T) {
	inBoth(t, func(s subject) {
		s.rows(`
		let f (g : 'a -> 'b) (x : 'a) : 'b = _ ==> x
		let rec f (n : int) : int = 1 + _ ==> f n
		let f (s : string) : int = _ ==> failwith s
		let f (x : int) = let x = "a" in 1 + _ ==> x
		module M : sig type t = private A val a : t end = struct type t = A let a = A end;; (_ : M.t) ==> M.A`,
			func(text, wrong string) {
				if got := s.fillings(text); len(got) == 0 || slices.Contains(got, wrong) {
					s.Errorf("%s is offered %q, want some, but not %q", text, got, wrong)
				}
			})
	})
}

func TestHolesShareTheProgramsVariables(t *testing.T) {
	for ocaml, want := range map[bool][]string{
		true:  {"found a hole of type 'q", "hole 2, of type 'p", "g : 'p -> 'q", "id : 'a. 'a -> 'a"},
		false: {"found a hole of type q", "hole 2, of type p", "g : p -> q", "id : forall a. a -> a"},
	} {
		s, text := newSubject(t, ocaml), "let f (g : 'p -> 'q) (x : 'p) : 'q * 'p = let id y = y in (_, _)"
		got := s.check(text)[0].Render(nil, 0)
		for _, words := range want {
			if !strings.Contains(got, words) {
				t.Errorf("want %q in:\n%s", words, got)
			}
		}
		if offered := s.fillings(text); !slices.Contains(offered, "g x") || !slices.Contains(offered, "x") {
			t.Errorf("the two holes are offered %q", offered)
		}
	}
}
