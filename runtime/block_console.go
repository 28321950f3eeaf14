package runtime

import (
	"context"
	"io"
	"strconv"
	"time"
	"unicode/utf8"

	"poly/internal/base/tree/ir"
)

// This file is the building block of the layer IO. It is always at the bottom
// of the stack, so nothing undoes it.

func consoleBlock(m *Machine) {
	p, in := m.primitives, &input{Machine: m}
	p["print_char"] = unary(func(at place, a Value) Value { return m.write(string(m.charOf(a, at))) })
	p["put_string"] = unary(func(at place, a Value) Value { return m.write(m.strOf(a, at).text) })
	p["put_value"] = typed(func(at place, a Value, t ir.Type) Value {
		if a = m.settle(a, at); a.kind() == stringKind && !isAbstract(ir.Shown(t)) {
			m.write(unboxed[str](a).text)
		} else {
			m.write(m.formatAs(a, t, 0, false))
		}
		return m.write("\n")
	})
	p["put_error"] = unary(func(at place, a Value) Value { return m.writeError(m.strOf(a, at).text) })
	p["read_char"] = func(call *builtinCall) code {
		return func(frame) Value {
			if !in.fill() {
				panic(m.fault(call.at, "read_char: the input has ended"))
			}
			return in.char()
		}
	}
	p["get_char"] = in.reader(in.char)
	p["get_line"] = in.reader(in.line)

	// The library's definitions run only when they are used, so none can make a
	// reference. Those that it needs, such as Format's state, are kept by name.
	refs := map[string]Value{}
	p["global_ref"] = binary(func(at place, key, first Value) Value {
		name := m.strOf(key, at).text
		if _, ok := refs[name]; !ok {
			refs[name] = boxed(refKind, &cell{value: first})
		}
		return refs[name]
	})

	started := time.Now()
	p["seconds_running"] = unary(func(place, Value) Value { return float(time.Since(started).Seconds()) })
	p["exit_program"] = unary(func(at place, status Value) Value { panic(halt{Exit(m.index(status, at) & 0xff)}) })
	p["at_exit"] = unary(func(at place, fn Value) Value {
		m.farewells = append(m.farewells, farewell{fn, m.blame(at)})
		return unit()
	})
}

// An Exit is the error of a run that called exit, with its status.
type Exit int

func (e Exit) Error() string { return "the program exited with status " + strconv.Itoa(int(e)) }

// A farewell is a function that was given to at_exit, and the place of that call.
type farewell struct {
	fn Value
	at place
}

// Finish calls the functions that were given to at_exit, the latest first and
// each once. It stops at an error, which is as for Run; after an Exit it goes on.
func (m *Machine) Finish(ctx context.Context) (exit error) {
	for n := len(m.farewells); n > 0; n = len(m.farewells) {
		last := m.farewells[n-1]
		m.farewells = m.farewells[:n-1]
		err := m.guard(ctx, *last.at, m.order, func(f frame) {
			call := func(f frame) Value { return m.runWith(f, last.fn, unit(), last.at) }
			m.topLevel(f, &ir.Def{Span: *last.at, Kind: ir.BindDef}, call, nil)
		})
		if _, exited := err.(Exit); exited {
			exit = err
		} else if err != nil {
			return err
		}
	}
	return exit
}

// writeError uses the console's standard error, if it has one.
func (m *Machine) writeError(s string) Value {
	console, ok := m.console.(interface{ WriteError(string) error })
	if !ok {
		return m.write(s)
	}
	if err := console.WriteError(s); err != nil {
		panic(halt{err})
	}
	return unit()
}

func (m *Machine) write(s string) Value {
	if _, err := io.WriteString(m.console, s); err != nil {
		panic(halt{err})
	}
	return unit()
}

// An input holds the rest of the line that read_char has started on.
type input struct {
	*Machine
	rest string
}

func (in *input) fill() bool {
	if in.rest != "" {
		return true
	}
	line, err := in.console.ReadLine(in.ctx)
	if err == io.EOF {
		return false
	} else if err != nil {
		panic(halt{err})
	}
	in.rest = line + "\n"
	return true
}

// reader makes a primitive that raises End_of_file if there is nothing to read.
func (in *input) reader(read func() Value) primitive {
	return unary(func(at place, _ Value) Value {
		if !in.fill() {
			return in.throw(in.construct(ir.EndOfFile), at)
		}
		return read()
	})
}

func (in *input) char() Value {
	r, size := utf8.DecodeRuneInString(in.rest)
	in.rest = in.rest[size:]
	return char(r)
}

func (in *input) line() Value {
	line := in.rest[:len(in.rest)-1]
	in.rest = ""
	return stringOf(line)
}
