package session

import (
	"strings"

	"poly/internal/base/dialect"
	"poly/internal/base/text/source"
	"poly/internal/base/text/style"
	"poly/internal/base/text/token"
	"poly/mil"
	"poly/syntax"
)

// This file colours text by its tokens.

// paint colours a text line by line.
func paint(palette *style.Palette, text string, next func() token.Token, roleOf func(token.Token) style.Role) string {
	if palette == nil {
		return text
	}
	var out strings.Builder
	at := 0
	for t := next(); t.Kind != token.End; t = next() {
		role, start := roleOf(t), int(t.Start)
		out.WriteString(text[at:start])
		for i, line := range strings.Split(text[start:t.End], "\n") {
			out.WriteString("\n"[:min(i, 1)] + palette.Paint(role, line))
		}
		at = int(t.End)
	}
	return out.String() + text[at:]
}

func codeRole(t token.Token) style.Role {
	switch t.Kind {
	case token.Keyword:
		if strings.EqualFold(t.Text, "true") || strings.EqualFold(t.Text, "false") {
			return style.Constructor
		}
		return style.Keyword
	case token.Int, token.Float, token.Char, token.String:
		return style.Literal
	case token.Upper:
		return style.Constructor
	case token.TypeVar:
		return style.Type
	case token.Comment:
		return style.Comment
	case token.Unclosed:
		if t.IsString() {
			return style.Literal
		}
		return style.Comment
	}
	return style.Plain
}

func paintCode(palette *style.Palette, code string, d *dialect.Dialect) string {
	if palette == nil {
		return code
	}
	tokens := syntax.TokensIn(code, d)
	return paint(palette, code, func() (next token.Token) {
		if len(tokens) == 0 {
			return token.Token{Kind: token.End}
		}
		next, tokens = tokens[0], tokens[1:]
		return next
	}, codeRole)
}

// PaintInput colours an input as it is typed.
func (s *Session) PaintInput(palette *style.Palette, input string) string {
	code := func(text string) string {
		if s.mil.on {
			return paintMIL(palette, text)
		}
		return paintCode(palette, text, s.Dialect())
	}
	if !isCommand(input) {
		return code(input)
	}
	r := parseRequest(&source.File{Text: input})
	c, _ := findCommand(r.name.Source()[1:], r.name)
	name := input[:r.name.Start] + palette.Paint(style.Keyword, r.name.Source())
	if !c.takesTerm() || r.takeFlags(c.flags) != nil {
		return name + input[r.name.End:]
	}
	return name + input[r.name.End:r.Start] + code(input[r.Start:])
}

// paintResult colours `x : T` or `x : T = v`.
func paintResult(palette *style.Palette, line string) string {
	depth, inType, inEffects := 0, false, false
	return paint(palette, line, (&token.Lexer{Text: line}).Next, func(t token.Token) style.Role {
		switch {
		case t.Is("(") || t.Is("[") || t.Is("{"):
			depth++
		case t.Is(")") || t.Is("]") || t.Is("}"):
			depth--
		case depth == 0 && (t.Is(":") || t.Is("=")):
			inType = t.Is(":")
			return style.Plain
		}
		switch {
		case t.Start == 0 && t.Text == "val":
			return style.Keyword
		case !inType:
			return codeRole(t)
		case inEffects || t.Is("<"):
			inEffects = !t.Is(">")
			return style.Effect
		}
		return style.Type
	})
}

func paintMIL(palette *style.Palette, text string) string {
	return paint(palette, text, mil.Scanner(text), func(t token.Token) style.Role {
		if t.Kind == token.Upper {
			return style.Type
		}
		return codeRole(t)
	})
}
