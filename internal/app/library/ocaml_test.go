package library_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"poly/internal/app/session"
	"poly/internal/base/dialect"
)

// ocaml runs OCaml's toplevel, and skips the test unless that is version 4.13.
func ocaml(t *testing.T, input string, args ...string) string {
	if version, _ := exec.Command("ocaml", "-vnum").Output(); !strings.HasPrefix(string(version), "4.13.") {
		t.Skip("OCaml 4.13 is not installed")
	}
	command := exec.CommandContext(t.Context(), "ocaml", append([]string{"-noinit", "-noprompt", "-w", "-a", "-alert", "-all"}, args...)...)
	command.Stdin = strings.NewReader(input)
	out, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("ocaml: %v\n%s", err, out)
	}
	return string(out)
}

func run(t *testing.T, name, text string) string {
	u := newUser(session.Options{Dialect: dialect.OCaml})
	u.Run(t.Context(), u.File(name, text))
	u.Finish(t.Context())
	return u.screen.String()
}

func TestProgramsPrintWhatOCamlPrints(t *testing.T) {
	paths, _ := filepath.Glob("testdata/*.ml")
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			text, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			want, got := strings.Split(ocaml(t, "", path)+"\nthe end", "\n"), strings.Split(run(t, path, string(text))+"\nthe end", "\n")
			for i := range min(len(want), len(got)) {
				if got[i] != want[i] {
					t.Fatalf("line %d is\n%s\nwant\n%s", i+1, strings.Join(got[i:min(i+5, len(got))], "\n"), want[i])
				}
			}
		})
	}
}

// leftOut matches the values that need files, binary encodings, other integer
// types or the compiler's insides.
var leftOut = regexp.MustCompile(`^(open_|seek_|pos_|set_binary_mode_|__|(in|out)_channel_length|(in|out)put_(value|binary_int)|` +
	`(get|set|add)_u?int\d|add_utf_|valid_float_lexem|unsafe_really_input|do_at_exit|\( or \))`)

var (
	specification = regexp.MustCompile(`(?m)^    (?:val|external) (\( \S+ \)|\w+) :((?:.|\n     )*)`)
	decoration    = regexp.MustCompile(`(?s)=\s*".*|\[@\w+\]`)
)

// Each value that OCaml lists is put in a signature, which the module must match.
func TestModulesHaveOCamlsInterfaces(t *testing.T) {
	const keys = "(struct type t = int let compare = compare let equal = (=) let hash _ = raise Exit end)"
	modules := append(strings.Fields(`Stdlib List ListLabels Array ArrayLabels String StringLabels Char Bytes BytesLabels
		Buffer Hashtbl Queue Stack Seq Lazy Option Result Either Fun Int Bool Unit Float Float.Array Float.ArrayLabels Printf`),
		"Map.Make "+keys, "Set.Make "+keys, "Hashtbl.Make "+keys, "Hashtbl.MakeSeeded "+keys)
	for _, module := range modules {
		t.Run(strings.Fields(module)[0], func(t *testing.T) {
			alias := "module M = struct include " + module + " end;;\n"
			specifications := specification.FindAllStringSubmatch(ocaml(t, alias), -1)
			if len(specifications) == 0 {
				t.Fatal("OCaml lists no values")
			}
			program := alias + "open M;;\n"
			for _, s := range specifications {
				if !leftOut.MatchString(s[1]) {
					program += "module _ : sig val " + s[1] + " :" + decoration.ReplaceAllString(s[2], "") + " end = M;;\n"
				}
			}
			if got := run(t, "interface.ml", program); got != "" {
				t.Error(got)
			}
		})
	}
}
