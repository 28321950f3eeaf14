// Package editor reads what a user types at a terminal. It knows nothing of
// the language: its Config says when text is incomplete, how to complete it
// and how to colour it.
//
// A key travels through three stages:
//
//	terminal ─keyboard→ event ─engine→ text and cursor ─screen→ terminal
//
// The keyboard owns every byte that has been read, so the prompt and a running
// program share one queue. The engine is chzyer/readline, which does
// recall, search, completion and the simplest editing; emacs.go does the rest.
// Readline is not given more, for these reasons:
//
//   - Keys: it types the end of a sequence that it does not know, as the A of
//     the Linux console's F1, and takes a paste for typing.
//   - The screen: it misplaces the cursor after a newline, a tab or a wide
//     character, and its list of completions has no pages.
//   - Editing: it has no lines within a text, no undo and only one cut. Its
//     words are ASCII, and its Ctrl-W in the first word erases the whole text.
//   - The history file: it splits an entry at each newline, and rewrites the
//     file under other shells.
//
// The terminal is in raw mode only during ReadInput, and it is read only
// during ReadInput and ReadLine. At all other times Ctrl-C is a real signal.
// An Editor is for one goroutine at a time, and calls the functions of its
// Config on that goroutine.
package editor

import (
	"context"
	"errors"
	"io"
	"os"
	"strings"
)

// Config connects an Editor to a terminal and a language. Warn, Complete,
// Paint and Edit may be nil.
type Config struct {
	// In and Out must both be terminals.
	In, Out *os.File

	// HistoryPath names the history file. With "", no file is kept.
	HistoryPath string

	// Warn reports, at most once, that the history file cannot be used.
	Warn func(message string)

	// Incomplete reports whether a first line, or a paste, needs more lines.
	Incomplete func(text string) bool

	// EndsBlock reports whether the last of several lines ends their block.
	EndsBlock func(text string) bool

	// Complete is given the line up to the cursor. Each candidate is a
	// replacement for before[start:] and has it as a prefix.
	Complete func(before string) (start int, candidates []string)

	// Paint returns text with SGR escapes added and nothing else changed.
	Paint func(text string) string

	// Edit has another program edit the text, for Ctrl-X Ctrl-E. If ok, the result
	// is submitted. Otherwise it stays at the prompt.
	Edit func(text string) (edited string, ok bool)
}

// An Editor reads inputs from one terminal.
type Editor struct {
	config   Config
	terminal *terminal
	keyboard *keyboard
	engine   *engine
	history  *history
	kills    []string // what has been cut, oldest first
}

// Open loads the history and returns an editor, which the caller must close.
func Open(config Config) (*Editor, error) {
	engine, err := newEngine()
	if err != nil {
		return nil, err
	}
	terminal := &terminal{in: config.In, out: config.Out}
	return &Editor{
		config:   config,
		terminal: terminal,
		keyboard: &keyboard{terminal: terminal},
		engine:   engine,
		history:  loadHistory(config.HistoryPath, config.Warn),
	}, nil
}

// Close restores the terminal and releases the editor.
func (e *Editor) Close() error {
	return errors.Join(e.engine.close(), e.terminal.restore())
}

// Abandon restores the terminal for good, because the process is about to be
// killed. Unlike the other methods, it may be called from any goroutine.
func (e *Editor) Abandon() { e.terminal.abandon() }

// ReadInput prompts for one whole input and adds it to the history. The cursor
// must be at the start of a line, and is left at the start of another.
//
// A complete line is returned at once. An incomplete one opens a block, all
// of which can be edited until Config.EndsBlock or Ctrl-D ends it. The newline
// that submits the input is not part of it. Ctrl-C abandons the input and
// prompts again. The error is io.EOF after Ctrl-D on an empty first line, or
// when the terminal has gone away.
func (e *Editor) ReadInput(prompt, continuation string) (string, error) {
	text, err := e.readRaw(prompt, continuation)
	if err != nil {
		return "", err
	}
	e.history.add(text)
	return text, nil
}

// Remember adds to the history a text that was not typed at the prompt.
func (e *Editor) Remember(text string) { e.history.add(text) }

// ReadLine returns the user's next line, without its newline, for a running
// program. It draws no prompt and leaves editing to the terminal. The error is
// io.EOF after Ctrl-D, or ctx.Err() once ctx is done; the editor stays usable
// after both.
func (e *Editor) ReadLine(ctx context.Context) (string, error) {
	return e.keyboard.readLine(ctx)
}

// readRaw reads an input with the terminal in raw mode.
func (e *Editor) readRaw(prompt, continuation string) (string, error) {
	if err := e.keyboard.enterRaw(); err != nil {
		// A terminal that has hung up refuses to change its mode.
		return "", io.EOF
	}
	defer e.terminal.restore()
	for {
		text, err := e.edit(prompt, continuation)
		if !errors.Is(err, errInterrupted) {
			return text, err
		}
	}
}

func isBlank(text string) bool {
	return strings.TrimSpace(text) == ""
}
