package worker

import (
	"encoding/json"
	"strings"
	"testing"

	"poly/internal/app/session"
)

// among makes a request about some files, and returns its result and its output.
func (p *page) among(desk workspace, method string, g arguments) (json.RawMessage, string) {
	p.output.Reset()
	p.send(message{ID: 1, Method: method, Arguments: g, Workspace: &desk})
	return p.until("answer").Result, p.output.String()
}

func TestAnotherFileIsCheckedInItsOwnNotation(t *testing.T) {
	p := newPage(t)
	files := session.Memory{"util.ml": "let xs = [1, 2]", "main.ml": "let ns : List Int = Util.xs"}
	for _, ocaml := range []bool{false, true, false} {
		desk := workspace{Files: files, Current: "main.ml", InOCaml: map[string]bool{"util.ml": ocaml, "main.ml": false}}
		if found, _ := p.among(desk, "check", arguments{}); (string(found) != "[]") != ocaml {
			t.Errorf("with util.ml in OCaml %v, the problems are %s", ocaml, found)
		}
	}
}

func TestRunningAnInterface(t *testing.T) {
	p := newPage(t)
	for _, ocaml := range []bool{false, true} {
		for implementation, want := range map[string]string{
			"let n = print_string \"ran\"; 1": "util.ml matches util.mli.\n",
			"let n = \"one\"":                 "error",
			"let m = 1":                       "error",
			"":                                "There is no util.ml",
		} {
			desk := workspace{switches: switches{OCaml: ocaml}, Files: session.Memory{"util.mli": "val n : int"}, Current: "util.mli"}
			if implementation != "" {
				desk.Files["util.ml"] = implementation + ";;"
			}
			if _, got := p.among(desk, "run", arguments{}); strings.Count(got, want) != 1 || strings.HasPrefix(got, "ran") {
				t.Errorf("with %q, Run shows %q", implementation, got)
			}
		}
	}
}

func TestListingMarksTheDefinitionAtTheCursor(t *testing.T) {
	const program = "type T = A;;\nlet one = A;;\nlet (x, y) = (1, 2);;\n1 + 2;;\n\nlet last = 3;;"
	p := newPage(t)
	for after, want := range map[string][]string{"one = A;;": {"one"}, "(1, 2)": {"parts", "x", "y"}, "1 + 2;;\n": {"it"}, "3;;": {"last"}, "type T": nil} {
		at := strings.Index(program, after) + len(after)
		var marked strings.Builder
		for _, piece := range result[[]piece](p, "mil", program, arguments{textRange: textRange{at, at}}) {
			if piece.AtCursor {
				marked.WriteString(piece.Text)
			}
		}
		var got []string
		for line := range strings.Lines(marked.String()) {
			if name, _, _ := strings.Cut(line, " "); strings.TrimSpace(name) != "" {
				got = append(got, name)
			}
		}
		if strings.Join(got, " ") != strings.Join(want, " ") {
			t.Errorf("after %q, these are marked: %v", after, got)
		}
	}
}
