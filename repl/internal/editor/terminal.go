package editor

import (
	"io"
	"os"
	"sync"

	"golang.org/x/term"
)

const (
	bracketedPasteOn  = "\x1b[?2004h"
	bracketedPasteOff = "\x1b[?2004l"
)

// A terminal is the user's device. Reading from it differs between systems,
// and has a file for each.
type terminal struct {
	in, out *os.File
	mode    sync.Mutex  // held while the mode of the device changes
	normal  *term.State // the mode to return to; nil unless in raw mode
}

type size struct {
	columns, rows int
}

// size returns the terminal's size, or the customary one if it has none.
func (t *terminal) size() size {
	columns, rows, err := term.GetSize(int(t.out.Fd()))
	if err != nil || columns <= 0 {
		columns = 80
	}
	if err != nil || rows <= 0 {
		rows = 24
	}
	return size{columns, rows}
}

// makeRaw has the terminal deliver each key as it comes, and mark pastes.
func (t *terminal) makeRaw() error {
	t.mode.Lock()
	defer t.mode.Unlock()
	normal, err := term.MakeRaw(int(t.in.Fd()))
	if err != nil {
		return err
	}
	t.normal = normal
	t.enableEscapes()
	t.write(bracketedPasteOn)
	return nil
}

// restore undoes makeRaw, if it is in force.
func (t *terminal) restore() error {
	t.mode.Lock()
	defer t.mode.Unlock()
	return t.leaveRaw()
}

// abandon restores the terminal, and blocks all later changes of its mode.
func (t *terminal) abandon() {
	t.mode.Lock()
	if t.normal != nil {
		t.write("\r\n")
	}
	_ = t.leaveRaw() // it fails if the terminal has hung up
}

func (t *terminal) leaveRaw() error {
	if t.normal == nil {
		return nil
	}
	normal := t.normal
	t.normal = nil
	t.write(bracketedPasteOff)
	return term.Restore(int(t.in.Fd()), normal)
}

// write ignores failure: a terminal that has gone is noticed at the next read.
func (t *terminal) write(text string) {
	_, _ = io.WriteString(t.out, text)
}
