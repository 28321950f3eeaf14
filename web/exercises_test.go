package main

import (
	"os"
	"path/filepath"
	"strings"

	"github.com/chromedp/chromedp/kb"

	"poly/internal/dev/browser"
	"poly/repl"
)

// This file tests the Exercises tab. The judges have tests of their own.

// awaitReplies waits until the tab has answered all that it was asked.
func (v visit) awaitReplies() {
	v.T.Helper()
	v.await(`document.querySelector("#exercise-bar").dataset.busy == "false"`)
}

func (v visit) openExercises() {
	v.T.Helper()
	v.arrive("")
	v.Click("#exercises-tab")
	v.awaitReplies()
}

// reply presses some keys, and checks how the verdict starts, and that it and the focus can be seen.
func (v visit) reply(keys, verdict string) {
	v.T.Helper()
	v.Press(keys)
	v.awaitReplies()
	if got := v.See("#verdict"); !strings.HasPrefix(got, verdict) {
		v.T.Fatalf("after %q the verdict is %q, want %q", keys, got, verdict)
	}
	v.expectTrue(`[document.querySelector("#verdict"), document.activeElement].every(e => {
		const box = e.getBoundingClientRect(), view = document.querySelector("#exercises").getBoundingClientRect();
		return box.top >= view.top && box.bottom <= view.bottom && box.right <= view.right
	})`)
}

// press works a button from the keyboard.
func (v visit) press(selector string) {
	v.T.Helper()
	v.Focus(selector)
	v.Press(kb.Enter)
	v.awaitReplies()
}

func (v visit) fileOf(name, text string) string {
	path := filepath.Join(v.T.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		v.T.Fatal(err)
	}
	return path
}

func (v visit) openSheet(path string) {
	v.T.Helper()
	v.Upload("#sheet-chooser", path)
	v.awaitReplies()
}

func checkPractice(v visit) {
	v.script(`localStorage["poly:exercises"] = '{"level": "high", "sheets": [7], "practice": {"works": [null]}}'`)
	v.openExercises()
	v.expect("#kind", "typetermunifyconstraintsproofvaluestepseffects")

	// No term of the first level has the type Int.
	first := v.See("#term")
	v.Click("#answer")
	v.reply("Int ->"+kb.Enter, "unreadable: line 1, column 7")
	v.reply(strings.Repeat(kb.Backspace, 3)+kb.Enter, "wrong")
	v.expect("#score", "0 of 1 right first time")
	v.Click("#show-solution")
	v.awaitPage("#solution", first[:2])

	for _, kind := range []string{"term", "unify", "constraints", "proof", "value", "steps", "effects"} {
		v.choose("#kind", kind)
		v.awaitReplies()
		v.press("#hint")
		v.expectTrue(`document.querySelectorAll("#hints li").length == 1`)
		if v.See("#change-way") != "" {
			v.press("#change-way")
		}
		v.press("#show-solution")
		v.script(`const box = document.querySelector("#answer");
			box.value = document.querySelector("#key").textContent; box.dispatchEvent(new Event("input")); box.focus()`)
		v.Press(kb.Enter, kb.ModifierCtrl)
		v.awaitText("#verdict", "right: ")
	}
	v.expect("[role=log]", "") // Ctrl-Enter has not run the program

	// A question outlives a change of notation and a reload. The next has the new notation.
	v.choose("#kind", "type")
	v.Click("#ocaml")
	v.awaitText("#posed-in", "Poly's notation")
	v.openExercises()
	v.expect("#term", first)
	v.expect("#score", "0 of 8 right first time")
	v.expectTrue(`document.querySelector("#answer").value == "Int"`)
	v.press("#next-exercise")
	v.awaitText("#term", "fun ")
	v.expect("#posed-in", "")

	// What another tab stores is taken up, so that this one does not overwrite it.
	v.script(`const other = document.body.appendChild(document.createElement("iframe")).contentWindow;
		other.localStorage["poly:exercises"] = JSON.stringify({...JSON.parse(localStorage["poly:exercises"]), student: "Ann"})`)
	v.await(`document.querySelector("#student").value == "Ann"`)
}

const weekOne = `[
	{"id": "1", "kind": "unify", "question": "a -> Bool ~ Int -> b"},
	{"id": "2", "kind": "proof", "question": "f : Int -> Bool |- f 1 : Bool"},
	{"id": "3", "kind": "steps", "question": "(1 + 2) * (1 + 2)"},
	{"id": "4", "kind": "type", "question": "\\x -> (x, \"<img src=x>\")"},
	{"id": "5", "kind": "type", "question": "nowhere"}
]`

func checkSheet(v visit) {
	down := func(n int) string { return strings.Repeat(kb.ArrowDown, n) }
	v.openExercises()
	v.openSheet(v.fileOf("notes.json", "[\n{]"))
	v.awaitText("#sheet-status", "Cannot open notes.json: line 2: this is not JSON")
	sheet := v.fileOf("week1.json", weekOne)
	v.openSheet(sheet)
	v.awaitText("#term", "a -> Bool ~ Int -> b")
	v.awaitReplies()
	v.expect("#show-solution", "")

	// Only keys are used. The rules are Uni-Var, -Const, -VarLeft, -VarRight, -Arrow, and so on.
	v.reply(down(1)+kb.Enter, "wrong")
	v.reply(down(4)+kb.Enter, "right")
	v.expect("#lines .part", "a ~ Int | Bool ~ b")
	v.Press(kb.Tab, kb.ModifierShift)
	v.reply(down(1)+kb.Enter+down(4)+kb.Enter, "right")
	v.expect("#lines .part", "a ~ Int")
	v.audit("unify")
	v.press("#take-back")
	v.expect("#lines .part", "a ~ Int | Bool ~ b")

	v.Click("#ocaml")
	v.openExercises()
	v.expect("#lines .part", "a ~ Int | Bool ~ b")
	v.Focus("#rule")
	v.reply(down(3)+kb.Enter, "right")
	v.reply(down(4)+kb.Enter, "right: the answer is a := Int, b := Bool")

	// The rest is on a phone, in the dark.
	v.Click("#theme")
	v.Resize(390, 700)
	v.awaitText("[role=tab][aria-selected=true]", "Program")
	v.Click("#exercises-tab")
	v.press("#next-exercise")
	v.reply("T-App"+kb.Enter+"Bool"+kb.Enter, "wrong")
	v.audit("proof")
	v.reply(strings.Repeat(kb.Backspace, 4)+"Int"+kb.Enter, "right")
	v.reply(down(1)+kb.Enter, "right")  // T-Var
	v.reply(down(10)+kb.Enter, "right") // T-Int

	v.reply(kb.Enter, "")
	v.reply(kb.Enter, "wrong") // the whole term
	v.reply(down(1)+kb.Enter, "right")
	v.audit("steps")
	v.Click("#lines .part .part")
	v.expect("#lines .picked", "1 + 2")
	v.reply(kb.Enter, "right")
	v.reply(kb.Enter, "right")

	v.reply(kb.Enter, "")
	v.reply("Int -> (Int, String)"+kb.Enter, "too specific")
	v.expectTrue(`!document.querySelector("#exercises img")`)
	v.press("#next-exercise")
	v.awaitText("#verdict", "Question 5, nowhere, cannot be asked")

	// Opening the sheet again loses nothing.
	v.openSheet(sheet)
	v.await(`document.querySelector("#exercise-set").length == 2`)
	v.script(`HTMLAnchorElement.prototype.click = async function () { window.saved = await (await fetch(this.href)).text() }`)
	v.press("#next-exercise")
	v.Press("Zoë" + kb.Enter)
	v.awaitText("#sheet-status", "Saved 4 answers as week1-Zoë.json")
	v.audit("handing in")
	v.await(`window.saved`)

	var marks strings.Builder
	corrected := v.fileOf("sheet.json", strings.Replace(weekOne, "nowhere", "1", 1))
	status := repl.Main([]string{"mark", corrected, v.fileOf("saved.json", browser.Evaluate[string](v.Tab, "saved"))}, strings.NewReader(""), &marks, &marks)
	for _, row := range []string{"Zoë,1,right,", "Zoë,2,right,", "Zoë,3,right,", "Zoë,4,too specific,"} {
		if status != 0 || !strings.Contains(marks.String(), row) {
			v.T.Errorf("poly mark has status %d, and no row %s in\n%s", status, row, &marks)
		}
	}
}
