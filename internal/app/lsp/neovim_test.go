package lsp

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"testing/fstest"
)

// TestNeovim sets up a real editor with the manual's lines for its version.
func TestNeovim(t *testing.T) {
	nvim, err := exec.LookPath("nvim")
	if err != nil {
		t.Skip("Neovim is not installed")
	}
	built := filepath.Join(t.TempDir(), "poly")
	if out, err := exec.Command("go", "build", "-pgo=off", "-o", built, "poly").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	manual, err := os.ReadFile("../../../docs/editors.md")
	if err != nil {
		t.Fatal(err)
	}
	blocks := regexp.MustCompile("(?s)```lua\n(.*?)```").FindAllStringSubmatch(string(manual), -1)
	if len(blocks) != 2 {
		t.Fatalf("the manual has %d blocks of Lua", len(blocks))
	}
	setup := "if vim.fn.has('nvim-0.11') == 1 then\n" + blocks[0][1] + "else\n" + blocks[1][1] + "end\n"
	for _, program := range []string{"poly", "poly-repl"} {
		t.Run(program, func(t *testing.T) {
			folder := t.TempDir()
			files := fstest.MapFS{
				"init.lua":   {Data: []byte(setup)},
				"my work.ml": {Data: []byte("let twice f x = f (f x)\r\nlet p = (\"😀\", 1.5 + 2.5)\r\n")},
				"saved.mil":  {Data: []byte("main : IO Unit =\n  print_char 1;\n")},
			}
			if program != "poly" { // as on Debian, another program has that name
				files["poly"] = &fstest.MapFile{Data: []byte("#!/bin/sh\nexit 1\n"), Mode: 0o755}
			}
			if err := errors.Join(os.CopyFS(folder, files), os.Symlink(built, filepath.Join(folder, program))); err != nil {
				t.Fatal(err)
			}
			editor := exec.Command(nvim, "--headless", "-n", "-i", "NONE", "-u", filepath.Join(folder, "init.lua"),
				filepath.Join(folder, "my work.ml"), "-c", "luafile testdata/neovim.lua")
			editor.Env = append(os.Environ(), "PATH="+folder, "XDG_CACHE_HOME="+folder, "XDG_STATE_HOME="+folder)
			out, err := editor.CombinedOutput()
			for _, want := range []string{"error: 1 Cannot unify types", "twice : ('a -> 'a) -> 'a -> 'a", `let p = ("😀", 1.5 +. 2.5)`, "mil: line 1"} {
				if err != nil || !strings.Contains(string(out), want) {
					t.Fatalf("Neovim did not show %q (%v):\n%s", want, err, out)
				}
			}
			if strings.Contains(string(out), "deprecated") {
				t.Errorf("Neovim complains:\n%s", out)
			}
		})
	}
}
