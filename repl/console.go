package repl

import (
	"bufio"
	"context"
	"errors"
	"io"
	"os"
	"strings"
	"sync"
	"syscall"
	"time"

	"golang.org/x/term"

	"poly/internal/text"
	"poly/internal/text/diag"
	"poly/internal/text/source"
	"poly/internal/text/style"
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

// A console is the three standard streams. It keeps results and diagnostics
// in order, and knows whether the cursor is at the start of a line.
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

// An outputError is a failure to write to standard output.
type outputError struct{ error }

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
	n, err := c.buffer.Write(p)
	if err != nil {
		return n, outputError{err}
	}
	return n, nil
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

func (c *console) println(s string) { c.print(s + "\n") }

// result prints a line of the form `x : T`, wrapped and coloured.
func (c *console) result(line string) {
	c.println(paintResult(c.out.palette, text.Wrap(line, c.out.columns(), "  ")))
}

func (c *console) report(found ...*diag.Diagnostic) {
	if len(found) == 0 {
		return
	}
	if c.out.terminal != nil {
		c.print("")
	}
	c.flush()
	var all strings.Builder
	for _, d := range found {
		all.WriteString(d.Render(c.err.palette, c.err.columns()))
	}
	io.WriteString(c.err, all.String())
	c.failed = c.failed || diag.Failed(found)
}

// close returns the exit status. A reader that has closed the pipe has all it
// wants, which is no error.
func (c *console) close() int {
	if err := c.flush(); err != nil && !errors.Is(err, syscall.EPIPE) {
		c.report(diag.Errorf(source.Span{}, "cannot write the output: %v", cause(err)))
	}
	if c.failed {
		return exitError
	}
	return exitOK
}

// cause strips the operation and the path from an error of the system.
func cause(err error) error {
	if pathError, ok := errors.AsType[*os.PathError](err); ok {
		return pathError.Err
	}
	return err
}
