package editor

import (
	"io"
	"strings"
	"time"
	"unicode/utf16"
	"unsafe"

	"golang.org/x/sys/windows"
)

// read returns the bytes that are available, waiting up to timeout for some.
// In normal mode, a line that has been started is read to its end or to
// Ctrl-C, and one that starts with Ctrl-D or Ctrl-Z gives io.EOF.
func (t *terminal) read(timeout time.Duration) ([]byte, error) {
	console := windows.Handle(t.in.Fd())
	if ready, err := awaitCharacter(console, timeout); !ready {
		return nil, err
	}
	// The spare unit is for the second half of a surrogate pair.
	units := make([]uint16, 4096+1)
	var n, extra uint32
	if err := windows.ReadConsole(console, &units[0], uint32(len(units)-1), &n, nil); err != nil {
		return nil, err
	}
	if n > 0 && 0xd800 <= units[n-1] && units[n-1] < 0xdc00 {
		if err := windows.ReadConsole(console, &units[n], 1, &extra, nil); err != nil {
			return nil, err
		}
	}
	text := string(utf16.Decode(units[:n+extra]))
	if t.normal == nil && strings.IndexAny(text, "\x04\x1a") == 0 {
		return nil, io.EOF
	}
	return []byte(text), nil
}

// An inputRecord is the system's INPUT_RECORD, seen as a key event.
type inputRecord struct {
	kind      uint16
	_         uint16
	down      int32
	_         [3]uint16
	character uint16
	_         uint32
}

// awaitCharacter waits up to timeout for a key that types something. It drops
// the other events, which would wake the wait but not satisfy a read.
func awaitCharacter(console windows.Handle, timeout time.Duration) (bool, error) {
	deadline := time.Now().Add(timeout)
	for {
		left := max(0, time.Until(deadline))
		state, err := windows.WaitForSingleObject(console, uint32(left.Milliseconds()))
		if state != windows.WAIT_OBJECT_0 {
			return false, err
		}
		record, err := firstRecord(console, "PeekConsoleInputW")
		if err != nil {
			return false, err
		}
		if record.kind == windows.KEY_EVENT && record.down != 0 && record.character != 0 {
			return true, nil
		}
		if _, err := firstRecord(console, "ReadConsoleInputW"); err != nil {
			return false, err
		}
	}
}

// firstRecord calls one of the two system functions that fetch an event.
func firstRecord(console windows.Handle, function string) (inputRecord, error) {
	var record inputRecord
	var count uint32
	proc := windows.NewLazySystemDLL("kernel32.dll").NewProc(function)
	ok, _, err := proc.Call(uintptr(console), uintptr(unsafe.Pointer(&record)), 1, uintptr(unsafe.Pointer(&count)))
	if ok == 0 {
		return record, err
	}
	return record, nil
}

// hasFinishedLine is false, as a console forms lines only while it is read.
func (t *terminal) hasFinishedLine() bool { return false }

// enableEscapes asks the console to obey escape sequences, if it can.
func (t *terminal) enableEscapes() {
	console := windows.Handle(t.out.Fd())
	var mode uint32
	if windows.GetConsoleMode(console, &mode) == nil {
		_ = windows.SetConsoleMode(console, mode|windows.ENABLE_VIRTUAL_TERMINAL_PROCESSING)
	}
}

// stopJob has nothing to do: Windows has no job control.
func stopJob() {}
