package main

import (
	"encoding/json"
	"flag"
	"fmt"
	"io/fs"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/chromedp/chromedp/kb"

	"poly/internal/dev/browser"
)

// This file builds the site, serves it, and has the moves of someone using it.

// siteFolder is where the site is served, since it must work in any folder.
const siteFolder = "/~lecturer/week 1/"

var madeSite = flag.String("site", "", "test the site in this folder, and do not build one")

// A visit is a tab on the site.
type visit struct {
	browser.Tab
	site    string // its folder on disk
	address string
	engine  *atomic.Pointer[http.HandlerFunc] // if set, it serves the WebAssembly
	host    *atomic.Pointer[http.HandlerFunc] // if set, it serves everything
}

func startVisit(t testing.TB) visit {
	browser.Find(t)
	if _, err := exec.LookPath("npm"); err != nil {
		t.Skip("no npm on PATH")
	}
	dependOnSources(t)
	v := visit{site: t.TempDir(), engine: new(atomic.Pointer[http.HandlerFunc]), host: new(atomic.Pointer[http.HandlerFunc])}
	if *madeSite != "" {
		v.site = *madeSite
	} else if err := build(t.Context(), v.site); err != nil {
		t.Fatal(err)
	}
	files := http.StripPrefix(siteFolder, http.FileServer(http.Dir(v.site)))
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if special := v.host.Load(); special != nil {
			(*special)(w, r)
			return
		}
		if special := v.engine.Load(); special != nil && strings.HasSuffix(r.URL.Path, engineFile) {
			(*special)(w, r)
			return
		}
		files.ServeHTTP(w, r)
	}))
	t.Cleanup(server.Close)
	v.address = server.URL + (&url.URL{Path: siteFolder}).EscapedPath()
	v.Tab = browser.Start(t, func(address string) bool {
		scheme, _, _ := strings.Cut(address, ":")
		icon := server.URL + "/favicon.ico" // the browser asks for it beside the licences
		return strings.HasPrefix(address, v.address) || address == icon || scheme == "data" || scheme == "blob"
	})
	return v
}

// dependOnSources looks at each source file. Go reuses a test's result until a
// file that it has looked at changes, and cannot see what the build's tools read.
func dependOnSources(t testing.TB) {
	if err := filepath.WalkDir("..", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() && (entry.Name() == ".git" || entry.Name() == "node_modules") {
			return fs.SkipDir
		}
		_, err = os.Lstat(path)
		return err
	}); err != nil {
		t.Fatal(err)
	}
}

func TestPlayground(t *testing.T) {
	v := startVisit(t)
	for _, test := range []struct {
		name string
		run  func(visit)
	}{
		{"download", checkDownload},
		{"loading", checkLoading},
		{"running", checkRunning},
		{"prompt", checkPrompt},
		{"notations", checkNotations},
		{"cursor", checkCursor},
		{"runs", checkWhatARunLeaves},
		{"modules", checkOtherFiles},
		{"typing", checkTyping},
		{"limits", checkLimits},
		{"editor", checkEditor},
		{"reasons", checkReasons},
		{"steps", checkSteps},
		{"views", checkViews},
		{"stepping", checkStepping},
		{"holes", checkHoles},
		{"exploring", checkExploring},
		{"links", checkLinks},
		{"practice", checkPractice},
		{"sheet", checkSheet},
		{"files", checkFiles},
		{"removing", checkRemoving},
		{"sharing", checkSharing},
		{"full storage", checkFullStorage},
		{"refused storage", checkRefusedStorage},
		{"cleared storage", checkClearedStorage},
		{"download all", checkDownloadAll},
		{"two tabs", checkTwoTabs},
		{"fixing", checkFixing},
		{"renaming", checkRenaming},
		{"released storage", checkReleasedStorage},
		{"text", checkText},
		{"first visit", checkFirstVisit},
		{"lesson", checkLesson},
		{"lesson detours", checkLessonDetours},
		{"offline", checkOffline},
		{"embedding", checkEmbedding},
		{"keyboard", checkKeyboard},
		{"presenting", checkPresenting},
		{"listings", checkListings},
		{"phone", checkPhone},
		{"accessibility", checkAccessibility},
		{"transcripts", checkTranscripts},
	} {
		t.Run(test.name, func(t *testing.T) {
			v.Tab = v.In(t)
			v.engine.Store(nil)
			v.host.Store(nil)
			v.leave()
			v.script(`localStorage.clear(); sessionStorage.clear()`)
			v.Resize(1280, 720)
			test.run(v)
		})
	}
}

// script runs some statements.
func (v visit) script(format string, args ...any) {
	v.T.Helper()
	browser.Evaluate[bool](v.Tab, "(async () => { %s; return true })()", fmt.Sprintf(format, args...))
}

// quote returns a value as JavaScript writes it.
func quote[T any](value T) string {
	data, _ := json.Marshal(value)
	return string(data)
}

// leave goes to a page of the same site that is not the playground.
func (v visit) leave() { v.Open(v.address + licenseFile) }

// arrive opens the playground afresh, and waits for it to load.
func (v visit) arrive(fragment string) {
	v.T.Helper()
	v.leave()
	v.Open(v.address + fragment)
	v.awaitLoaded()
}

func (v visit) awaitLoaded() {
	v.T.Helper()
	v.await(`document.querySelector("#loading").hidden`)
	v.expect("#failure", "")
}

func link(program string) string { return "#code=" + url.PathEscape(program) }

// await waits until a condition holds in the page.
func (v visit) await(format string, args ...any) {
	v.T.Helper()
	condition := fmt.Sprintf(format, args...)
	for start := time.Now(); !browser.Evaluate[bool](v.Tab, "Boolean(%s)", condition); time.Sleep(50 * time.Millisecond) {
		if time.Since(start) > browser.Patience {
			v.T.Fatalf("never true: %s\nthe page shows:\n%s", condition, browser.Evaluate[string](v.Tab, `[...document.querySelectorAll("[role=alert], [role=log], [role=status], #problems")].map(e => e.textContent.slice(-600)).join("\n")`))
		}
	}
}

// awaitText waits until a visible element holds a text.
func (v visit) awaitText(selector, text string) {
	v.T.Helper()
	v.await(`[...document.querySelectorAll(%q)].some(e => e.checkVisibility() && e.textContent.includes(%s))`, selector, quote(text))
}

func (v visit) expect(selector, want string) {
	v.T.Helper()
	if got := v.See(selector); got != want {
		v.T.Errorf("%s shows\n%.2000s\nwant\n%s", selector, got, want)
	}
}

func (v visit) expectTrue(format string, args ...any) {
	v.T.Helper()
	if condition := fmt.Sprintf(format, args...); !browser.Evaluate[bool](v.Tab, "Boolean(%s)", condition) {
		v.T.Errorf("not true: %s", condition)
	}
}

// expectProgram checks the lines in the editor.
func (v visit) expectProgram(want string) {
	v.T.Helper()
	v.expect(".cm-line", strings.ReplaceAll(want, "\n", " | "))
}

// write replaces the text in the editor, as pasting does.
func (v visit) write(program string) {
	v.T.Helper()
	v.Focus(".cm-content")
	v.Press("a", kb.ModifierCtrl)
	v.script(`const clipboardData = new DataTransfer();
		clipboardData.setData("text/plain", %s);
		document.activeElement.dispatchEvent(Object.assign(new Event("paste", {bubbles: true}), {clipboardData}))`, quote(program))
}

// run runs a program with the log cleared, and waits for some of its output.
func (v visit) run(program, output string) {
	v.T.Helper()
	v.write(program)
	v.Click("#clear")
	v.Click("#run")
	v.awaitText("[role=log]", output)
}

// enter types a line at the prompt, and waits for some output.
func (v visit) enter(line, output string) {
	v.T.Helper()
	v.Click("#input")
	v.Press(line + kb.Enter)
	v.awaitText("[role=log]", output)
}

func (v visit) awaitIdle() {
	v.T.Helper()
	v.await(`document.querySelector("#stop").disabled`)
}

// choose picks an option of a menu.
func (v visit) choose(selector, value string) {
	v.T.Helper()
	v.script(`const menu = document.querySelector(%q); menu.value = %q; menu.dispatchEvent(new Event("change"))`, selector, value)
}

// BenchmarkFirstResult times a visit: from asking for the page to the result of
// a click on Run. The module is inflated and compiled each time.
func BenchmarkFirstResult(b *testing.B) {
	v := startVisit(b)
	var total float64
	for b.Loop() {
		v.forgetCopy()
		v.Open(v.address + link("map succ [1, 2]"))
		total += browser.Evaluate[float64](v.Tab, `new Promise(resolve => {
			const log = document.querySelector("[role=log]");
			const look = () => log.textContent.includes("[2, 3]") && resolve(performance.now());
			new MutationObserver(look).observe(log, {childList: true, subtree: true});
			document.querySelector("#run").click();
		})`)
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(total/float64(b.N), "ms/result")
	b.ReportMetric(float64(downloadSize(v))/1e6, "MB")
}
