//go:build unix

package repl

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// The editor of these tests turns ONE into 1, and fails if the text then has CRASH in it.
const testEditor = `edit() { text=$(sed s/ONE/1/ "$1"); echo "$text" > "$1"; ! grep -q CRASH "$1"; }; edit`

func TestTheExternalEditor(t *testing.T) {
	file := filepath.Join(t.TempDir(), "a $b; c.ml")
	if err := os.WriteFile(file, []byte("let fromFile = ONE"), 0o600); err != nil {
		t.Fatal(err)
	}
	command := polyCommand(t)
	command.Env = append(command.Env, "VISUAL="+testEditor, "EDITOR=false")
	u := sitDown(t, command)
	u.press("let a =\r", laterPrompt)
	u.press("  ONE + 1\x18\x05", "a : Int = 2\n")
	u.expect("Poly> ")
	u.press("ONE + CRASH\x18\x05", "failed")
	u.expect("Poly> 1 + CRASH")
	u.ask("\x17a", "3 : Int\n")
	u.ask("let b = ONE", "error")
	u.ask(":edit b", "b : Int = 1\n")
	u.ask("\x10", "b : Int = 1\n") // it is in the history
	u.ask(":edit "+file, "Loaded")
	u.ask("fromFile", "1 : Int\n")
	u.leave()
}

func TestPipedInputStartsNoEditor(t *testing.T) {
	mark := filepath.Join(t.TempDir(), "started.ml")
	command := polyCommand(t)
	command.Env = append(command.Env, "VISUAL=touch")
	command.Stdin = strings.NewReader(":edit " + mark + "\n")
	out, _ := command.CombinedOutput() // it fails
	if _, err := os.Stat(mark); err == nil || !strings.Contains(string(out), "needs a terminal") {
		t.Errorf("the editor ran, or poly did not say why not: %s", out)
	}
}
