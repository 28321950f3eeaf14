package main

import (
	"strings"

	"github.com/chromedp/chromedp/kb"
)

// This file tests that what the page shows is what is there: in each file, at the
// cursor, and in the session after a run.

// addFile makes a file with a name, and writes a program in it.
func (v visit) addFile(name, program string) {
	v.T.Helper()
	v.Click("#new-file")
	v.script(`window.prompt = () => %q`, name)
	v.Click("#rename-file")
	v.await(`document.title.startsWith(%q)`, name)
	v.write(program)
}

// rerun runs the current file with the log cleared, and waits for some of its output.
func (v visit) rerun(output string) {
	v.T.Helper()
	v.Click("#clear")
	v.Click("#run")
	v.awaitText("[role=log]", output)
	v.awaitIdle()
}

func checkNotations(v visit) {
	v.arrive("")
	v.awaitText("#problems", "No problems")
	v.Click("#ocaml")
	v.rerun("val answer : int = 12")
	v.expect("#log .is-warning", "")
	v.Click("#ocaml")

	// `[1, 2, 3]` has three elements in Poly, and one in OCaml.
	v.addFile("util.ml", "let xs = [1, 2, 3]")
	v.addFile("main.ml", "let n = List.length Util.xs\nlet first : int = List.hd Util.xs")
	v.Click("#ocaml")
	v.rerun("val n : int = 3\nval first : int = 1")
	v.awaitText("#problems", "No problems")
	v.enter(":load util.ml", "Loaded util.ml")
	v.enter("List.length xs;;", "- : int = 3")

	v.clickText("#files button", "util.ml")
	v.Click("#ocaml")
	v.clickText("#files button", "main.ml")
	v.Click("#ocaml")
	v.awaitText("#problems", "1 error")
	v.run("List.length Util.xs", "1 : Int")
}

func checkCursor(v visit) {
	v.arrive(link("let first = 1;;\n2 + 3;; \n\n" + strings.Repeat("let filler = 0;;\n", 30) + "6 * 7;;"))
	v.awaitPage("#explain", "let first")
	v.script(`document.querySelector(".cm-content").focus()`)
	for _, keys := range []string{kb.End + kb.ArrowLeft, kb.End, kb.ArrowDown} {
		v.Press(kb.Home, kb.ModifierCtrl)
		v.awaitPage("#explain", "let first")
		v.Press(kb.ArrowDown + keys)
		v.awaitPage("#explain", "2 + 3")
	}
	v.Click("#steps-tab")
	v.awaitResult("5")
	v.Click("#mil-tab")
	v.awaitText("#mil-text .at-cursor", "add_int 2 3")
	v.Click("#optimised-tab")
	v.awaitText("#optimised-text .at-cursor", "5")
	v.script(`document.querySelector(".cm-content").focus()`)
	v.Press(kb.End, kb.ModifierCtrl)
	v.awaitText("#optimised-text .at-cursor", "42")
	v.expectTrue(`document.querySelector("#optimised-text .at-cursor").getBoundingClientRect().bottom <= innerHeight`)
}

func checkWhatARunLeaves(v visit) {
	v.arrive("")
	v.run("let a = 20\nlet b = a / 0\nlet c = 1", "The run ended at line 2")
	v.enter("a + 1", "21 : Int")
	v.enter("c", "Not in scope: `c`")

	v.run("let rec spin n = spin n\nlet d = 30\nspin 0", "d : Int = 30")
	v.Click("#stop")
	v.awaitText("[role=log]", "interrupted")
	v.enter("d + 1", "31 : Int")

	v.enter("let mine = 40", "mine : Int")
	v.run("mine + 1", "the prompt has a `mine`")
	v.enter("mine + 2", "42 : Int")
}

func checkOtherFiles(v visit) {
	v.arrive("")
	v.addFile("util.ml", "let one = 1\nlet two = one + nonesuch")
	v.addFile("main.ml", "Util.two")
	v.rerun("Not in scope")
	v.clickText("[role=log] .place", "util.ml:2:17")
	v.awaitSelected("util.ml", "nonesuch")

	// The error's steps move to the panel. They stay while it does, and go once it is mended in the other file.
	v.clickText("#files button", "main.ml")
	v.Click("#problems")
	v.clickText("#problem-list .place", "util.ml, line 2")
	v.awaitSelected("util.ml", "nonesuch")
	v.awaitText("#reasons-title", "Not in scope")
	v.await(`!document.querySelector("#problem-list").textContent.includes("util.ml")`)
	v.expectTrue(`!document.querySelector("#reasons").hidden`)
	v.Press("1")
	v.await(`document.querySelector("#reasons").hidden`)

	v.addFile("util.mli", "val two : String")
	v.rerun("error")
	v.awaitText("[role=log] .place", "util.ml")
	v.run("val two : Int", "util.ml matches util.mli.")
}

func checkTyping(v visit) {
	const focus = `document.activeElement.matches(%q)`
	v.arrive("")
	v.Click("#new-file")
	const program = "let rec sum xs =\n  match xs with\n  | [] -> 0\n  | x :: rest -> x + sum rest\nsum [20, 22]"
	v.Press(strings.ReplaceAll(program, "\n", kb.Enter))
	v.expectProgram(program)
	v.rerun("42 : Int")

	// A program that reads takes the focus, unless the user has gone on typing.
	v.write("read_line ()")
	v.Press(kb.Enter, kb.ModifierCtrl)
	v.await(focus, "#input")
	v.Press(kb.Escape)
	v.awaitIdle()
	v.script(`const editor = document.querySelector(".cm-content");
		editor.focus();
		document.querySelector("#run").click();
		editor.dispatchEvent(new KeyboardEvent("keydown", {key: "x", bubbles: true}))`)
	v.awaitText("#activity", "Waiting for input")
	v.expectTrue(focus, ".cm-content")
	v.enter("late", `"late" : String`)

	v.Click("#ocaml")
	v.Click("#input")
	v.Press("1 + 2" + kb.Enter)
	v.awaitText("#choices", "Waiting for ;;")
	v.enter(";;", "- : int = 3")
	v.Press("3 + 4" + kb.Enter)
	v.awaitText("#choices", "Waiting for ;;")
	v.enter("", "- : int = 7")
	v.expectTrue(`!document.querySelector("#choices").textContent`)
}
