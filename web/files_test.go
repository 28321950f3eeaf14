package main

import (
	"io"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"

	"poly/internal/dev/browser"
)

// This file tests how the site and programs arrive, and how they leave.

// downloadSize returns the bytes of the whole site, with gzip.
func downloadSize(v visit) (size int) {
	for _, name := range siteFiles {
		data, err := os.ReadFile(filepath.Join(v.site, name))
		if err != nil {
			v.T.Fatal(err)
		}
		size += min(len(data), len(compress(data)))
	}
	return size
}

func checkDownload(v visit) {
	if size := downloadSize(v); size >= 5e6 {
		v.T.Errorf("the site is %d bytes", size)
	}
}

func TestAnotherSiteIsKept(t *testing.T) {
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, indexFile), []byte("my home page"), 0o666); err != nil {
		t.Fatal(err)
	}
	if err := prepare(folder); err == nil || !strings.Contains(err.Error(), "not poly's") {
		t.Errorf("got %v", err)
	}
}

func checkLoading(v visit) {
	packed, err := os.ReadFile(filepath.Join(v.site, engineFile))
	if err != nil {
		v.T.Fatal(err)
	}
	serve := func(handler http.HandlerFunc) {
		v.engine.Store(&handler)
		v.forgetCopy()
		v.Open(v.address + link("6 * 7"))
	}
	serve(http.NotFound)
	v.awaitText("[role=alert]", "poly could not load: the server answered 404")
	serve(func(w http.ResponseWriter, _ *http.Request) { io.WriteString(w, "<html>Please log in</html>") })
	v.awaitText("[role=alert]", "is damaged")

	// A click on Run while half has come is not lost.
	rest := make(chan struct{})
	serve(func(w http.ResponseWriter, r *http.Request) {
		w.Write(packed[:len(packed)/2])
		http.NewResponseController(w).Flush()
		select {
		case <-rest:
			w.Write(packed[len(packed)/2:])
		case <-r.Context().Done():
		}
	})
	v.await(`Math.round(document.querySelector("progress").value * 10) == 5`)
	v.Click("#run")
	close(rest)
	v.awaitText("[role=log]", "42 : Int")
	v.expect("#loading", "")

	// Some hosts take .gz to mean that the browser should inflate the file.
	serve(func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Encoding", "gzip")
		w.Write(packed)
	})
	v.awaitLoaded()
}

func checkLinks(v visit) {
	v.arrive("")
	v.write("let mine = 1")

	// A link runs nothing, and what people leave unescaped in it is kept.
	v.arrive("#code=print%20(1+7%20%%204);%20True&&False%0A%22%CE%BB%22")
	v.expectProgram("print (1+7 % 4); True&&False\n\"λ\"")
	v.awaitText("#problems", "No problems")
	v.expect("[role=log]", "")
	v.arrive("")
	v.expectProgram("let mine = 1")

	// Nor does one that is opened in the same page, or then edited, replace anything.
	v.script(`location.hash = %q`, link("let theirs = 2"))
	v.awaitText(".cm-content", "let theirs = 2")
	v.write("let both = \"&ocaml=0 %20\"")
	v.Click("#ocaml")
	v.choose("#order", "NonDet State Cont Error")
	v.Reload()
	v.awaitLoaded()
	v.expectProgram("let both = \"&ocaml=0 %20\"")
	v.expect("#files button", "program.ml | program2.ml")
	v.Click("#share")
	shared := browser.Evaluate[string](v.Tab, `document.querySelector("#share-link").value`)
	v.Click("#files button")
	v.expectProgram("let mine = 1")

	v.leave()
	v.script(`localStorage.clear()`)
	v.arrive(strings.TrimPrefix(shared, v.address))
	v.expectProgram("let both = \"&ocaml=0 %20\"")
	v.enter(":stack", "NonDet State Cont Error")
	v.Click("#run")
	v.awaitText("[role=log]", "val both : string")
}

func checkFiles(v visit) {
	v.script(`localStorage["poly:file:1"] = "{damaged"; localStorage["poly:history"] = "7"`)
	v.arrive("")
	v.write("Util.answer")

	// One is in UTF-16, as Notepad saves it, and one is no text at all.
	folder := v.T.TempDir()
	var paths []string
	for name, data := range map[string]string{
		"util.ml":   "\xff\xfe" + strings.Join(strings.Split("let answer = 42\r\nlet twin = answer", ""), "\x00") + "\x00",
		"photo.png": "\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR",
	} {
		paths = append(paths, filepath.Join(folder, name))
		if err := os.WriteFile(filepath.Join(folder, name), []byte(data), 0o666); err != nil {
			v.T.Fatal(err)
		}
	}
	v.Upload("#chooser", paths...)
	v.awaitText("#notice", "Cannot open photo.png: this is a binary file")
	v.awaitText("#files", "util.ml")
	v.expectProgram("let answer = 42\nlet twin = answer")

	v.script(`window.saved = {};
		HTMLAnchorElement.prototype.click = async function () { saved[this.download] = await (await fetch(this.href)).text() }`)
	v.Press("s", kb.ModifierCtrl)
	v.await(`saved["util.ml"] == "let answer = 42\nlet twin = answer"`)
	v.enter(":explain --html out.html 1", "out.html")
	v.await(`saved["out.html"]?.startsWith("<!DOCTYPE html>")`)

	v.Click("#files button")
	v.Click("#run")
	v.awaitText("[role=log]", "42 : Int")

	// A handout makes way for the next, unless it has been edited.
	v.choose("#handouts", "choice.ml")
	v.choose("#handouts", "tracing.ml")
	v.awaitText(".cm-content", "let rec fib")
	v.write("-- my notes")
	v.choose("#handouts", "tracing.ml")
	v.expect("#files button", "program.ml | util.ml | tracing.ml | tracing2.ml")
	v.Click("#close-file")
	v.expectProgram("-- my notes")
}

func checkText(v visit) {
	const markup = `</script><img src=x onerror=alert(1)>`
	v.arrive(link(`let s = "`+markup+`"`+"\nprint s; print_string \"\\x02Jred\\x1b[31m\"") + "&name=" + "%3Cimg%3E")
	v.Click("#run")
	v.awaitText(".is-program", markup+"\n\x02Jred\x1b[31m")
	v.awaitPage("#explain", `let s = "`+markup)
	v.pointAt(`"` + markup + `"`)
	v.awaitText(".hover", "String")
	v.Click("#mil-tab")
	v.awaitText("#mil-text", markup)
	v.expectTrue(`!document.querySelector("main img:not(.cm-widgetBuffer), main script, #log .is-error")`)
	v.expectTrue(`document.querySelector("iframe").sandbox.value == "allow-scripts"`)
}
