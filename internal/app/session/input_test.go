package session

import (
	"io"
	"slices"
	"strings"
	"testing"

	"poly/internal/base/text/source"
)

// In these texts, ¦ marks where a new input starts.
func TestACommandsTermMaySpanLines(t *testing.T) {
	for _, marked := range []string{
		":type let rec len xs =\n  match xs with\n  | [] -> 0\n  | _ :: t -> 1 + len t\n¦let y = 1",
		":type function [] -> 0\n| _ -> 1\n¦2",
		":type if True then ()\nelse ()\n¦:type 1",
		":type 1 +\n\n2\n¦3",
		":type 1 +\n  2;;\n¦  3",
		":explain --w\n  \\x -> x\n¦1",
		":type \"a\n:b\"\n¦1",
		":type f\n¦-1",
		":type f\n¦(* a comment *) 1",
		":type +\n¦  1",
		":type (\n¦:type 1",
		"  :type f\n¦  1",
		":load (\n¦  1",
		":nonsense (\n¦1",
		"1 +\n¦:type 2\n¦3",
	} {
		u, text, want := newUser(t, Options{}), strings.ReplaceAll(marked, "¦", ""), strings.Split(marked, "\n¦")
		var pasted, piped []string
		for g := range u.cut(text) {
			pasted = append(pasted, strings.TrimSuffix(g.text.String(), "\n"))
		}
		for lines := source.NewLines(strings.NewReader(text)); ; {
			file, err := u.NextInput(t.Context(), lines)
			if err == io.EOF {
				break
			}
			piped = append(piped, strings.TrimSuffix(file.Text, "\n"))
		}
		if !slices.Equal(pasted, want) || !slices.Equal(piped, want) {
			t.Errorf("want %q\npasted: %q\npiped: %q", want, pasted, piped)
		}
	}
}

func TestWhichLinesOpenAndEndABlock(t *testing.T) {
	u := newUser(t, Options{})
	for line, want := range map[string]bool{
		":explain let f x =": true, ":derive --latex (1,": true, "1 +": true,
		":type": false, ":type +": false, ":type 1 + ;;": false, ":load (": false, ":explain --what (": false, "": false,
	} {
		if got := u.Incomplete(line); got != want {
			t.Errorf("%q opens a block: %v", line, got)
		}
	}
	for text, want := range map[string]bool{"1 +\n2": false, "1 +\n2;;": true, "1 +\n ": true, ":type 1 +\n2": false, ":type 1 +\n2;;": true} {
		if got := u.EndsBlock(text); got != want {
			t.Errorf("%q ends its block: %v", text, got)
		}
	}
	u.want(":type \\x ->\n  x + 1", "\\x -> x + 1 : Int -> Int\n")
}

func TestTheValueOfAFlag(t *testing.T) {
	u := newUser(t, Options{})
	for typed, name := range map[string]string{`"my page.html"`: "my page.html", `'a  b.html'`: "a  b.html", "it's.html": "it's.html"} {
		if u.want(":explain --html "+typed+" 'a'", ""); !strings.Contains(u.files[name], "<html") {
			t.Errorf("--html %s did not write %s", typed, name)
		}
	}
	u.wantSome(":quiz --level -", "not `-`")
}

// What is copied from a page often starts with an empty line.
func TestEmptyLinesBeforeAnAnswer(t *testing.T) {
	u := newUser(t, Options{})
	u.ask(":quiz --kind steps 1 + 2 * 3")
	u.want(":answer\n\n  1 + 6\n  7\n", "right: each step follows from the last\n")
	if !u.EndsBlock(":answer\n") {
		t.Error("an empty line that is typed does not end the block")
	}
}

func TestTabsInAProofAreCountedAsTheyAreShown(t *testing.T) {
	u := newUser(t, Options{})
	u.ask(":quiz --kind proof f : a -> b, x : a |- f x")
	u.want(":answer f x : b by T-App\n        f : a -> b by T-Var\n  \tx : a by T-Var\n", "right: every line follows by its rule\n")
}
