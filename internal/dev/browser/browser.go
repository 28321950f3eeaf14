// Package browser drives headless Chromium for the tests of poly's web pages.
// A test that starts one is skipped where there is none.
package browser

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
)

// Patience is how long anything may take. It only keeps a broken test from
// hanging, so it is enough for a machine that is very busy.
const Patience = 2 * time.Minute

// Find returns the path of Chromium, or skips the test.
func Find(t testing.TB) string {
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	t.Skip("no Chromium on PATH")
	return ""
}

// A Tab is a page of Chromium. Its methods fail the test T if they cannot act.
type Tab struct {
	T   testing.TB
	Ctx context.Context
}

// Start returns a tab that is closed when the test ends. An uncaught error in
// a script fails the test, and so does a request for an address not allowed.
func Start(t testing.TB, allowed func(address string) bool) Tab {
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(Find(t)),
		chromedp.StartTimeout(Patience),
		chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true),
		chromedp.Flag("disable-component-update", true),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0), // root cannot start it otherwise
	)
	var (
		mutex  sync.Mutex
		faults []string
	)
	watch := func(event any) {
		mutex.Lock()
		defer mutex.Unlock()
		switch e := event.(type) {
		case *runtime.EventExceptionThrown:
			faults = append(faults, fmt.Sprintf("script error: %v", &chromedp.ExceptionError{ExceptionDetails: e.ExceptionDetails}))
		case *network.EventRequestWillBeSent:
			if !allowed(e.Request.URL) {
				faults = append(faults, "request for "+e.Request.URL)
			}
		}
	}
	ctx, stop := chromedp.NewExecAllocator(context.Background(), options...)
	ctx, closeTab := chromedp.NewContext(ctx, chromedp.WithListener(watch))
	t.Cleanup(func() {
		closeTab()
		stop()
		mutex.Lock()
		defer mutex.Unlock()
		for _, fault := range faults {
			t.Error(fault)
		}
	})
	if err := chromedp.Do(ctx); err != nil { // the first use of ctx owns the browser
		t.Fatal(err)
	}
	return Tab{t, ctx}
}

// In returns the same tab, for a subtest.
func (tab Tab) In(t testing.TB) Tab { return Tab{t, tab.Ctx} }

// Run carries out an action, and returns its result.
func Run[T any](tab Tab, action chromedp.Action[T]) T {
	tab.T.Helper()
	ctx, cancel := context.WithTimeout(tab.Ctx, Patience)
	defer cancel()
	result, err := chromedp.Run(ctx, action)
	if err != nil {
		tab.T.Fatal(err)
	}
	return result
}

// Do carries out some actions in turn.
func (tab Tab) Do(actions ...chromedp.Action[chromedp.Void]) {
	tab.T.Helper()
	Run(tab, chromedp.Steps(actions...))
}

// Evaluate returns the value of a formatted script, awaited if it is a promise.
func Evaluate[T any](tab Tab, format string, args ...any) T {
	tab.T.Helper()
	return Run(tab, chromedp.Evaluate[T](fmt.Sprintf(format, args...), chromedp.EvalAwaitPromise))
}

// Press types some keys.
func (tab Tab) Press(keys string, modifiers ...chromedp.Modifier) {
	tab.T.Helper()
	tab.Do(chromedp.KeyEvent(keys, chromedp.KeyModifiers(modifiers...)))
}

// Click clicks on the first element that matches a selector, once it is visible.
func (tab Tab) Click(selector string) {
	tab.T.Helper()
	tab.Do(chromedp.Click(chromedp.CSS(selector)))
}

// See returns the texts of the visible elements that match a selector.
func (tab Tab) See(selector string) string {
	tab.T.Helper()
	return Evaluate[string](tab, `[...document.querySelectorAll(%q)].filter(e => e.checkVisibility()).map(e => e.textContent).join(" | ")`, selector)
}
