package repl

import (
	"io"
	"strings"

	"poly/internal/app/ide"
	"poly/internal/app/session"
	"poly/internal/app/session/disk"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/text/style"
	"poly/repl/internal/editor"
)

// This file reads inputs: from a line editor, from a terminal that cannot have
// one, or from a pipe.

const (
	firstPrompt = "Poly> "
	laterPrompt = "  ... "
)

// A shell is a session on the standard streams.
type shell struct {
	*console
	*session.Session
	interrupts *interrupts
	external   *externalEditor
}

func newShell(c *console, o *options) *shell {
	o.Keys = "Tab completes, Ctrl-R searches the history, and Ctrl-C stops a program."
	o.Files = disk.Files{Stdin: c.in}
	o.Interactive = o.Interactive || o.command == "" && c.inTerminal() != nil
	interrupts := watchInterrupts()
	external := &externalEditor{console: c, interrupts: interrupts}
	if c.inTerminal() != nil && c.out.terminal != nil {
		o.Editor = external
	}
	return &shell{c, session.New(c, o.Options), interrupts, external}
}

// wantsInput reports whether the user is still there, and can still be answered.
func (s *shell) wantsInput() bool { return s.flush() == nil && !s.Done() }

// readInputs carries out inputs until they end, after loading a file if given one.
func (s *shell) readInputs(path string) {
	interactive, read := s.inTerminal() != nil, s.readPlain
	if interactive {
		s.print(s.out.palette.Paint(style.Strong, "poly") + ", a small ML. :help lists the commands, and Ctrl-D leaves.\n")
		if e := s.openEditor(); e != nil {
			defer e.Close()
			defer beforeTermination(e.Abandon)()
			s.readLine, s.external.remember = e.ReadLine, e.Remember
			read = func() (string, error) {
				return e.ReadInput(s.out.palette.Paint(style.Related, firstPrompt), laterPrompt)
			}
		}
	}
	if path != "" {
		s.Load(s.interrupts.next(), path)
	}
	if !interactive {
		s.readPipe()
		return
	}
	for s.wantsInput() {
		s.print("")
		s.flush()
		text, err := read()
		if err != nil {
			break
		}
		s.Submit(s.interrupts.next(), text)
	}
	s.failed = false // the user has seen each error, and gone on
}

func (s *shell) openEditor() *editor.Editor {
	if s.out.terminal == nil || dumbTerminal() {
		return nil
	}
	warn := func(message string) { s.Show(diag.Warnf(source.Span{}, "%s", message)) }
	config := editor.Config{In: s.inTerminal(), Out: s.out.terminal, Warn: warn, Incomplete: s.Incomplete, EndsBlock: s.EndsBlock}
	config.Complete = func(before string) (int, []string) { return ide.Tab(s.Session, before) }
	config.Edit = func(text string) (string, bool) {
		edited, err := s.external.edit(text)
		s.Fail(err)
		return edited, err == nil
	}
	if palette := s.out.palette; palette != nil {
		config.Paint = func(text string) string { return s.PaintInput(palette, text) }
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

// readPlain reads one input with only the terminal's own editing.
func (s *shell) readPlain() (string, error) {
	var block []string
	for {
		io.WriteString(s.console, []string{firstPrompt, laterPrompt}[min(len(block), 1)])
		line, err := s.ReadLine(s.interrupts.next())
		if err != nil {
			s.print("")
		}
		s.midLine = false
		switch {
		case err == io.EOF && block == nil:
			return "", err
		case err == session.ErrInterrupted:
			return "", nil
		case err != nil && err != io.EOF:
			if s.Fail(session.Undecodable(err, "<prompt>", len(block))); source.Skippable(err) {
				return "", nil
			}
			return "", err
		}
		block = append(block, line)
		if text := strings.Join(block, "\n"); err == io.EOF || len(block) == 1 && !s.Incomplete(line) || len(block) > 1 && s.EndsBlock(text) {
			return text, nil
		}
	}
}

func (s *shell) readPipe() {
	for s.wantsInput() {
		switch input, err := s.NextInput(s.interrupts.next(), s.lines); {
		case err == nil:
			s.Enter(s.interrupts.next(), input)
		case err == io.EOF:
			return
		default:
			if s.Fail(err); !source.Skippable(err) {
				return
			}
		}
	}
}
