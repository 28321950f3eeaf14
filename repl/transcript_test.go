package repl

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// A transcript is a session as it looks on a terminal:
//
//	Poly> input        is typed at the prompt, with "  ... " before further lines
//	$ poly ARGS        runs the command; with only flags, it starts a new shell
//	$ echo $?          shows its exit status
//
// and every other line is output, which must match exactly. In testdata, a line
// "== title" starts a new shell. In Markdown, the console blocks of one file
// share a shell.

var update = flag.Bool("update", false, "rewrite the output in transcripts")

// A player carries out the inputs of a transcript.
type player struct {
	t      *testing.T
	screen strings.Builder
	shell  *shell
	status int
}

func (p *player) open(args ...string) {
	o, err := parseArguments(args)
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

func (p *player) command(line string) {
	words := shellWords(line)
	if line == "echo $?" {
		fmt.Fprintln(&p.screen, p.status)
		return
	}
	if words[0] != "poly" {
		p.t.Fatalf("cannot run %q", line)
	}
	if o, err := parseArguments(words[1:]); err == nil && o.command == "" && o.operand == "" && !o.help && !o.version {
		p.open(words[1:]...)
		return
	}
	p.status = Main(words[1:], strings.NewReader(""), &p.screen, &p.screen)
	if !strings.HasSuffix(p.screen.String(), "\n") {
		p.screen.WriteString("\n")
	}
}

// shellWords splits a command at spaces outside single quotes.
func shellWords(line string) (words []string) {
	for i, part := range strings.Split(line, "'") {
		if i%2 == 1 {
			words = append(words, part)
		} else {
			words = append(words, strings.Fields(part)...)
		}
	}
	return words
}

// play returns a transcript with the output that its inputs really give.
func (p *player) play(transcript string) string {
	p.screen.Reset()
	lines := strings.Split(transcript, "\n")
	for i := 0; i < len(lines); i++ {
		if input, ok := strings.CutPrefix(lines[i], firstPrompt); ok {
			block := []string{input}
			p.screen.WriteString(lines[i] + "\n")
			for ; i+1 < len(lines) && strings.HasPrefix(lines[i+1]+" ", laterPrompt); i++ {
				p.screen.WriteString(lines[i+1] + "\n")
				block = append(block, lines[i+1][min(len(lines[i+1]), len(laterPrompt)):])
			}
			p.typeIn(block)
		} else if command, ok := strings.CutPrefix(lines[i], "$ "); ok {
			p.screen.WriteString(lines[i] + "\n")
			p.command(command)
		}
	}
	if strings.Contains(p.screen.String(), "internal error") {
		p.t.Errorf("a fault in poly:\n%s", p.screen.String())
	}
	return p.screen.String()
}

// eachFile checks that replay gives back each matching file as it is.
func eachFile(t *testing.T, replay func(*testing.T, string) string, patterns ...string) {
	t.Chdir("..")
	for _, pattern := range patterns {
		paths, _ := filepath.Glob(pattern)
		if len(paths) == 0 {
			t.Errorf("no file matches %s", pattern)
		}
		for _, path := range paths {
			t.Run(filepath.Base(path), func(t *testing.T) {
				data, err := os.ReadFile(path)
				if err != nil {
					t.Fatal(err)
				}
				got := replay(t, string(data))
				if *update {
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
	eachFile(t, func(t *testing.T, file string) string {
		var cases []string
		for _, text := range strings.Split("\n"+file, "\n== ")[1:] {
			title, transcript, _ := strings.Cut(text, "\n")
			cases = append(cases, "== "+title+"\n"+(&player{t: t}).play(transcript))
		}
		return strings.Join(cases, "\n")
	}, "testdata/transcripts/*.txt")
}

func TestDocumentation(t *testing.T) {
	eachFile(t, func(t *testing.T, file string) string {
		p, parts := &player{t: t}, strings.Split(file, "```console\n")
		for i, part := range parts[1:] {
			transcript, rest, _ := strings.Cut(part, "```")
			parts[i+1] = p.play(transcript) + "```" + rest
		}
		return strings.Join(parts, "```console\n")
	}, "README.md", "docs/*.md")
}
