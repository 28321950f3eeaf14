package lsp

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// TestNeovim sets up a real editor with the manual's lines.
func TestNeovim(t *testing.T) {
	if _, err := exec.LookPath("nvim"); err != nil {
		t.Skip("Neovim is not installed")
	}
	folder := t.TempDir()
	if out, err := exec.Command("go", "build", "-o", folder, "poly").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	manual, err := os.ReadFile("../../../docs/editors.md")
	if err != nil {
		t.Fatal(err)
	}
	_, setup, _ := strings.Cut(string(manual), "```lua\n")
	setup, _, _ = strings.Cut(setup, "```")
	for name, text := range map[string]string{"init.lua": setup, "my work.ml": "let twice f x = f (f x)\r\nlet p = (\"😀\", 1.5 + 2.5)\r\n"} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	editor := exec.Command("nvim", "--headless", "-n", "-i", "NONE", "-u", filepath.Join(folder, "init.lua"),
		filepath.Join(folder, "my work.ml"), "-c", "luafile testdata/neovim.lua")
	editor.Env = append(os.Environ(), "PATH="+folder+string(os.PathListSeparator)+os.Getenv("PATH"), "XDG_CACHE_HOME="+folder, "XDG_STATE_HOME="+folder)
	out, err := editor.CombinedOutput()
	for _, want := range []string{"error: 1 Cannot unify types", "twice : ('a -> 'a) -> 'a -> 'a", `let p = ("😀", 1.5 +. 2.5)`} {
		if err != nil || !strings.Contains(string(out), want) {
			t.Fatalf("Neovim did not show %q (%v):\n%s", want, err, out)
		}
	}
}
