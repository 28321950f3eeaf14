package runtime

import (
	"math"
	"math/big"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"poly/internal/text"
	"poly/internal/tree/ir"
)

// This file is the building block of characters and strings. Lengths and
// indexes count characters.

func textBlock(m *Machine) {
	p := m.primitives
	p["char_to_int"] = unary(func(at place, a Value) Value { return small(int64(m.charOf(a, at))) })
	p["int_to_char"] = unary(func(at place, a Value) Value {
		if n := m.index(a, at); n >= 0 && n <= unicode.MaxRune && utf8.ValidRune(rune(n)) {
			return char(rune(n))
		}
		return m.invalid(at, "no character has this code")
	})
	p["upper_char"] = unary(func(at place, a Value) Value { return char(unicode.ToUpper(m.charOf(a, at))) })
	p["lower_char"] = unary(func(at place, a Value) Value { return char(unicode.ToLower(m.charOf(a, at))) })

	p["string_length"] = unary(func(at place, a Value) Value { return small(int64(m.strOf(a, at).length)) })
	p["append_string"] = binary(func(at place, a, b Value) Value {
		x, y := m.strOf(a, at), m.strOf(b, at)
		return boxed(stringKind, &str{text: m.concatenate(x.text, y.text), length: x.length + y.length})
	})
	p["join_strings"] = binary(m.joinStrings)
	p["string_at"] = binary(m.stringAt)
	p["substring"] = ternary(m.substring)
	p["string_to_chars"] = unary(func(at place, a Value) Value {
		list := bare(nilWord)
		for s := m.strOf(a, at).text; s != ""; m.tick() {
			r, size := utf8.DecodeLastRuneInString(s)
			list, s = pair(consWord, char(r), list), s[:len(s)-size]
		}
		return list
	})
	p["chars_to_string"] = unary(func(at place, list Value) Value {
		var out strings.Builder
		for c, rest, ok := m.uncons(list, at); ok; c, rest, ok = m.uncons(rest, at) {
			out.WriteRune(m.charOf(c, at))
		}
		return stringOf(out.String())
	})

	p["string_to_int"] = unary(m.parseInt)
	p["string_to_float"] = unary(func(at place, a Value) Value {
		f, err := strconv.ParseFloat(strings.ReplaceAll(m.strOf(a, at).text, "_", ""), 64)
		if err != nil && !math.IsInf(f, 0) {
			return m.throw(m.construct(ir.Failure, stringOf("float_of_string")), at)
		}
		return float(f)
	})
	p["float_to_string"] = unary(func(at place, a Value) Value { return stringOf(ocamlFloat(m.floatOf(a, at))) })
	p["show_value"] = unary(func(_ place, a Value) Value {
		if a.isSmall() {
			return stringOf(strconv.FormatInt(a.word, 10))
		}
		return stringOf(m.format(a, 0))
	})
	p["show_briefly"] = unary(func(_ place, a Value) Value { return stringOf(m.brief(a)) })
}

func (m *Machine) invalid(at place, why string) Value {
	return m.throw(m.construct(ir.InvalidArgument, stringOf(why)), at)
}

// concatenate copies a huge string in pieces, so that it can be interrupted.
func (m *Machine) concatenate(parts ...string) string {
	const piece = 1 << 22
	size := 0
	for _, part := range parts {
		size += len(part)
	}
	m.requireMemory(max(size, 1))
	var out strings.Builder
	out.Grow(size)
	for _, part := range parts {
		for ; len(part) > piece; part = part[piece:] {
			out.WriteString(part[:piece])
			m.tick()
		}
		out.WriteString(part)
	}
	return out.String()
}

func (m *Machine) joinStrings(at place, separator, list Value) Value {
	var parts []string
	for s, rest, ok := m.uncons(list, at); ok; s, rest, ok = m.uncons(rest, at) {
		parts = append(parts, m.strOf(s, at).text, m.strOf(separator, at).text)
	}
	return stringOf(m.concatenate(parts[:max(0, len(parts)-1)]...))
}

// runes returns the characters of a string, or nil if its bytes will do.
func (m *Machine) runes(s *str) []rune {
	if s.runes == nil && s.length != len(s.text) {
		m.requireMemory(4 * s.length)
		s.runes = []rune(s.text)
	}
	return s.runes
}

func (m *Machine) stringAt(at place, a, index Value) Value {
	s, i := m.strOf(a, at), m.index(index, at)
	if i < 0 || i >= s.length {
		return m.invalid(at, "index out of bounds")
	}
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
	if runes := m.runes(s); runes != nil {
		return stringOf(string(runes[i : i+n]))
	}
	return boxed(stringKind, &str{text: s.text[i : i+n], length: n})
}

func (m *Machine) parseInt(at place, a Value) Value {
	digits, base := strings.ReplaceAll(m.strOf(a, at).text, "_", ""), 10
	if n, err := strconv.ParseInt(digits, 10, 64); err == nil {
		return small(n)
	}
	if strings.ContainsAny(digits, "xXoObB") {
		base = 0
	}
	if len(digits) > maxIntegerBits/4 {
		panic(m.tooLarge(at))
	}
	n, ok := new(big.Int), false
	if m.await(func() { _, ok = n.SetString(digits, base) }); !ok {
		return m.throw(m.construct(ir.Failure, stringOf("int_of_string")), at)
	}
	return integer(n)
}

// ocamlFloat is string_of_float: twelve digits, and a point that may end it.
func ocamlFloat(f float64) string {
	if math.IsNaN(f) {
		return text.Float(f)
	}
	s := strings.NewReplacer("+Inf", "inf", "-Inf", "-inf").Replace(strconv.FormatFloat(f, 'g', 12, 64))
	if !strings.ContainsAny(s, ".en") {
		s += "."
	}
	return s
}
