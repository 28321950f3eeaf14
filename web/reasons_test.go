package main

import (
	"strings"

	"github.com/chromedp/chromedp/kb"

	"poly/internal/dev/browser"
)

// This file tests "Why?", and that each step of a chain leads to its place.

const smallest = `let rec smallest l =
  match l with
  | [] -> "no items"
  | [x] -> x
  | h :: t -> min h (smallest t)
`

// middleOf scrolls to the last visible element that holds a text, and returns a point in it.
func (v visit) middleOf(selector, text string) (x, y float64) {
	v.T.Helper()
	v.awaitText(selector, text)
	at := browser.Evaluate[[2]float64](v.Tab, `(() => {
		const found = [...document.querySelectorAll(%q)].findLast(e => e.checkVisibility() && e.textContent.includes(%s));
		found.scrollIntoView({block: "nearest"});
		const box = found.getBoundingClientRect();
		return [box.x + 10, box.y + box.height / 2];
	})()`, selector, quote(text))
	return at[0], at[1]
}

func (v visit) clickText(selector, text string) {
	v.T.Helper()
	v.ClickAt(v.middleOf(selector, text))
}

func (v visit) tapText(selector, text string) {
	v.T.Helper()
	v.TapAt(v.middleOf(selector, text))
}

// awaitSelected waits until the editor shows a file with a text selected.
func (v visit) awaitSelected(file, text string) {
	v.T.Helper()
	v.await(`document.title.startsWith(%q) && String(getSelection()) == %s`, file, quote(text))
}

// settle waits for a tooltip to reach its position.
func (v visit) settle() {
	v.script(`await new Promise(requestAnimationFrame); await new Promise(requestAnimationFrame)`)
}

func checkReasons(v visit) {
	v.arrive(link("let bump r = r := !r + 1\nlet count = ref 0\nlet tick () = bump count"))
	v.awaitText("#problems", "No problems")
	v.Click(".cm-line:last-child")
	v.pointAt("0")
	v.awaitText(".hover .why", "Why?")
	v.settle()
	v.Click(".hover .why")
	v.awaitText("#reasons-title", "0 : Int")
	v.Press(kb.Escape)
	v.expect("#reasons", "")

	v.Press(kb.Home + strings.Repeat(kb.ArrowRight, len("let t")) + kb.F1)
	v.awaitText("#reasons h3", "Why State")
	v.Press(kb.F4, kb.ModifierShift)
	v.awaitSelected("program.ml", ":=")
	v.Press(kb.F4)
	v.expectTrue(`document.querySelector("#reasons .place").ariaCurrent`)

	// The steps still lead to their places when those have moved.
	v.Press(kb.Home, kb.ModifierCtrl)
	v.Press("-- new" + kb.Enter)
	v.clickText("#reasons .place", "effect State")
	v.awaitSelected("program.ml", ":=")
	v.Press("= ")
	v.clickText("#reasons .place", "effect State")
	v.awaitText("#notice", "That line has changed")

	for _, program := range []string{`List.map (\x -> x) [1]`, "List.map Some [1]"} {
		v.arrive(link(program) + "&ocaml=1")
		v.awaitText("#problems", "1 warning")
		v.Click("#problems")
		v.awaitText("#problem-list", "OCaml")
		v.Click("#run")
		v.awaitText("[role=log]", "warning: OCaml")
	}
}

func checkSteps(v visit) {
	v.arrive(link(smallest) + "&name=util.ml")
	v.Click(".cm-content")
	v.Press(" ") // an edit keeps the file when the next link is opened
	v.arrive(link("let numbers = [3, 1]\nlet least = Util.smallest numbers") + "&name=main.ml")
	v.awaitText("#problems", "1 error")
	v.Click("#problems")
	v.clickText("#problem-list .place", "1. ")
	v.awaitSelected("main.ml", "3")
	v.clickText("#problem-list .place", "no items")
	v.awaitSelected("util.ml", `"no items"`)
	v.awaitText("#problems", "No problems")
	v.clickText("#reasons .place", "1. ")
	v.awaitSelected("main.ml", "3")

	v.Click("#run")
	v.clickText("[role=log] .place", "no items")
	v.awaitSelected("util.ml", `"no items"`)
	v.Click("#clear")
	v.Click("#run")
	v.awaitText("[role=log]", "smallest : ")
	v.Click(".cm-content")
	v.Press(kb.Home, kb.ModifierCtrl)
	v.Press("-- The session has the old text." + kb.Enter)
	v.enter(":why smallest", "Why String")
	v.script(`[...document.querySelectorAll("[role=log] .place")].findLast(e => e.textContent.includes("no items")).focus()`)
	v.Press(kb.Enter)
	v.awaitText("#type-at-cursor", `"no items" : String`)
	v.expectTrue(`document.activeElement.ariaLabel == "Program"`)
	v.expectTrue(`String(getSelection().getRangeAt(0)).includes("no items")`)

	v.Resize(360, 740)
	v.tapText("#files button", "main.ml")
	v.tapText("#problems", "1 error")
	v.awaitText("#problem-list", "no items")
	v.tapText("#problem-list .place", "no items")
	v.awaitText("#type-at-cursor", `"no items" : String`)
	v.tapText("#why", "Why?")
	v.awaitText("#reasons h3", "Why String")
}
