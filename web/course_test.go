package main

import (
	"fmt"
	"html"
	"io"
	"net/http"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/chromedp/chromedp/kb"

	"poly/internal/dev/browser"
)

// This file tests the site as part of a course: the first visit, work offline, and iframes.

func checkFirstVisit(v visit) {
	v.arrive("")
	v.awaitText("#type-at-cursor", "twice : forall a. (a -> a) -> a -> a")
	v.awaitText("#greeting a", "lesson")
	v.write("let mine = 1")
	v.arrive("")
	v.expect("#greeting", "")

	v.Resize(390, 740)
	v.arrive("#lesson")
	v.expect("#lesson h2", "A first lesson")
	v.expectTrue(`(tabs => tabs.scrollWidth <= tabs.clientWidth)(document.querySelector("#view-tabs"))`)
}

// forgetCopy leaves the playground, and removes the copy of it that is kept for work offline.
func (v visit) forgetCopy() {
	v.leave()
	v.script(`for (const name of await caches.keys()) await caches.delete(name)`)
}

// overlay has the host serve some texts in place of the site's files, or beside them.
func (v visit) overlay(texts map[string]string) {
	host := http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		name := strings.TrimPrefix(r.URL.Path, siteFolder)
		if name == "" {
			name = indexFile
		}
		text, ok := texts[name]
		if !ok {
			text = v.file(name)
		}
		types := map[string]string{".html": "text/html", ".css": "text/css", ".js": "text/javascript"}
		if kind, ok := types[path.Ext(name)]; ok {
			w.Header().Set("Content-Type", kind+"; charset=utf-8")
		}
		w.Header().Set("Cache-Control", "no-store") // so only the page's own copy can stand in for the host
		io.WriteString(w, text)
	})
	v.host.Store(&host)
}

// file returns one of the site's, or "".
func (v visit) file(name string) string {
	data, _ := os.ReadFile(filepath.Join(v.site, path.Base(name)))
	return string(data)
}

func checkOffline(v visit) {
	const isKept = `!document.querySelector("#offline").hidden`
	unreachable := http.HandlerFunc(func(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) })
	reloadAs := func(edition string) {
		v.T.Helper()
		v.Reload()
		v.awaitLoaded()
		v.expectProgram("let mine = 6 * 7")
		v.expectTrue(`getComputedStyle(document.body).getPropertyValue("--edition") == %q`, edition)
	}
	v.forgetCopy()
	v.script(`for (const relay of await navigator.serviceWorker.getRegistrations()) await relay.unregister()`)
	v.overlay(nil)
	v.arrive("")
	v.write("let mine = 6 * 7")
	v.await(isKept + " && navigator.serviceWorker.controller")
	v.host.Store(&unreachable)
	v.Click("#lesson-tab") // it starts another worker, with no reload
	v.Focus("#lesson textarea")
	if got := v.runInput(kb.Enter); !strings.Contains(got, "forall a. a -> a") {
		v.T.Errorf("offline, the lesson gives %s", got)
	}
	reloadAs("")
	v.Click("#run")
	v.awaitText("[role=log]", "mine : Int = 42")

	// A new version has another style. At first only its index.html has been uploaded.
	style := v.file(styleFile) + "body{--edition:2}"
	index := strings.ReplaceAll(v.file(indexFile), version([]byte(v.file(styleFile))), version([]byte(style)))
	index = regexp.MustCompile(`"version":"\w+"`).ReplaceAllString(index, `"version":"222222222222"`)
	v.overlay(map[string]string{indexFile: index})
	reloadAs("")
	v.script(`await navigator.locks.request(new URL(".", location.href).href, () => {})`) // until it has given up
	v.expectTrue("!(%s)", isKept)

	v.overlay(map[string]string{indexFile: index, styleFile: style})
	reloadAs("2")
	v.await(isKept)
	v.host.Store(&unreachable)
	reloadAs("2")

	// A host that never answers is no better than none, and a link opens too.
	silent := http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		select {
		case <-r.Context().Done():
		case <-v.T.Context().Done():
		}
	})
	v.host.Store(&silent)
	v.Open(v.address + indexFile + link("let theirs = 2"))
	v.awaitLoaded()
	v.expectProgram("let theirs = 2")
	styles := browser.Evaluate[int](v.Tab, `caches.keys().then(([name]) => caches.open(name)).then(cache => cache.keys())
		.then(all => all.filter(({url}) => url.includes(%q)).length)`, styleFile)
	if styles != 1 {
		v.T.Errorf("the copy has %d versions of the style", styles)
	}
	v.host.Store(nil)
	v.forgetCopy()
}

// embed opens a course's page with one iframe far down it, and returns a visit to that.
func (v visit) embed(fragment string, width int) visit {
	v.T.Helper()
	v.overlay(map[string]string{"course.html": fmt.Sprintf(`<!DOCTYPE html><link rel="icon" href="data:,"><p style="height: 200vh">Week 1</p>
		<iframe src="index.html%s" width="%d" height="380"></iframe>`, html.EscapeString(fragment), width)})
	v.leave()
	v.Open(v.address + "course.html")
	v.Tab = v.Frame(`document.querySelector("#loading")?.hidden`)
	return v
}

func checkEmbedding(v visit) {
	// Keys go to the page, which passes them to whichever frame has the focus.
	typeIn := func(frame visit, selector, keys string) {
		frame.Focus(selector)
		v.Press(keys)
	}
	v.arrive("")
	v.write("let mine = 1")

	manual, err := os.ReadFile("../docs/browser.md")
	example := regexp.MustCompile(`<iframe src="[^#]*(#[^"]*)"`).FindSubmatch(manual)
	if example == nil {
		v.T.Fatal("the manual has no example", err)
	}
	editor := html.UnescapeString(string(example[1]))
	frame := v.embed(editor, 900)
	frame.expectProgram("let twice f x = _")
	frame.expect("header button, header a, [role=tab], #files button", "Run | Stop | Reset | Full page")
	frame.audit("an embedded editor")
	typeIn(frame, ".cm-content", kb.End+kb.Backspace+"f (f x)")
	v.Press(kb.Enter, kb.ModifierCtrl)
	frame.awaitText("[role=log]", "twice : forall a. (a -> a) -> a -> a")

	// The work is under its ID, whatever the lecturer then puts in the address.
	v.embed(link("let other = 2")+"&embed=another", 370).expectProgram("let other = 2")
	v.embed(link("let other = 3")+"&embed=another", 370).expectProgram("let other = 3")
	frame = v.embed(strings.Replace(editor, "twice", "again", 1), 370)
	frame.expectProgram("let twice f x = f (f x)")
	frame.audit("a narrow embedded editor")
	whole := browser.Evaluate[string](frame.Tab, `document.querySelector("#open-whole").hash`)
	typeIn(frame, "#reset", kb.Enter)
	frame.expectProgram("let again f x = _")
	v.Press("z", kb.ModifierCtrl)
	frame.expectProgram("let twice f x = f (f x)")

	exercise := link(`fun f -> f 1`) + "&ocaml=1&embed=q1&exercise=type"
	frame = v.embed(exercise, 370)
	frame.awaitText("#term", "fun f -> f 1")
	frame.expect("#run, #next-exercise, #show-solution, .cm-content", "")
	typeIn(frame, "#answer", "(int -> 'a) -> 'a"+kb.Enter)
	frame.awaitText("#verdict", "right")
	frame = v.embed(exercise, 900)
	frame.awaitText("#verdict", "right")
	frame.expectTrue(`document.querySelector("#answer").value == "(int -> 'a) -> 'a"`)
	v.expectTrue(`scrollY == 0 && document.activeElement == document.body`) // the reader is left where they were
	frame.audit("an embedded exercise")

	frame = v.embed("#embed=drill&exercise=unify", 600)
	frame.awaitText("#term", "~")
	frame.awaitText("#next-exercise", "Next")
	v.embed("#code=1&embed=slip&exercise=tipe", 600).awaitText("#verdict", "tipe")

	v.arrive("")
	v.expect("#files button", "program.ml")
	v.expectProgram("let mine = 1")
	v.arrive(whole)
	v.expectProgram("let twice f x = f (f x)")
	v.expect("#reset", "")
}
