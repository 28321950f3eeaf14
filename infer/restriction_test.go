package infer_test

import "testing"

// Each part of a conditional, a let, a match or a field may make a cell. OCaml does
// not generalise any of these, and nor would it be sound to.
func TestEveryPartOfARightSideCanMakeACell(t *testing.T) {
	const box = "type 'a box = {item : 'a};; type ('a, 'b) two = {l : 'a; r : 'b};; let fresh () = ref [];; "
	for _, rightSide := range []string{
		"if true then fresh else (let r = ref [] in fun () -> r)",
		"if true then (let r = ref [] in fun () -> r) else fresh",
		"let r = ref [] in fun () -> r",
		"let n = 1 in ref []",
		"match ref [] with r -> r",
		"match 1 with 0 -> fresh | _ -> (let r = ref [] in fun () -> r)",
		"{item = ref []}.item",
		"(1, ref [])", "[ref []]", "Some (ref [])", "{item = ref []}", "[|[]|]",
		"{{l = ref []; r = 1} with r = 2}",
		"match 1 with _ -> fresh | exception Not_found -> (let r = ref [] in fun () -> r)",
		"match 1 with n when n > 0 -> fresh | _ -> fresh",
	} {
		s := newScope(t, ocaml)
		s.define(box + "let x = " + rightSide)
		if x := s.Value("x"); len(x.WeakVariables()) == 0 {
			t.Errorf("%s was generalised, to %s", rightSide, s.typeOf("x"))
		}
	}
	wantTypes(t, ocaml,
		box+"let x = if true then fresh else fresh", "unit -> 'a list ref",
		box+"let x = let n = 1 in fresh", "unit -> 'a list ref",
		box+"let x = match 1 with _ -> fresh", "unit -> 'a list ref",
		box+"let x = {item = fresh}.item", "unit -> 'a list ref")
}

func TestWhatPolyDoesNotGeneralise(t *testing.T) {
	wantTypes(t, poly,
		"type P a b = P a b;; let x = P (ref []) 1", "P (Ref (List _a)) Int",
		// A function in a top-level cell may be replaced by any other.
		"let x = ref (\\u -> u + 1)", "Ref (Int -> <Any> Int)",
		// f stores its argument, so what g gives to f is stored too.
		"let rec g : forall b. b -> Unit = \\v -> f v and f : forall a. a -> Unit = \\v -> ignore (ref v);; let x = id g", "_a -> <State> Unit",
		// The effects of an argument belong to the call, however late its mode is known.
		"let x f = let g u = f (print u) in g", "forall a b. (Unit -> <IO> a) -> b -> <IO> a")
	wantErrors(t, poly,
		// Using a by-name parameter runs code, so it is no value.
		"let x (name u) = let p = (u, \\v -> ref v) in (snd p 1, snd p True)", "Cannot unify",
		"effect pick : 'a . 'a list => 'a;; let x r = handle pick [1] with { pick xs k -> r := xs; 0 }", "would escape")
}
