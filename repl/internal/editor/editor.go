// Package editor reads what a user types at a terminal. It knows nothing of
// the language: its Config says when text is incomplete, how to complete it
// and how to colour it.
//
// A key travels through three stages:
//
//	terminal ─keyboard→ event ─engine→ text and cursor ─screen→ terminal
//
// The keyboard owns every byte that has been read, so the prompt and a running
// program share one queue. The engine is chzyer/readline, which does the
// editing, recall, search and completion. The screen lays out the line that
// readline paints, since readline itself misplaces the cursor after a newline,
// a tab or a wide character.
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

// Config connects an Editor to a terminal and a language. Any of the
// functions may be nil.
type Config struct {
	// In and Out must both be terminals.
	In, Out *os.File

	// HistoryPath names the history file. With "", no file is kept.
	HistoryPath string

	// Warn reports, at most once, that the history file cannot be used.
	Warn func(message string)

	// Incomplete reports whether a first line, or a paste, needs more lines.
	Incomplete func(text string) bool

	// Complete is given the line up to the cursor. Each candidate is a
	// replacement for before[start:] and has it as a prefix.
	Complete func(before string) (start int, candidates []string)

	// Paint returns line with SGR escapes added and nothing else changed.
	// After a paste or a recall, line may hold newlines. Earlier is the part
	// of the block already entered, each line of it ended by a newline.
	Paint func(earlier, line string) string
}

// An Editor reads inputs from one terminal.
type Editor struct {
	config   Config
	terminal *terminal
	keyboard *keyboard
	engine   *engine
	history  *history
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

// ReadInput prompts for one whole input and adds it to the history. The cursor
// must be at the start of a line, and is left at the start of another.
//
// A complete line is returned at once. An incomplete one opens a block, which
// ends at a line that ends in ";;", at a blank line or at Ctrl-D. The newline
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
		text, err := e.readBlock(prompt, continuation)
		if !errors.Is(err, errInterrupted) {
			return text, err
		}
	}
}

// readBlock reads a first line and as many more as it needs.
func (e *Editor) readBlock(prompt, continuation string) (string, error) {
	first, err := e.edit("", prompt, continuation)
	if errors.Is(err, errEndKey) {
		return "", io.EOF
	}
	if err != nil || !e.opensBlock(first) {
		return first, err
	}
	block := first
	for {
		text, err := e.edit(block+"\n", continuation, continuation)
		if err != nil && !errors.Is(err, errEndKey) {
			return "", err
		}
		if isBlank(text) {
			return block, nil
		}
		block += "\n" + text
		if endsBlock(text) {
			return block, nil
		}
	}
}

// opensBlock reports whether more lines must follow the first text entered.
// Pasted or recalled text may be a whole block already.
func (e *Editor) opensBlock(text string) bool {
	if isBlank(text) || strings.Contains(text, "\n") && endsBlock(text) {
		return false
	}
	return e.config.Incomplete != nil && e.config.Incomplete(text)
}

// endsBlock reports whether the last line of text is blank or ends in ";;".
func endsBlock(text string) bool {
	last := strings.TrimSpace(text[strings.LastIndexByte(text, '\n')+1:])
	return last == "" || strings.HasSuffix(last, ";;")
}

func isBlank(text string) bool {
	return strings.TrimSpace(text) == ""
}
