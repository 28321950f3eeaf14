package session

import (
	"strings"

	"poly/internal/text/style"
	"poly/internal/text/token"
	"poly/mil"
)

// This file colours text by its tokens.

// paint colours the part of a text from an offset on, line by line.
func paint(palette *style.Palette, text string, from int, next func() token.Token, roleOf func(token.Token) style.Role) string {
	if palette == nil {
		return text[from:]
	}
	var out strings.Builder
	at := from
	for t := next(); t.Kind != token.End; t = next() {
		role := roleOf(t)
		if int(t.End) <= at {
			continue
		}
		start := max(at, int(t.Start))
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
		if t.Text[0] == '"' {
			return style.Literal
		}
		return style.Comment
	}
	return style.Plain
}

// paintCode colours Poly that follows some earlier text.
func paintCode(palette *style.Palette, earlier, code string) string {
	lexer := &token.Lexer{Text: earlier + code}
	return paint(palette, lexer.Text, len(earlier), lexer.Next, codeRole)
}

// PaintInput colours a line as it is typed, after the earlier lines of its block.
func PaintInput(palette *style.Palette, earlier, line string) string {
	if earlier != "" || !isCommand(line) {
		return paintCode(palette, earlier, line)
	}
	name, _, _ := strings.Cut(line, " ")
	rest := line[len(name):]
	if flagged := strings.HasPrefix(rest, " --"); flagged || takesPath(name) {
		return palette.Paint(style.Keyword, name) + rest
	}
	return palette.Paint(style.Keyword, name) + paintCode(palette, "", rest)
}

// paintResult colours `x : T` or `x : T = v`.
func paintResult(palette *style.Palette, line string) string {
	depth, inType, inEffects := 0, false, false
	return paint(palette, line, 0, (&token.Lexer{Text: line}).Next, func(t token.Token) style.Role {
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
	return paint(palette, text, 0, mil.Scanner(text), func(t token.Token) style.Role {
		if t.Kind == token.Upper {
			return style.Type
		}
		return codeRole(t)
	})
}
