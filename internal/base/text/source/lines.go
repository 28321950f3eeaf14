package source

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"time"
)

// MaxSize is the largest Poly file, input or line, in bytes.
const MaxSize = 16 << 20

// Lines reads a stream line by line, decoding as Decode does. The shell and
// the running program share one, so neither takes a line meant for the other.
type Lines struct {
	Count int // lines handed out so far

	in      *bufio.Reader
	started bool
	afterCR bool
	waiting chan line // holds the next line once a read has been started
}

type line struct {
	text string
	err  error
}

// NewLines returns a reader of the lines of r.
func NewLines(r io.Reader) *Lines { return &Lines{in: bufio.NewReader(r)} }

// Next returns the next line without its end, or io.EOF. If ctx ends first,
// the line is kept for the next call.
func (l *Lines) Next(ctx context.Context) (string, error) {
	l.start()
	select {
	case got := <-l.waiting:
		l.waiting = nil
		if got.err != io.EOF {
			l.Count++
		}
		return got.text, got.err
	case <-ctx.Done():
		return "", context.Cause(ctx)
	}
}

// Arrives reports whether the next line, or the end, comes within some time.
func (l *Lines) Arrives(within time.Duration) bool {
	l.start()
	select {
	case got := <-l.waiting:
		l.waiting <- got
		return true
	case <-time.After(within):
		return len(l.waiting) > 0
	}
}

func (l *Lines) start() {
	if l.waiting == nil {
		l.waiting = make(chan line, 1)
		go func(out chan<- line) { out <- l.read() }(l.waiting)
	}
}

// Unread gives back the line that Next has just returned.
func (l *Lines) Unread(text string, err error) {
	if err != io.EOF {
		l.Count--
	}
	l.waiting = make(chan line, 1)
	l.waiting <- line{text, err}
}

func (l *Lines) read() line {
	if !l.started {
		l.started = true
		l.detectEncoding()
	}
	var data []byte
	for len(data) <= MaxSize {
		c, err := l.in.ReadByte()
		secondHalf := l.afterCR && c == '\n'
		l.afterCR = c == '\r'
		switch {
		case err != nil && len(data) == 0:
			return line{err: err}
		case secondHalf:
		case err != nil || c == '\n' || c == '\r':
			text, err := Decode(data)
			return line{text, err}
		default:
			data = append(data, c)
		}
	}
	return line{err: fmt.Errorf("a line of input is too large: the limit is %d MiB", MaxSize>>20)}
}

func (l *Lines) detectEncoding() {
	if _, err := l.in.Peek(1); err != nil {
		return
	}
	head, _ := l.in.Peek(l.in.Buffered())
	if wide := wideEncoding(head); wide != nil {
		l.in = bufio.NewReader(wide.NewDecoder().Reader(l.in))
	}
}
