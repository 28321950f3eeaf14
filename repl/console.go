package repl

import (
	"bufio"
	"context"
	"errors"
	"io"
	"os"
	"sync"
	"syscall"
	"time"

	"golang.org/x/term"

	"poly/internal/app/session"
	"poly/internal/app/session/disk"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/text/style"
)

// flushDelay is how long output may wait in the buffer.
const flushDelay = 20 * time.Millisecond

// A stream is standard output or standard error.
type stream struct {
	io.Writer
	terminal *os.File       // nil if it is not one
	palette  *style.Palette // nil for no colour
}

func newStream(w io.Writer, color string) stream {
	s := stream{Writer: w}
	if file, ok := w.(*os.File); ok && isTerminal(file) {
		s.terminal = file
	}
	if color == "always" || color == "auto" && s.terminal != nil && os.Getenv("NO_COLOR") == "" && !dumbTerminal() {
		s.palette = style.NewPalette()
	}
	return s
}

func isTerminal(file *os.File) bool { return term.IsTerminal(int(file.Fd())) }

func dumbTerminal() bool { return os.Getenv("TERM") == "dumb" }

// columns returns the width to wrap at, or 0 for none.
func (s stream) columns() int {
	if s.terminal != nil {
		if width, _, err := term.GetSize(int(s.terminal.Fd())); err == nil && width >= 20 {
			return width
		}
	}
	return 0
}

// A console is the three standard streams, as the host of a session. It keeps
// results and diagnostics in order, and knows whether the cursor is at the start
// of a line.
type console struct {
	out, err stream
	in       io.Reader
	lines    *source.Lines
	readLine func(context.Context) (string, error)
	failed   bool // an error has been reported

	mutex    sync.Mutex // guards the rest, against the timer
	buffer   *bufio.Writer
	flushing *time.Timer
	midLine  bool
}

func newConsole(stdin io.Reader, stdout, stderr io.Writer, color string) *console {
	c := &console{out: newStream(stdout, color), err: newStream(stderr, color), in: stdin, lines: source.NewLines(stdin)}
	c.buffer, c.readLine = bufio.NewWriterSize(stdout, 1<<16), c.lines.Next
	return c
}

// Write is for the running program.
func (c *console) Write(p []byte) (int, error) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if len(p) > 0 {
		c.midLine = p[len(p)-1] != '\n'
	}
	if c.flushing == nil {
		c.flushing = time.AfterFunc(flushDelay, func() { c.flush() })
	}
	return c.buffer.Write(p)
}

// WriteError writes to standard error, after all the output so far.
func (c *console) WriteError(text string) error {
	c.flush()
	_, err := io.WriteString(c.err, text)
	return err
}

// flush returns the first error that writing has had.
func (c *console) flush() error {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.flushing != nil {
		c.flushing.Stop()
		c.flushing = nil
	}
	return c.buffer.Flush()
}

// ReadLine is for the running program.
func (c *console) ReadLine(ctx context.Context) (string, error) {
	c.flush()
	line, err := c.readLine(ctx)
	if err != nil && ctx.Err() != nil {
		return "", context.Cause(ctx)
	}
	if err == nil && c.out.terminal != nil && c.inTerminal() != nil {
		c.midLine = false // the user's Enter was echoed
	}
	return line, err
}

func (c *console) inTerminal() *os.File {
	if file, ok := c.in.(*os.File); ok && isTerminal(file) {
		return file
	}
	return nil
}

// print writes poly's own text, from the start of a line. A failure shows at
// the next flush.
func (c *console) print(s string) {
	if c.midLine {
		s = "\n" + s
	}
	io.WriteString(c, s)
}

// Show sends diagnostics to standard error, and the rest to standard output.
func (c *console) Show(o session.Output) {
	d, isDiagnostic := o.(*diag.Diagnostic)
	if !isDiagnostic {
		c.print(o.Render(c.out.palette, c.out.columns()))
		return
	}
	if err := c.flush(); err != nil && d.Message == err.Error() {
		return // it stopped the program, and close deals with it
	}
	if c.out.terminal != nil {
		c.midLine = c.midLine || d.Message == session.ErrInterrupted.Error() // the terminal has echoed ^C
		c.print("")
	}
	c.WriteError(d.Render(c.err.palette, c.err.columns()))
	c.failed = c.failed || !d.Warning
}

// close returns the exit status. A reader that has closed the pipe has all it
// wants, which is no error.
func (c *console) close() int {
	if err := c.flush(); err != nil && !errors.Is(err, syscall.EPIPE) {
		c.Show(diag.Errorf(source.Span{}, "cannot write the output: %v", disk.Cause(err)))
	}
	if c.failed {
		return exitError
	}
	return exitOK
}
