package page_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"poly/internal/dev/browser"
)

// A viewer looks at pages in a browser.
type viewer struct{ browser.Tab }

func (v viewer) open(width, height int64, html, step string) {
	path := filepath.Join(v.T.TempDir(), "page.html")
	if err := os.WriteFile(path, []byte(html), 0o666); err != nil {
		v.T.Fatal(err)
	}
	v.Resize(width, height)
	v.Open("file://" + path + step)
}

// openInFull opens the full form of a term's page on a large screen.
func (v viewer) openInFull(term string) { v.open(1400, 800, pageOf(v.T, term), "#0") }

func (v viewer) expect(selector, want string) {
	v.T.Helper()
	expect(v.T, selector, v.See(selector), want)
}

func (v viewer) lit() string { return strings.ReplaceAll(v.See(".lit"), " | ", "") }

func (v viewer) step() int {
	return browser.Evaluate[int](v.Tab, `document.getElementById("slider").valueAsNumber`)
}

// advanceTo steps forwards until something is on show.
func (v viewer) advanceTo(selector, text string) {
	v.T.Helper()
	for v.See(selector) != text {
		before := v.step()
		if v.Press(kb.ArrowRight); v.step() == before {
			v.T.Fatalf("no step shows %s", text)
		}
	}
}

func checkConditions(v viewer) {
	v.openInFull(`let f (x, _) = x in 1`)
	v.expect(".condition", "")
	v.Press(kb.End)
	v.expect(".condition", "x : a ∈ Γ | (x, _) : (a, b) | a, b not free in Γ")
}

func TestPageInBrowser(t *testing.T) {
	tab := browser.Start(t, func(address string) bool {
		return strings.HasPrefix(address, "file:") || strings.HasPrefix(address, "data:")
	})
	for _, test := range []struct {
		name string
		run  func(viewer)
	}{
		{"controls", checkControls},
		{"forms", checkForms},
		{"inference", checkInference},
		{"conditions", checkConditions},
		{"pointing", checkPointing},
		{"folding", checkFolding},
		{"error", checkError},
		{"text", checkText},
		{"colours", checkColours},
		{"legibility", checkLegibility},
		{"presenting", checkPresenting},
		{"evaluation", checkEvaluation},
		{"effects", checkEffects},
		{"legible evaluation", checkLegibleEvaluation},
	} {
		t.Run(test.name, func(t *testing.T) { test.run(viewer{tab.In(t)}) })
	}
}

func checkControls(v viewer) {
	v.openInFull(letPolymorphism)
	last := len(readPage(v.T, letPolymorphism).Full) - 1
	for _, move := range []struct {
		key string
		to  int
	}{
		{kb.ArrowLeft, 0}, {kb.ArrowRight, 1}, {" ", 2}, {kb.PageDown, 3}, {kb.ArrowDown, 4}, {kb.ArrowUp, 3},
		{kb.PageUp, 2}, {kb.ArrowLeft, 1}, {kb.End, last}, {kb.ArrowRight, last}, {kb.Home, 0},
	} {
		v.Press(move.key)
		expect(v.T, fmt.Sprintf("step after key %q", move.key), v.step(), move.to)
	}
	for _, move := range []struct {
		button string
		to     int
	}{{"#last", last}, {"#back", last - 1}, {"#first", 0}, {"#next", 1}} {
		v.Click(move.button)
		expect(v.T, "step after button "+move.button, v.step(), move.to)
	}
	v.Press(" ")
	expect(v.T, "step after space, with a button focused", v.step(), 2)
	v.Reload()
	v.expect("#position", fmt.Sprint("2 / ", last))
}

func checkForms(v viewer) {
	v.open(1280, 720, pageOf(v.T, letPolymorphism), "")
	v.expect("#position", "0 / 8")
	v.advanceTo("#rule .rule", "T-App")
	v.expect("#substitution li", "b := Int | c := Int")
	v.Click("#full")
	v.expect("#rule .rule", "Uni-VarRight")
	v.expect("#substitution li", "b := Int | c := Int")
	v.Press("f")
	v.Reload()
	v.expect("#position", "6 / 8")
}

func checkInference(v viewer) {
	v.openInFull(letPolymorphism)
	v.expect(".lit, #tree .rule, #listing", "")

	v.advanceTo("#rule .rule", "T-Var")
	v.expect("#rule .judgement", "x : σ ∈ Γ | Γ ⊢ x : σ")
	v.expect("#tree .judgement", `x : a ⊢ x : a | ⊢ \x -> x : ? | ⊢ let id = \x -> x in (id 1, id … : ?`)

	v.advanceTo("#rule .rule", "T-Gen")
	expect(v.T, "lit", v.lit(), "id")
	v.expect("#tree .rule", "T-Var | T-Lam | T-Gen | T-Let")
	v.expect("#tree .current", `⊢ \x -> x : forall a. a -> a`)

	v.advanceTo("#rule .rule", "Uni-VarLeft")
	expect(v.T, "lit", v.lit(), "id 1")
	v.expect("#constraints .current .text", "b -> b ~ Int -> c | b ~ Int")
	v.expect("#substitution li", "b := Int")
	v.expect("#tree .changed", "Int -> Int")

	v.Press(kb.ArrowLeft)
	v.expect("#substitution li, #tree .changed", "")

	v.Press(kb.End)
	v.expect(".principal", "(Int, Bool)")
	v.expect("#listing", "")
	v.Press("m")
	expectIn(v.T, "MIL", v.See("#listing"), "id [Bool] True")
}

func checkPointing(v viewer) {
	v.open(1280, 720, pageOf(v.T, `\f (a, _) -> f a :: [True]`), "")
	for piece, want := range map[string]string{
		"True": "True : Bool", "a": "a : c", "_": "_ : d", ", ": "(a, _) : (c, d)", "[": "[True] : List Bool",
		"f": "f : c -> Bool", "::": "(::) : Bool -> List Bool -> List Bool",
	} {
		browser.Evaluate[bool](v.Tab, `[...document.querySelectorAll("#source span")].find(e => e.textContent === %q)
			.dispatchEvent(new PointerEvent("pointerover", {bubbles: true}))`, piece)
		v.expect("#pointed", want)
	}
	v.Click("#caption")
	v.expect("#pointed", "")
}

func checkFolding(v viewer) {
	v.open(1280, 720, pageOf(v.T, insertSource), "")
	v.Press(kb.End)
	before := v.See("#tree .judgement")
	if strings.Contains(before, "⊢ l :") {
		v.T.Fatalf("the leaves are not folded: %s", before)
	}
	if v.Click("#tree .premises > .fold"); v.See("#tree .judgement") == before {
		v.T.Error("a fold does not open")
	}
}

func checkError(v viewer) {
	v.openInFull(illTyped)
	v.advanceTo(".failed .text", "Int ~ Bool")
	expect(v.T, "lit", v.lit(), "f True")
	v.expect("#listing", "")
	v.Press(kb.ArrowRight)
	expectIn(v.T, "ending", v.See("#listing"), "Cannot unify types")
	v.expect("#next[aria-disabled=true]", "Next →")
}

func checkText(v viewer) {
	v.openInFull(hostile)
	v.advanceTo("#rule .rule", "T-True")
	v.expect("#source", hostile)
	expect(v.T, "lit", v.lit(), "True")
	expect(v.T, "images", browser.Evaluate[int](v.Tab, "document.images.length"), 0)

	v.openInFull(`"a  b"`)
	v.Press(kb.ArrowRight)
	expect(v.T, "caption", browser.Evaluate[string](v.Tab, `document.getElementById("caption").innerText`), `So "a  b" has the type String.`)
}

func checkColours(v viewer) {
	v.openInFull(letPolymorphism)
	expectDark := func(when string, want bool) {
		isDark := func(property string) bool {
			return browser.Evaluate[bool](v.Tab, `getComputedStyle(document.body).%s.match(/\d+/g).every(channel => channel < 128)`, property)
		}
		expect(v.T, "a dark background "+when, isDark("backgroundColor"), want)
		expect(v.T, "dark text "+when, isDark("color"), !want)
	}
	if browser.Name() == "chromium" { // Firefox cannot be told to change its scheme
		for _, scheme := range []string{"dark", "light"} {
			media := emulation.SetEmulatedMediaParams{Features: []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: scheme}}}
			if _, err := chromedp.Call(v.Ctx, emulation.SetEmulatedMedia, media); err != nil {
				v.T.Fatal(err)
			}
			expectDark("in the scheme "+scheme, scheme == "dark")
		}
	}
	browser.Evaluate[bool](v.Tab, `new Promise(done => { addEventListener("message", () => done(true)); postMessage({theme: "dark"}, "*") })`)
	expectDark("when asked for", true)
}

// faultsOfEachStep goes through a page, and lists what a lecturer would object to.
const faultsOfEachStep = `(() => {
	const faults = [], one = (selector) => document.querySelector(selector);
	const within = (inner, outer) => inner.left >= outer.left - 1 && inner.right <= outer.right + 1 && inner.top >= outer.top - 1 && inner.bottom <= outer.bottom + 1;
	const screen = new DOMRect(0, 0, innerWidth, innerHeight), box = (e) => e.getBoundingClientRect();
	for (let step = 1; step <= one("#slider").max; step++) {
		one("#next").click();
		const check = (holds, fault) => holds || faults.push(step + ": " + fault);
		const current = one("#tree .current"), card = one("#rule .inference") ?? one("#rule .gist");
		const shown = card.checkVisibility() ? card : one(".principal");
		check([...document.querySelectorAll("html, main, #derivation")].every((e) => e.scrollWidth <= e.clientWidth), "it scrolls sideways");
		check(within(box(current), box(one("#derivation"))) && within(box(current), box(one("main"))), "the current judgement is out of view");
		check(parseFloat(getComputedStyle(current).fontSize) >= 13, "the proof is too small");
		check(within(box(shown), box(shown.closest("section"))) && within(box(shown), box(one("main"))), "the rule or the type is out of view");
		check(one("#source").scrollHeight <= one("#source").clientHeight, "the source is cut");
		for (const type of document.querySelectorAll("#caption code")) {
			const broken = new Set([...type.getClientRects()].map((line) => Math.round(line.top))).size > 1;
			check(!broken || box(type.parentNode).width > one("#caption").clientWidth - 20, "the caption breaks inside " + type.textContent);
		}
		for (const part of document.querySelectorAll(".presenting #solver .current")) {
			check(within(box(part), box(part.closest(".scroller"))) && within(box(part), screen), part.textContent + " is out of view");
		}
		check(!one(".presenting") || within(box(one("#rule").lastChild), box(one("#rule"))), "the gist of the rule is cut");
		check([...document.querySelectorAll("nav button")].every((e) => within(box(e), screen)), "a button is out of reach");
	}
	return faults.join("; ");
})()`

func checkLegibility(v viewer) {
	for _, term := range []string{mapSource, foldrSource, insertSource} {
		html := pageOf(v.T, term)
		for _, size := range [][2]int64{{1280, 720}, {390, 740}} {
			v.open(size[0], size[1], html, "")
			expect(v.T, fmt.Sprintf("faults of %.14s at %d", term, size), browser.Evaluate[string](v.Tab, "%s", faultsOfEachStep), "")
		}
	}
}

// checkPresenting has the height that the playground leaves to its frame on a screen of 720 pixels.
func checkPresenting(v viewer) {
	for _, term := range []string{letPolymorphism, mapSource, foldrSource, insertSource} {
		v.open(1280, 680, pageOf(v.T, term), "")
		v.Press(kb.F2)
		expect(v.T, "large type", browser.Evaluate[bool](v.Tab, `parseFloat(getComputedStyle(document.getElementById("tree")).fontSize) >= 18`), true)
		expect(v.T, fmt.Sprintf("faults of %.14s", term), browser.Evaluate[string](v.Tab, "%s", faultsOfEachStep), "")
	}
}
