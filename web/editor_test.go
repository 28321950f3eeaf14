package main

import (
	"os"
	"strings"

	"github.com/chromedp/chromedp/kb"

	"poly/internal/dev/browser"
)

// This file tests the editor and the views, and that anyone can use them.

// pointAt moves the mouse to the last token in the editor that has a text.
func (v visit) pointAt(token string) {
	v.T.Helper()
	at := browser.Evaluate[[2]float64](v.Tab, `(() => {
		const box = [...document.querySelectorAll(".cm-line span")].findLast(e => e.textContent == %s).getBoundingClientRect();
		return [box.x + box.width / 2, box.y + box.height / 2];
	})()`, quote(token))
	v.MoveTo(at[0], at[1])
}

func checkEditor(v visit) {
	v.arrive(link("let yes = True -- 'a\n(* 1 *) \"s\""))
	v.expect(".cm-line .is-keyword", "let")
	v.expect(".cm-line .is-comment", "-- 'a | (* 1 *)")
	v.Click("#ocaml")
	v.expect(".cm-line .is-comment", "(* 1 *)")
	v.Click("#ocaml")

	// The emoji takes four bytes, and two units of a JavaScript string.
	v.write(`let total = ("😀", 1.5 + 2.5)`)
	v.awaitText("#problems", "1 error")
	v.expectTrue(`[...document.querySelectorAll(".cm-lintRange-error")].every(e => "1.5 + 2.5".includes(e.textContent))`)
	v.Click("#problems")
	v.awaitText("#problem-list", "Cannot unify types")
	v.Click("#problem-list .fix")
	v.awaitText("#problems", "No problems")
	v.expectProgram(`let total = ("😀", 1.5 +. 2.5)`)
	v.Press("z", kb.ModifierCtrl)
	v.awaitText("#problems", "1 error")
	v.Press(".", kb.ModifierCtrl)
	v.expectProgram(`let total = ("😀", 1.5 +. 2.5)`)
	v.awaitText("#problems", "No problems")

	v.Press("z", kb.ModifierCtrl)
	v.awaitText("#problems", "1 error")
	v.pointAt("1.5")
	// The type joins the tooltip later, which moves the button in the next frame.
	v.awaitText(".pointed", "1.5")
	v.settle()
	v.Click(".cm-tooltip .fix")
	v.awaitText("#problems", "No problems")

	v.pointAt("2.5")
	v.awaitText(".hover", "Float")
	v.awaitText(".pointed", "2.5")
	v.Press(kb.Home + strings.Repeat(kb.ArrowRight, 5))
	v.awaitText("#type-at-cursor", "total : (String, Float)")

	v.Press(kb.End + kb.Enter + "List.fold_l")
	v.awaitText(".cm-tooltip-autocomplete", "fold_left")
	v.awaitText(".cm-completionDetail", "List b -> a")
	v.Press(kb.Tab)
	v.expect(".cm-line:last-child", "List.fold_left")
}

// checkHoles fills the second hole of a definition, though the one error is at the first.
func checkHoles(v visit) {
	v.arrive(link("let swap (x : a) (y : b) : (b, a) = (_, _)"))
	v.awaitText("#problems", "1 error")
	v.Click(".cm-content")
	v.Press(kb.End + kb.ArrowLeft)
	v.Press(".", kb.ModifierCtrl)
	v.expectProgram("let swap (x : a) (y : b) : (b, a) = (_, x)")
	v.Click("#problems")
	v.await(`document.querySelectorAll("#problem-list .fix").length == 1`)
	v.Click(".cm-content")
	v.Press(kb.Home)
	v.Press(".", kb.ModifierCtrl)
	v.expectProgram("let swap (x : a) (y : b) : (b, a) = (y, x)")
	v.awaitText("#problems", "No problems")
}

// awaitPage waits for the page of a term.
func (v visit) awaitPage(selector, term string) {
	v.T.Helper()
	v.await(`new DOMParser().parseFromString(document.querySelector(%q)?.srcdoc, "text/html").title.startsWith(%s)`,
		selector+" iframe:not(.arriving)", quote(term))
}

func checkViews(v visit) {
	v.arrive(link("-- Two.\nlet first x = (x, 1 + 2)\n\nlet second y = not y"))
	v.awaitPage("#explain", "let first")
	v.Click(".cm-line:last-child")
	v.awaitPage("#explain", "let second")
	v.Press(kb.End)
	v.Press(strings.Repeat(kb.ArrowLeft, len("not y")), kb.ModifierShift)
	v.awaitPage("#explain", "fun y -> not y")

	v.Click("#mil-tab")
	v.awaitText("#mil-text", "add_int 1 2")
	v.Click("#optimised-tab")
	v.awaitText("#optimised-text", "first")
	v.expectTrue(`!document.querySelector("#optimised-text").textContent.includes("add_int")`)
	v.write("let broken = 1 + True")
	v.awaitText("#optimised-note", "Cannot unify types")
}

func checkKeyboard(v visit) {
	v.arrive(link("6 * 7"))
	v.awaitText("#problems", "No problems")
	var reached []string
	for len(reached) < 40 && (reached == nil || reached[len(reached)-1] != "explain-tab") {
		v.Press(kb.Tab)
		reached = append(reached, browser.Evaluate[string](v.Tab, `document.activeElement.id || document.activeElement.ariaLabel || "file"`))
	}
	const want = "run handouts ocaml order open save share theme help file new-file rename-file close-file all-files Program problems " +
		"row-splitter clear log input Enter column-splitter explain-tab"
	if got := strings.Join(reached, " "); got != want {
		v.T.Errorf("Tab reaches\n%s\nwant\n%s", got, want)
	}
	v.expectProgram("6 * 7")
	v.Press(kb.ArrowRight)
	v.expect("[role=tab][aria-selected=true]", "Steps")
	v.Press(kb.Enter, kb.ModifierCtrl)
	v.awaitText("[role=log]", "42 : Int")

	v.Click(".cm-content")
	v.Press(kb.Tab)
	v.expectProgram("  6 * 7")
	v.Press(kb.Escape + kb.Tab)
	v.expectTrue(`document.activeElement.closest("#status")`)
}

// audit checks the page as it stands with axe, and that it fits the window.
func (v visit) audit(state string) {
	v.T.Helper()
	if !browser.Evaluate[bool](v.Tab, `"axe" in window`) {
		axe, err := os.ReadFile("page/node_modules/axe-core/axe.min.js")
		if err != nil {
			v.T.Fatal(err)
		}
		v.script("%s", axe)
	}
	// The explanation in the frame has tests of its own.
	if found := browser.Evaluate[string](v.Tab, `axe.run({iframes: false, resultTypes: ["violations"]}).then(({violations}) =>
		violations.flatMap(({id, nodes}) => nodes.map(node => id + " at " + node.target + ": " + node.failureSummary)).join("\n"))`); found != "" {
		v.T.Errorf("%s:\n%s", state, found)
	}
	v.expectTrue(`document.documentElement.scrollWidth <= innerWidth && document.documentElement.scrollHeight <= innerHeight`)
}

func checkAccessibility(v visit) {
	v.arrive(link("-- Each colour.\nlet f (x : 'a) = match x with Some n -> n\nlet g = 1.5 + 2.5"))
	v.expect("#run, #stop", "Run | Stop")
	v.Click("#run")
	v.awaitText("[role=log]", "hint")
	v.enter("let bump r = r := !r + 1", "<State>")
	v.Click("#problems")
	v.awaitText("#problem-list", "Cannot unify")
	v.Click("#help")
	v.audit("light")
	v.Press(kb.Escape)
	v.Click(".cm-line:nth-child(2)")
	v.Press(kb.Home + strings.Repeat(kb.ArrowRight, len("let ")) + kb.F1)
	v.awaitText("#reasons h3", "Why")
	v.audit("reasons")
	v.enter(":step 1 + 2 * 3", "→ 7")
	v.Click("#steps-tab")
	v.stepThrough("let rec up n = up (n + 1) in up 0")
	v.awaitText("#steps-more", "Go on")
	v.audit("steps")
	v.Click("#theme")
	v.expectTrue(`getComputedStyle(document.body).backgroundColor == "rgb(16, 19, 25)"`)
	v.Click("#exercises-tab")
	v.Click("#share")
	v.audit("dark")

	v.Press(kb.Escape)
	v.Resize(360, 740)
	v.awaitText("[role=tab][aria-selected=true]", "Program")
	v.Click("#options-toggle")
	v.audit("phone")
	v.write("let one = 1")
	v.Click("#mil-tab")
	v.awaitText("#mil-text", "one")
	v.expect("[role=log]", "")
	v.audit("phone, MIL")
	v.Click("#steps-tab")
	v.awaitText("#steps-more", "Go on")
	v.audit("phone, steps")
	v.Click("#run")
	v.awaitText("[role=log]", "one : Int = 1")

	// The tools cannot look into a sandbox, so the page of steps is opened by itself.
	v.Resize(1280, 720)
	v.Click("#steps-tab")
	v.stepThrough("let r = ref 0 in r := 5; print !r; (\\x -> 1 / x) 0")
	v.awaitPage("#steps", "let r = ")
	v.Open(browser.Evaluate[string](v.Tab, `URL.createObjectURL(new Blob([document.querySelector("#steps iframe").srcdoc], {type: "text/html"}))`))
	for _, theme := range []string{"light", "dark"} {
		v.script(`document.documentElement.dataset.theme = %q`, theme)
		v.Press(kb.Home + strings.Repeat(kb.ArrowRight, 3))
		v.awaitText("#store .changed", "was 0")
		v.audit("a step, " + theme)
		v.Press(kb.End)
		v.audit("the last step, " + theme)
	}
}
