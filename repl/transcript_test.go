package repl

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"poly/internal/app/session"
	"poly/internal/dev/transcript"
)

// The output in a transcript must match exactly. In Markdown, the console blocks
// of one file share a shell. Every transcript is played on both interpreters.

var update = flag.Bool("update", false, "rewrite the output in transcripts")

var interpreters = []session.Interpreter{session.Machine, session.Monadic}

// A player carries out the inputs of a transcript.
type player struct {
	t           *testing.T
	interpreter session.Interpreter
	screen      strings.Builder
	shell       *shell
	status      int
}

func (p *player) withInterpreter(args []string) []string {
	return append([]string{"--interpreter=" + p.interpreter.String()}, args...)
}

func (p *player) open(args ...string) {
	o, err := parseArguments(p.withInterpreter(args))
	if err != nil {
		p.t.Fatal(err)
	}
	o.Interactive = true
	p.shell = newShell(newConsole(strings.NewReader(""), &p.screen, &p.screen, o.color), o)
	p.t.Cleanup(p.shell.interrupts.stop)
}

func (p *player) typeIn(lines []string) {
	if p.shell == nil {
		p.open()
	}
	if opensBlock := p.shell.Incomplete(lines[0]); opensBlock != (len(lines) > 1) {
		p.t.Errorf("%q: opens a block is %v, but the transcript has %d lines", lines[0], opensBlock, len(lines))
	}
	p.shell.Submit(p.t.Context(), strings.Join(lines, "\n"))
	p.shell.print("")
	p.shell.flush()
}

func (p *player) command(words []string) {
	if slices.Equal(words, []string{"echo", "$?"}) {
		fmt.Fprintln(&p.screen, p.status)
		return
	}
	if words[0] != "poly" {
		p.t.Fatalf("cannot run %q", words)
	}
	if o, err := parseArguments(words[1:]); err == nil && o.command == "" && o.operand == "" && !o.help && !o.version {
		p.open(words[1:]...)
		return
	}
	p.status = Main(p.withInterpreter(words[1:]), strings.NewReader(""), &p.screen, &p.screen)
	if !strings.HasSuffix(p.screen.String(), "\n") {
		p.screen.WriteString("\n")
	}
}

// play returns a transcript with the output that its inputs really give.
func (p *player) play(text string) string {
	p.screen.Reset()
	for _, step := range transcript.Steps(text) {
		p.screen.WriteString(step.Written)
		if step.Input != nil {
			p.typeIn(step.Input)
		} else {
			p.command(step.Command)
		}
	}
	if strings.Contains(p.screen.String(), "internal error") {
		p.t.Errorf("a fault in poly:\n%s", p.screen.String())
	}
	return p.screen.String()
}

// eachFile checks that replay gives back each matching file as it is.
func eachFile(t *testing.T, replay func(*testing.T, session.Interpreter, string) string, patterns ...string) {
	t.Chdir("..")
	for _, pattern := range patterns {
		paths, _ := filepath.Glob(pattern)
		if len(paths) == 0 {
			t.Errorf("no file matches %s", pattern)
		}
		for _, path := range paths {
			for _, interpreter := range interpreters {
				t.Run(filepath.Base(path)+"/"+interpreter.String(), func(t *testing.T) {
					data, err := os.ReadFile(path)
					if err != nil {
						t.Fatal(err)
					}
					got := replay(t, interpreter, string(data))
					if *update && interpreter == interpreters[0] { // the other must then agree
						err = os.WriteFile(path, []byte(got), 0o666)
					} else {
						err = firstDifference(path, got, string(data))
					}
					if err != nil {
						t.Error(err)
					}
				})
			}
		}
	}
}

func firstDifference(path, got, want string) error {
	gotLines, wantLines := strings.Split(got+"\x00", "\n"), strings.Split(want+"\x00", "\n")
	for i, line := range wantLines {
		if gotLines[i] != line {
			return fmt.Errorf("%s:%d:\nwant: %s\n got: %s", path, i+1, line, strings.Join(gotLines[i:min(i+8, len(gotLines))], "\n      "))
		}
	}
	return nil
}

func TestTranscripts(t *testing.T) {
	eachFile(t, func(t *testing.T, interpreter session.Interpreter, file string) string {
		var cases []string
		for _, c := range transcript.Cases(file) {
			cases = append(cases, "== "+c.Title+"\n"+(&player{t: t, interpreter: interpreter}).play(c.Text))
		}
		return strings.Join(cases, "\n")
	}, "testdata/transcripts/*.txt")
}

func TestDocumentation(t *testing.T) {
	eachFile(t, func(t *testing.T, interpreter session.Interpreter, file string) string {
		p, parts := &player{t: t, interpreter: interpreter}, strings.Split(file, "```console\n")
		for i, part := range parts[1:] {
			block, rest, _ := strings.Cut(part, "```")
			parts[i+1] = p.play(block) + "```" + rest
		}
		return strings.Join(parts, "```console\n")
	}, "README.md", "docs/*.md")
}
