package worker

import (
	"context"
	"fmt"
	"io"
	"sync"
	"time"

	"poly/internal/app/session"
)

// This file is the session's host: the page's log, and its prompt.

const (
	// flushDelay is how long output may wait. A message for each print would
	// swamp the page.
	flushDelay = 30 * time.Millisecond
	// maxOutput is what one input may print. The page keeps far less, so past
	// this a program is surely in a loop.
	maxOutput = 2 << 20
)

var errTooMuchOutput = fmt.Errorf("too much output: the limit is %d MiB", maxOutput>>20)

type console struct {
	post    func(report)
	files   files
	lines   chan input
	columns int
	stop    context.CancelCauseFunc // ends the request that is being answered

	mutex    sync.Mutex // guards the rest, against the timer
	pending  []piece
	printed  []byte // the program's text that follows pending
	flushing *time.Timer
	spent    int // of maxOutput
	midLine  bool
}

// start begins an input.
func (c *console) start(columns int) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.columns, c.spent, c.midLine = columns, 0, false
}

// Write takes the program's output, in which nothing is markup or colour.
func (c *console) Write(p []byte) (int, error) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	kept := p[:min(len(p), max(0, maxOutput-c.spent))]
	if len(kept) > 0 {
		c.printed, c.midLine = append(c.printed, kept...), kept[len(kept)-1] != '\n'
		c.flushSoon()
	}
	if c.spent += len(p); c.spent > maxOutput {
		return len(kept), errTooMuchOutput
	}
	return len(p), nil
}

func (c *console) WriteError(text string) error {
	_, err := io.WriteString(c, text)
	return err
}

func (c *console) Show(o session.Output) {
	pieces := c.files.render(o, c.columns)
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.midLine {
		c.printed, c.midLine = append(c.printed, '\n'), false
	}
	c.endPrinted()
	c.pending = append(c.pending, pieces...)
	for _, p := range pieces {
		c.spent += len(p.Text)
	}
	if c.spent > maxOutput { // a search can have results without end
		c.stop(errTooMuchOutput)
	}
	c.flushSoon()
}

func (c *console) ReadLine(ctx context.Context) (string, error) {
	c.flush()
	select {
	case <-c.lines: // it was meant for a program that has been stopped
	default:
	}
	c.post(report{Kind: "reading"})
	select {
	case in := <-c.lines:
		c.start(c.columns) // the page has echoed a line, and a program that waits is not running away
		if in.Ended {
			return "", io.EOF
		}
		return in.Line, nil
	case <-ctx.Done():
		return "", context.Cause(ctx)
	}
}

func (c *console) endPrinted() {
	if len(c.printed) > 0 {
		c.pending, c.printed = append(c.pending, piece{Text: string(c.printed), Role: "program"}), c.printed[:0]
	}
}

func (c *console) flushSoon() {
	if c.flushing == nil {
		c.flushing = time.AfterFunc(flushDelay, c.flush)
	}
}

func (c *console) flush() {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.flushing != nil {
		c.flushing.Stop()
		c.flushing = nil
	}
	if c.endPrinted(); len(c.pending) > 0 {
		c.post(report{Kind: "output", Pieces: c.pending})
		c.pending = nil
	}
}
