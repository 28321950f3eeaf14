package ide

import (
	"strings"
	"testing"

	"poly/internal/app/session"
)

func TestAFileMustFitItsInterface(t *testing.T) {
	files := session.Memory{"util.mli": "val f : string -> int\nval g : int"}
	f := openAmong(t, "util.ml", "(*ocaml*)\nlet f x = x + 1", files)
	expect := func(text string, want ...string) {
		t.Helper()
		found := update(t, f.Document, text)
		ok := len(found) == len(want)
		for i := 0; ok && i < len(want); i++ {
			ok = found[i].Span.File == f.File() && strings.Contains(found[i].Span.Source()+": "+found[i].Message, want[i])
		}
		if !ok {
			t.Errorf("%s\n got: %s\nwant: %q", text, rendered(found), want)
		}
	}
	expect("\nlet f x = x + 1", "f: `f` has type int -> int", "in util.mli:2:5: the value `g` is missing")
	expect("let f = String.length\nlet g = 1")
	expect("let f = String.length", "`g` is missing")
	expect("let f = String.length\nlet g = 1 + true", "true: ")
	files["util.mli"] = "val f : string -> int"
	expect("let f = String.length")
	files["util.mli"] = "val f : ("
	expect("let f = String.length", "in util.mli:1:")
	delete(files, "util.mli")
	expect("")
}

func TestDefinitionInTheLibraryPassesAliases(t *testing.T) {
	f := open(t, "let l = List.‸map succ [1]")
	if at, ok := f.Definition(f.start); !ok || !strings.HasPrefix(at.File.Line(at.Start).Source(), "let rec map f") {
		t.Errorf("got %v", at)
	}
}
