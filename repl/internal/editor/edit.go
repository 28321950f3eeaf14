package editor

import (
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/chzyer/readline"
)

var (
	errInterrupted = errors.New("interrupted by Ctrl-C")
	errEndKey      = errors.New("ended by Ctrl-D on an empty line")
)

// indent is what Tab inserts where there is nothing to complete.
const indent = "  "

// An edit is the work at one prompt, from showing it until Enter. It decides
// what each key means, and leaves most of them to the engine.
type edit struct {
	*Editor
	earlier              string // the lines of the block before this one
	prompt, continuation string
	screen               screen
	menu                 menu
	recalling            bool // the last key moved through the history
}

// edit prompts and returns the text entered, which a paste or a recall can
// make several lines long. It fails with errInterrupted, errEndKey or io.EOF.
func (e *Editor) edit(earlier, prompt, continuation string) (string, error) {
	e.engine.reset(e.history.entries)
	ed := &edit{
		Editor:       e,
		earlier:      earlier,
		prompt:       prompt,
		continuation: continuation,
		screen:       screen{terminal: e.terminal},
	}
	err := ed.run()
	e.engine.settle()
	mark := ""
	if errors.Is(err, errInterrupted) {
		mark = "^C"
	}
	ed.screen.leave(ed.view(), mark)
	if err != nil {
		return "", err
	}
	return string(e.engine.text), nil
}

// run handles events until the text is submitted or given up.
func (ed *edit) run() error {
	for {
		if err := ed.showUntilInput(); err != nil {
			return err
		}
		if submit, err := ed.handle(ed.keyboard.next()); submit || err != nil {
			return err
		}
	}
}

// showUntilInput keeps the screen up to date until there is an event to
// handle. It draws nothing while events are queued, so bursts are cheap.
func (ed *edit) showUntilInput() error {
	if !ed.keyboard.hasInput() {
		ed.screen.draw(ed.view())
	}
	for !ed.keyboard.hasInput() {
		if err := ed.keyboard.wait(); err != nil {
			return io.EOF
		}
		if ed.screen.resized() {
			ed.screen.draw(ed.view())
		}
	}
	return nil
}

// view describes what the screen should show.
func (ed *edit) view() view {
	v := view{
		prompt:       ed.prompt,
		continuation: ed.continuation,
		text:         visible(string(ed.engine.text)),
		cursor:       ed.engine.cursor,
	}
	if ed.config.Paint != nil {
		v.text = ed.config.Paint(ed.earlier, v.text)
	}
	switch {
	case ed.engine.searching():
		v.footer = []string{visible(ed.engine.searchStatus)}
	case ed.engine.completing():
		v.footer = ed.menu.rows(ed.terminal.size())
	}
	return v
}

// handle acts on one event and reports whether it submits the text.
func (ed *edit) handle(ev event) (submit bool, err error) {
	wasRecalling := ed.recalling
	ed.recalling = false
	if ed.engine.searching() && ed.handleInSearch(ev) || ed.engine.completing() && ed.handleInMenu(ev) {
		return false, nil
	}
	ed.engine.settle()

	switch ev.key {
	case keyText:
		ed.insert(ev.text)
	case keyPaste:
		return ed.paste(ev.text), nil
	case keyNewline:
		ed.insert("\n")
	case readline.CharEnter:
		return true, nil
	case readline.CharInterrupt:
		return false, errInterrupted
	case readline.CharDelete, keyDelete:
		if len(ed.engine.text) > 0 {
			ed.engine.press(readline.CharDelete)
		} else if ev.key != keyDelete {
			return false, errEndKey
		}
	case readline.CharTab:
		ed.tab()
	case keyUp:
		ed.moveOrRecall(buffer.up, readline.CharPrev, wasRecalling)
	case keyDown:
		ed.moveOrRecall(buffer.down, readline.CharNext, wasRecalling)
	case readline.CharLineStart, readline.CharLineEnd, readline.CharKill, readline.CharCtrlU:
		ed.pressWithinLine(ev.key)
	case readline.CharCtrlW, readline.MetaBackspace:
		ed.killWord()
	case readline.CharCtrlL:
		ed.screen.clear()
	case readline.CharCtrlZ:
		return false, ed.suspend()
	case readline.CharBackward, readline.CharForward, readline.MetaBackward, readline.MetaForward,
		readline.CharBackspace, readline.MetaDelete, readline.CharTranspose, readline.CharCtrlY,
		readline.CharPrev, readline.CharNext, readline.CharBckSearch, readline.CharFwdSearch:
		ed.engine.press(ev.key)
	}
	return false, nil
}

// handleInSearch reports whether a search of the history used up the event.
func (ed *edit) handleInSearch(ev event) bool {
	switch ev.key {
	case keyText, keyPaste:
		for _, r := range ev.text {
			if r >= ' ' && r != readline.CharBackspace {
				ed.engine.press(r)
			}
		}
	case readline.CharBckSearch, readline.CharFwdSearch, readline.CharBackspace, readline.CharBell:
		ed.engine.press(ev.key)
	default:
		return false
	}
	return true
}

func (ed *edit) insert(text string) {
	ed.engine.set(ed.engine.insert(text))
}

// paste inserts text and reports whether it ended in a newline at the end of
// the buffer, which counts as Enter.
func (ed *edit) paste(text string) (submit bool) {
	if ed.engine.cursor == len(ed.engine.text) {
		text, submit = strings.CutSuffix(text, "\n")
	}
	ed.insert(text)
	return submit
}

// moveOrRecall moves the cursor to a neighbouring line, or else through the
// history. A run of recalls passes over entries of several lines at one step.
func (ed *edit) moveOrRecall(move func(buffer) (buffer, bool), recall rune, wasRecalling bool) {
	if moved, ok := move(ed.engine.buffer); ok && !wasRecalling {
		ed.engine.set(moved)
		return
	}
	ed.engine.press(recall)
	ed.recalling = true
}

// pressWithinLine shows readline only the cursor's line while it acts on key,
// because it takes the whole buffer for one line.
func (ed *edit) pressWithinLine(key rune) {
	whole := ed.engine.buffer
	start, end := whole.lineAt(whole.cursor)
	ed.engine.set(buffer{whole.text[start:end], whole.cursor - start})
	ed.engine.press(key)
	line := ed.engine.buffer
	ed.engine.set(buffer{slices.Concat(whole.text[:start], line.text, whole.text[end:]), start + line.cursor})
}

// killWord cuts the word before the cursor. In the first word, readline's own
// command would also drop everything after the cursor.
func (ed *edit) killWord() {
	before := ed.engine.buffer
	ed.engine.press(readline.MetaBackward)
	inFirstWord := ed.engine.cursor == 0
	ed.engine.set(before)
	if inFirstWord {
		ed.engine.press(readline.CharCtrlU)
	} else {
		ed.engine.press(readline.CharCtrlW)
	}
}

// suspend hands the terminal back to the user's shell until the job resumes.
func (ed *edit) suspend() error {
	ed.screen.leave(ed.view(), "^Z")
	if ed.terminal.restore() != nil {
		return io.EOF
	}
	stopJob()
	if ed.keyboard.enterRaw() != nil {
		return io.EOF
	}
	return nil
}
