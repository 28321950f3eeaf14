package ide

import (
	"strings"
	"testing"
)

func TestHelp(t *testing.T) {
	const before = "(*ocaml*) let f a b = a + String.length b\nlet g ~w ?(h = 1.) s = w + String.length s\n"
	for marked, want := range map[string]string{
		"let l = List.map ‸":                         "List.map : «('a -> 'b)» -> 'a list -> 'b list",
		"let l = List.map succ ‸\nlet next = 1":      "List.map : ('a -> 'b) -> «'a list» -> 'b list",
		"let l = List.map (f 1 ‸":                    "f : int -> «string» -> int",
		"let l = List.map (f 1) [‸":                  "List.map : ('a -> 'b) -> «'a list» -> 'b list",
		"let n = f 12‸ \"s\"":                        "f : «int» -> string -> int",
		"let n = f 1 \"a ‸b\"":                       "f : int -> «string» -> int",
		"let n = f (1 + ‸) \"s\"":                    "f : «int» -> string -> int",
		"let n = f true ‸":                           "f : int -> «string» -> int",
		"let n = g ‸":                                "g : w:int -> ?h:float -> «string» -> int",
		"let n = g ~w:1 ~‸":                          "g : w:int -> «?h:float» -> string -> int",
		"let n = g ~h:‸":                             "g : w:int -> «?h:float» -> string -> int",
		"let n = g \"s\" ‸":                          "g : «w:int» -> ?h:float -> string -> int",
		"let n = let k x = x +. 1. in k ‸":           "k : «float» -> float",
		"type r = {m : int -> int}\nlet n r = r.m ‸": "r.m : «int» -> int",
		"let n = f 1 \"s\" ‸":                        "",
		"let n = f‸":                                 "",
		"let n = f 1 (* ‸ *)":                        "",
		"let n = unknown ‸":                          "",
	} {
		f, got := open(t, before+marked), ""
		help, err := f.Help(t.Context(), f.start)
		if help != nil {
			at := help.Parameters[help.Active]
			got = help.Signature[:at[0]] + "«" + help.Signature[at[0]:at[1]] + "»" + help.Signature[at[1]:]
		}
		if got != want || err != nil {
			t.Errorf("%s (%v)\n got: %s\nwant: %s", marked, err, got, want)
		}
	}
}

func TestHelpLeavesEffectsOutOfAParameter(t *testing.T) {
	f := open(t, "let say n c = (print (n + 1); c = 'c')\nlet b = say 1 ‸")
	help, _ := f.Help(t.Context(), f.start)
	if help == nil || help.Signature != "say : Int -> Char -> <IO> Bool" || help.Parameters[1] != [2]int{13, 17} {
		t.Errorf("got %v", help)
	}
}

func TestLabelsComeFirst(t *testing.T) {
	const before = "(*ocaml*) let wide = 1\nlet f ~width ?(height = 1) () = width * height\n"
	for marked, want := range map[string]string{
		"let n = f ~‸":              "~: ~width ~height",
		"let n = f ~h‸":             "~h: ~height",
		"let n = f ?‸":              "?: ?height",
		"let n = f ~width:1 ~‸":     "~: ~height",
		"let n = f ~‸ ~height:2 ()": "~: ~width",
		"let n = f wid‸":            "wid: ~width wide",
		"let n = f ~height:wid‸":    "wid: wide",
		"let n = f (wid‸":           "wid: wide",
		"let n g = g ~wid‸":         "wid: wide",
		"let g ~‸":                  ":",
	} {
		f := open(t, before+marked)
		found, err := f.Complete(t.Context(), f.start)
		got := []string{found.Span.Source() + ":"}
		for _, c := range found.Items {
			got = append(got, c.Name)
		}
		if strings.Join(got, " ") != want || err != nil {
			t.Errorf("%s (%v)\n got: %.100s\nwant: %s", marked, err, strings.Join(got, " "), want)
		}
	}
}

func TestHelpFollowsAFormat(t *testing.T) {
	f := open(t, `(*ocaml*) let s = Printf.sprintf "%d %c" 1 ‸`)
	help, _ := f.Help(t.Context(), f.start)
	if help == nil || help.Signature[help.Parameters[help.Active][0]:] != "char -> string" {
		t.Errorf("got %v", help)
	}
}
