// Package repl is poly's command line and terminal. It reads the arguments, the
// keyboard and the signals, gives them to a session (internal/app/session), and
// prints what comes back.
package repl

import (
	"cmp"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"strconv"
	"strings"
	"syscall"

	"poly/internal/app/cli"
	"poly/internal/app/lsp"
	"poly/internal/base/limit/heap"
	"poly/internal/base/text/source"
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
		return wrongUsage(stderr, err.Error())
	}
	c := newConsole(stdin, stdout, stderr, o.color)
	if _, isFile := stdout.(*os.File); isFile {
		signal.Ignore(syscall.SIGPIPE) // so that a closed pipe is an error to handle
		debug.SetMemoryLimit(o.MaxMemory + o.MaxMemory/4 + 64<<20)
	}
	switch {
	case o.help:
		c.print(cli.Usage(programName()))
	case o.version:
		c.print("poly " + version() + "\n")
	case o.command == "lsp":
		parent, err := strconv.Atoi(cmp.Or(o.own["clientProcessId"], "0"))
		if err != nil {
			return wrongUsage(stderr, "--clientProcessId takes the number of a process")
		}
		heap.Thrift()
		c.failed = !lsp.Serve(stdin, stdout, lsp.Options{
			Dialect: o.Dialect, NoSignatureRestriction: o.NoSignatureRestriction, ValueRestriction: o.ValueRestriction,
			Version: version(), ClientProcess: parent,
			BeforeTermination: func(cleanUp func()) func() { return beforeTermination(cleanUp, os.Interrupt) },
		})
	default:
		s := newShell(c, o)
		defer s.interrupts.stop()
		s.do(o)
		if status, exited := s.Finish(s.interrupts.next()); exited {
			c.failed = false // the status given to exit wins, unless writing the output fails
			return cmp.Or(c.close(), status)
		}
	}
	return c.close()
}

// stamp is the version of a release, which the linker sets.
var stamp string

func version() string {
	if stamp != "" {
		return "v" + stamp
	}
	if info, ok := debug.ReadBuildInfo(); ok && strings.HasPrefix(info.Main.Version, "v") {
		return info.Main.Version
	}
	return "(development build)"
}

func (s *shell) do(o *options) {
	if o.command == "" {
		s.readInputs(o.operand)
		return
	}
	ctx := s.interrupts.next()
	switch o.command {
	case "-e":
		s.Run(ctx, s.argument(o.operand))
	case "run":
		s.RunPath(ctx, o.operand)
	case "test":
		if s.RunPath(ctx, o.operand) {
			s.Command(ctx, "browse", nil, s.argument(""))
		}
	case "check":
		s.check(ctx, o)
	case "mark":
		s.mark(ctx, o)
	case "mil":
		s.ShowMIL(ctx, o.operand, o.has("opt"))
	default: // it is a command of the shell too
		if !o.has("file") || s.Consult(ctx, o.own["file"]) {
			s.Command(ctx, o.command, o.own, s.argument(o.operand))
		}
	}
}

// argument makes a file of program text from the command line.
func (s *shell) argument(program string) *source.File {
	if decoded, err := source.Decode([]byte(program)); err == nil {
		program = decoded
	}
	return s.File("<argument>", program)
}
