package main

import (
	"archive/zip"
	"bytes"
	"encoding/base64"
	"io"
	"strings"

	"github.com/chromedp/chromedp/kb"

	"poly/internal/dev/browser"
)

// This file tests that a student's work is never lost.

// comeBack reloads the page, as its user would.
func (v visit) comeBack() {
	v.T.Helper()
	v.Reload()
	v.awaitLoaded()
}

func (v visit) renameTo(name string) {
	v.T.Helper()
	v.script(`window.prompt = () => %s`, quote(name))
	v.Click("#rename-file")
}

func (v visit) makeFile(name, text string) {
	v.T.Helper()
	v.Click("#new-file")
	v.renameTo(name)
	v.write(text)
}

func (v visit) showFile(name string) {
	v.T.Helper()
	v.script(`[...document.querySelectorAll("#files button")].find(e => e.textContent == %s).click()`, quote(name))
}

// inSecondTab opens the playground in another tab, does something there, and closes it.
func (v visit) inSecondTab(act func(second visit)) {
	v.T.Helper()
	second := v
	second.Tab = v.NewTab()
	second.arrive("")
	act(second)
	second.Close()
	v.Activate()
}

func (v visit) writeInSecond(text string) {
	v.T.Helper()
	v.inSecondTab(func(second visit) { second.write(text) })
}

// downloadAll clicks a button, and returns the files in the archive that it gives.
// The archive stays in the page, in base 64, as `archive`.
func (v visit) downloadAll(button string) map[string]string {
	v.T.Helper()
	v.script(`window.archive = ""; HTMLAnchorElement.prototype.click = async function () {
		archive = btoa(String.fromCharCode(...new Uint8Array(await (await fetch(this.href)).arrayBuffer()))) }`)
	v.Click(button)
	v.await(`archive`)
	data, _ := base64.StdEncoding.DecodeString(browser.Evaluate[string](v.Tab, `archive`))
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		v.T.Fatal(err)
	}
	files := map[string]string{}
	for _, file := range archive.File {
		reader, err := file.Open()
		if err != nil {
			v.T.Fatal(err)
		}
		text, err := io.ReadAll(reader) // which checks its sum
		if err != nil {
			v.T.Fatal(err)
		}
		files[file.Name] = string(text)
	}
	return files
}

// openBytes opens a file, given in base 64, as if it had been chosen from the disk.
func (v visit) openBytes(name, data string) {
	v.T.Helper()
	v.script(`const chosen = new DataTransfer(), chooser = document.querySelector("#chooser");
		chosen.items.add(new File([Uint8Array.from(atob(%q), c => c.charCodeAt(0))], %q));
		chooser.files = chosen.files;
		chooser.dispatchEvent(new Event("change"))`, data, name)
}

func checkRemoving(v visit) {
	v.arrive("")
	v.write("let first = 1")
	v.Click("#ocaml")
	v.Click("#close-file")
	v.awaitText("#notice", "can bring it back")
	v.write("let second = 2")
	v.comeBack()
	v.expect("#files button", "program.ml")
	v.Click("#all-files")
	v.audit("removed files")
	v.Click("#removed-files .bring-back")
	v.expectProgram("let first = 1")
	v.expectTrue(`document.querySelector("#ocaml").checked`)
	v.comeBack()
	v.expect("#files button", "program2.ml | program.ml")

	v.Click("#close-file")
	v.Click("#all-files")
	v.script(`window.confirm = () => false`)
	v.Click("#removed-files .erase")
	v.expect("#removed-files code", "program2.ml")
	v.script(`window.confirm = () => true`)
	v.Click("#removed-files .erase")
	v.comeBack()
	v.expectTrue(`!document.querySelector("#removed-files li") && !Object.values(localStorage).join().includes("first")`)
}

func checkSharing(v visit) {
	v.arrive("")
	v.write("-- Not Diary.\nopen Util\nprint \"Diary\"; twice")
	v.makeFile("diary.ml", "let secret = 0")
	v.makeFile("util.ml", "let twice = 2 * Base.n")
	v.makeFile("util.mli", "val twice : Int")
	v.makeFile("base.ml", "let n = 21")
	v.Click("#ocaml")
	v.showFile("program.ml")
	v.Click("#share")
	v.awaitText("#share-box", "(util.ml, util.mli, base.ml)")
	shared := strings.TrimPrefix(browser.Evaluate[string](v.Tab, `document.querySelector("#share-link").value`), v.address)
	v.comeBack()
	v.expect("#files button", "program.ml | diary.ml | util.ml | util.mli | base.ml")

	// Whoever gets it has a Util of their own, which must not take the place of the link's.
	v.leave()
	v.script(`localStorage.clear()`)
	v.arrive(link("let twice = 0") + "&name=util.ml")
	v.write("let twice = 1")
	v.script(`location.hash = %q`, shared)
	v.awaitText("#notice", "link/program.ml")
	v.Click("#run")
	v.awaitText("[role=log]", "42 : Int")
	v.write("Util.twice + 1")
	v.comeBack()
	v.expectProgram("Util.twice + 1")
	v.script(`location.hash = %q`, link("let other = 3"))
	v.awaitText(".cm-content", "let other")

	// A link's file that was never edited outlasts its address.
	v.showFile("link/program.ml")
	v.comeBack()
	v.expect("#files button", "util.ml | link/program.ml | link/util.ml | link/util.mli | link/base.ml | program.ml")
	v.Click("#run")
	v.awaitText("[role=log]", "43 : Int")
	v.showFile("link/base.ml")
	v.expectTrue(`document.querySelector("#ocaml").checked`)
	v.showFile("util.ml")
	v.expectProgram("let twice = 1")
	v.expectTrue(`!document.querySelector("#ocaml").checked`)

	// The same link shows its own text again, and says where the edited one is.
	v.script(`location.hash = %q`, link("let twice = 0")+"&name=util.ml")
	v.awaitText("#notice", "opened as util2.ml")

	v.makeFile("lib/used.ml", "let used = 5")
	v.makeFile("main.ml", "#use \"lib/used.ml\"")
	v.Click("#share")
	v.expectTrue(`location.hash.endsWith("&name=main.ml&file=lib%%2Fused.ml&code=let%%20used%%20%%3D%%205")`)
}

func checkFullStorage(v visit) {
	v.arrive("")
	v.write("let short = 1")
	v.script(`let filling = "";
		for (let size = 1 << 23; size >= 1; size >>= 1) {
			try { localStorage.other = filling + "x".repeat(size); filling = localStorage.other } catch {}
		}`)
	const long = "let what_does_not_fit = 2"
	v.write(long)
	v.awaitText("#unsaved", "only in this page")
	v.audit("full storage")
	v.writeInSecond("let b = 3")
	v.awaitText("#notice", "kept as program2.ml")
	v.expectProgram(long)
	if files := v.downloadAll("#download-unsaved"); files["program.ml"] != "let b = 3" || files["program2.ml"] != long {
		v.T.Errorf("the download has %q", files)
	}

	v.script(`localStorage.removeItem("other")`)
	v.await(`document.querySelector("#unsaved").hidden`)
	v.comeBack()
	v.expect("#files button", "program.ml | program2.ml")
	v.expectProgram(long)
}

// Exercises cannot become a second file, so each page holds on to its own.
func checkRefusedStorage(v visit) {
	v.arrive("")
	v.script(`window.setItem = Storage.prototype.setItem; Storage.prototype.setItem = () => { throw new Error("off") }`)
	v.Click("#exercises-tab")
	v.await(`document.querySelector("#term").textContent`)
	v.Click("#answer")
	v.Press("my_answer" + kb.Enter)
	v.awaitText("#unsaved", "only in this page")
	const theirs = `{"student":"theirs"}`
	v.script(`addEventListener("storage", ({key}) => window.heard ||= key == "poly:exercises")`)
	v.inSecondTab(func(second visit) { second.script(`localStorage["poly:exercises"] = %q`, theirs) })
	v.await(`window.heard`)
	v.script(`Storage.prototype.setItem = setItem`)
	v.Press("s" + kb.Enter)
	if saved := v.downloadAll("#download-unsaved")["poly-work.json"]; !strings.Contains(saved, "my_answer") {
		v.T.Errorf("the download has %s", saved)
	}
	v.expectTrue(`localStorage["poly:exercises"] == %q`, theirs)

	// The page would ask before it let anyone leave, and the next test must.
	v.expectTrue(`!dispatchEvent(new Event("beforeunload", {cancelable: true}))`)
	v.script(`Event.prototype.preventDefault = () => {}`)
}

func checkClearedStorage(v visit) {
	const progress = `{"student":"s1"}`
	v.script(`localStorage["poly:exercises"] = %q`, progress)
	v.arrive("")
	v.script(`window.asked = 0; navigator.storage.persist = async () => ++asked`)
	v.write("let kept = 1")
	v.makeFile("gone.ml", "let gone = 2")
	v.Click("#close-file")
	v.makeFile("util.ml", "let also = 3")
	v.expectTrue(`asked == 1`)

	v.script(`localStorage.clear()`)
	v.await(`Object.values(localStorage).join().includes("let kept")`)
	v.script(`addEventListener("beforeunload", () => localStorage.clear())`) // so that no timer can notice
	v.comeBack()
	v.expect("#files button", "program.ml | util.ml")
	v.Click("#all-files")
	v.expect("#removed-files code", "gone.ml")
	v.expectTrue(`localStorage["poly:exercises"] == %q`, progress)
}

func checkDownloadAll(v visit) {
	const progress = `{"student":"s1"}`
	v.script(`localStorage["poly:exercises"] = %q`, progress)
	v.arrive("")
	v.write("let gone = 0")
	v.Click("#close-file")
	v.makeFile("λόγος.ml", `let s = "λ"`)
	v.Click("#ocaml")
	v.Click("#all-files")
	files := v.downloadAll("#download-all")
	if files["λόγος.ml"] != `let s = "λ"` || files["removed/1/program.ml"] != "let gone = 0" {
		v.T.Errorf("the download has %q", files)
	}
	archive := browser.Evaluate[string](v.Tab, `archive`)

	v.leave()
	v.script(`localStorage.clear()`)
	v.arrive("")
	v.openBytes("other.json", base64.StdEncoding.EncodeToString([]byte("[1")))
	v.awaitText("#notice", "Cannot open other.json")
	v.openBytes("poly-work.zip", archive)
	v.awaitText("#notice", "Your work is back")
	v.showFile("λόγος.ml")
	v.expectProgram(`let s = "λ"`)
	v.expectTrue(`document.querySelector("#ocaml").checked && localStorage["poly:exercises"] == %q`, progress)

	// An older copy replaces nothing.
	v.write("let newer = 1")
	v.openBytes("poly-work.json", base64.StdEncoding.EncodeToString([]byte(files["poly-work.json"])))
	v.awaitText("#files", "restored/λόγος.ml")
	v.showFile("λόγος.ml")
	v.expectProgram("let newer = 1")
}

func checkTwoTabs(v visit) {
	v.arrive(link("let a = 1\nlet middle = 2\nlet z = 3"))
	v.Click(".cm-line:nth-child(2)")
	v.Press(kb.End + "0")
	v.writeInSecond("let aaa = 1\nlet middle = 20\nlet zzz = 3")
	v.awaitText(".cm-content", "zzz")
	v.Press("7")
	v.expectProgram("let aaa = 1 | let middle = 207 | let zzz = 3")
	for range 4 {
		v.Press("z", kb.ModifierCtrl)
	}
	v.expectProgram("let aaa = 1 | let middle = 2 | let zzz = 3")

	// What the other removes is not taken for lost, and written back.
	v.makeFile("util.ml", "let u = 1")
	v.inSecondTab(func(second visit) {
		second.showFile("program.ml")
		second.Click("#close-file")
	})
	v.await(`document.querySelector("#files").textContent == "util.ml"`)
	v.comeBack()
	v.expect("#files button", "util.ml")

	// Each starts with a program.ml of its own.
	v.leave()
	v.script(`localStorage.clear()`)
	v.arrive("")
	v.writeInSecond("let theirs = 1")
	v.awaitText("#files", "program2.ml")
	v.write("let ours = 2")
	v.showFile("program.ml")
	v.expectProgram("let theirs = 1")
}

func checkFixing(v visit) {
	v.arrive(link("let n = lenght [1]"))
	v.awaitText("#problems", "1 error")
	v.Focus(".cm-content")
	v.Press(kb.F8)
	v.Press(".", kb.ModifierCtrl)
	v.Press(" ")
	v.expectProgram("let n = length  [1]")
}

func checkRenaming(v visit) {
	v.arrive("")
	for _, test := range []struct{ typed, want string }{
		{"सूची", "सूची.ml"},
		{"ที่หนึ่ง.ml", "ที่หนึ่ง.ml"},
		{"cafe\u0301.ML", "caf\u00e9.ml"},
		{"../a:b\u202e?", "ab.ml"},
		{strings.Repeat("𠮷", 70) + ".mli", strings.Repeat("𠮷", 60) + ".mli"},
		{"still", "still.mli"},
		{"util.ml", "util.ml"},
	} {
		v.renameTo(test.typed)
		v.expect("#files button", test.want)
	}
	v.makeFile("Util.ml", "let x = 1")
	v.awaitText("#notice", "so this one is Util2.ml")
	v.makeFile("Util.mli", "val x : Int")
	v.expect("#files button", "util.ml | Util2.ml | util.mli")
}

// The keys, the values and the link are as the first release of the site wrote them.
func checkReleasedStorage(v visit) {
	v.script(`Object.assign(localStorage, %s)`, quote(map[string]string{
		"poly:file:1790000000000-k3": `{"key":"file:1790000000000-k3","name":"util.ml","text":"let n = 41","ocaml":false,"order":"State Error Cont NonDet","untouched":false}`,
		"poly:file:1790000000001-x9": `{"key":"file:1790000000001-x9","name":"week 1.ml","text":"let s = \"λ\"\nlet m = Util.n + 1","ocaml":true,"order":"NonDet State Cont Error","untouched":false}`,
		"poly:file:1790000000002-a0": `{"key":"file:1790000000002-a0","name":"Util.ml","text":"let n = 0","ocaml":false,"order":"State Error Cont NonDet","untouched":true}`,
		"poly:current":               `"file:1790000000001-x9"`,
		"poly:history":               `["1 + 1",":type id"]`,
		"poly:theme":                 `"dark"`,
		"poly:column-splitter":       `35`,
	}))
	v.arrive("")
	v.expect("#files button", "util.ml | week 1.ml | Util.ml")
	v.expectProgram("let s = \"λ\"\nlet m = Util.n + 1")
	const switched = `document.querySelector("#ocaml").checked && document.querySelector("#order").value == "NonDet State Cont Error"`
	v.expectTrue(switched)
	v.expectTrue(`document.documentElement.dataset.theme == "dark" && document.querySelector("#column-splitter").ariaValueNow == 35`)
	v.Click("#run")
	v.awaitText("[role=log]", "val m : int = 42")
	v.Click("#input")
	v.Press(kb.ArrowUp + kb.ArrowUp)
	v.expectTrue(`document.querySelector("#input").value == "1 + 1"`)

	v.arrive("#code=let%20f%20%28%29%20%3D%20%22%CE%BB%22%0A1%2E&ocaml=1&stack=NonDet%20State%20Cont%20Error&name=week%202.ml")
	v.expect("#files [aria-current=true]", "week 2.ml")
	v.expectProgram("let f () = \"λ\"\n1.")
	v.expectTrue(switched)
	v.arrive("#code=ok&&file=1")
	v.expectProgram("ok&&file=1")
}
