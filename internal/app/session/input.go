package session

import (
	"context"
	"fmt"
	"io"
	"iter"
	"strings"
	"time"

	"poly/internal/base/text/source"
)

// This file cuts what is typed, pasted or piped into inputs. An input is one
// command or one program, and it succeeds or fails as a whole.

// Submit carries out what was typed or pasted at a prompt. Once ctx has ended,
// it starts no further input.
func (s *Session) Submit(ctx context.Context, text string) {
	for g := range s.cut(text) {
		s.Enter(ctx, s.newFile("<prompt>", strings.TrimSuffix(g.text.String(), "\n"), g.skipped))
		if s.done || ctx.Err() != nil {
			return
		}
	}
}

// Enter carries out one input, and echoes all that it defines.
func (s *Session) Enter(ctx context.Context, file *source.File) (ok bool) {
	if !isCommand(file.Text) && strings.TrimSpace(file.Text) != "" {
		s.lastProgram = file.Text
	}
	ok = s.attempt(ctx, file.Text, func(ctx context.Context) error {
		if isCommand(file.Text) {
			return s.command(ctx, file)
		}
		return s.enterProgram(ctx, file)
	})
	if e := s.editing; e != nil {
		s.editing = nil
		return s.openEditor(ctx, e)
	}
	return ok
}

func (s *Session) enterProgram(ctx context.Context, file *source.File) error {
	if s.mil.on {
		return s.enterMIL(ctx, file.Whole())
	}
	return s.evaluate(ctx, file, prompt)
}

// Incomplete reports whether what was typed or pasted needs more lines.
func (s *Session) Incomplete(text string) bool { return !s.lastInput(text).complete() }

// EndsBlock reports whether the last line of a text ends the block that an
// incomplete line has opened. A line that ends in `;;` does. So does a blank line,
// except in a dialect that waits for the `;;`.
func (s *Session) EndsBlock(text string) bool {
	g := s.lastInput(text)
	if strings.TrimSpace(text[strings.LastIndexByte(text, '\n')+1:]) == "" {
		return s.Dialect().Layout || s.mil.on || g.isCommand || g.complete()
	}
	return g.terminated()
}

func (s *Session) lastInput(text string) (last *pendingInput) {
	for last = range s.cut(text) {
	}
	return last
}

// cut yields the commands of a text, and the programs between them. It cuts each
// only after the one before has been carried out, because that may be a `:set`
// that changes the dialect.
func (s *Session) cut(text string) iter.Seq[*pendingInput] {
	return func(yield func(*pendingInput) bool) {
		g := s.gather(0)
		for i, line := range strings.Split(text, "\n") {
			if i > 0 && g.excludes(line) {
				if !yield(g) {
					return
				}
				g = s.gather(i)
			}
			g.add(line)
		}
		yield(g)
	}
}

// commandPause is how long a complete command in a pipe waits for a line that
// continues it. It cannot wait for ever, because whoever writes to the pipe may be
// waiting for its answer.
const commandPause = 250 * time.Millisecond

// NextInput reads one input from a pipe. The line that shows where it ends is
// given back, as the program may want to read it. The error is io.EOF at the
// end; reading can go on after one that is source.Skippable.
func (s *Session) NextInput(ctx context.Context, lines *source.Lines) (*source.File, error) {
	g := s.gather(lines.Count)
	for !g.terminated() {
		if g.isCommand && g.complete() && !lines.Arrives(commandPause) {
			break
		}
		line, err := lines.Next(ctx)
		switch {
		case err != nil && ctx.Err() != nil, err == io.EOF && g.empty():
			return nil, err
		case g.text.Len() > source.MaxSize:
			return nil, fmt.Errorf("an input is too large: the limit is %d MiB", source.MaxSize>>20)
		case !g.empty() && (err != nil || g.excludes(line) || !g.isCommand && g.code.EndsBefore(line)):
			lines.Unread(line, err)
			return s.newFile("<stdin>", g.text.String(), g.skipped), nil
		case err != nil:
			return nil, Undecodable(err, "<stdin>", lines.Count-1)
		case g.excludes(line): // a command, after blanks and comments
			g = s.gather(lines.Count - 1)
		}
		g.add(line)
	}
	return s.newFile("<stdin>", g.text.String(), g.skipped), nil
}
