package runtime

import (
	"io"
	"math/rand/v2"
	"unicode/utf8"

	"poly/internal/tree/ir"
)

// This file is the building block of the layer IO. It is always at the bottom
// of the stack, so nothing undoes it.

func consoleBlock(m *Machine) {
	p, in := m.primitives, &input{Machine: m}
	p["print_char"] = unary(func(at place, a Value) Value { return m.write(string(m.charOf(a, at))) })
	p["put_string"] = unary(func(at place, a Value) Value { return m.write(m.strOf(a, at).text) })
	p["put_value"] = unary(func(at place, a Value) Value {
		if a = m.settle(a, at); a.kind() == stringKind {
			m.write(unboxed[str](a).text)
		} else {
			m.write(m.format(a, 0))
		}
		return m.write("\n")
	})
	p["read_char"] = func(_ *compiler, call *builtinCall) code {
		return func(frame) Value { return in.char(call.at) }
	}
	p["get_line"] = unary(func(at place, _ Value) Value { return in.line(at) })
	p["random_int"] = unary(func(at place, a Value) Value {
		bound := m.index(a, at)
		if bound <= 0 {
			panic(m.fault(at, "cannot choose a random number below %s", m.brief(a)))
		}
		return small(rand.Int64N(int64(bound)))
	})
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

func (in *input) char(at place) Value {
	if !in.fill() {
		panic(in.fault(at, "read_char: the input has ended"))
	}
	r, size := utf8.DecodeRuneInString(in.rest)
	in.rest = in.rest[size:]
	return char(r)
}

func (in *input) line(at place) Value {
	if !in.fill() {
		return in.throw(in.construct(ir.EndOfFile), at)
	}
	line := in.rest[:len(in.rest)-1]
	in.rest = ""
	return stringOf(line)
}
