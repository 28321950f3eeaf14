package main

import (
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"

	"poly/internal/base/text"
	"poly/internal/dev/browser"
	"poly/internal/dev/transcript"
)

func TestLessonParts(t *testing.T) {
	got, err := lessonParts("# A\n\n`a < b`, [so](x.md#y)\n```console\nPoly> f\n  ... 1\n2\n$ poly -h\nusage\n```\n<b>End</b>\n")
	want := []lessonPart{
		{Prose: "<h2>A</h2>\n<p><code>a &lt; b</code>, so (<code>docs/x.md</code> in the manual)</p>\n"},
		{Input: "f\n1"},
		{Terminal: "$ poly -h\nusage\n"},
		{Prose: "<p><!-- raw HTML omitted -->End<!-- raw HTML omitted --></p>\n"},
	}
	if err != nil || !slices.Equal(got, want) {
		t.Errorf("got %q, %v", got, err)
	}
}

// lessonSteps returns what docs/lesson.md has typed at the prompt, with the output there.
func lessonSteps(t testing.TB) (steps []transcript.Step) {
	data, err := os.ReadFile("../docs/lesson.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, part := range strings.Split(string(data), "```console\n")[1:] {
		block, _, _ := strings.Cut(part, "```")
		steps = append(steps, transcript.Steps(block)...)
	}
	return slices.DeleteFunc(steps, func(step transcript.Step) bool { return step.Input == nil })
}

// tabTo presses Tab until the focus is on something that matches a selector, and that must be in sight.
func (v visit) tabTo(selector string, modifiers ...kb.Modifier) {
	v.T.Helper()
	for range 40 {
		if v.Press(kb.Tab, modifiers...); browser.Evaluate[bool](v.Tab, `document.activeElement.matches(%q)`, selector) {
			v.await(`(({top, bottom}) => top >= 0 && bottom <= innerHeight)(document.activeElement.getBoundingClientRect())`)
			return
		}
	}
	v.T.Fatalf("Tab does not reach %s", selector)
}

// runInput presses some keys in one of the lesson's inputs, and returns its output.
func (v visit) runInput(keys string) string {
	v.T.Helper()
	v.Press(keys)
	v.await(`document.activeElement.form.ariaBusy == "false"`)
	return asAtATerminal(browser.Evaluate[string](v.Tab, `[...document.activeElement.form.querySelector("pre").childNodes]
		.map(node => node.className == "is-redex" ? "⟦" + node.textContent + "⟧" : node.textContent).join("")`))
}

var redexLine = regexp.MustCompile(`(?m)^(.*)⟦(.*)⟧(.*)$`)

// asAtATerminal draws a line under each ⟦redex⟧, unless that is the whole term.
func asAtATerminal(output string) string {
	return redexLine.ReplaceAllStringFunc(strings.ReplaceAll(output, "⟧⟦", ""), func(line string) string {
		parts := redexLine.FindStringSubmatch(line)
		before, redex, after := parts[1], parts[2], parts[3]
		if strings.Trim(before, "→ ") == "" && (after == "" || strings.HasPrefix(after, "  ")) {
			return before + redex + after
		}
		return before + redex + after + "\n" + strings.Repeat(" ", text.Width(before)) + strings.Repeat("‾", text.Width(redex))
	})
}

// checkLesson works through all of it with the keyboard alone.
func checkLesson(v visit) {
	v.arrive("")
	v.tabTo("#take-lesson")
	v.Press(kb.Enter)
	v.tabTo("#maximise", kb.ModifierShift) // in less room, long lines would be laid out otherwise
	v.Press(kb.Enter)
	steps := lessonSteps(v.T)
	for _, step := range steps {
		v.tabTo("#lesson textarea")
		v.expectTrue(`document.activeElement.value == %s`, quote(strings.Join(step.Input, "\n")))
		if got := v.runInput(kb.Enter); got != step.Output {
			v.T.Errorf("%sgives\n%swant\n%s", step.Written, got, step.Output)
		}
	}
	v.expectTrue(`document.querySelectorAll("#lesson textarea").length == %d`, len(steps))
	v.audit("the lesson")
}

// checkLessonDetours does what the lesson does not say.
func checkLessonDetours(v visit) {
	expect := func(got, want string) {
		v.T.Helper()
		if !strings.Contains(got, want) {
			v.T.Errorf("got\n%.500s\nwant %s", got, want)
		}
	}
	focusOn := func(input string) {
		v.script(`[...document.querySelectorAll("#lesson textarea")].find(box => box.defaultValue == %q).focus()`, input)
	}
	replace := func(keys string) {
		v.Press("a", kb.ModifierCtrl)
		v.Press(keys)
	}
	// The file's notation and the prompt's definitions do not reach it, and it skips ahead.
	v.arrive(link("let mine = 1") + "&ocaml=1")
	v.enter("let succ = 0;;", "val succ")
	v.Click("#lesson-tab")
	focusOn(":trace map succ [1, 2]")
	expect(v.runInput(kb.Enter), "│ map succ [2] = [3]")

	replace("let rec up n = up (n + 1) in print 1; up 0" + kb.Enter)
	v.await(`document.activeElement.form.querySelector("pre").textContent.startsWith("1")`)
	expect(v.runInput(kb.Escape), "interrupted")
	replace(":stack State Error Cont NonDet")
	expect(v.runInput(kb.Enter), "State Error")
	v.expectTrue(`document.querySelector("#order").value == "Error Cont State NonDet"`)

	// An edit is kept until it is reset. On a phone, an error is fitted to the screen.
	replace(`\id -> (id 1, id True)`)
	v.Resize(390, 740)
	v.arrive("#lesson")
	focusOn(":trace map succ [1, 2]")
	expect(v.runInput(kb.Enter), "Cannot unify")
	v.expectTrue(`(pre => pre.scrollWidth <= pre.clientWidth)(document.activeElement.form.querySelector("pre"))`)
	v.audit("the lesson on a phone")
	v.Press(kb.Tab + kb.Enter)
	expect(v.runInput(kb.Enter), "[2, 3] : List Int")

	focusOn(`\x -> x`)
	replace("let seen = 1")
	v.runInput(kb.Enter)
	v.Click("#restart-lesson")
	v.await(`!document.querySelector("#lesson form pre:not(:empty)")`)
	focusOn(`\x -> x`)
	replace("seen")
	expect(v.runInput(kb.Enter), "error")
}
