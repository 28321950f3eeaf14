package session

import (
	"context"
	"fmt"
	"io"
	"strings"

	"poly/internal/text/source"
)

// This file cuts what is typed, pasted or piped into inputs. An input is one
// command or one program, and it succeeds or fails as a whole.

// Submit carries out what was typed or pasted at a prompt. Once ctx has ended,
// it starts no further input.
func (s *Session) Submit(ctx context.Context, text string) {
	for _, file := range s.aroundCommands(text) {
		if s.Enter(ctx, file); s.done || ctx.Err() != nil {
			return
		}
	}
}

// Enter carries out one input, and echoes all that it defines.
func (s *Session) Enter(ctx context.Context, file *source.File) (ok bool) {
	return s.attempt(ctx, file.Text, func(ctx context.Context) error {
		if isCommand(file.Text) {
			return s.command(ctx, file)
		}
		return s.evaluate(ctx, file, prompt)
	})
}

// Incomplete reports whether what was typed or pasted needs more lines.
func (s *Session) Incomplete(text string) bool {
	parts := s.aroundCommands(text)
	last := parts[len(parts)-1].Text
	if isCommand(last) {
		return false
	}
	input := s.parser.NewInput()
	input.Add(last)
	return !input.Complete()
}

// aroundCommands cuts a text into commands and the programs between them.
func (s *Session) aroundCommands(text string) []*source.File {
	var parts []*source.File
	input, start := s.parser.NewInput(), 0
	lines := strings.Split(text, "\n")
	cut := func(end int) {
		if end > start {
			parts = append(parts, s.newFile("<prompt>", strings.Join(lines[start:end], "\n"), start))
		}
		input, start = s.parser.NewInput(), end
	}
	for i, line := range lines {
		if isCommand(line) && !input.InLiteral() {
			cut(i)
			cut(i + 1)
		} else {
			input.Add(line)
		}
	}
	cut(len(lines))
	return parts
}

// NextInput reads one input from a pipe. The line that shows where it ends is
// given back, as the program may want to read it. The error is io.EOF at the
// end; reading can go on after one that is source.Skippable.
func (s *Session) NextInput(ctx context.Context, lines *source.Lines) (*source.File, error) {
	input, skipped := s.parser.NewInput(), lines.Count
	for !input.Terminated() {
		line, err := lines.Next(ctx)
		command := err == nil && isCommand(line) && !input.InLiteral()
		switch {
		case err != nil && ctx.Err() != nil, err == io.EOF && input.Empty():
			return nil, err
		case len(input.String()) > source.MaxSize:
			return nil, fmt.Errorf("an input is too large: the limit is %d MiB", source.MaxSize>>20)
		case !input.Empty() && (err != nil || command || input.EndsBefore(line)):
			lines.Unread(line, err)
			return s.newFile("<stdin>", input.String(), skipped), nil
		case err != nil:
			return nil, Undecodable(err, "<stdin>", lines.Count-1)
		case command:
			return s.newFile("<stdin>", line, lines.Count-1), nil
		}
		input.Add(line)
	}
	return s.newFile("<stdin>", input.String(), skipped), nil
}
