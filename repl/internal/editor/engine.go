package editor

import (
	"io"
	"regexp"
	"slices"

	"github.com/chzyer/readline"
)

// endlessWidth is the width that readline is told. On a line that never wraps
// it cannot hang on a width of zero, or divide by zero when no completion fits.
const endlessWidth = 1 << 30

// An engine runs readline one key at a time.
//
// Left to itself, readline reads ahead from the terminal in a goroutine, and
// keeps what it has read from a running program. Here it reads only filler,
// and its input filter swaps each filler rune for the next real key. While the
// filter waits for that key, readline is at rest and its state is safe to use.
type engine struct {
	readline *readline.Instance
	keys     chan rune
	resting  chan struct{}
	done     chan struct{}

	buffer                // as readline last painted it
	replacement  *buffer  // for readline to adopt after the current key
	suffixes     [][]rune // for readline to offer at the next Tab
	searchStatus string   // as readline last wrote it
}

func newEngine() (*engine, error) {
	e := &engine{keys: make(chan rune), resting: make(chan struct{}), done: make(chan struct{})}
	leaveTerminalAlone := func() error { return nil }
	instance, err := readline.NewEx(&readline.Config{
		Stdin:               io.NopCloser(e),
		Stdout:              e,
		Stderr:              io.Discard,
		Painter:             e,
		Listener:            e,
		AutoComplete:        e,
		FuncFilterInputRune: e.awaitKey,
		FuncGetWidth:        func() int { return endlessWidth },
		FuncOnWidthChanged:  func(func()) {},
		FuncMakeRaw:         leaveTerminalAlone,
		FuncExitRaw:         leaveTerminalAlone,
		ForceUseInteractive: true,
		HistoryLimit:        historyLimit + 1, // the line being edited counts as one
		HistorySearchFold:   true,
	})
	if err != nil {
		return nil, err
	}
	e.readline = instance
	instance.Terminal.KickRead()
	<-e.resting
	return e, nil
}

// close ends readline's goroutines, which stop when their input ends on an
// empty line.
func (e *engine) close() error {
	select {
	case <-e.done:
		return nil
	default:
	}
	e.settle()
	e.set(buffer{})
	close(e.done)
	close(e.keys)
	return e.readline.Terminal.Close()
}

// reset starts an empty line, with entries to recall. They are fed afresh
// because readline overwrites an entry that is edited after a search.
func (e *engine) reset(entries []string) {
	e.readline.ResetHistory()
	for _, entry := range entries {
		// This can only fail on a history file, and readline has none.
		_ = e.readline.SaveHistory(entry)
	}
	e.set(buffer{})
}

// press gives readline one key and waits until it has acted. The keys that
// make readline hand over a line are not allowed: Ctrl-C, Ctrl-D on an empty
// line, and Enter unless a completion is selected.
func (e *engine) press(key rune) {
	e.keys <- key
	<-e.resting
}

// set replaces the text and the cursor. Only a listener may move readline's
// cursor, so a harmless key is pressed to have OnChange called.
func (e *engine) set(b buffer) {
	e.replacement = &b
	e.press(readline.CharLineEnd)
}

// complete presses Tab, with the given ways to extend the text at the cursor.
func (e *engine) complete(suffixes []string) {
	e.suffixes = nil
	for _, suffix := range suffixes {
		e.suffixes = append(e.suffixes, []rune(suffix))
	}
	e.press(readline.CharTab)
}

func (e *engine) searching() bool  { return e.readline.Operation.IsSearchMode() }
func (e *engine) completing() bool { return e.readline.Operation.IsInCompleteMode() }
func (e *engine) selecting() bool  { return e.readline.Operation.IsInCompleteSelectMode() }

// settle ends any search or completion, and keeps the text as it is.
func (e *engine) settle() {
	e.readline.Operation.ExitSearchMode(false)
	e.readline.Operation.ExitCompleteMode(false)
}

// awaitKey is readline's input filter. Once the engine is closed, it lets the
// remaining filler and the end of the input through.
func (e *engine) awaitKey(filler rune) (key rune, process bool) {
	select {
	case e.resting <- struct{}{}:
		if key, open := <-e.keys; open {
			return key, true
		}
	case <-e.done:
	}
	return filler, true
}

// Read is readline's input: harmless filler, until the engine is closed.
func (e *engine) Read(p []byte) (int, error) {
	select {
	case <-e.done:
		return 0, io.EOF
	default:
		return copy(p, []byte{readline.CharLineEnd}), nil
	}
}

// Paint implements readline.Painter. It keeps the line for the screen.
func (e *engine) Paint(line []rune, cursor int) []rune {
	e.buffer = buffer{slices.Clone(line), cursor}
	return nil
}

// OnChange implements readline.Listener.
func (e *engine) OnChange([]rune, int, rune) (line []rune, cursor int, replace bool) {
	b := e.replacement
	if b == nil {
		return nil, 0, false
	}
	e.replacement = nil
	return slices.Clone(b.text), b.cursor, true
}

// Do implements readline.AutoCompleter.
func (e *engine) Do([]rune, int) (suffixes [][]rune, shared int) {
	return e.suffixes, 0
}

var searchStatusPattern = regexp.MustCompile(`\x1b\[J(.*-i-search: .*)\x1b\[4m`)

// Write receives readline's drawing, which is the only place where it tells
// the state of a search.
func (e *engine) Write(drawing []byte) (int, error) {
	if match := searchStatusPattern.FindSubmatch(drawing); match != nil {
		e.searchStatus = string(match[1])
	}
	return len(drawing), nil
}
