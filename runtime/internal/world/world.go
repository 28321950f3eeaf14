// Package world is everything outside a program that the layer IO can reach:
// the console, the clock, random numbers and the exit status. Nothing can undo
// what happens here, so both interpreters use these primitives as they are.
package world

import (
	"context"
	"io"
	"strconv"
	"time"
	"unicode/utf8"

	"poly/internal/base/text/source"
	"poly/internal/base/tree/ir"
	"poly/runtime/internal/limits"
	"poly/runtime/internal/value"
)

// A Console is where a program writes and reads.
type Console interface {
	io.Writer
	// ReadLine returns the next line without its end, or io.EOF.
	ReadLine(ctx context.Context) (string, error)
}

// An Exit is the error of a run that called exit, with its status.
type Exit int

func (e Exit) Error() string { return "the program exited with status " + strconv.Itoa(int(e)) }

// An ExitHook is a function that was given to at_exit, and the span of that call.
type ExitHook struct {
	Function value.Value
	At       *source.Span
}

// A World is the outside of the programs of one interpreter.
type World struct {
	Console Console

	rt        *value.Runtime
	exitHooks []ExitHook // oldest first
	unread    string     // the rest of the line that read_char has started on
}

// AddPrimitives adds those of the layer IO, for the interpreter that has rt.
func (w *World) AddPrimitives(rt *value.Runtime, p value.Primitives) {
	w.rt = rt
	p["print_char"] = value.Unary(func(at *source.Span, a value.Value) value.Value { return w.write(string(rt.CharOf(a, at))) })
	p["put_string"] = value.Unary(func(at *source.Span, a value.Value) value.Value { return w.write(rt.TextOf(a, at).UTF8) })
	p["put_error"] = value.Unary(w.putError)
	p["put_value"] = value.Typed(w.putValue)

	p["read_char"] = value.Variadic(func(at *source.Span, _ []value.Value) value.Value {
		if !w.hasInput() { // plain MIL has no exception to raise
			panic(rt.Fault(at, "read_char: the input has ended"))
		}
		return w.nextChar()
	})
	p["get_char"] = w.reader(w.nextChar)
	p["get_line"] = w.reader(w.restOfLine)

	started := time.Now()
	p["seconds_running"] = value.Unary(func(*source.Span, value.Value) value.Value { return value.Float(time.Since(started).Seconds()) })
	p["exit_program"] = value.Unary(func(at *source.Span, status value.Value) value.Value {
		panic(limits.Halt{Err: Exit(rt.Index(status, at) & 0xff)})
	})
	p["at_exit"] = value.Unary(func(at *source.Span, function value.Value) value.Value {
		w.exitHooks = append(w.exitHooks, ExitHook{function, rt.UserSpan(at)})
		return value.Unit()
	})
	// This write is not told to the store, so nothing undoes it. It is for state
	// that must agree with the output, such as the column that Format has reached.
	p["write_for_good"] = value.Binary(func(at *source.Span, r, v value.Value) value.Value {
		*rt.Expect(r, value.RefKind, at).Contents() = v
		return value.Unit()
	})
	addRandom(rt, p)
}

// NextExitHook removes the latest function that was given to at_exit, and returns it.
func (w *World) NextExitHook() (hook ExitHook, ok bool) {
	if last := len(w.exitHooks) - 1; last >= 0 {
		hook, w.exitHooks = w.exitHooks[last], w.exitHooks[:last]
		return hook, true
	}
	return hook, false
}

func (w *World) write(s string) value.Value {
	if _, err := io.WriteString(w.Console, s); err != nil {
		panic(limits.Halt{Err: err})
	}
	return value.Unit()
}

// putValue is Poly's print, which writes a string without its quotes.
func (w *World) putValue(at *source.Span, a value.Value, t ir.Type) value.Value {
	if a = w.rt.Resolve(a, at); a.Kind() == value.StringKind && !value.IsAbstract(ir.Shown(t)) {
		w.write(w.rt.TextOf(a, at).UTF8)
	} else {
		w.write(w.rt.Show(a, t))
	}
	return w.write("\n")
}

// putError uses the console's standard error, if it has one.
func (w *World) putError(at *source.Span, a value.Value) value.Value {
	s := w.rt.TextOf(a, at).UTF8
	console, ok := w.Console.(interface{ WriteError(string) error })
	if !ok {
		return w.write(s)
	}
	if err := console.WriteError(s); err != nil {
		panic(limits.Halt{Err: err})
	}
	return value.Unit()
}

// hasInput reads another line if need be, and reports whether anything is unread.
func (w *World) hasInput() bool {
	if w.unread != "" {
		return true
	}
	line, err := w.Console.ReadLine(w.rt.Context)
	if err == io.EOF {
		return false
	} else if err != nil {
		panic(limits.Halt{Err: err})
	}
	w.unread = line + "\n"
	return true
}

// reader makes a primitive that raises End_of_file if there is nothing to read.
func (w *World) reader(read func() value.Value) value.Unary {
	return func(at *source.Span, _ value.Value) value.Value {
		if !w.hasInput() {
			return w.rt.Throw(w.rt.Construct(ir.EndOfFile), at)
		}
		return read()
	}
}

func (w *World) nextChar() value.Value {
	r, size := utf8.DecodeRuneInString(w.unread)
	w.unread = w.unread[size:]
	return value.Char(r)
}

func (w *World) restOfLine() value.Value {
	line := w.unread[:len(w.unread)-1]
	w.unread = ""
	return value.String(line)
}
