package main

import (
	"strings"

	"github.com/chromedp/chromedp/kb"

	"poly/internal/dev/browser"
)

// This file tests the page on a projector and on a phone.

const twoUses = "let pair = let id x = x in (id 1, id True)"

// explanation waits for the page in the Explain tab.
func (v visit) explanation(condition string) browser.Tab {
	v.T.Helper()
	return v.Frame(`document.querySelector("#derivation") && ` + condition)
}

func (v visit) awaitPosition(position string) {
	v.T.Helper()
	v.Frame(`innerWidth > 0 && document.querySelector("#position").textContent.startsWith("` + position + ` /")`)
}

// expectUncut checks that nothing in some elements lies beyond their edges, or the screen's.
func (v visit) expectUncut(selector string) {
	v.T.Helper()
	v.expectTrue(`(all => all.length > 0 && all.every(e => e.scrollWidth <= e.clientWidth && e.getBoundingClientRect().right <= innerWidth))(
		[...document.querySelectorAll(%q)].filter(e => e.checkVisibility()))`, selector)
}

const smallestText = `Math.min(...[...document.body.querySelectorAll("*")]
	.filter(e => e.checkVisibility() && [...e.childNodes].some(n => n.nodeType == Node.TEXT_NODE && n.data.trim()))
	.map(e => parseFloat(getComputedStyle(e).fontSize)))`

func expectLargeType(tab browser.Tab, state string) {
	tab.T.Helper()
	if size := browser.Evaluate[float64](tab, "%s", smallestText); size < 18 {
		tab.T.Errorf("%s has text of %.1f pixels", state, size)
	}
}

func checkPresenting(v visit) {
	v.arrive(link(twoUses))
	v.awaitPage("#explain", "let pair")
	const solverInSight = `document.querySelector("#substitution").getBoundingClientRect().bottom <= document.querySelector("main").getBoundingClientRect().bottom`
	v.explanation(solverInSight)

	// The keys step before anything is clicked, and after a button is, but not from the editor.
	v.Press(kb.ArrowRight + " " + kb.PageDown)
	v.awaitPosition("3")
	v.Click("#clear")
	v.Press(kb.ArrowLeft)
	v.awaitPosition("2")
	v.Focus(".cm-content")
	v.Press(kb.ArrowRight + kb.F2)
	v.expect("#editor, #run", "")
	v.Press(kb.End)
	v.Press(kb.Home + kb.PageDown)
	v.awaitPosition("1")
	expectLargeType(v.explanation(`document.documentElement.matches(".presenting") && `+solverInSight), "the explanation")

	for _, theme := range []string{"light", "dark"} {
		v.Click("#program-tab")
		v.Click("#run")
		v.awaitText("[role=log]", "pair : ")
		for _, view := range []struct{ name, ready string }{
			{"program", "#log"}, {"explain", "#explain iframe"}, {"optimised", "#optimised-text .line"}, {"exercises", "#exercises button"},
		} {
			v.Click("#" + view.name + "-tab")
			v.awaitText(view.ready, "")
			expectLargeType(v.Tab, view.name)
			v.audit(view.name + ", " + theme)
		}
		v.Click("#program-tab")
		v.Click("#theme")
	}

	v.Click("#steps-tab")
	v.stepThrough("let r = ref 0 in r := 5; print !r")
	v.awaitPage("#steps", "let r = ")
	v.Press(strings.Repeat(kb.ArrowRight, 3))
	expectLargeType(v.Frame(`document.querySelector(".presenting #store li")`), "the steps")

	// F2 works from inside the frame too.
	v.Press(kb.F2)
	v.awaitText("#editor", "let pair")
	v.Frame(`document.querySelector(":root:not(.presenting) #store li")`)

	v.Click("#explain-tab")
	v.awaitPage("#explain", "let pair")
	v.Open(browser.Evaluate[string](v.Tab, `URL.createObjectURL(new Blob([document.querySelector("#explain iframe").srcdoc], {type: "text/html"}))`))
	v.Press(kb.F2 + strings.Repeat(kb.ArrowRight, 6))
	for _, theme := range []string{"light", "dark"} {
		v.script(`document.documentElement.dataset.theme = %q`, theme)
		v.audit("the explanation by itself, " + theme)
	}
}

func checkListings(v visit) {
	v.arrive(link("let same x = x\nlet three x = (x, 1 + 2)\nlet spread f first second third = f (first, second) (second, third) (third, first)"))
	v.Click("#mil-tab")
	v.awaitText("#mil-text mark", "add_int 1 2")
	v.expectUncut("#mil-text")
	v.Click("#optimised-tab")
	v.awaitText("#optimised-text mark", "{x, 3}")
	v.expectTrue(`![...document.querySelectorAll(".listing mark")].some(e => e.textContent.includes("same"))`)
	v.expectUncut("#optimised-text")
	v.Click("#rewrites")
	v.awaitText("#optimised-text", "In three:\n1. constant folding\n     add_int 1 2\n   → 3\n")
	v.Click("#rewrites")
	v.write("let same x = x")
	v.awaitText("#optimised-legend", "changes nothing")

	v.choose("#handouts", "orders.ml")
	v.awaitText(".cm-content", "the Layers switch")
	for _, width := range []int64{1280, 1024, 860, 390} {
		if v.Resize(width, 720); width < 860 {
			v.Click("#options-toggle")
		}
		// A menu that is left to itself is as wide as its longest option.
		v.expectTrue(`(menu => {
			const free = document.body.appendChild(menu.cloneNode(true));
			free.style.position = "fixed";
			const whole = menu.offsetWidth >= free.offsetWidth - 1;
			free.remove();
			return whole && menu.getBoundingClientRect().right <= innerWidth;
		})(document.querySelector("#order"))`)
	}
}

func checkPhone(v visit) {
	v.Resize(390, 740)
	v.arrive(link(`let greeting name = if name == "" then "Hello, whoever you may be" else String.length name + 1`))
	v.Click("#run")
	v.awaitText("[role=log]", "Cannot unify")
	v.expectUncut("#log")
	v.Click("#problems")
	v.awaitText("#problem-list", "Cannot unify")
	v.expectUncut("#problem-list, #status")
	v.audit("an error")
	v.Click("#mil-tab")
	v.awaitText("#mil-note", "Cannot unify")
	v.expectUncut("#mil-note, #view-tabs")
	v.Click("#explain-tab")
	v.awaitPage("#explain", "let greeting")
	v.Press(kb.End)
	v.explanation(`(e => e.checkVisibility() && e.scrollWidth <= e.clientWidth)(document.querySelector("#listing"))`)
}
