//go:build unix

package editor

import (
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/creack/pty"
	"golang.org/x/sys/unix"

	"poly/internal/base/text"
)

const (
	up, down, left = "\x1b[A", "\x1b[B", "\x1b[D"
	home, del      = "\x1b[H", "\x1b[3~"

	ctrlC, ctrlD, ctrlG, ctrlK = "\x03", "\x04", "\x07", "\x0b"
	ctrlR, ctrlW, ctrlY, ctrlZ = "\x12", "\x17", "\x19", "\x1a"
	ctrlE, ctrlU, ctrlX, undo  = "\x05", "\x15", "\x18", "\x1f"
	esc, backspace, ctrlT      = "\x1b", "\x7f", "\x14"

	// patience only bounds a test that has already failed.
	patience = 30 * time.Second
)

func pasted(text string) string { return pasteStart + text + pasteEnd }

// A user sits at a pseudo-terminal that runs the test shell.
type user struct {
	t       *testing.T
	pty     *os.File
	command *exec.Cmd
	size    size
	chunks  chan string
	output  string
	matched int // how much of output earlier expectations have used up
}

type setup struct {
	size    size
	history string
	wrapper []string // a command that is given the shell to run
}

// start runs the shell on an ordinary terminal and waits for its prompt.
func start(t *testing.T) *user {
	return startWith(t, setup{size: size{40, 10}})
}

func startWith(t *testing.T, s setup) *user {
	t.Helper()
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	arguments := append(s.wrapper, self)
	command := exec.Command(arguments[0], arguments[1:]...)
	command.Env = append(os.Environ(), shellVariable+"=1", historyVariable+"="+s.history, "GORACE=atexit_sleep_ms=0")
	file, err := pty.StartWithSize(command, winsize(s.size))
	if err != nil {
		t.Fatal(err)
	}
	u := &user{t: t, pty: pollable(t, file), command: command, size: s.size, chunks: make(chan string, 1<<12)}
	go u.collect()
	t.Cleanup(func() {
		command.Process.Kill()
		u.pty.Close()
		command.Wait()
	})
	u.expectPrompt()
	return u
}

// pollable reopens a file so that closing it ends a read in progress.
func pollable(t *testing.T, file *os.File) *os.File {
	defer file.Close()
	fd, err := unix.FcntlInt(file.Fd(), unix.F_DUPFD_CLOEXEC, 0)
	if err == nil {
		err = unix.SetNonblock(fd, true)
	}
	if err != nil {
		t.Fatal(err)
	}
	return os.NewFile(uintptr(fd), file.Name())
}

func winsize(s size) *pty.Winsize {
	return &pty.Winsize{Cols: uint16(s.columns), Rows: uint16(s.rows)}
}

func (u *user) collect() {
	defer close(u.chunks)
	data := make([]byte, 1<<16)
	for {
		n, err := u.pty.Read(data)
		if err != nil {
			return
		}
		u.chunks <- string(data[:n])
	}
}

func (u *user) send(keys string) {
	u.t.Helper()
	if _, err := u.pty.WriteString(keys); err != nil {
		u.t.Fatal(err)
	}
}

// await reads output until done, and reports whether that happened.
func (u *user) await(done func() bool) bool {
	timeout := time.After(patience)
	for !done() {
		select {
		case chunk, open := <-u.chunks:
			if !open {
				return false
			}
			u.output += chunk
		case <-timeout:
			return false
		}
	}
	return true
}

// expect waits for text to appear after all that was expected before.
func (u *user) expect(text string) {
	u.t.Helper()
	if !u.await(func() bool { return strings.Contains(u.output[u.matched:], text) }) {
		u.t.Fatalf("want %.300q, got %.2000q", text, u.output[u.matched:])
	}
	u.matched += strings.Index(u.output[u.matched:], text) + len(text)
}

func (u *user) expectPrompt() {
	u.t.Helper()
	u.expect("P>")
}

// expectInput checks the next input that the shell gets, and awaits a prompt.
func (u *user) expectInput(text string) {
	u.t.Helper()
	u.expect("got ")
	next := u.matched
	u.expect("\r\n")
	if got := u.output[next : u.matched-2]; got != strconv.Quote(text) {
		u.t.Fatalf("input is %.300s, want %.300q", got, text)
	}
	u.expectPrompt()
}

// expectScreen waits until the terminal ends in rows, with ‸ for the cursor.
func (u *user) expectScreen(rows ...string) {
	u.t.Helper()
	var got []string
	shown := func() bool {
		got = emulate(u.output, u.size)
		return slices.Equal(got[max(0, len(got)-len(rows)):], rows)
	}
	if !u.await(shown) {
		u.t.Fatalf("screen is\n%s\nwant it to end in\n%s", strings.Join(got, "\n"), strings.Join(rows, "\n"))
	}
}

var outputToken = regexp.MustCompile(`(?s)\x1b\[([0-9;?]*)([a-zA-Z])|.`)

// emulate returns the rows, scrollback included, that output leaves on a terminal.
func emulate(output string, s size) []string {
	var rows [][]string
	row, column := 0, 0
	for _, token := range outputToken.FindAllStringSubmatch(output+"\x00", -1) {
		width := text.Width(token[0])
		printable := !isControl(token[0][0])
		if printable && column+width > s.columns {
			row, column = row+1, 0
		}
		for len(rows) <= row {
			rows = append(rows, slices.Repeat([]string{" "}, s.columns))
		}
		count, err := strconv.Atoi(token[1])
		if err != nil {
			count = 1
		}
		switch command := token[2]; {
		case command == "A":
			row = max(row-count, len(rows)-s.rows, 0)
		case command == "C":
			column = min(column+count, s.columns-1)
		case command == "J" || command == "K":
			copy(rows[row][column:], slices.Repeat([]string{" "}, s.columns))
			if command == "J" {
				rows = rows[:row+1]
			}
		case token[0] == "\r":
			column = 0
		case token[0] == "\n":
			row++
		case token[0] == "\b":
			column--
		case printable:
			clear(rows[row][column : column+width])
			rows[row][column] = token[0]
			column += width
		}
	}
	rows[row] = slices.Insert(rows[row], column, "‸")
	var text []string
	for _, cells := range rows {
		text = append(text, strings.TrimRight(strings.Join(cells, ""), " "))
	}
	return text
}
