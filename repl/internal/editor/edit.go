package editor

import (
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/chzyer/readline"
)

var errInterrupted = errors.New("interrupted by Ctrl-C")

// indent is what Tab inserts where there is nothing to complete.
const indent = "  "

// An edit is the work on one input, from showing the prompt until it is
// submitted. It decides what each key means, and has the engine do it.
type edit struct {
	*Editor
	prompt, continuation string
	screen               screen
	menu                 menu
	opened               bool   // Enter found the text incomplete, and opened a block
	beforeSearch         buffer // what Ctrl-G goes back to

	last, now action   // of the key before, and of this one
	undone    []buffer // what undo can go back to, oldest first
	mark      int
	choice    int // which cut or word the last key inserted
}

// edit prompts and returns the text entered. It fails with errInterrupted or
// io.EOF.
func (e *Editor) edit(prompt, continuation string) (string, error) {
	e.engine.reset(e.history.entries)
	ed := &edit{Editor: e, prompt: prompt, continuation: continuation, screen: screen{terminal: e.terminal}}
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
	if b := e.engine.buffer; ed.inBlock() && isBlank(b.line()) { // it only ended the block
		start, end := b.lineAt(b.cursor)
		return string(b.replace(max(0, start-1), end, "").text), nil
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
		v.text = ed.config.Paint(v.text)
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
	if ev.key == keyNone {
		return false, nil
	}
	if ed.last, ed.now = ed.now, otherAction; ed.last == prefixed {
		ev = afterPrefix(ev)
	}
	if ev.key != keyUndo && ev.key != alt+'r' {
		defer ed.remember(ed.engine.buffer)
	}
	if ed.engine.searching() && ed.handleInSearch(ev) || ed.engine.completing() && ed.handleInMenu(ev) {
		return false, nil
	}
	ed.engine.settle()

	switch ev.key {
	case keyText:
		ed.insert(ev.text)
		ed.now = typing
	case keyPaste:
		return ed.paste(ev.text) && ed.enter(), nil
	case alt + readline.CharEnter:
		ed.insert("\n")
	case readline.CharEnter:
		return ed.enter(), nil
	case readline.CharInterrupt:
		return false, errInterrupted
	case readline.CharDelete:
		return ed.deleteOrEnd()
	case keyDelete:
		ed.emacs(readline.CharDelete)
	case readline.CharTab:
		ed.tab()
	case keyUp, readline.CharPrev:
		ed.moveOrRecall(ev.key, buffer.up, readline.CharPrev)
	case keyDown, readline.CharNext:
		ed.moveOrRecall(ev.key, buffer.down, readline.CharNext)
	case alt + '<':
		ed.jump(0, readline.CharPrev)
	case alt + '>':
		ed.jump(len(ed.engine.text), readline.CharNext)
	case readline.CharBckSearch, readline.CharFwdSearch:
		ed.beforeSearch = ed.engine.buffer
		ed.engine.press(ev.key)
	case readline.CharCtrlL:
		ed.screen.clear()
	case readline.CharCtrlZ:
		return false, ed.suspend()
	case keyEdit:
		return ed.editElsewhere()
	case keyPrefix:
		ed.now = prefixed
	default:
		ed.emacs(ev.key)
	}
	return false, nil
}

// inBlock reports whether the text is a block that has not been ended yet.
func (ed *edit) inBlock() bool { return ed.opened && slices.Contains(ed.engine.text, '\n') }

// enter reports whether Enter submits the text. If not, it starts a new line:
// at the end, or at the cursor if that has gone up into a block or is at the end
// of a line, as it is when a missing premise is added to a recalled proof.
func (ed *edit) enter() (submit bool) {
	b := ed.engine.buffer
	_, end := b.lineAt(b.cursor)
	switch text := string(b.text); {
	case !ed.inBlock():
		if isBlank(text) || strings.Contains(text, "\n") && ed.config.EndsBlock(text) || !ed.config.Incomplete(text) {
			return true
		}
		if b.cursor < end {
			b.cursor = len(b.text)
		}
	case ed.config.EndsBlock(string(b.text[:end])) && (end == len(b.text) || isBlank(b.line())):
		return true
	case end == len(b.text):
		b.cursor = end
	}
	ed.opened = true
	ed.engine.set(b.insert("\n"))
	return false
}

// deleteOrEnd is Ctrl-D, which on an empty last line ends a block or all input.
func (ed *edit) deleteOrEnd() (submit bool, err error) {
	switch b := ed.engine.buffer; {
	case len(b.text) == 0:
		return false, io.EOF
	case ed.inBlock() && b.cursor == len(b.text) && b.line() == "":
		return true, nil
	}
	ed.emacs(readline.CharDelete)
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
	case readline.CharBckSearch, readline.CharFwdSearch, readline.CharBackspace:
		ed.engine.press(ev.key)
	case readline.CharBell:
		// Readline would go back only as far as the last Ctrl-R.
		ed.engine.settle()
		ed.engine.reset(ed.history.entries)
		ed.engine.set(ed.beforeSearch)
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
// history, but never out of an open block. A run of recalls passes over entries
// of several lines at one step.
func (ed *edit) moveOrRecall(key rune, move func(buffer) (buffer, bool), recall rune) {
	if moved, ok := move(ed.engine.buffer); ed.inBlock() || ok && key != recall && ed.last != recalling {
		ed.engine.set(moved)
		return
	}
	ed.engine.press(recall)
	ed.now, ed.opened = recalling, false
}

// jump goes to one end of an open block, or else of the history.
func (ed *edit) jump(cursor int, recall rune) {
	if ed.inBlock() {
		ed.moveTo(cursor)
		return
	}
	for range ed.history.entries {
		ed.engine.press(recall)
	}
	ed.now, ed.opened = recalling, false
}

// editElsewhere hands the terminal and the text to Config.Edit.
func (ed *edit) editElsewhere() (submit bool, err error) {
	if ed.config.Edit == nil {
		return false, nil
	}
	ed.screen.remove()
	if ed.terminal.restore() != nil {
		return false, io.EOF
	}
	text, ok := ed.config.Edit(string(ed.engine.text))
	if ed.keyboard.enterRaw() != nil {
		return false, io.EOF
	}
	edited := []rune(text)
	ed.engine.set(buffer{edited, len(edited)})
	submit = ok && !isBlank(text) // an emptied text stays, so that it can be undone
	ed.opened = ed.opened && !submit
	return submit, nil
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
