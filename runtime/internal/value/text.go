package value

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"poly/internal/base/text/source"
	"poly/internal/base/tree/ir"
)

// This file has the primitives of characters and strings. Lengths and indexes
// count characters, not bytes.

func (rt *Runtime) addText(p Primitives) {
	p["char_to_int"] = Unary(func(at *source.Span, a Value) Value { return Int(int64(rt.CharOf(a, at))) })
	p["int_to_char"] = Unary(func(at *source.Span, a Value) Value {
		if n := rt.Index(a, at); isCode(n) {
			return Char(rune(n))
		}
		return rt.invalid(at, "no character has this code")
	})
	p["code_to_char"] = Unary(func(at *source.Span, a Value) Value {
		if n := rt.Index(a, at); isCode(n) {
			return Char(rune(n))
		}
		return Char(unicode.ReplacementChar)
	})
	p["upper_char"] = Unary(func(at *source.Span, a Value) Value { return Char(unicode.ToUpper(rt.CharOf(a, at))) })
	p["lower_char"] = Unary(func(at *source.Span, a Value) Value { return Char(unicode.ToLower(rt.CharOf(a, at))) })

	p["string_length"] = Unary(func(at *source.Span, a Value) Value { return Int(int64(rt.TextOf(a, at).Length)) })
	p["append_string"] = Binary(func(at *source.Span, a, b Value) Value {
		x, y := rt.TextOf(a, at), rt.TextOf(b, at)
		return rt.concatenate(x.Length+y.Length, x.UTF8, y.UTF8)
	})
	p["join_strings"] = Binary(rt.joinStrings)
	p["string_at"] = Binary(rt.stringAt)
	p["char_at"] = Binary(func(at *source.Span, a, index Value) Value {
		if s, i := rt.TextOf(a, at), rt.Index(index, at); i >= 0 && i < s.Length {
			return rt.charAt(s, i)
		}
		return Char(0)
	})
	p["substring"] = Ternary(rt.substring)
	p["slice_string"] = Ternary(func(at *source.Span, a, start, length Value) Value {
		return rt.slice(rt.TextOf(a, at), rt.count(start, at), rt.count(length, at))
	})
	p["string_to_chars"] = Unary(func(at *source.Span, a Value) Value {
		list := Bare(NilWord)
		for s := rt.TextOf(a, at).UTF8; s != ""; rt.Tick() {
			r, size := utf8.DecodeLastRuneInString(s)
			list, s = Pair(ConsWord, Char(r), list), s[:len(s)-size]
		}
		return list
	})
	p["chars_to_string"] = Unary(func(at *source.Span, list Value) Value {
		out := make([]byte, 0, maxShort)
		for c, rest, ok := rt.Uncons(list, at); ok; c, rest, ok = rt.Uncons(rest, at) {
			out = utf8.AppendRune(out, rt.CharOf(c, at))
		}
		return rt.concatenate(utf8.RuneCount(out), string(out))
	})

	p["repeat_char"] = Binary(func(at *source.Span, n, c Value) Value { return String(rt.repeat(rt.CharOf(c, at), rt.count(n, at))) })
	p["escape_string"] = Binary(func(at *source.Span, mark, a Value) Value {
		s := rt.TextOf(a, at).UTF8
		rt.RequireMemory(4*len(s) + 1)
		quoted, size := decimalQuote(s, rt.CharOf(mark, at)), utf8.RuneLen(rt.CharOf(mark, at))
		return String(quoted[size : len(quoted)-size])
	})

	p["show_value"] = Typed(func(_ *source.Span, a Value, t ir.Type) Value {
		if a.IsSmall() && !IsAbstract(ir.Shown(t)) {
			digits := strconv.AppendInt(make([]byte, 0, maxShort), a.Word, 10)
			return shortString(len(digits), string(digits))
		}
		return String(rt.Show(a, t))
	})
	p["show_briefly"] = Typed(func(_ *source.Span, a Value, t ir.Type) Value { return String(rt.Print(a, t, briefSize)) })
	p["exception_text"] = Unary(rt.exceptionText)
}

func isCode(n int) bool { return n >= 0 && n <= unicode.MaxRune && utf8.ValidRune(rune(n)) }

func (rt *Runtime) invalid(at *source.Span, why string) Value {
	return rt.Throw(rt.Construct(ir.InvalidArgument, String(why)), at)
}

// concatenate joins parts that have so many characters in all. It copies a huge
// one in pieces, so that it can be interrupted.
func (rt *Runtime) concatenate(length int, parts ...string) Value {
	const piece = 1 << 22
	size := 0
	for _, part := range parts {
		size += len(part)
	}
	if size <= maxShort {
		return shortString(length, parts...)
	}
	rt.RequireMemory(size)
	var out strings.Builder
	out.Grow(size)
	for _, part := range parts {
		for ; len(part) > piece; part = part[piece:] {
			out.WriteString(part[:piece])
			rt.Tick()
		}
		out.WriteString(part)
	}
	return Boxed(StringKind, &Text{UTF8: out.String(), Length: length})
}

func (rt *Runtime) joinStrings(at *source.Span, separator, list Value) Value {
	parts, between, length := make([]string, 0, 8), rt.TextOf(separator, at), 0
	for v, rest, ok := rt.Uncons(list, at); ok; v, rest, ok = rt.Uncons(rest, at) {
		if len(parts) > 0 && between.Length > 0 {
			parts, length = append(parts, between.UTF8), length+between.Length
		}
		s := rt.TextOf(v, at)
		parts, length = append(parts, s.UTF8), length+s.Length
	}
	return rt.concatenate(length, parts...)
}

// runes returns the characters of a string, for indexing. It returns nil for
// ASCII, where the bytes are the characters.
func (rt *Runtime) runes(s *Text) []rune {
	if s.Length == len(s.UTF8) {
		return nil
	}
	if s.runes == nil {
		rt.RequireMemory(4 * s.Length)
		s.runes = new([]rune(s.UTF8))
	}
	return *s.runes
}

func (rt *Runtime) stringAt(at *source.Span, a, index Value) Value {
	s, i := rt.TextOf(a, at), rt.Index(index, at)
	if i < 0 || i >= s.Length {
		return rt.outOfBounds(at, index, s.Length)
	}
	return rt.charAt(s, i)
}

func (rt *Runtime) charAt(s *Text, i int) Value {
	if runes := rt.runes(s); runes != nil {
		return Char(runes[i])
	}
	return Char(rune(s.UTF8[i]))
}

func (rt *Runtime) substring(at *source.Span, a, start, length Value) Value {
	s, i, n := rt.TextOf(a, at), rt.Index(start, at), rt.Index(length, at)
	if i < 0 || n < 0 || n > s.Length-i {
		return rt.invalid(at, "substring out of bounds")
	}
	return rt.slice(s, i, n)
}

// slice returns as much of a part of a string as lies inside it.
func (rt *Runtime) slice(s *Text, start, length int) Value {
	i := min(max(start, 0), s.Length)
	n := min(max(length, 0), s.Length-i)
	if runes := rt.runes(s); runes != nil {
		return String(string(runes[i : i+n]))
	}
	return Boxed(StringKind, &Text{UTF8: s.UTF8[i : i+n], Length: n})
}

// repeat returns n copies of a character, if there is memory for them.
func (rt *Runtime) repeat(c rune, n int) string {
	if n <= 0 {
		return ""
	}
	rt.RequireMemory(min(n, maxLength) * utf8.RuneLen(c))
	return strings.Repeat(string(c), n)
}

// exceptionText is Printexc.to_string. OCaml's runtime knows no types, so it
// shows only the fields that it can recognise from their layout, and writes _ for
// the others.
func (rt *Runtime) exceptionText(at *source.Span, e Value) Value {
	e = rt.Expect(e, ConstructorKind, at)
	con := rt.ConstructorOf(e)
	fields := make([]string, len(con.Fields)-con.Shown.Hidden())
	if len(fields) == 0 {
		return String(con.Shown.Name)
	}
	for i := range fields {
		v := rt.Resolve(*e.Field(con.Shown.Hidden() + i), at)
		switch n, immediate := rt.immediate(v); {
		case immediate:
			fields[i] = strconv.FormatInt(n, 10)
		case v.IsFloat():
			fields[i] = ocamlFloat(v.Float(), floatDigits)
		case v.Kind() == StringKind:
			fields[i] = decimalQuote(rt.TextOf(v, at).UTF8, '"')
		default:
			fields[i] = "_"
		}
	}
	return String(con.Shown.Name + "(" + strings.Join(fields, ", ") + ")")
}
