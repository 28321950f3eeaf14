package repl

import (
	"context"
	"fmt"
	"io"
	"strings"

	"poly/internal/text/diag"
	"poly/internal/text/source"
	"poly/internal/text/style"
	"poly/repl/internal/editor"
)

// This file reads inputs: from a line editor, from a terminal that cannot have
// one, or from a pipe.

const (
	firstPrompt = "Poly> "
	laterPrompt = "  ... "
)

// shell runs a session until its input ends, after loading a file if given one.
func (s *session) shell(path string) {
	s.interactive = s.inTerminal() != nil
	read := s.readPlain
	if s.interactive {
		s.println(s.out.palette.Paint(style.Strong, "poly") + ", a small ML. :help lists the commands, and Ctrl-D leaves.")
		if e := s.openEditor(); e != nil {
			defer e.Close()
			s.readLine = e.ReadLine
			read = func() (string, error) {
				return e.ReadInput(s.out.palette.Paint(style.Related, firstPrompt), laterPrompt)
			}
		}
	}
	if s.reload = path; path != "" {
		s.attempt(path, func(ctx context.Context) error { return s.reloadCommand(ctx, &request{}) })
	}
	if !s.interactive {
		s.readPipe()
		return
	}
	for !s.done {
		s.print("")
		s.flush()
		text, err := read()
		if err != nil {
			break
		}
		s.submit(text)
	}
	s.failed = false // the user has seen each error, and gone on
}

func (s *session) openEditor() *editor.Editor {
	if s.out.terminal == nil || dumbTerminal() {
		return nil
	}
	warn := func(message string) { s.report(diag.Warnf(source.Span{}, "%s", message)) }
	config := editor.Config{In: s.inTerminal(), Out: s.out.terminal, Warn: warn, Incomplete: s.incomplete, Complete: s.complete}
	if palette := s.out.palette; palette != nil {
		config.Paint = func(earlier, line string) string { return paintInput(palette, earlier, line) }
	}
	var err error
	if config.HistoryPath, err = editor.DefaultHistoryPath(); err != nil {
		warn("history will not be kept: " + err.Error())
	}
	e, err := editor.Open(config)
	if err != nil {
		warn("line editing is off: " + err.Error())
		return nil
	}
	return e
}

// incomplete reports whether what was typed or pasted needs more lines.
func (s *session) incomplete(text string) bool {
	parts := s.aroundCommands(text)
	last := parts[len(parts)-1].Text
	if isCommand(last) {
		return false
	}
	input := s.parser.NewInput()
	input.Add(last)
	return !input.Complete()
}

// aroundCommands cuts a text into commands and the programs between them.
func (s *session) aroundCommands(text string) []*source.File {
	var parts []*source.File
	input, start := s.parser.NewInput(), 0
	lines := strings.Split(text, "\n")
	cut := func(end int) {
		if end > start {
			parts = append(parts, &source.File{Name: "<prompt>", Text: strings.Join(lines[start:end], "\n"), Skipped: start})
		}
		input, start = s.parser.NewInput(), end
	}
	for i, line := range lines {
		if isCommand(line) && !input.InLiteral() {
			cut(i)
			cut(i + 1)
		} else {
			input.Add(line)
		}
	}
	cut(len(lines))
	return parts
}

func (s *session) submit(text string) {
	for _, file := range s.aroundCommands(text) {
		s.input(file)
	}
}

// input carries out one command, or one program.
func (s *session) input(file *source.File) {
	if s.done {
		return
	}
	s.attempt(file.Text, func(ctx context.Context) error {
		if isCommand(file.Text) {
			return s.command(ctx, file)
		}
		return s.evaluate(ctx, file, prompt)
	})
}

// readPlain reads one input with only the terminal's own editing.
func (s *session) readPlain() (string, error) {
	var block []string
	for {
		io.WriteString(s.console, []string{firstPrompt, laterPrompt}[min(len(block), 1)])
		ctx, cancel := s.interrupts.next()
		line, err := s.ReadLine(ctx)
		cancel(nil)
		if err != nil {
			s.print("")
		}
		s.midLine = false
		switch {
		case err == io.EOF && block == nil:
			return "", err
		case err == errInterrupted:
			return "", nil
		case err != nil && err != io.EOF:
			s.fail(undecodable(err, "<prompt>", len(block)))
			return "", ignoreUndecodable(err)
		}
		block = append(block, line)
		if strings.TrimSpace(line) == "" || strings.HasSuffix(strings.TrimSpace(line), ";;") || len(block) == 1 && !s.incomplete(line) {
			return strings.Join(block, "\n"), nil
		}
	}
}

// ignoreUndecodable returns nil for an error after which reading can go on.
func ignoreUndecodable(err error) error {
	if _, ok := err.(*source.DecodeError); ok && !source.IsBinary(err) {
		return nil
	}
	return err
}

// readPipe cuts piped text into inputs. The line that shows where one ends is
// given back before it runs, as the program may want to read it.
func (s *session) readPipe() {
	input, skipped := s.parser.NewInput(), 0
	run := func() {
		if !input.Empty() {
			s.input(&source.File{Name: "<stdin>", Text: input.String(), Skipped: skipped})
		}
		input, skipped = s.parser.NewInput(), s.lines.Count
	}
	for !s.done {
		ctx, cancel := s.interrupts.next()
		line, err := s.lines.Next(ctx)
		cancel(nil)
		command := err == nil && isCommand(line) && !input.InLiteral()
		switch {
		case err == io.EOF:
			run()
			return
		case err == errInterrupted:
			s.fail(err)
			return
		case len(input.String()) > source.MaxSize:
			s.fail(fmt.Errorf("an input is too large: the limit is %d MiB", source.MaxSize>>20))
			return
		case !input.Empty() && (err != nil || command || input.EndsBefore(line)):
			s.lines.Unread(line, err)
			run()
		case err != nil:
			s.fail(undecodable(err, "<stdin>", s.lines.Count-1))
			s.done = ignoreUndecodable(err) != nil
			run()
		case command:
			s.input(&source.File{Name: "<stdin>", Text: line, Skipped: s.lines.Count - 1})
			run()
		default:
			if input.Add(line); input.Terminated() {
				run()
			}
		}
	}
}
