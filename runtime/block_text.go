package runtime

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"poly/internal/base/tree/ir"
)

// This file is the building block of characters and strings. Lengths and
// indexes count characters.

func textBlock(m *Machine) {
	p := m.primitives
	p["char_to_int"] = unary(func(at place, a Value) Value { return small(int64(m.charOf(a, at))) })
	p["int_to_char"] = unary(func(at place, a Value) Value {
		if n := m.index(a, at); isCode(n) {
			return char(rune(n))
		}
		return m.invalid(at, "no character has this code")
	})
	p["code_to_char"] = unary(func(at place, a Value) Value {
		if n := m.index(a, at); isCode(n) {
			return char(rune(n))
		}
		return char(unicode.ReplacementChar)
	})
	p["upper_char"] = unary(func(at place, a Value) Value { return char(unicode.ToUpper(m.charOf(a, at))) })
	p["lower_char"] = unary(func(at place, a Value) Value { return char(unicode.ToLower(m.charOf(a, at))) })

	p["string_length"] = unary(func(at place, a Value) Value { return small(int64(m.strOf(a, at).length)) })
	p["append_string"] = binary(func(at place, a, b Value) Value {
		x, y := m.strOf(a, at), m.strOf(b, at)
		return m.concatenate(x.length+y.length, x.text, y.text)
	})
	p["join_strings"] = binary(m.joinStrings)
	p["string_at"] = binary(m.stringAt)
	p["char_at"] = binary(func(at place, a, index Value) Value {
		if s, i := m.strOf(a, at), m.index(index, at); i >= 0 && i < s.length {
			return m.charAt(s, i)
		}
		return char(0)
	})
	p["substring"] = ternary(m.substring)
	p["slice_string"] = ternary(func(at place, a, start, length Value) Value {
		return m.slice(m.strOf(a, at), m.count(start, at), m.count(length, at))
	})
	p["string_to_chars"] = unary(func(at place, a Value) Value {
		list := bare(nilWord)
		for s := m.strOf(a, at).text; s != ""; m.tick() {
			r, size := utf8.DecodeLastRuneInString(s)
			list, s = pair(consWord, char(r), list), s[:len(s)-size]
		}
		return list
	})
	p["chars_to_string"] = unary(func(at place, list Value) Value {
		out := make([]byte, 0, maxShort)
		for c, rest, ok := m.uncons(list, at); ok; c, rest, ok = m.uncons(rest, at) {
			out = utf8.AppendRune(out, m.charOf(c, at))
		}
		return m.concatenate(utf8.RuneCount(out), string(out))
	})

	p["repeat_char"] = binary(func(at place, n, c Value) Value { return stringOf(m.repeat(m.charOf(c, at), m.count(n, at))) })
	p["escape_string"] = binary(func(at place, mark, a Value) Value {
		s := m.strOf(a, at).text
		m.requireMemory(4*len(s) + 1)
		quoted, size := toplevelQuote(s, m.charOf(mark, at)), utf8.RuneLen(m.charOf(mark, at))
		return stringOf(quoted[size : len(quoted)-size])
	})

	p["show_value"] = typed(func(_ place, a Value, t ir.Type) Value {
		if a.isSmall() && !isAbstract(ir.Shown(t)) {
			digits := strconv.AppendInt(make([]byte, 0, maxShort), a.word, 10)
			return shortString(len(digits), string(digits))
		}
		return stringOf(m.formatAs(a, t, 0, false))
	})
	p["show_briefly"] = typed(func(_ place, a Value, t ir.Type) Value { return stringOf(m.formatAs(a, t, briefSize, m.OCaml)) })
	p["exception_text"] = unary(m.exceptionText)
}

func isCode(n int) bool { return n >= 0 && n <= unicode.MaxRune && utf8.ValidRune(rune(n)) }

func (m *Machine) invalid(at place, why string) Value {
	return m.throw(m.construct(ir.InvalidArgument, stringOf(why)), at)
}

// concatenate joins parts that have so many characters in all. It copies a huge
// one in pieces, so that it can be interrupted.
func (m *Machine) concatenate(length int, parts ...string) Value {
	const piece = 1 << 22
	size := 0
	for _, part := range parts {
		size += len(part)
	}
	if size <= maxShort {
		return shortString(length, parts...)
	}
	m.requireMemory(size)
	var out strings.Builder
	out.Grow(size)
	for _, part := range parts {
		for ; len(part) > piece; part = part[piece:] {
			out.WriteString(part[:piece])
			m.tick()
		}
		out.WriteString(part)
	}
	return boxed(stringKind, &str{text: out.String(), length: length})
}

func (m *Machine) joinStrings(at place, separator, list Value) Value {
	parts, between, length := make([]string, 0, 8), m.strOf(separator, at), 0
	for v, rest, ok := m.uncons(list, at); ok; v, rest, ok = m.uncons(rest, at) {
		if len(parts) > 0 && between.length > 0 {
			parts, length = append(parts, between.text), length+between.length
		}
		s := m.strOf(v, at)
		parts, length = append(parts, s.text), length+s.length
	}
	return m.concatenate(length, parts...)
}

// runes returns the characters of a string, or nil if its bytes will do.
func (m *Machine) runes(s *str) []rune {
	if s.length == len(s.text) {
		return nil
	}
	if s.runes == nil {
		m.requireMemory(4 * s.length)
		s.runes = new([]rune(s.text))
	}
	return *s.runes
}

func (m *Machine) stringAt(at place, a, index Value) Value {
	s, i := m.strOf(a, at), m.index(index, at)
	if i < 0 || i >= s.length {
		return m.outOfBounds(at, index, s.length)
	}
	return m.charAt(s, i)
}

func (m *Machine) charAt(s *str, i int) Value {
	if runes := m.runes(s); runes != nil {
		return char(runes[i])
	}
	return char(rune(s.text[i]))
}

func (m *Machine) substring(at place, a, start, length Value) Value {
	s, i, n := m.strOf(a, at), m.index(start, at), m.index(length, at)
	if i < 0 || n < 0 || n > s.length-i {
		return m.invalid(at, "substring out of bounds")
	}
	return m.slice(s, i, n)
}

// slice returns as much of a part of a string as lies inside it.
func (m *Machine) slice(s *str, start, length int) Value {
	i := min(max(start, 0), s.length)
	n := min(max(length, 0), s.length-i)
	if runes := m.runes(s); runes != nil {
		return stringOf(string(runes[i : i+n]))
	}
	return boxed(stringKind, &str{text: s.text[i : i+n], length: n})
}

// repeat returns n copies of a character, if there is memory for them.
func (m *Machine) repeat(c rune, n int) string {
	if n <= 0 {
		return ""
	}
	m.requireMemory(min(n, maxLength) * utf8.RuneLen(c))
	return strings.Repeat(string(c), n)
}

// count is index for a length or a width, so one that is too large stays large.
func (m *Machine) count(v Value, at place) int {
	if v = m.settle(v, at); v.kind() == bigKind {
		return m.bigInt(v, at).Sign() * maxLength
	}
	return min(max(m.index(v, at), -maxLength), maxLength)
}

// exceptionText is what OCaml's runtime writes for an exception. It knows no
// types, so it shows only the fields that it can tell from their form.
func (m *Machine) exceptionText(at place, e Value) Value {
	e = m.expect(e, constructorKind, at)
	con := m.constructorOf(e)
	fields := make([]string, len(con.Fields)-con.Shown.Hidden())
	if len(fields) == 0 {
		return stringOf(con.Shown.Name)
	}
	for i := range fields {
		v := m.settle(*e.field(con.Shown.Hidden() + i), at)
		switch n, immediate := m.immediate(v); {
		case immediate:
			fields[i] = strconv.FormatInt(n, 10)
		case v.isFloat():
			fields[i] = ocamlFloat(v.float(), floatDigits)
		case v.kind() == stringKind:
			fields[i] = toplevelQuote(m.strOf(v, at).text, '"')
		default:
			fields[i] = "_"
		}
	}
	return stringOf(con.Shown.Name + "(" + strings.Join(fields, ", ") + ")")
}
