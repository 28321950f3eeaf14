//go:build unix

package repl

import (
	"bufio"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/creack/pty"
	"golang.org/x/term"
)

// A user sits at a pseudo-terminal on which poly runs.
type user struct {
	t        *testing.T
	terminal *os.File
	command  *exec.Cmd
	output   chan string
	raw      string // all that poly has written
	read     int    // how much of its text has been expected
}

var escapes = regexp.MustCompile(`\x1b\[[0-9;?]*[A-Za-z]|\r`)

func sitDown(t *testing.T, command *exec.Cmd) *user {
	terminal, err := pty.StartWithSize(command, &pty.Winsize{Rows: 24, Cols: 40})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { terminal.Close() })
	u := &user{t: t, terminal: terminal, command: command, output: make(chan string, 1000)}
	go func() {
		defer close(u.output)
		for buffer := make([]byte, 4096); ; {
			n, err := terminal.Read(buffer)
			if u.output <- string(buffer[:n]); err != nil {
				return
			}
		}
	}()
	u.expect("Poly> ")
	return u
}

// expect waits for some text to appear after the last that was expected.
func (u *user) expect(text string) {
	u.t.Helper()
	for {
		shown := escapes.ReplaceAllString(u.raw, "")
		if i := strings.Index(shown[min(u.read, len(shown)):], text); i >= 0 {
			u.read += i + len(text)
			return
		}
		select {
		case more, open := <-u.output:
			if u.raw += more; !open {
				u.t.Fatalf("poly ended without showing %q:\n%s", text, shown)
			}
		case <-time.After(time.Minute):
			u.t.Fatalf("poly does not show %q:\n%s", text, shown)
		}
	}
}

func (u *user) press(keys, thenSee string) {
	u.t.Helper()
	u.terminal.WriteString(keys)
	u.expect(thenSee)
}

// ask enters a line, and waits for its answer and the next prompt.
func (u *user) ask(line, answer string) {
	u.t.Helper()
	u.press(line+"\r", answer)
	u.expect("Poly> ")
}

func (u *user) leave() {
	u.t.Helper()
	u.terminal.WriteString("\x04")
	if err := u.command.Wait(); err != nil {
		u.t.Errorf("after Ctrl-D: %v", err)
	}
}

func TestShellOnATerminal(t *testing.T) {
	u := sitDown(t, polyCommand(t))
	u.press(":load ../test.\t", "test.ml")
	u.ask("", "Loaded ../test.ml.")
	u.press("treeS\t", "treeSort")
	u.ask(" [2, 1]", "\n[1, 2] : List Int\n")

	u.press("let f x =\r", laterPrompt)
	u.press("  x + 1\r", laterPrompt)
	u.ask("", "f : Int -> Int\n")
	u.ask("\x1b[200~let g x =\r\tf x\r\rlet y = g 1\x1b[201~", "g : Int -> Int\ny : Int = 2\n")
	u.ask("range 100 110", "[100, 101, 102, 103, 104, 105, 106, 107,\n  108, 109, 110] : List Int\n")
	u.ask("range 1 100000", "…] :")
	u.ask(`print_string "no newline"`, "\nno newline\n")
	u.ask("1 + True", "error: Cannot unify")

	u.press("print_string \"who?\" |> read_line\r", "\nwho?")
	u.ask("me", `"me" : String`)
	if !strings.Contains(u.raw, "\x1b[36mInt") || !strings.Contains(u.raw, "\x1b[35mlet") {
		t.Error("types and typed keywords are not in colour")
	}
	u.leave()
}

func TestCtrlCKeepsTheSession(t *testing.T) {
	u := sitDown(t, polyCommand(t))
	u.ask("let kept = 7", "kept : Int = 7")
	for _, endless := range []string{"let rec f x = f x in f 1", "read_line ()", "let rec o = 1 :: o in map succ o"} {
		u.press("print \"go\"; "+endless+"\r", "\ngo\n")
		u.press("\x03", "\nerror: interrupted\nPoly> ")
	}
	u.press("abandoned", "abandoned")
	u.press("\x03", "\nPoly> ")
	u.ask("kept", "\n7 : Int")
	u.leave()
}

func TestHistoryOutlivesTheShell(t *testing.T) {
	state := t.TempDir()
	for _, keys := range []string{"6 * 7", "\x1b[A"} {
		command := polyCommand(t)
		command.Env = append(command.Env, "XDG_STATE_HOME="+state)
		u := sitDown(t, command)
		u.ask(keys, "42 : Int")
		u.leave()
	}
	if data, err := os.ReadFile(filepath.Join(state, "poly", "history")); string(data) != "\"6 * 7\"\n" {
		t.Errorf("the history is %q, %v", data, err)
	}
}

func TestColourCanBeTurnedOff(t *testing.T) {
	colour := regexp.MustCompile(`\x1b\[[0-9;]*m`)
	for _, setting := range [][]string{{"NO_COLOR=1"}, {"TERM=dumb"}, {"TERM=xterm", "--color=never"}} {
		command := polyCommand(t, setting[1:]...)
		command.Env = append(command.Env, setting[0])
		u := sitDown(t, command)
		u.press("1 +\r", laterPrompt)
		u.ask("True;;", "Cannot unify")
		if u.leave(); colour.MatchString(u.raw) {
			t.Errorf("%v: %q", setting, u.raw)
		}
	}
}

func TestAClosedPipeEndsTheProgramQuietly(t *testing.T) {
	command := polyCommand(t, "-e", "let rec yes () = (print 1; yes ()) in yes ()")
	var errors strings.Builder
	command.Stderr = &errors
	pipe, _ := command.StdoutPipe()
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	line, _ := bufio.NewReader(pipe).ReadString('\n')
	pipe.Close()
	if err := command.Wait(); err != nil || line != "1\n" || errors.Len() > 0 {
		t.Errorf("read %q, then %v: %s", line, err, errors.String())
	}
}

func TestAFatalSignalRestoresTheTerminal(t *testing.T) {
	fresh, other, err := pty.Open()
	if err != nil {
		t.Fatal(err)
	}
	defer fresh.Close()
	defer other.Close()
	normal, _ := term.GetState(int(fresh.Fd()))
	for _, fatal := range []syscall.Signal{syscall.SIGTERM, syscall.SIGHUP} {
		u := sitDown(t, polyCommand(t))
		u.command.Process.Signal(fatal)
		u.command.Wait() // its state is checked below
		if status := u.command.ProcessState.Sys().(syscall.WaitStatus); status.Signal() != fatal {
			t.Errorf("after %v, poly ended with %v", fatal, u.command.ProcessState)
		}
		if mode, err := term.GetState(int(u.terminal.Fd())); err != nil || !reflect.DeepEqual(mode, normal) {
			t.Errorf("after %v the terminal is not in its normal mode (%v)", fatal, err)
		}
	}
}

func TestACommandIsAnsweredWhileItsPipeStaysOpen(t *testing.T) {
	command := polyCommand(t)
	questions, _ := command.StdinPipe()
	answers, _ := command.StdoutPipe()
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	questions.Write([]byte(":type 1\n"))
	line, _ := bufio.NewReader(answers).ReadString('\n')
	questions.Close()
	if err := command.Wait(); err != nil || line != "1 : Int\n" {
		t.Errorf("read %q, then %v", line, err)
	}
}
