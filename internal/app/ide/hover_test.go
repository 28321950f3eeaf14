package ide

import (
	"fmt"
	"strings"
	"testing"
)

func TestHover(t *testing.T) {
	for marked, want := range map[string]string{
		"let ‸twice f x = f (f x)":                                             "twice : forall a. (a -> a) -> a -> a",
		"let swap (x, y) = (‸y, x)":                                            "y : b",
		"let swap (x‸, y) = (y, x)":                                            "x : a",
		"let swap «(x, y)» = (y, x)":                                           "(x, y) : (a, b)",
		"let pick x y = let z = y in «[z]»":                                    "[z] : List b",
		"let same x = x\nlet n = ‸same 1":                                      "same : forall a. a -> a | Here: Int -> Int",
		"-- The answer.\nlet n = 42\nlet m = ‸n":                               "n : Int | The answer.",
		"type t = A\n[@@deriving show]\nlet ‸n = 42":                           "n : Int",
		"#!/usr/bin/env poly\nlet ‸n = 42":                                     "n : Int",
		"let f n = let m = n * 2 in (‸m, 1 + True)":                            "m : Int",
		"let f n = (missing, «n < 2.5», 1 + True)":                             "n < 2.5 : Bool",
		"let f = 1 + True\nlet g = ‸f":                                         "f | Its definition has an error.",
		"let f r = (print 1; «r := 2»)":                                        "r := 2 : Unit | Effects: <State>",
		"let f r = (r := 2; «List.iter print [1]»)":                            "List.iter print [1] : Unit | Effects: <IO>",
		"let f r = (r := 2; «List.map succ [1]»)":                              "List.map succ [1] : List Int",
		"let f () = «try failwith \"\" with _ -> 1»":                           "try failwith \"\" with _ -> 1 : Int",
		"let f c = ‸if c then print 1":                                         "if c then print 1 : Unit | Effects: <IO>",
		"let f x = «(x : Int)»":                                                "(x : Int) : Int",
		"type p = {x : Int}\nlet f r = r.‸x":                                   "x : Int",
		"type t = A | B Int\nlet f (x : ‸t) = x":                               "type t = A | B Int",
		"type t = A | B of ‸t * missing":                                       "type t",
		"type t = A | B Int\nlet f (‸B n) = n":                                 "B : Int -> t",
		"module M = struct let v = 1 end\nlet w = ‸M.v":                        "module M : sig\n  val v : Int\nend",
		"module M = struct let v = 1 end\nlet w = M.‸v":                        "v : Int",
		"module M = struct let v n = (‸n + 1, 1 + True) end":                   "n : Int",
		"module F (X : sig type t val v : t end) = struct let w = «[X.v]» end": "[X.v] : List X.t",
		"(*ocaml*) let rec ‸len = function [] -> 0 | _ :: t -> 1 + len t":      "len : 'a list -> int",
		"let a = 1 (* ‸ *) let b = 2":                                          "",
		"let a = (‸":                                                           "",
	} {
		f := open(t, marked)
		hover, ok := f.Hover(t.Context(), f.start, f.end)
		if got := strings.Join(append([]string{hover.Signature}, hover.Notes...), " | "); got != want || ok != (want != "") {
			t.Errorf("%s\n got: %s\nwant: %s", marked, got, want)
		}
	}
}

func TestHoverDescribesTheLibrary(t *testing.T) {
	f := open(t, "let n = List.‸length [1]")
	hover, _ := f.Hover(t.Context(), f.start, f.end)
	if notes := strings.Join(hover.Notes, "\n"); hover.Signature != "length : forall a. List a -> Int" || !strings.Contains(notes, "elements") {
		t.Errorf("got %v", hover)
	}
}

func TestHints(t *testing.T) {
	for _, want := range []string{
		"let n⟨: Int⟩ = 1\nlet double n = n * 2⟨double : Int -> Int⟩",
		"let f x y =⟨f : forall a b. a -> b -> List b⟩\n  let z⟨: List b⟩ = [y] in\n  z",
		"let (a⟨: Int⟩, b⟨: Char⟩) = (1, 'c')\nlet n : Int = 1\n1 + 2\nlet bad = 1 + True",
		"let f (x, y) = for i = x to y do () done⟨f : (Int, Int) -> Unit⟩",
		"let n⟨: Int⟩ = let module S = Set.Make (Int) in S.cardinal S.empty",
		"module F (X : sig end) = struct let v⟨: Int⟩ = 1 end\nmodule A = F (List)",
	} {
		var plain strings.Builder
		for i, piece := range strings.FieldsFunc(want, func(r rune) bool { return r == '⟨' || r == '⟩' }) {
			if i%2 == 0 {
				plain.WriteString(piece)
			}
		}
		got, last := "", 0
		for _, h := range open(t, plain.String()).Hints(0, plain.Len()) {
			got, last = got+plain.String()[last:h.At]+"⟨"+h.Text+"⟩", h.At
		}
		if got += plain.String()[last:]; got != want {
			t.Errorf(" got: %s\nwant: %s", got, want)
		}
	}
}

func TestOutline(t *testing.T) {
	var show func([]Symbol) string
	show = func(symbols []Symbol) string {
		var all []string
		for _, s := range symbols {
			if !s.Span.Contains(s.NameSpan) {
				t.Errorf("%s lies outside its own definition", s.Name)
			}
			all = append(all, strings.TrimSuffix(fmt.Sprintf("%v %s%s(%s)", s.Kind, s.Name, strings.TrimSuffix(":"+s.Type, ":"), show(s.Children)), "()"))
		}
		return strings.Join(all, ", ")
	}
	f := open(t, `type t = A | B and r = {x : Int}
type Age = Int
exception E
module type S = sig val v : Int end
module M : S = struct let v = 1 let f () = v end
let (a, b) = (1, 'c')
let broken = )
print 1`)
	const want = "type t(constructor A:t, constructor B:t), type r(field x:Int), type Age, constructor E:Exn, signature S(value v:Int), " +
		"module M(value v:Int, function f:Unit -> Int), value a:Int, value b:Char, value broken"
	if got := show(f.Outline()); got != want {
		t.Errorf(" got: %s\nwant: %s", got, want)
	}
}

func TestExplain(t *testing.T) {
	for marked, want := range map[string]string{
		"let one = 1\nlet f x = x +‸ one\nlet one = 'c'":               "let f x = x + one",
		"let f x y = (« x + 1», y)":                                    "x + 1",
		"let f () = let same x = x in «(same 1, same 'c')»":            "let f () = let same x = x in (same 1, same 'c')",
		"module M = struct let a = 1 let b = ‸a + 1 end":               "let b = a + 1",
		"let bad = ‸1 + True":                                          "let bad = 1 + True",
		"module F (X : sig val v : Int end) = struct let ‸w = X.v end": "let w = X.v",
		"type ‸t = A": "",
	} {
		f := open(t, marked)
		html, explained, err := f.Explain(t.Context(), f.start, f.end)
		failed := strings.Contains(html, "Cannot unify") || strings.Contains(html, "Not in scope")
		if explained.Source() != want || (err == nil) != strings.Contains(html, "<html") || (err == nil) != (want != "") || failed != (len(f.found) > 0) {
			t.Errorf("%s: explained %q, with the error %v, and failed: %v", marked, explained.Source(), err, failed)
		}
	}
}
