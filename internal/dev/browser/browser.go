// Package browser drives a headless browser for the tests of poly's web pages. It
// is Chromium, unless the environment has POLY_BROWSER=firefox. A test that starts
// one is skipped where it is not installed.
package browser

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/chromedp/kb"
)

// Patience is how long anything may take. It only keeps a broken test from
// hanging, so it is enough for a machine that is very busy.
const Patience = 2 * time.Minute

// Name is that of the browser in use.
func Name() string { return cmp.Or(os.Getenv("POLY_BROWSER"), "chromium") }

var browsers = map[string]struct {
	commands []string
	start    func(t testing.TB, path string, w *watcher) (driver, error)
}{
	"chromium": {[]string{"chromium", "chromium-browser", "google-chrome"}, startChromium},
	"firefox":  {[]string{"firefox-esr", "firefox"}, startFirefox},
}

// Find returns the path of the browser, or skips the test.
func Find(t testing.TB) string {
	chosen, ok := browsers[Name()]
	if !ok {
		t.Fatalf("POLY_BROWSER is %q; it must be chromium or firefox", Name())
	}
	for _, name := range chosen.commands {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	t.Skipf("no %s on PATH", Name())
	return ""
}

// A driver is a page, or a frame in one, in the protocol of its browser.
type driver interface {
	evaluate(expression string) (string, error) // of a promise of a string
	open(address string) error
	reload() error
	resize(width, height int64) error
	press(keys string, held kb.Modifier) error
	point(how gesture, x, y float64) error
	upload(selector string, paths []string) error
	screenshot() ([]byte, error)
	frames() ([]driver, error)
	newTab() (driver, error)
	activate() error
	close() error
}

// A gesture is something that a pointer does at a point.
type gesture int

const (
	move gesture = iota
	click
	tap
)

// A watcher gathers what the pages do wrong.
type watcher struct {
	allowed func(address string) bool
	mutex   sync.Mutex
	faults  []string
}

func (w *watcher) fault(what string) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.faults = append(w.faults, what)
}

func (w *watcher) request(address string) {
	if !w.allowed(address) {
		w.fault("request for " + address)
	}
}

// A Tab is a page of the browser. Its methods fail the test T if they cannot act.
type Tab struct {
	T      testing.TB
	Ctx    context.Context // for chromedp; it is nil in Firefox
	driver driver
}

// Start returns a tab that is closed when the test ends. An uncaught error in
// a script fails the test, and so does a request for an address not allowed.
func Start(t testing.TB, allowed func(address string) bool) Tab {
	path, w := Find(t), &watcher{allowed: allowed}
	t.Cleanup(func() {
		w.mutex.Lock()
		defer w.mutex.Unlock()
		for _, fault := range w.faults {
			t.Error(fault)
		}
	})
	d, err := browsers[Name()].start(t, path, w)
	if err != nil {
		t.Fatal(err)
	}
	return tabOf(t, d)
}

func tabOf(t testing.TB, d driver) Tab {
	if c, ok := d.(chromium); ok {
		return Tab{t, c.ctx, d}
	}
	return Tab{T: t, driver: d}
}

// In returns the same tab, for a subtest.
func (tab Tab) In(t testing.TB) Tab { return tabOf(t, tab.driver) }

func (tab Tab) must(err error) {
	tab.T.Helper()
	if err != nil {
		tab.T.Fatal(err)
	}
}

// Evaluate returns the value of a formatted expression, awaited if it is a promise.
func Evaluate[T any](tab Tab, format string, args ...any) (value T) {
	tab.T.Helper()
	encoded, err := tab.driver.evaluate("Promise.resolve(" + fmt.Sprintf(format, args...) + "\n).then(value => JSON.stringify(value ?? null))")
	tab.must(err)
	tab.must(json.Unmarshal([]byte(encoded), &value))
	return value
}

// Open goes to an address, and waits for the page to load.
func (tab Tab) Open(address string) { tab.T.Helper(); tab.must(tab.driver.open(address)) }

// Reload loads the page again.
func (tab Tab) Reload() { tab.T.Helper(); tab.must(tab.driver.reload()) }

// Resize gives the page a size in pixels.
func (tab Tab) Resize(width, height int64) {
	tab.T.Helper()
	tab.must(tab.driver.resize(width, height))
}

// Press types some keys, which package kb names.
func (tab Tab) Press(keys string, modifiers ...kb.Modifier) {
	tab.T.Helper()
	var held kb.Modifier
	for _, modifier := range modifiers {
		held |= modifier
	}
	tab.must(tab.driver.press(keys, held))
}

// MoveTo moves the mouse to a point.
func (tab Tab) MoveTo(x, y float64) { tab.T.Helper(); tab.must(tab.driver.point(move, x, y)) }

// ClickAt clicks on a point.
func (tab Tab) ClickAt(x, y float64) { tab.T.Helper(); tab.must(tab.driver.point(click, x, y)) }

// TapAt touches a point with a finger.
func (tab Tab) TapAt(x, y float64) { tab.T.Helper(); tab.must(tab.driver.point(tap, x, y)) }

// middle scrolls to the first element that matches a selector, once it is visible, and returns its middle.
func (tab Tab) middle(selector string) (x, y float64) {
	tab.T.Helper()
	for start := time.Now(); time.Since(start) < Patience; time.Sleep(20 * time.Millisecond) {
		if at := Evaluate[[]float64](tab, `(found => {
			if (!found?.checkVisibility()) return null;
			found.scrollIntoView({block: "nearest", inline: "nearest"});
			const {left, right, top, bottom} = found.getClientRects()[0];
			return [(Math.max(left, 0) + Math.min(right, innerWidth)) / 2, (Math.max(top, 0) + Math.min(bottom, innerHeight)) / 2];
		})(document.querySelector(%q))`, selector); at != nil {
			return at[0], at[1]
		}
	}
	tab.T.Fatalf("%s is never visible", selector)
	return 0, 0
}

// Click clicks on the first element that matches a selector, once it is visible.
func (tab Tab) Click(selector string) { tab.T.Helper(); tab.ClickAt(tab.middle(selector)) }

// Focus gives the keys to the first element that matches a selector, once it is visible.
func (tab Tab) Focus(selector string) {
	tab.T.Helper()
	tab.middle(selector)
	Evaluate[bool](tab, "document.querySelector(%q).focus()", selector)
}

// Upload chooses some files in an input.
func (tab Tab) Upload(selector string, paths ...string) {
	tab.T.Helper()
	tab.must(tab.driver.upload(selector, paths))
}

// See returns the texts of the visible elements that match a selector.
func (tab Tab) See(selector string) string {
	tab.T.Helper()
	return Evaluate[string](tab, `[...document.querySelectorAll(%q)].filter(e => e.checkVisibility()).map(e => e.textContent).join(" | ")`, selector)
}

// Screenshot writes what the page shows to a PNG file, for someone who looks into a failure.
func (tab Tab) Screenshot(path string) {
	tab.T.Helper()
	picture, err := tab.driver.screenshot()
	tab.must(err)
	tab.must(os.WriteFile(path, picture, 0o666))
}

// Frame waits for a frame of the page in which a condition holds. It is for
// Evaluate and See, which can look into it even if it is a sandbox.
func (tab Tab) Frame(condition string) Tab {
	tab.T.Helper()
	for start := time.Now(); time.Since(start) < Patience; time.Sleep(50 * time.Millisecond) {
		frames, err := tab.driver.frames()
		tab.must(err)
		for _, frame := range frames {
			// A frame may go while it is asked.
			if holds, _ := frame.evaluate("Promise.resolve(String(Boolean(" + condition + ")))"); holds == "true" {
				return tabOf(tab.T, frame)
			}
		}
	}
	tab.T.Fatalf("never true in a frame: %s", condition)
	return tab
}

// NewTab opens another tab with the same storage, until the test ends.
func (tab Tab) NewTab() Tab {
	tab.T.Helper()
	other, err := tab.driver.newTab()
	tab.must(err)
	tab.T.Cleanup(func() {
		other.close() // the test may have closed it
		tab.Activate()
	})
	return tabOf(tab.T, other)
}

// Activate brings the tab to the front.
func (tab Tab) Activate() { tab.T.Helper(); tab.must(tab.driver.activate()) }

// Close closes a tab that NewTab opened.
func (tab Tab) Close() { tab.T.Helper(); tab.must(tab.driver.close()) }
