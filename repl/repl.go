// Package repl is poly's command line and shell. It wires the phases together:
//
//	text ─syntax→ AST ─infer→ typed tree ─lower→ MIL ─mil→ checked MIL ─runtime→ value
//
// session.go is that pipeline, and the state that it carries from one input to
// the next. The rest reads input and presents results.
package repl

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"strings"
	"syscall"

	"poly/internal/text"
	"poly/internal/text/source"
)

// The exit statuses.
const (
	exitOK = iota
	exitError
	exitUsage
)

// Main runs poly with the given arguments, and returns its exit status.
func Main(args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	o, err := parseArguments(args)
	if err != nil {
		fmt.Fprintf(stderr, "error: %s\n%s", text.Visible(err.Error()), usageHint)
		return exitUsage
	}
	c := newConsole(stdin, stdout, stderr, o.color)
	if _, isFile := stdout.(*os.File); isFile {
		signal.Ignore(syscall.SIGPIPE) // so that a closed pipe is an error to handle
		debug.SetMemoryLimit(o.maxMemory + o.maxMemory/4 + 64<<20)
	}
	switch {
	case o.help:
		c.print(usage())
	case o.version:
		c.println("poly " + version())
	default:
		s := newSession(c, o)
		s.do(o)
		s.interrupts.stop()
	}
	return c.close()
}

func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && strings.HasPrefix(info.Main.Version, "v") {
		return info.Main.Version
	}
	return "(development build)"
}

func (s *session) do(o *options) {
	if o.command == "" {
		s.shell(o.operand)
		return
	}
	s.attempt(o.operand, func(ctx context.Context) error {
		switch o.command {
		case "-e":
			return s.evaluate(ctx, argumentFile(o.operand), script)
		case "explain":
			return s.explain(ctx, argumentFile(o.operand), 0, o.explanation)
		case "check":
			return s.check(ctx, o.operand, o.json)
		case "mil":
			return s.printProgram(ctx, o.operand, o.optimised)
		case "test":
			if err := s.load(ctx, o.operand); err != nil {
				return err
			}
			return s.browse(ctx, &request{})
		}
		return s.load(ctx, o.operand)
	})
}

// argumentFile makes a file of program text from the command line.
func argumentFile(program string) *source.File {
	if decoded, err := source.Decode([]byte(program)); err == nil {
		program = decoded
	}
	return &source.File{Name: "<argument>", Text: program}
}

// errReported ends an action whose errors have been shown already.
var errReported = errors.New("reported")
