//go:build unix

// Package vscode tests the extension as a student meets it: packaged, installed in
// code-server, and worked by keys in a browser. Such a window is a remote one.
package vscode

import (
	"testing"

	"github.com/chromedp/chromedp/kb"

	"poly/internal/dev/browser"
)

const (
	text     = ".editor-instance .view-lines"
	problems = `[id="status.problems"]`
	terminal = ".xterm-rows"
)

var files = map[string]string{
	"first.ml":  "let count = lenght [1, 2]\n\nlet apply (f : a -> b) (x : a) : b = _\n",
	"second.ml": "let twice f x =\n  f\n\n    (f x)\ntwice (\\n -> n * Other.three) 5\nlet rec up n = up (n + 1)\nup 0\ntype t = A\n",
	"other.ml":  "let three = 3\n",
	"wrong.mil": "main : Int = 'c';\n",
}

func TestInCodeServer(t *testing.T) {
	w := start(t, files)
	w.part(t, "adopt", func(w window) {
		w.await(problems, " 0 ") // the window has started
		w.edit("first.ml", 1, 15)
		w.command("Poly: Use for .ml Files")
		w.await(".quick-input-list .focused", "as poly reads them")
		w.Press(kb.Enter)
		w.await(problems, " 2 ")
	})
	w.part(t, "fix", func(w window) {
		w.act("length")
		w.await(text, "= length [1, 2]")
		w.await(problems, " 1 ")
	})
	w.part(t, "hole", func(w window) {
		w.edit("first.ml", 3, 38)
		w.act("f x")
		w.await(text, "b = f x")
		w.await(problems, " 0  0")
	})
	w.part(t, "explain", func(w window) {
		w.edit("second.ml", 1, 6)
		w.act("Explain this type")
		page := w.page("twice")
		page.await("#position", "0 / ")
		page.await(`:root[data-theme="dark"] #next`, "Next")
		w.Press(kb.ArrowRight + kb.ArrowRight)
		page.await("#position", "2 / ")
	})
	w.part(t, "steps", func(w window) {
		w.command("View: Close All Editors in Group")
		w.edit("second.ml", 7, 1)
		w.command("Poly: Step Through This")
		page := w.page("More steps")
		page.await("#position", "0 / 200")
		browser.Evaluate[bool](page.Tab, `document.getElementById("more-steps").click()`)
		w.page("200 / 1000")
	})
	w.part(t, "nothing", func(w window) {
		w.command("View: Close All Editors in Group")
		w.edit("second.ml", 8, 6)
		w.command("Poly: Explain This Type")
		w.await(".notifications-toasts", "no definition or expression")
	})
	w.part(t, "shell", func(w window) {
		w.edit("second.ml", 2, 1)
		w.Press(kb.Enter, kb.ModifierShift)
		w.await(terminal, "twice : forall a. (a -> a) -> a -> a")
		w.edit("second.ml", 5, 1)
		w.Press(kb.Enter, kb.ModifierShift)
		w.await(terminal, "45 : Int")
	})
	w.part(t, "mil", func(w window) {
		w.edit("wrong.mil", 1, 1)
		w.await(problems, " 1 ")
		w.Press("/", kb.ModifierCtrl)
		w.await(text, "# main : Int")
	})
	w.part(t, "ocaml", func(w window) {
		w.edit("other.ml", 1, 1)
		w.command("Poly: Use for .ml Files")
		w.await(".quick-input-list .focused", "as poly reads them")
		w.Press(kb.ArrowDown + kb.Enter)
		w.await(".statusbar", "OCaml (poly)")
		w.command("Poly: Send This Phrase to the Shell")
		w.await(terminal, "val three : int = 3")
	})
}
