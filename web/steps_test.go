package main

import (
	"strings"

	"github.com/chromedp/chromedp/kb"
)

// This file tests the Steps tab. The page in its frame has tests of its own.

// stepThrough enters an expression in the tab's field.
func (v visit) stepThrough(term string) {
	v.T.Helper()
	v.Click("#steps-term")
	v.Press("a", kb.ModifierCtrl)
	v.Press(kb.Backspace + term + kb.Enter)
}

// awaitSteps waits until a condition holds of the data of the page, which it calls data.
func (v visit) awaitSteps(condition string) {
	v.T.Helper()
	v.await(`((data) => data && %s)(JSON.parse(new DOMParser().parseFromString(document.querySelector("#steps iframe:not(.arriving)")?.srcdoc, "text/html")
		.getElementById("data")?.textContent ?? "null"))`, condition)
}

func (v visit) awaitResult(term string) {
	v.T.Helper()
	v.awaitSteps(`data.steps.at(-1).term.join("") == ` + quote(term))
}

func checkStepping(v visit) {
	const hasKeys = `document.activeElement.matches("#steps iframe:not(.arriving)")`
	v.arrive(link("let square x = x * x\nlet rec up n = up (n + 1)\nlet never : Int = up 0\nsquare (1 + 2)\nlet sum = square 2 + 1"))
	v.Click("#steps-tab")
	v.awaitResult("9")
	v.await(hasKeys)

	// It follows the cursor and the selection, and leaves the keys to the editor.
	v.Click(".cm-line:last-child")
	v.awaitResult("5")
	v.Press(kb.End + strings.Repeat(kb.ArrowLeft, len(" + 1")))
	v.Press(strings.Repeat(kb.ArrowLeft, len("square 2")), kb.ModifierShift)
	v.awaitResult("4")
	v.expectTrue(`document.activeElement.matches(".cm-content")`)

	v.stepThrough("never") // the next question ends this one
	v.stepThrough("square sum")
	v.awaitResult("25")
	v.await(hasKeys)
	v.stepThrough("square True")
	v.awaitText("#steps-note", "Cannot unify types")
	v.expect("#steps iframe, #steps-limit", "")

	v.stepThrough("up 0")
	v.awaitText("#steps-limit", "The first 200 steps")
	v.Click("#steps-more")
	v.awaitSteps("data.steps.length == 1001 && data.start == 200")
	v.awaitText("#steps-more", "Go on to 5000")
	v.await(hasKeys)

	// The argument has no type and no end, and by name it is never evaluated.
	v.choose("#steps-way", "name")
	v.stepThrough(`(\x -> y) ((\x -> x x) (\x -> x x))`)
	v.awaitResult("y")
	v.expect("#steps-limit, #steps-note:not(:empty)", "")

	// Under these layers, an exception undoes the assignment.
	v.choose("#steps-way", "")
	v.stepThrough("let r = ref 0 in try (r := 1; raise Exit) with Exit -> !r")
	v.choose("#order", "Error Cont State NonDet")
	v.awaitResult("1")
	v.choose("#order", "State Error Cont NonDet")
	v.awaitResult("0")

	v.Resize(390, 740)
	v.awaitText("[role=tab][aria-selected=true]", "Program")
	v.expectTrue(`(tabs => tabs.scrollWidth <= tabs.clientWidth)(document.querySelector("#view-tabs"))`)
}
