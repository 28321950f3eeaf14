package session

import (
	"errors"
	"slices"

	"poly/internal/base/dialect"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/text/style"
	"poly/runtime"
)

// This file chooses which of the runtime's two interpreters runs programs.

// An Interpreter is the fast machine, or the monadic interpreter that defines MIL.
type Interpreter uint8

// The interpreters.
const (
	Machine Interpreter = iota
	Monadic
)

var interpreterNames = []string{Machine: "machine", Monadic: "monadic"}

func (i Interpreter) String() string { return interpreterNames[i] }

// ParseInterpreter returns the interpreter that has a name.
func ParseInterpreter(name string) (Interpreter, error) {
	if i := slices.Index(interpreterNames, name); i >= 0 {
		return Interpreter(i), nil
	}
	return Machine, errors.New("the interpreters are `machine` and `monadic`")
}

func (s *Session) newMachine() *runtime.Machine {
	start := runtime.New
	if s.options.Interpreter == Monadic {
		start = runtime.NewMonadic
	}
	m := start(console{s.host, s}, s.options.MaxMemory)
	m.OnWarning(func(warning *diag.Diagnostic) { s.report(warning) })
	m.OCaml, m.InScope = s.Dialect() == dialect.OCaml, s.inScope
	return m
}

// setInterpreter is `:set interpreter NAME`. One interpreter cannot call the other's
// functions, so the definitions are forgotten. The order of the layers is kept,
// and so is the last file, so that `:reload` runs the same program again.
func (s *Session) setInterpreter(name source.Span) error {
	if name.Source() == "" {
		s.say(style.Faint, "The interpreter is "+s.options.Interpreter.String()+".")
		return nil
	}
	chosen, err := ParseInterpreter(name.Source())
	if err != nil {
		return diag.Errorf(name, "%v", err)
	}
	order, reload := s.order, s.reload
	s.options.Interpreter = chosen
	s.reset()
	if s.order, s.reload = order, reload; s.options.Interactive {
		s.say(style.Faint, "The interpreter is "+chosen.String()+", and your definitions are forgotten.")
	}
	return nil
}
