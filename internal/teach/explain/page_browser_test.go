package explain_test

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

// A browser is a tab of headless Chromium.
type browser struct {
	t   *testing.T
	ctx context.Context
}

func findChromium(t *testing.T) string {
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	t.Skip("no Chromium on PATH")
	return ""
}

// startBrowser returns a tab in which a script error, or a request for
// anything but a page, fails the test.
func startBrowser(t *testing.T) context.Context {
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(findChromium(t)),
		chromedp.StartTimeout(2*time.Minute),
		chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true),
		chromedp.Flag("disable-component-update", true),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0), // root cannot start it otherwise
	)
	var (
		mu     sync.Mutex
		faults []string
	)
	watch := func(event any) {
		mu.Lock()
		defer mu.Unlock()
		switch e := event.(type) {
		case *runtime.EventExceptionThrown:
			faults = append(faults, fmt.Sprintf("script error at line %d: %s", e.ExceptionDetails.LineNumber, e.ExceptionDetails.Text))
		case *network.EventRequestWillBeSent:
			if e.Type != network.ResourceTypeDocument && !strings.HasPrefix(e.Request.URL, "data:") {
				faults = append(faults, "request for "+e.Request.URL)
			}
		}
	}
	ctx, stop := chromedp.NewExecAllocator(context.Background(), options...)
	ctx, closeTab := chromedp.NewContext(ctx, chromedp.WithListener(watch))
	t.Cleanup(func() {
		closeTab()
		stop()
		mu.Lock()
		defer mu.Unlock()
		for _, fault := range faults {
			t.Error(fault)
		}
	})
	return ctx
}

func (b browser) do(actions ...chromedp.Action[chromedp.Void]) {
	b.t.Helper()
	if err := chromedp.Do(b.ctx, actions...); err != nil {
		b.t.Fatal(err)
	}
}

func evaluate[T any](b browser, format string, args ...any) T {
	b.t.Helper()
	result, err := chromedp.Run(b.ctx, chromedp.Evaluate[T](fmt.Sprintf(format, args...)))
	if err != nil {
		b.t.Fatal(err)
	}
	return result
}

func (b browser) open(width, height int64, term string) {
	b.do(chromedp.EmulateViewport(width, height), chromedp.Navigate("file://"+writePage(b.t, term)))
}

func (b browser) press(key string) { b.do(chromedp.KeyEvent(key)) }

func (b browser) click(id string) { b.do(chromedp.Click(chromedp.ID(id))) }

// see returns the texts of the visible elements that match a selector.
func (b browser) see(selector string) string {
	return evaluate[string](b, `[...document.querySelectorAll(%q)].filter(e => e.checkVisibility()).map(e => e.textContent).join(" | ")`, selector)
}

func (b browser) expect(selector, want string) {
	b.t.Helper()
	expect(b.t, selector, b.see(selector), want)
}

func (b browser) step() int {
	return evaluate[int](b, `document.getElementById("slider").valueAsNumber`)
}

// advanceTo steps forwards until a rule is applied.
func (b browser) advanceTo(rule string) {
	b.t.Helper()
	for b.see("#rule") != rule {
		before := b.step()
		if b.press(kb.ArrowRight); b.step() == before {
			b.t.Fatalf("no step applies %s", rule)
		}
	}
}

func TestPageInBrowser(t *testing.T) {
	ctx := startBrowser(t)
	for _, test := range []struct {
		name string
		run  func(browser)
	}{
		{"controls", checkControls},
		{"inference", checkInference},
		{"error", checkError},
		{"text", checkText},
		{"colours", checkColours},
		{"phone", checkPhone},
	} {
		t.Run(test.name, func(t *testing.T) { test.run(browser{t, ctx}) })
	}
}

func checkControls(b browser) {
	b.open(1400, 800, letPolymorphism)
	last := len(readPage(b.t, letPolymorphism).Frames) - 1
	for _, move := range []struct {
		key string
		to  int
	}{
		{kb.ArrowLeft, 0}, {kb.ArrowRight, 1}, {" ", 2}, {kb.PageDown, 3}, {kb.ArrowDown, 4}, {kb.ArrowUp, 3},
		{kb.PageUp, 2}, {kb.ArrowLeft, 1}, {kb.End, last}, {kb.ArrowRight, last}, {kb.Home, 0},
	} {
		b.press(move.key)
		expect(b.t, fmt.Sprintf("step after key %q", move.key), b.step(), move.to)
	}
	for _, move := range []struct {
		button string
		to     int
	}{{"last", last}, {"back", last - 1}, {"first", 0}, {"next", 1}} {
		b.click(move.button)
		expect(b.t, "step after button "+move.button, b.step(), move.to)
	}
	b.press(" ")
	expect(b.t, "step after space, with a button focused", b.step(), 2)
	b.do(chromedp.Reload())
	expect(b.t, "step after reloading", b.step(), 2)
}

func checkInference(b browser) {
	b.open(1400, 800, letPolymorphism)
	b.expect("mark, #tree .rule, #listing", "")

	b.advanceTo("T-Var")
	b.expect("#tree .judgement", `x : a ⊢ x : a | ⊢ \x -> x : ? | ⊢ `+letPolymorphism+" : ?")

	b.advanceTo("T-Gen")
	b.expect("mark", "id")
	b.expect("#tree .rule", "T-Var | T-Lam | T-Gen | T-Let")
	b.expect("#tree .current", `⊢ \x -> x : forall a. a -> a`)

	b.advanceTo("Uni-VarLeft")
	b.expect("mark", "id 1")
	b.expect("#constraints .current .text", "b -> b ~ Int -> c")
	b.expect("#unification .current .text", "b ~ Int")
	b.expect("#substitution li", "b := Int")
	b.expect("#tree .changed", "Int -> Int")

	b.press(kb.ArrowLeft)
	b.expect("#substitution li, #tree .changed", "")

	b.press(kb.End)
	expectIn(b.t, "ending", b.see("#ending-panel"), "Lowered to MIL")
	b.press(kb.ArrowLeft)
	b.expect("#principal", "(Int, Bool)")
	b.expect("#listing", "")
}

func checkError(b browser) {
	b.open(1400, 800, illTyped)
	b.advanceTo("fails")
	b.expect("mark", "f True")
	b.expect(".failed .text", "Int ~ Bool")
	b.expect("#listing", "")
	b.press(kb.ArrowRight)
	expectIn(b.t, "ending", b.see("#listing"), "Cannot unify types")
	b.expect("button:disabled#next", "Next →")
}

func checkText(b browser) {
	b.open(1400, 800, hostile)
	b.advanceTo("T-True")
	b.expect("#source", hostile)
	b.expect("mark", "True")
	expect(b.t, "images", evaluate[int](b, "document.images.length"), 0)
}

func checkColours(b browser) {
	b.open(1400, 800, letPolymorphism)
	for scheme, wantDark := range map[string]bool{"light": false, "dark": true} {
		media := emulation.SetEmulatedMediaParams{Features: []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: scheme}}}
		if _, err := chromedp.Call(b.ctx, emulation.SetEmulatedMedia, media); err != nil {
			b.t.Fatal(err)
		}
		isDark := func(property string) bool {
			return evaluate[bool](b, `getComputedStyle(document.body).%s.match(/\d+/g).every(channel => channel < 128)`, property)
		}
		expect(b.t, scheme+" has a dark background", isDark("backgroundColor"), wantDark)
		expect(b.t, scheme+" has dark text", isDark("color"), !wantDark)
	}
}

func checkPhone(b browser) {
	b.open(390, 740, letPolymorphism)
	for step := range readPage(b.t, letPolymorphism).Frames {
		if step > 0 {
			b.click("next")
		}
		expect(b.t, "step", b.step(), step)
		expect(b.t, "scrolls sideways", evaluate[bool](b,
			`[...document.querySelectorAll("html, main")].some(e => e.scrollWidth > e.clientWidth)`), false)
		expect(b.t, "buttons in reach", evaluate[bool](b,
			`[...document.querySelectorAll("button")].map(e => e.getBoundingClientRect())
				.every(r => r.left >= 0 && r.right <= innerWidth && r.bottom <= innerHeight && r.height >= 44)`), true)
	}
}
