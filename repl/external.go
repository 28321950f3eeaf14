package repl

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/term"

	"poly/internal/app/session/disk"
	"poly/internal/base/text/source"
)

// This file runs the user's own editor, for :edit and for Ctrl-X Ctrl-E.

// An externalEditor is the program that $VISUAL or $EDITOR names, on the shell's terminal.
type externalEditor struct {
	console    *console
	interrupts *interrupts
	remember   func(text string) // adds to the history, if there is one
}

// These editors open a file at line N when given +N. Another might take that for a file.
var takesLine = strings.Fields("vi vim nvim gvim nano pico emacs emacsclient micro kak joe mg gedit")

// EditFile returns when the editor has ended.
func (e *externalEditor) EditFile(path string, line int) error {
	editor := cmp.Or(strings.TrimSpace(os.Getenv("VISUAL")), strings.TrimSpace(os.Getenv("EDITOR")))
	if editor == "" {
		return errors.New("no editor is chosen; set VISUAL or EDITOR before you start poly, as in `export EDITOR=nano`")
	}
	if strings.HasPrefix(path, "-") || strings.HasPrefix(path, "+") { // it is not a flag
		path = "./" + path
	}
	args := []string{path}
	if line > 0 && slices.Contains(takesLine, filepath.Base(strings.Fields(editor)[0])) {
		args = []string{fmt.Sprint("+", line), path}
	}
	command := editorCommand(editor, args)
	terminal := e.console.inTerminal()
	command.Stdin, command.Stdout, command.Stderr = terminal, e.console.out.terminal, e.console.out.terminal
	e.console.flush()
	if mode, err := term.GetState(int(terminal.Fd())); err == nil {
		defer term.Restore(int(terminal.Fd()), mode) // an editor that crashes leaves it raw
	}
	defer e.interrupts.ignore()() // in Emacs, Ctrl-G sends the signal of Ctrl-C
	if err := command.Run(); err != nil {
		return fmt.Errorf("the editor `%s` failed: %w", editor, err)
	}
	return nil
}

// editorCommand reads the editor's name as a command line, such as `code --wait`. The
// arguments are passed beside it, so no shell reads anything in a file's name.
func editorCommand(editor string, args []string) *exec.Cmd {
	if _, err := exec.LookPath(editor); err == nil { // its path may have spaces
		return exec.Command(editor, args...)
	}
	if runtime.GOOS == "windows" {
		words := strings.Fields(editor)
		return exec.Command(words[0], append(words[1:], args...)...)
	}
	return exec.Command("/bin/sh", append([]string{"-c", editor + ` "$@"`, "sh"}, args...)...)
}

// EditText is edit, and also keeps the result in the history.
func (e *externalEditor) EditText(text string) (string, error) {
	edited, err := e.edit(text)
	if e.remember != nil {
		e.remember(edited)
	}
	return edited, err
}

// edit has the user edit a text in a temporary file. Even with an error, it returns
// the text as it was last saved.
func (e *externalEditor) edit(text string) (string, error) {
	folder, err := os.MkdirTemp("", "poly")
	if err != nil {
		return text, fmt.Errorf("cannot make a file to edit: %w", err)
	}
	path := filepath.Join(folder, "input.ml")
	if err := os.WriteFile(path, []byte(strings.TrimRight(text, "\n")+"\n"), 0o600); err != nil {
		os.RemoveAll(folder)
		return text, fmt.Errorf("cannot make a file to edit: %w", err)
	}
	failure := e.EditFile(path, 0)
	data, err := os.ReadFile(path)
	var edited string
	if err == nil {
		edited, err = source.Decode(data)
	}
	if err != nil { // the file stays, so that it can be rescued
		return text, fmt.Errorf("cannot read %s: %w", path, disk.Cause(err))
	}
	// Anything else in the folder is the editor's, such as the unsaved text of a crash.
	os.Remove(path)
	os.Remove(folder)
	return strings.TrimRight(strings.ReplaceAll(edited, "\r\n", "\n"), " \t\n"), failure
}
