package ide

import (
	"context"
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"poly/internal/app/session"
	"poly/internal/base/dialect"
	"poly/internal/base/text/diag"
)

// In these tests, ‸ marks the cursor and «» the selection. A text that starts
// with (*ocaml*) is read as OCaml.

type fixture struct {
	*Document
	start, end int
	found      []*diag.Diagnostic
}

func open(t *testing.T, marked string) fixture { return openAmong(t, "main.ml", marked, nil) }

func openAmong(t *testing.T, name, marked string, files session.Memory) fixture {
	t.Helper()
	marked = strings.Replace(marked, "‸", "«»", 1)
	before, rest, _ := strings.Cut(marked, "«")
	selected, after, _ := strings.Cut(rest, "»")
	options := Options{Name: name, Dialect: dialect.Of(strings.HasPrefix(marked, "(*ocaml*)"))}
	if files != nil {
		options.Files = files
	}
	f := fixture{Document: NewDocument(options), start: len(before), end: len(before + selected)}
	f.found = update(t, f.Document, before+selected+after)
	return f
}

func update(t *testing.T, d *Document, text string) []*diag.Diagnostic {
	t.Helper()
	found, err := d.Update(t.Context(), text)
	if err != nil || strings.Contains(rendered(found), "internal error") {
		t.Fatalf("checking %q: %v\n%s", text, err, rendered(found))
	}
	return found
}

func rendered(found []*diag.Diagnostic) (text string) {
	for _, d := range found {
		text += d.Render(nil, 0)
	}
	return text
}

// Many of these lines change what others mean, or how they are read.
var interacting = []string{
	"let r = ref []", "let () = r := [1]", "let () = r := [True]", "let get () = !r", "let x = 1", "let x = 1.5", "let y = x + 1",
	"type t = A | B", "type t = A of Int", "let v = A", "let f = function A -> 0 | B -> 1", "let g () = print 1; print 2", "  ; 3", ";;",
	"module M = struct", "  let x = \"s\"", "end", "open M", "let z = M.x", "let broken = (", "(*", "*)", "", "let (+-) a b = a ^ b",
	"let w = x+-x", "module S = Set.Make (Int)", "let s = S.add x S.empty", "let u = Util.one + x", "let rec loop n = loop n",
}

// known is all that a user can see of a document, but for explanations.
func known(t *testing.T, d *Document, text string) string {
	all := rendered(update(t, d, text)) + fmt.Sprint(d.Hints(0, len(text)))
	for at := 0; at < len(text); at += 7 {
		hover, _ := d.Hover(t.Context(), at, at)
		def, _ := d.Definition(at)
		all += fmt.Sprintln(hover.Signature, hover.Notes, def.Start)
	}
	return all
}

func TestEditsGiveWhatAFreshDocumentGives(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	for round := range 8 {
		options := Options{Name: "main.ml", Files: session.Memory{"util.ml": "let one = 1"}, Dialect: dialect.Of(round%4 == 3)}
		d := NewDocument(options)
		var lines []string
		for range 16 {
			if at := r.IntN(len(lines) + 1); at < len(lines) && r.IntN(4) == 0 {
				lines = slices.Delete(lines, at, at+1)
			} else {
				lines = slices.Insert(lines, at, interacting[r.IntN(len(interacting))])
			}
			text := strings.Join(lines, "\n")
			d.Complete(t.Context(), r.IntN(len(text)+1))
			if got, want := known(t, d, text), known(t, NewDocument(options), text); got != want {
				t.Fatalf("after edits:\n%s\n--- it gives:\n%s\n--- and afresh:\n%s", text, got, want)
			}
		}
	}
}

func TestAnEditUnsolvesWeakVariables(t *testing.T) {
	f := open(t, "let r = ref []\nlet () = r := [1]\n")
	if found := update(t, f.Document, "let r = ref []\nlet () = r := [True]\n"); len(found) > 0 {
		t.Error(rendered(found))
	}
}

func TestAnEditKeepsTheItemsBeforeIt(t *testing.T) {
	f := open(t, "let a = 1\nlet b = (;;\nlet c = a\nlet d = c")
	before := slices.Clone(f.parts)
	update(t, f.Document, "let a = 1\nlet b = (;;\nlet c = a + 1\nlet d = c")
	if !slices.Equal(f.parts[:2], before[:2]) || f.parts[2] == before[2] || f.parts[3] == before[3] {
		t.Error("the first two parts should be kept, and no others")
	}
}

// expiring ends once it has been asked about so many times.
type expiring struct {
	context.Context
	cancel func()
	left   int
}

func (e *expiring) Err() error {
	if e.left--; e.left < 0 {
		e.cancel()
	}
	return e.Context.Err()
}

func TestACancelledCheckIsTakenUpAgain(t *testing.T) {
	const text = "let r = ref []\nlet a = 1 + True\nlet () = r := [1]\nlet () = r := ['c']\n"
	want, cancelled := rendered(open(t, text).found), 0
	for left := range 14 {
		f := open(t, "let r = ref []\nlet () = r := ['c']\n")
		ctx, cancel := context.WithCancel(t.Context())
		if _, err := f.Update(&expiring{ctx, cancel, left}, text); err != nil {
			cancelled++
		}
		f.Hover(t.Context(), 20, 20)
		if got := rendered(update(t, f.Document, text)); got != want {
			t.Errorf("after %d steps it gives:\n%s", left, got)
		}
	}
	if cancelled < 5 {
		t.Errorf("only %d checks were cancelled", cancelled)
	}
}

func TestOtherFiles(t *testing.T) {
	files, text := session.Memory{}, "let n = 1\nlet m = Util.one + n"
	f := openAmong(t, "main.ml", text, files)
	for _, step := range []struct{ name, text, place, message string }{
		{"other.ml", "", "Util", "Util"},
		{"util.ml", "let one = 1", "", ""},
		{"util.ml", "let one = 1\nlet two = one + True", "Util", "in util.ml:2:"},
		{"util.ml", "let one = 1", "", ""},
		{"util.mli", "", "one", "one"},
	} {
		files[step.name] = step.text
		found := update(t, f.Document, text)
		switch {
		case step.place == "" && len(found) == 0:
		case step.place == "" || len(found) != 1 || found[0].Span.File != f.File() ||
			!strings.Contains(found[0].Span.Source(), step.place) || !strings.Contains(found[0].Message, step.message):
			t.Errorf("with %s as %q it gives:\n%s", step.name, step.text, rendered(found))
		}
	}
}

func TestOtherKindsOfFile(t *testing.T) {
	for _, c := range []struct{ name, text, want string }{
		{"a.mil", "main : IO Unit = print_char 1;", "Char"},
		{"A.MIL", "main : IO Unit = print_char 'a';", ""},
		{"a.mli", "type t\nval f : t -> int", ""},
		{"a.mli", "type t\nval f : U.t -> int", "`U`"},
		{"a.ml", "let handle = 1", "--ocaml"},
	} {
		if got := rendered(openAmong(t, c.name, c.text, nil).found); !strings.Contains(got, c.want) || (got == "") != (c.want == "") {
			t.Errorf("%s with %q gives:\n%s", c.name, c.text, got)
		}
	}
}

// Typing a file from top to bottom leaves each item pointing into another text.
func TestOldTextsDoNotPileUp(t *testing.T) {
	live := func() uint64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return stats.HeapAlloc
	}
	text := strings.Repeat(" ", 1<<20) + "\n"
	f, before := open(t, text), live()
	for i := range 60 {
		text += fmt.Sprintf("let f%d = 1\n", i)
		update(t, f.Document, text)
	}
	if grown := int64(live() - before); grown > 2*maxHistory {
		t.Errorf("%d MiB are still in use", grown>>20)
	}
	runtime.KeepAlive(f)
}

func TestIndex(t *testing.T) {
	const text = "a\né😀b\n"
	for encoding, column := range map[Encoding]int{UTF8: 6, UTF16: 3, UTF32: 2} {
		x, b := NewIndex(text, encoding), strings.Index(text, "b")
		if x.Position(b) != (Position{1, column}) || x.Offset(Position{1, column}) != b {
			t.Errorf("encoding %d puts b at %v", encoding, x.Position(b))
		}
		if x.Offset(Position{0, 9}) != 1 || x.Offset(Position{9, 0}) != len(text) || x.Offset(Position{1, column - 1}) != 4 {
			t.Errorf("encoding %d does not keep to the text's characters", encoding)
		}
	}
}
