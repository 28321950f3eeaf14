//go:build unix

package editor

import (
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"golang.org/x/sys/unix"
)

func TestKeys(t *testing.T) {
	tests := []struct{ name, keys, want string }{
		{"line", "1 + 1\r", "1 + 1"},
		{"empty line", "\r", ""},
		{"block ends at ;;", "a =\rb\rc;; \r", "a =\nb\nc;; "},
		{"block ends at an empty line", "a =\rb\r\r", "a =\nb"},
		{"block ends at Ctrl-D", "a =\rb\r" + ctrlD, "a =\nb"},
		{"Ctrl-C clears the line", "junk" + ctrlC + "a\r", "a"},
		{"Ctrl-C abandons the block", "a =\rb" + ctrlC + "c\r", "c"},
		{"Ctrl-C abandons a search", ctrlR + "x" + ctrlC + "c\r", "c"},
		{"Delete on an empty line", del + "a\r", "a"},
		{"Ctrl-Space", "\x00a\x00b\r", "ab"},
		{"unknown keys", "a\x1b[15~\x1bx\x1c\x1bOPb\r", "ab"},
		{"F1 on the Linux console", "a\x1b[[Ab\r", "ab"},
		{"rxvt's Shift-F11", "a\x1b[23$b\r", "ab"},
		{"rxvt's Alt-Left", "one two\x1b\x1b[D!\r", "one !two"},
		{"replies and clicks", "a\x1b]11;rgb:0/0/0\a\x1bP>|tmux\x1b\\\x1b_Gi=1\x1b\\\x1b[?1;2$y\x1b[?6c\x1b[<0;1;1M\x1b[M !!b\r", "ab"},
		{"Alt-] starts no reply", "a" + esc + "]b\r", "ab"},
		{"Escape before a paste", esc + pasted("a\nb") + "\r", "a\nb"},
		{"swap characters", "a" + ctrlT + "b" + ctrlT + "\r", "ba"},
		{"Delete and Ctrl-D delete", "abc" + home + del + ctrlD + "\r", "c"},
		{"Ctrl-W cuts a word", "one two" + ctrlW + "\r", "one "},
		{"Ctrl-W in the first word", "one two" + "\x1bb" + ctrlW + "\r", "two"},
		{"cut and yank", "ab" + left + ctrlK + home + ctrlY + "\r", "ba"},
		{"Alt-Enter", "a\x1b\rb\r", "a\nb"},
		{"keys keep to their line", pasted("ab\ncd\nef") + up + home + ctrlK + "x" + down + "y\r", "ab\nx\neyf"},
		{"search of an empty history", ctrlR + "x" + ctrlG + "a\r", "a"},

		{"Up edits the block", "a =\rb" + up + up + home + "x" + down + ctrlE + ";;\r", "xa =\nb;;"},
		{"Enter splits a line of the block", "a =\rbc\rd" + up + "\r" + down + ctrlE + "\r\r", "a =\nb\nc\nd"},
		{"an empty line anywhere ends the block", "a =\rb" + up + ctrlE + "\r\r", "a =\nb"},
		{"a line is added to an incomplete text", pasted("a\nc =") + up + ctrlE + "\rb\r\r", "a\nb\nc ="},
		{"Enter within its line splits nothing", pasted("ab\nc =") + up + left + "\rd\r\r", "ab\nc =\nd"},
		{"Backspace closes the block", "a =\r" + backspace + " b\r", "a = b"},
		{"Ctrl-K joins lines", "a =\rb;;" + up + ctrlK + ctrlE + "\r", "a =b;;"},

		{"Ctrl-W on accents", "le résumé" + ctrlW + "\r", "le "},
		{"words in any script", "один два" + esc + "b" + esc + "b" + esc + "d" + esc + "f!\r", " два!"},
		{"a character of several runes", "e\u0301🇸🇪e\u0301" + left + backspace + home + del + "\r", "e\u0301"},
		{"cuts in a row are one", "a b c" + ctrlW + ctrlW + "x " + ctrlY + "\r", "a x b c"},
		{"an older cut", "a" + ctrlU + "b" + ctrlU + "[" + ctrlY + esc + "y]\r", "[a]"},
		{"undo", "one two" + ctrlW + "three" + undo + undo + "\r", "one two"},
		{"undo with Ctrl-X", "a" + ctrlU + ctrlX + ctrlU + "b\r", "ab"},
		{"nothing to undo", undo + "a\r", "a"},
		{"revert", "a" + left + "b" + esc + "rc\r", "c"},
		{"case", "été ÉTÉ éTÉ" + home + esc + "u" + esc + "l" + esc + "c\r", "ÉTÉ été Été"},
		{"swap words", "a + bé" + esc + "t\r", "bé + a"},
		{"one word to swap", " a" + esc + "t\r", " a"},
		{"close up", "a   b" + left + left + esc + "\\\r", "ab"},
		{"mark", "a\x00b" + ctrlX + ctrlX + "c\r", "acb"},

		{"paste", pasted("a =\r\tpri\t1\r\n\rb\r"), "a =\n\tpri\t1\n\nb"},
		{"paste waits for Enter", "x " + pasted("a\nb") + "c\r", "x a\nbc"},
		{"paste within a line", "xy" + left + pasted("a\n") + "\r", "xa\ny"},
		{"incomplete paste", pasted("a\nb =\n") + "c;;\r", "a\nb =\nc;;"},
		{"paste in a block", "a =\r" + pasted("b\n\nc\n") + "d;;\r", "a =\nb\n\nc\nd;;"},
		{"unbracketed paste", "a =\r\tpri\t1\r\rb\r", "a =\n\tpri\t1\n\nb"},

		{"one completion", "x pri\t\r", "x print"},
		{"shared prefix", "m\t\r", "map_"},
		{"no completion", "z\t\r", "z"},
		{"completion within a line", "pr)" + left + "\t\r", "print)"},
		{"Enter takes a selection", "map_\t\t\t\r\r", "map_right"},
		{"typing takes a selection", "map_\t\t!" + left + "\r", "map_left!"},
		{"Shift-Tab goes back", "map_\t\t\t\x1b[Z\r\r", "map_left"},
		{"an unknown key keeps a selection", "map_\t\t\x1bOP\r\r", "map_left"},
		{"Ctrl-K drops a selection", "map_\t\t" + ctrlK + "\r", "map_"},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			u := start(t)
			u.send(test.keys)
			u.expectInput(test.want)
		})
	}
}

func TestScreen(t *testing.T) {
	x := func(n int) string { return strings.Repeat("x", n) }
	type step struct{ keys, screen string }
	tests := map[string][]step{
		"block":              {{"a =\r", "P> a =\n.. ‸"}, {"\t", "..   ‸"}, {"b;;\r", `got "a =\n  b;;"` + "\nP> ‸"}},
		"interrupt":          {{"a" + ctrlC, "P> a^C\nP> ‸"}},
		"paste":              {{pasted("a\n\tb\n\nc"), "P> a\n..         b\n..\n.. c‸"}},
		"control characters": {{pasted("\x1b[2J\x03\u009b"), "P> ␛[2J␃\ufffd‸"}, {"\r", `got "\x1b[2J\x03\u009b"` + "\nP> ‸"}},
		"wide characters":    {{"日本🙂" + left + left, "P> 日‸本🙂"}, {"\x7f", "P> ‸本🙂"}},
		"wide at the edge":   {{x(36) + "日本", "P> " + x(36) + "\n日本‸"}, {"\x7f\x7f", "P> " + x(36) + "‸"}},
		"full row":           {{x(37), "P> " + x(37) + "\n‸"}, {left, "P> " + x(36) + "‸x"}},
		"Escape alone":       {{ctrlR, "P> ‸\nbck-i-search:"}, {"\x1b", "P> ‸"}, {"b", "P> b‸"}},
		"menu":               {{"日\t\t", "P> 日本‸\n日本語  日本酒"}, {"\t\t\r", "P> 日本酒‸"}},
		"menu wider than the terminal": {
			{"w\t\t", x(24) + "‸\n…" + x(37) + "1\n…" + x(37) + "2"},
			{"\t" + down + up + left, x(23) + "‸x"},
		},
		"search": {
			{"one\r", `got "one"` + "\nP> ‸"},
			{ctrlR + "N", "P> o‸ne\nbck-i-search: N"},
			{"z", "P> o‸ne\nfailing bck-i-search: Nz"},
			{ctrlG, `got "one"` + "\nP> ‸"},
		},
	}
	for name, steps := range tests {
		t.Run(name, func(t *testing.T) {
			u := start(t)
			for _, step := range steps {
				u.send(step.keys)
				u.expectScreen(strings.Split(step.screen, "\n")...)
			}
		})
	}
}

func TestTextTallerThanTheScreen(t *testing.T) {
	u := startWith(t, setup{size: size{40, 3}})
	u.send(pasted("1\n2\n3\n4\n5"))
	u.expectScreen(".. 3", ".. 4", ".. 5‸")
	u.send(strings.Repeat(up, 4))
	u.expectScreen("P> 1‸", ".. 2", ".. 3")
	u.send("\r")
	u.expectScreen("P> 1", ".. 2", ".. 3", ".. 4", ".. 5", `got "1\n2\n3\n4\n5"`, "P> ‸")
}

func TestPainting(t *testing.T) {
	u := start(t)
	u.send("let a =\r")
	u.expect("\x1b[31mlet\x1b[0m a =")
	u.send("let")
	u.expect(".. \x1b[31mlet\x1b[0m")
}

func TestLargePaste(t *testing.T) {
	text := strings.Repeat("let f x =\n\tx + 1\n\n", 10_000) + "f 1"
	u := start(t)
	u.send(pasted(text) + left + "\r")
	u.expectInput(text)
	u.send(up + "\r")
	u.expectInput(text)
}

func TestOddSizes(t *testing.T) {
	for _, size := range []size{{0, 0}, {4, 1}, {2, 10}} {
		u := startWith(t, setup{size: size})
		u.send("日本 map_\t\t\r" + left + ctrlR + "x" + left + "\r")
		u.expectInput("日本 map_left")
	}
}

func TestResize(t *testing.T) {
	u := start(t)
	u.send("abcdefghijkl")
	u.expect("abcdefghijkl")
	connection, err := u.pty.SyscallConn()
	if err != nil {
		t.Fatal(err)
	}
	connection.Control(func(fd uintptr) {
		err = unix.IoctlSetWinsize(int(fd), unix.TIOCSWINSZ, &unix.Winsize{Col: 10, Row: 10})
	})
	if err != nil {
		t.Fatal(err)
	}
	// The line now takes two rows, and the cursor is in column 5 of the second.
	u.expect("\x1b[1A" + eraseDown)
	u.expect("abcdefghijkl\r\x1b[5C")
}

func TestSuspend(t *testing.T) {
	script := `"$0"; echo stopped; read answer; echo "answer $answer"; fg`
	u := startWith(t, setup{size: size{40, 10}, wrapper: []string{"sh", "-mc", script}})
	u.send("ab" + ctrlZ)
	u.expect(bracketedPasteOff)
	u.expect("stopped")
	u.send("yes\r")
	u.expect("answer yes")
	u.expectPrompt()
	u.send(left + "x\r")
	u.expectInput("axb")
}

func TestCtrlDLeavesAndRestoresTheTerminal(t *testing.T) {
	u := startWith(t, setup{size: size{80, 24}, wrapper: []string{"sh", "-c", `"$0" && stty -a`}})
	u.send(ctrlD)
	u.expect(bracketedPasteOff + "end: EOF")
	u.expect(" icanon")
}

func TestHangUpRunsNothing(t *testing.T) {
	path := filepath.Join(t.TempDir(), "history")
	u := startWith(t, setup{size: size{40, 10}, history: path})
	u.send("a =\rb")
	u.expectScreen(".. b‸")
	u.pty.Close()
	if err := u.command.Wait(); err != nil {
		t.Errorf("shell ended with %v", err)
	}
	if _, err := os.Stat(path); err == nil {
		t.Error("the unfinished block was returned as an input")
	}
}

func TestReadLine(t *testing.T) {
	u := start(t)
	u.send("read\r")
	u.expect("name? ")
	u.send("Adx\x7fa\r")
	u.expectScreen("name? Ada", `line "Ada" <nil>`, "P> ‸")

	u.send("read\rBob\rnext\r")
	u.expectScreen("name? Bob", `line "Bob" <nil>`, "P> next", `got "next"`, "P> ‸")

	u.send("read\r" + pasted("a\tb\nc\nd\n"))
	u.expect(`line "a\tb" <nil>`)
	u.expectInput("c\nd")
}

func TestReadLineEndsEarly(t *testing.T) {
	for key, want := range map[string]string{ctrlD: "EOF", ctrlC: "context canceled"} {
		u := start(t)
		u.send("read\r")
		u.expect("name? ")
		u.send(key)
		u.expect(`line "" ` + want)
		u.expectPrompt()
		u.send("next\r")
		u.expectInput("next")
	}
}

func TestCtrlCIsASignalBetweenInputs(t *testing.T) {
	u := start(t)
	u.send("wait\r")
	u.expect(bracketedPasteOff + "busy")
	u.send(ctrlC)
	u.expect("woken")
}

func TestTypingAhead(t *testing.T) {
	for _, last := range []string{"pri\tz", ctrlD} {
		u := start(t)
		u.send("wait\r")
		u.expect("busy")
		u.send("one\r  two\rread\r\tAda\r" + last + "!")
		u.expect("!")
		u.command.Process.Signal(syscall.SIGUSR1)
		u.expectInput("one")
		u.expectInput("  two")
		u.expect(`line "\tAda" <nil>`)
		if last == ctrlD {
			u.expect("end: EOF")
			continue
		}
		u.expectPrompt()
		u.send("\r")
		u.expectInput("pri\tz!")
	}
}

func TestRecall(t *testing.T) {
	path := filepath.Join(t.TempDir(), "history")
	first := startWith(t, setup{size: size{40, 10}, history: path})
	second := startWith(t, setup{size: size{40, 10}, history: path})
	enter := func(u *user, keys, want string) {
		t.Helper()
		u.send(keys)
		u.expectInput(want)
	}
	enter(first, "one\r", "one")
	enter(second, "other\r", "other")
	enter(first, "f =\rbody;;\r", "f =\nbody;;")
	enter(first, up+up+"!\r", "one!")
	enter(first, ctrlR+"bod"+del+"\r", "f =\nody;;")

	third := startWith(t, setup{size: size{40, 10}, history: path})
	enter(third, ctrlR+"body\r", "f =\nbody;;")
	enter(third, up+left+up+home+"g\r", "gf =\nbody;;")

	want := `"one"
"other"
"f =\nbody;;"
"one!"
"f =\nody;;"
"f =\nbody;;"
"gf =\nbody;;"
`
	if got, err := os.ReadFile(path); string(got) != want {
		t.Errorf("history is\n%s(%v), want\n%s", got, err, want)
	}
}

func TestKeysThatUseTheHistory(t *testing.T) {
	u := start(t)
	for _, step := range [][2]string{
		{"f one\r", "f one"},
		{"g two;;\r", "g two;;"},
		{"h " + esc + "." + esc + ".\r", "h one"},
		{esc + "<!\r", "f one!"},
		{"new" + up + up + esc + ">\r", "new"},
		{"kept" + ctrlR + "one" + ctrlR + ctrlG + "\r", "kept"},
		{"a =\r" + up + up + up + down + "b;;\r", "a =\nb;;"},
	} {
		u.send(step[0])
		u.expectInput(step[1])
	}
}

func TestUnwritableHistory(t *testing.T) {
	u := startWith(t, setup{size: size{40, 10}, history: filepath.Join(os.DevNull, "history")})
	u.send("one\rtwo\r" + up + up + "\r")
	u.expectInput("one")
	u.expectInput("two")
	u.expectInput("one")
	if count := strings.Count(u.output, "warning: cannot"); count != 1 {
		t.Errorf("%d warnings in %q, want 1", count, u.output)
	}
}
