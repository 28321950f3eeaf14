package repl

import (
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

type folder map[string]string

// run runs poly in a new folder with these files, and returns all that it prints.
func (files folder) run(t *testing.T, command, input string) (output string, status int) {
	t.Chdir(t.TempDir())
	for name, text := range files {
		os.MkdirAll(filepath.Dir(name), 0o700) // a failure shows below
		if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	var out strings.Builder
	status = Main(strings.Fields(command), strings.NewReader(input), &out, &out)
	return out.String(), status
}

func TestAHomeworkFolder(t *testing.T) {
	const (
		ownStack     = "let top = 7\nlet create n = [n]\n"
		libraryStack = "let s = Stack.create ()\nlet () = Stack.push 4 s; print_int (Stack.pop s)\n"
	)
	for name, c := range map[string]struct {
		files          folder
		command, input string
		status         int
		want           []string // in this order
		unwanted       string
	}{
		"a sibling wins": {folder{"stack.ml": ownStack, "main.ml": "let () = print_int (Stack.top + Stdlib.Stack.(length (create ())))"},
			"--ocaml run main.ml", "", 0, []string{"7"}, "warning"},
		"even where the library would do": {folder{"list.ml": "include List\nlet length _ = 9", "main.ml": "let () = print_int (List.length [])"},
			"--ocaml run main.ml", "", 0, []string{"9"}, "warning"},
		"but not in Poly": {folder{"stack.ml": ownStack, "main.ml": libraryStack}, "run main.ml", "", 0, []string{"4"}, "warning"},
		"the library is the fallback": {folder{"stack.ml": ownStack, "main.ml": libraryStack},
			"--ocaml run main.ml", "", 0, []string{"main.ml:1:9: warning: OCaml", "Stdlib.Stack", "\n4"}, "error"},
		"also for another file, and beside a broken one": {folder{"stack.ml": "let (", "util.ml": libraryStack, "main.ml": "open Util"},
			"--ocaml check main.ml", "", 0, []string{"util.ml:1:9: warning: OCaml"}, "error"},
		"a mistake is judged by the sibling": {folder{"stack.ml": ownStack, "main.ml": "let n = Stack.top ^ \"\""},
			"--ocaml check main.ml", "", 1, []string{"int"}, "warning"},
		"an interface is checked": {folder{"hw.mli": "val f : int -> string", "hw.ml": "let f n = n + 1"},
			"--ocaml check hw.ml", "", 1, []string{"int -> string"}, "warning"},
		"but not in Poly's dialect": {folder{"hw.mli": "val f : int -> string", "hw.ml": "let f n = n + 1"}, "check hw.ml", "", 0, nil, "error"},
		"an interface alone": {folder{"ast.mli": "type t = Leaf | Node of t\nval size : t -> int\nmodule Op : sig type t = Add end", "main.ml": "let v = Ast.Node Ast.Leaf, Ast.Op.Add"},
			"--ocaml check main.ml", "", 0, []string{"Ast.t * Ast.Op.t"}, "error"},
		"has no values": {folder{"ast.mli": "val size : int", "main.ml": "let v = Ast.size"}, "--ocaml run main.ml", "", 1, []string{"no .ml beside it"}, "internal"},
		"other files have their syntax warnings": {folder{"a.ml": `let f = \x -> x`, "a.mli": "val f : (int, int) -> int * int", "b.ml": "let é = 1"},
			"--ocaml", "A.f (1, 2);;\n#use \"b.ml\";;", 0, []string{"a.ml:1:9: warning", "a.mli:1:9: warning", "b.ml:1:5: warning"}, "error"},
		"a folder": {folder{"a.ml": "let a = 1 + true", "b.ml": "let b = a", "sub/c.ml": `let c = \x -> x`, "d.mli": "val d : int", "_build/e.ml": "("},
			"--ocaml check .", "", 1, []string{"a.ml:1", "b.ml:1", "d.mli:\n", "c : 'a -> 'a", "4 files checked: 2 with errors, 1 with only warnings\n"}, "e.ml"},
		"several files": {folder{"b.ml": "let b = 'c'"}, "--ocaml check a.ml b.ml", "", 1, []string{"cannot read a.ml", "b.ml:\nb : char\n2 files"}, "warning:"},
		"#use echoes expressions": {folder{"a.ml": "let x = 1;;\nx + 1;;\n#use \"b.ml\";;\nlet y = 4", "b.ml": "let _ = 3"},
			"--ocaml", `#use "a.ml";;`, 0, []string{"val x : int = 1\n- : int = 2\n- : int = 3\nval y : int = 4\n"}, "error"},
		"an outside library": {nil, "--ocaml", "open OUnit2;;", 1, []string{"outside library"}, "`Unit`"},
		"exception cases in brackets": {nil, "--ocaml", "let f g = match g () with 0 | (exception Exit) -> 0 | ((1 | exception Not_found)) -> 1 | (n) -> n;;\n" +
			"List.map f [(fun () -> raise Exit); (fun () -> raise Not_found); (fun () -> 5)];;", 0, []string{"[0; 1; 5]"}, "warning"},
		"a semicolon with two readings": {nil, "", "let y = 1\nlet f y = y + 0; y + 1", 0, []string{"2:16: warning: this `;` could", "2 : Int"}, "error"},
		"and with one":                  {nil, "", "let y = 1\nlet f y = y + 0; map (\\y -> y) [2]\nlet rec g n = n; g 3", 0, []string{"[2]", "3 : Int"}, "warning"},
	} {
		t.Run(name, func(t *testing.T) {
			output, status := c.files.run(t, c.command, c.input)
			rest, found := output, true
			for i := 0; found && i < len(c.want); i++ {
				_, rest, found = strings.Cut(rest, c.want[i])
			}
			if !found || status != c.status || strings.Contains(output, c.unwanted) {
				t.Errorf("status %d, and the output:\n%s", status, output)
			}
		})
	}
}

func TestCheckPrintsALineOfJSONForEachFile(t *testing.T) {
	output, status := folder{"a.ml": "let a = 1 + true", "b.ml": `let b = \x -> x`}.run(t, "--ocaml check --json .", "")
	var got []string
	for line := range strings.Lines(output) {
		var report struct {
			File        string
			Diagnostics []struct{ Severity string }
		}
		if err := json.Unmarshal([]byte(line), &report); err != nil || len(report.Diagnostics) != 1 {
			t.Fatalf("%s: %v", line, err)
		}
		got = append(got, report.File+" "+report.Diagnostics[0].Severity)
	}
	if !slices.Equal(got, []string{"a.ml error", "b.ml warning"}) || status != exitError {
		t.Errorf("got %v and the status %d", got, status)
	}
}
