package ide

import (
	"slices"
	"strings"
	"testing"

	"poly/internal/app/session"
)

func TestComplete(t *testing.T) {
	const shapes = "type p = {quota : Int}\ntype q = {quip : String}\ntype quux = Quark | Quasar\n"
	// Each row has all that is offered, in order.
	for marked, want := range map[string]string{
		"let quick = 1\nlet n = qu‸\nlet quack = 2":                          "quick:Int",
		"let quick = 1\nlet f quick = qu‸":                                   "quick:a",
		"let f quick = (List.length [qu‸":                                    "quick:a",
		"let f quick =\n  let quack = quick + 1 in\n  if qu‸":                "quack:Int quick:Int",
		"let f xs = match xs with\n  | [quick] -> 1\n  | quack :: _ -> (qu‸": "quack:a",
		"let f () = for quick = 1 to 2 do while qu‸":                         "quick:Int",
		"let f quick = try (fun quack -> let n = qu‸\nlet later = 1":         "quack:a quick:a",
		"let f (quick : Int) (quack : Char) = qu‸ick + 1":                    "quick:Int quack:Char",
		"module M = struct\n  let quick = 1\n  let f quack = (1 + (qu‸":      "quack:a quick:Int",
		"module M = struct let quick = 1 end\nlet quack = 1\nlet n = (M.‸":   "quick:Int",
		"let n = let module M = struct let quick = 1 end in M.q‸":            "quick:Int",
		"module M = struct let quick = 1 end\nlet n = M.(qu‸":                "quick:Int",
		"type quux = Int\nmodule M : sig val v : qu‸":                        "quux:",
		"(*ocaml*) let ( -- ) quick = (qu‸":                                  "quick:'a",
		"(*ocaml*)\nlet f quick =\n  print_int quick;\n  let y = qu‸":        "quick:int",
		"let f quick =\n  let y = qu‸\n\nlet later = 1":                      "quick:a",
		"let n = Nowhere.‸":                                                  "",
		shapes + "let f (r : p) = r.qu‸":                                     "quota:Int quip:String",
		shapes + "let quick = 1\nlet f (x : qu‸":                             "quux:",
		shapes + "let f = function Qua‸":                                     "Quasar:quux Quark:quux",
		"let quick = 1\nlet f qu‸":                                           "",
		"let quick = 1 (* qu‸ *)":                                            "",
		"let quick = \"qu‸":                                                  "",
		"let quick = 1 -- qu‸":                                               "",
		"let x = 1.‸":                                                        "",
		"let f x = matc‸":                                                    "match:",
		"(*ocaml*) let quick = [1] ;;\nlet f x =\nlet quack = 'c' in\nqu‸":   "quack:char quick:int list",
	} {
		f := open(t, marked)
		found, err := f.Complete(t.Context(), f.start)
		var got []string
		for _, c := range found.Items {
			got = append(got, c.Name+":"+c.Type)
		}
		if err != nil || strings.Join(got, " ") != want {
			t.Errorf("%s\n got: %v, %v\nwant: %s", marked, got, err, want)
		}
	}
}

func TestCompleteFromTheLibrary(t *testing.T) {
	for marked, want := range map[string]Completion{
		"let f xs = (List.fold_l‸": {Name: "fold_left", Kind: Function},
		"let f = Opti‸":            {Name: "Option", Kind: Module},
		"let f = print_endl‸":      {Name: "print_endline", Kind: Function},
	} {
		f := open(t, marked)
		found, _ := f.Complete(t.Context(), f.start)
		i := slices.IndexFunc(found.Items, func(c Completion) bool { return c.Name == want.Name && c.Kind == want.Kind })
		if i < 0 || want.Kind == Function && found.Items[i].Doc == "" || !strings.HasPrefix(want.Name, found.Span.Source()) {
			t.Errorf("%s offers %v in place of %q", marked, found.Items, found.Span.Source())
		}
	}
}

func TestNamesThatFitAHoleComeFirst(t *testing.T) {
	for _, hole := range []string{"‸_", "_‸", "‸"} {
		f := open(t, "let word = \"w\"\nlet f (s : String) (n : Int) = s ^ "+hole)
		found, _ := f.Complete(t.Context(), f.start)
		n := slices.IndexFunc(found.Items, func(c Completion) bool { return c.Name == "n" })
		if n < 2 || found.Items[0].Name != "s" || found.Items[1].Name != "word" || !found.Items[1].Fits || found.Items[n].Fits {
			t.Errorf("%s offers %v", hole, found.Items[:min(4, len(found.Items))])
		}
		if want := strings.ReplaceAll(hole, "‸", ""); found.Span.Source() != want {
			t.Errorf("%s replaces %q", hole, found.Span.Source())
		}
	}
}

func TestTab(t *testing.T) {
	s := session.New(&session.Transcript{}, session.Options{Files: session.Memory{"lesson.ml": ""}})
	s.Submit(t.Context(), "module Outer = struct module Inner = struct let deep = 1 end let deeper = 2 end;; type r = {quota : Int}")
	for before, want := range map[string]string{
		"1 + Oute":           "1 + Outer.",
		"Outer.":             "Outer.Inner. Outer.deeper",
		":type Outer.Inner.": ":type Outer.Inner.deep",
		"List.fold_righ":     "List.fold_right List.fold_right2",
		"r.qu":               "r.quota",
		"matc":               "match",
		":load les":          ":load lesson.ml",
		"1 + ":               "",
	} {
		start, candidates := Tab(s, before)
		if got := strings.Join(candidates, " "); got != want && before[:start]+got != want {
			t.Errorf("%q gives %q from %d, want %q", before, got, start, want)
		}
	}
}

func TestCompleteInAnInterface(t *testing.T) {
	f := openAmong(t, "a.mli", "type quux\nval quick : Int\nval f : (qu‸", nil)
	if found, _ := f.Complete(t.Context(), f.start); len(found.Items) != 1 || found.Items[0].Name != "quux" {
		t.Errorf("it offers %v", found.Items)
	}
}
