package session

import (
	"strings"
	"testing"

	"poly/internal/base/dialect"
)

// The expected lines are those of OCaml's toplevel.
func TestResultsAsOCamlPrintsThem(t *testing.T) {
	u := newUser(t, Options{Dialect: dialect.OCaml})
	u.want("let rec len = function [] -> 0 | _ :: t -> 1 + len t;;", "val len : 'a list -> int = <fun>\n")
	u.want("[1, true; 2, false];;", "- : (int * bool) list = [(1, true); (2, false)]\n")
	u.want("let x, y = 1, \"a\";;", "val x : int = 1\nval y : string = \"a\"\n")
	u.want("let _ = Some (-1);;", "- : int option = Some (-1)\n")
	u.want("let () = ();;", "")
	u.want("fun x -> x;;", "- : 'a -> 'a = <fun>\n")
	u.want("let ( +! ) a b = a + b;;", "val ( +! ) : int -> int -> int = <fun>\n")
	u.want("let ( .%() ) a i = a + i;;", "val ( .%() ) : int -> int -> int = <fun>\n")
	u.want("let ( or ) a b = a + b;;", "val ( or ) : int -> int -> int = <fun>\n")
	u.want("type 'a t = A | B of 'a * int;;", "type 'a t = A | B of 'a * int\n")
	u.want("exception E of string;;", "exception E of string\n")
}

func TestAScriptOfOCamlPrintsOnlyItsOwnOutput(t *testing.T) {
	u := newUser(t, Options{Dialect: dialect.OCaml})
	u.files["f.ml"] = "1 + 1;;\nprint_string \"a\";;\n[2]"
	u.want(":load f.ml", "a")
}

func TestThePromptOfOCamlWaitsForTwoSemicolons(t *testing.T) {
	u := newUser(t, Options{Dialect: dialect.OCaml})
	if !u.Incomplete("1 + 1") || u.Incomplete("1 + 1;;") || u.Incomplete(":type 1") || u.Incomplete("") {
		t.Error("only a program without ;; opens a block")
	}
	if u.EndsBlock("1\n") || u.EndsBlock("1\n(* ;;") || !u.EndsBlock("1\n\n;;") || !u.EndsBlock(":type 1 +\n") {
		t.Error("only ;; ends a program's block, and an empty line ends a command's")
	}
}

func TestSetChangesTheNotationAndKeepsTheDefinitions(t *testing.T) {
	u := newUser(t, Options{})
	u.want("let xs = [1, 2]\n:set ocaml\nxs;;\n:set poly\nxs", "xs : List Int = [1, 2]\n- : int list = [1; 2]\n[1, 2] : List Int\n")
	u.wantSome(":set haskell", "`:set` takes `ocaml`, `poly` or `mil`")
}

func TestAnErrorSaysWhenOCamlWouldAcceptTheText(t *testing.T) {
	u := newUser(t, Options{})
	for text, want := range map[string]int{`[1, "a"]`: 1, "let p = [1, 'a']\nlet q = [2, 'b']": 1, `[1, "a"] + 1`: 0, "1 + True": 0} {
		if got := u.ask(text); strings.Count(got, "--ocaml") != want || !strings.Contains(got, "error") {
			t.Errorf("%s shows:\n%s", text, got)
		}
	}
	u.want(":browse", "")
}

func TestTheNotationDoesNotApplyToMIL(t *testing.T) {
	u := newUser(t, Options{})
	u.files["f.ml"] = "1 + 2"
	u.ShowMIL(t.Context(), "f.ml", false)
	saved := u.screen.String()

	u = newUser(t, Options{Dialect: dialect.OCaml})
	if u.Try(t.Context(), u.File("f.mil", saved)); u.screen.String() != "3 : Int\n" {
		t.Errorf("%s\nshows:\n%s", saved, u.screen)
	}
}
