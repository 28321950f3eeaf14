package page_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"

	"poly/internal/app/session"
	"poly/internal/dev/browser"
)

// This file has the checks of the page of an evaluation, for TestPageInBrowser.

// stepsOf returns the page that `:step --html` writes for some flags and a term.
func stepsOf(t testing.TB, request string) string {
	t.Helper()
	screen, files := &session.Transcript{}, session.Memory{}
	s := session.New(screen, session.Options{Files: files})
	s.Submit(t.Context(), "let square x = x * x")
	if s.Submit(t.Context(), ":step --html page.html "+request); files["page.html"] == "" {
		t.Fatalf("no page for %q:\n%s", request, screen)
	}
	return files["page.html"]
}

func (v viewer) swipe(across, down int) {
	browser.Evaluate[bool](v.Tab, `(() => {
		const target = document.querySelector("#history");
		const send = (kind, list, clientX, clientY) =>
			target.dispatchEvent(new TouchEvent(kind, {bubbles: true, [list]: [new Touch({identifier: 1, target, clientX, clientY})]}));
		return send("touchstart", "touches", 200, 200) && send("touchend", "changedTouches", 200 + %d, 200 + %d);
	})()`, across, down)
}

func checkEvaluation(v viewer) {
	v.open(1280, 720, stepsOf(v.T, "square (1 + 2) + 1"), "")
	v.expect(".now .lit", "1 + 2")
	v.expect("#store, #output", "")
	expectIn(v.T, "the redex of MIL", v.See("#mil-term .lit"), "add_int 1 2")
	v.Press("m")
	v.expect("#mil-term", "")
	v.Press("s") // that is no call
	v.Press(kb.ArrowRight)
	v.expect(".now .lit", "square 3")
	v.expect("#skip[aria-disabled=false]", "Skip call")
	v.Click("#skip")
	v.expect("#history .term", "square (1 + 2) + 1 | square 3 + 1 | 3 * 3 + 1 | 9 + 1")
	v.expect("#history .rule", " | + | β | *")
	v.Press("S")
	v.expect(".now .term", "square 3 + 1")
	v.Press("s")
	v.Reload()
	v.expect(".now .term", "9 + 1")

	v.swipe(100, 10)
	v.expect("#position", "2 / 4")
	v.swipe(-60, 150) // that is a scroll
	v.swipe(-100, 0)
	v.expect("#position", "3 / 4")
	v.Press(kb.End)
	v.expect("#caption", "The evaluation is over. ")

	v.open(1280, 720, stepsOf(v.T, "--limit 2 square (square 2)"), "#9")
	expectIn(v.T, "ending", v.See("#caption"), "--limit 10")
}

func checkEffects(v viewer) {
	v.open(1280, 720, stepsOf(v.T, `let r = ref 0 in r := 5; print "<img src=x></script>😀"; print !r; 1 / 0`), "")
	v.expect("#store li", "")
	v.advanceTo(".now .rule", "ref")
	v.expect("#store .changed", "ℓ1 ↦ 0 (new)")
	v.advanceTo(".now .rule", ":=")
	v.expect("#store .changed", "ℓ1 ↦ 5 (was 0)")
	v.advanceTo("#output .changed", "5\n")
	v.expect("#store li", "ℓ1 ↦ 5")
	v.expect("#output", "<img src=x></script>😀\n5\n")
	expect(v.T, "images", browser.Evaluate[int](v.Tab, "document.images.length"), 0)
	v.Press(kb.End)
	expectIn(v.T, "ending", v.See(".error"), "division by zero")
	v.Press(kb.Home)
	v.expect("#output, #store li", "")
}

const faultsOfEachReduction = `(() => {
	const faults = [], one = (selector) => document.querySelector(selector), box = (e) => e.getBoundingClientRect();
	for (let step = 1; step <= one("#slider").max; step++) {
		one("#next").click();
		const check = (holds, fault) => holds || faults.push(step + ": " + fault);
		const now = box(one(".now")), panel = box(one("#history"));
		check([...document.querySelectorAll("html, main, .scroller")].every((e) => e.scrollWidth <= e.clientWidth), "it scrolls sideways");
		check(now.top >= panel.top - 1 && now.bottom <= panel.bottom + 1, "the term is cut");
		check(parseFloat(getComputedStyle(one(".now")).fontSize) >= 15, "the term is too small");
		check([...document.querySelectorAll("nav button")].every((e) => box(e).right <= innerWidth && box(e).bottom <= innerHeight), "a button is out of reach");
	}
	return faults.join("; ");
})()`

func checkLegibleEvaluation(v viewer) {
	html := stepsOf(v.T, `let r = ref 0 in print "`+strings.Repeat("long", 20)+`"; map (\x -> r := !r + x; square !r) [1, 2, 3]`)
	for _, size := range [][2]int64{{1280, 720}, {390, 740}} {
		v.open(size[0], size[1], html, "")
		expect(v.T, fmt.Sprint("faults at ", size), browser.Evaluate[string](v.Tab, "%s", faultsOfEachReduction), "")
	}
}
