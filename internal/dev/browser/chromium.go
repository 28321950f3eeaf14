package browser

import (
	"context"
	"fmt"
	"os"
	"testing"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

// This file drives Chromium, in its DevTools protocol.

type chromium struct {
	ctx      context.Context
	closeTab context.CancelFunc
	watcher  *watcher
	frame    cdp.FrameID // "" for the page itself
}

func startChromium(t testing.TB, path string, w *watcher) (driver, error) {
	ctx, stop := chromedp.NewExecAllocator(context.Background(), append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(path),
		chromedp.StartTimeout(Patience),
		chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true),
		chromedp.Flag("disable-component-update", true),
		chromedp.Flag("disable-site-isolation-trials", true), // so that a frame is in its page's process
		chromedp.Flag("no-sandbox", os.Geteuid() == 0),       // root cannot start it otherwise
	)...)
	t.Cleanup(stop)
	first, err := chromium{ctx: ctx, watcher: w}.newTab()
	t.Cleanup(func() { first.close() })
	return first, err
}

func (c chromium) newTab() (driver, error) {
	c.ctx, c.closeTab = chromedp.NewContext(c.ctx, chromedp.WithListener(func(event any) {
		switch e := event.(type) {
		case *runtime.EventExceptionThrown:
			c.watcher.fault(fmt.Sprintf("script error: %v", &chromedp.ExceptionError{ExceptionDetails: e.ExceptionDetails}))
		case *network.EventRequestWillBeSent:
			c.watcher.request(e.Request.URL)
		}
	}))
	return c, chromedp.Do(c.ctx) // the first use of ctx owns the tab
}

func (c chromium) close() error {
	c.closeTab()
	return nil
}

func run[T any](c chromium, action chromedp.Action[T]) (T, error) {
	ctx, cancel := context.WithTimeout(c.ctx, Patience)
	defer cancel()
	return chromedp.Run(ctx, action)
}

func (c chromium) do(actions ...chromedp.Action[chromedp.Void]) error {
	_, err := run(c, chromedp.Steps(actions...))
	return err
}

// Do carries out actions that only Chromium has. In Firefox it skips the rest of the test.
func (tab Tab) Do(actions ...chromedp.Action[chromedp.Void]) {
	tab.T.Helper()
	c, ok := tab.driver.(chromium)
	if !ok {
		tab.T.Skip("the rest needs Chromium")
	}
	tab.must(c.do(actions...))
}

func (c chromium) evaluate(expression string) (string, error) {
	if c.frame == "" {
		return run(c, chromedp.Evaluate[string](expression, chromedp.EvalAwaitPromise))
	}
	world, err := chromedp.Call(c.ctx, page.CreateIsolatedWorld, page.CreateIsolatedWorldParams{FrameID: c.frame, WorldName: "test"})
	if err != nil {
		return "", err
	}
	return run(c, chromedp.Evaluate[string](expression, chromedp.EvalAwaitPromise, func(p *runtime.EvaluateParams) {
		p.ContextID = world.ExecutionContextID
	}))
}

func (c chromium) frames() (all []driver, err error) {
	tree, err := chromedp.Call(c.ctx, page.GetFrameTree, cdp.Empty{})
	if err != nil {
		return nil, err
	}
	// A frame may have frames of its own, as a webview of VS Code does.
	for rest := tree.FrameTree.ChildFrames; len(rest) > 0; rest = append(rest[1:], rest[0].ChildFrames...) {
		c.frame = rest[0].Frame.ID
		all = append(all, c)
	}
	return all, nil
}

func (c chromium) activate() error {
	_, err := chromedp.Call(c.ctx, page.BringToFront, cdp.Empty{})
	return err
}

func (c chromium) open(address string) error { return c.do(chromedp.Navigate(address)) }

func (c chromium) reload() error { return c.do(chromedp.Reload()) }

// resize gives a narrow page a touch screen too.
func (c chromium) resize(width, height int64) error {
	if width < 500 {
		return c.do(chromedp.EmulateViewport(width, height, chromedp.EmulateTouch))
	}
	return c.do(chromedp.EmulateViewport(width, height))
}

// press sends raw keys, so that one whose default the page prevents types nothing, as on a real keyboard.
func (c chromium) press(keys string, held kb.Modifier) error {
	return c.do(chromedp.KeyEvent(keys, chromedp.KeyModifiers(held), func(event *input.DispatchKeyEventParams) {
		if event.Type == kb.KeyDown {
			event.Type = input.DispatchKeyEventTypeRawKeyDown
		}
	}))
}

func (c chromium) point(how gesture, x, y float64) error {
	switch how {
	case click:
		return c.do(chromedp.MouseClickXY(x, y))
	case tap:
		return c.do(chromedp.TapXY(x, y))
	}
	return c.do(chromedp.MouseEvent(input.DispatchMouseEventTypeMouseMoved, x, y))
}

func (c chromium) upload(selector string, paths []string) error {
	return c.do(chromedp.SetUploadFiles(chromedp.CSS(selector), paths))
}

func (c chromium) screenshot() ([]byte, error) { return run(c, chromedp.CaptureScreenshot()) }
