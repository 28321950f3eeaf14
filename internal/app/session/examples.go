package session

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"poly/infer"
	"poly/internal/app/library"
	"poly/internal/base/dialect"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/token"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/syntax"
)

// This file shows the library's examples in the notation in use. Each is written once,
// in Poly, and rewritten word by word for OCaml. A test runs them all in both notations.

// inOCaml has the words of the examples that OCaml spells differently, or lacks.
var inOCaml = map[string]string{
	`\`: "fun ", "True": "true", "False": "false", "==": "=", "!=": "<>",
	"%": "mod", "print": "print_endline", "range": "(fun a b -> List.init (b - a + 1) ((+) a))",
	"iter": "List.iter", "map": "List.map", "filter": "List.filter", "length": "List.length", "reverse": "List.rev", "foldl": "List.fold_left",
	"id": "Fun.id", "show": "string_of_int", "str_len": "String.length", "to_upper": "Char.uppercase_ascii",
	"even": "(fun n -> n mod 2 = 0)", "odd": "(fun n -> n mod 2 <> 0)", "sum": "(List.fold_left (+) 0)",
}

// example returns an input and a line that it prints, in the session's notation. It
// returns them as they were written if the input would not type-check in that notation.
func (s *Session) example(ctx context.Context, doc library.Doc) (input, result string) {
	if s.Dialect() != dialect.OCaml {
		return doc.Example, doc.Result
	}
	if strings.HasPrefix(doc.Result, "- : ") { // the name is OCaml's alone, and so is its example
		return doc.Example + ";;", doc.Result
	}
	input = respell(doc.Example) + ";;"
	typ, ok := s.typeInLibrary(ctx, input)
	if !ok {
		return doc.Example, doc.Result
	}
	colon := strings.LastIndex(doc.Result, " : ")
	if colon < 0 { // it is the example's own output
		return input, doc.Result
	}
	return input, fmt.Sprintf(s.Dialect().ResultLine, respellValue(doc.Result[:colon]), typ)
}

// typeInLibrary returns the type of an expression, in a scope with none of the user's names.
func (s *Session) typeInLibrary(ctx context.Context, input string) (typ string, ok bool) {
	now := s.env.Snapshot()
	defer s.env.Restore(now)
	s.env.Restore(now.In(nil))
	items, err := s.parser.Parse(ctx, s.File("<example>", input), 0)
	if err != nil || len(items) == 0 {
		return "", false
	}
	checked, found, err := infer.Check(ctx, s.env, items, infer.Options{Quick: true})
	if err != nil || diag.Failed(found) {
		return "", false
	}
	if _, isExpr := items[len(items)-1].(*ast.Eval); !isExpr {
		return "", false
	}
	return s.printer().Principal(checked[len(checked)-1].(*typed.Define).Group.Bindings()[0].Scheme.Type), true
}

// respell rewrites a term from Poly's notation to OCaml's.
func respell(term string) string {
	return rewrite(term, func(t token.Token) string { return t.Text })
}

var printedRef = regexp.MustCompile(`\bref (\d+)`)

// respellValue is respell for a printed value, in which floats and references differ too.
func respellValue(value string) string {
	return printedRef.ReplaceAllString(rewrite(value, respellFloat), "{contents = $1}")
}

// respellFloat writes 2.0 as `2.`, and takes 12, 15 or 18 digits, as OCaml's toplevel does.
func respellFloat(t token.Token) (written string) {
	x, _ := strconv.ParseFloat(t.Text, 64) // the lexer has found it to be a float
	for _, digits := range []int{12, 15, 18} {
		written = strconv.FormatFloat(x, 'g', digits, 64)
		if again, _ := strconv.ParseFloat(written, 64); again == x {
			break
		}
	}
	if !strings.ContainsAny(written, ".e") {
		written += "."
	}
	return written
}

func rewrite(code string, float func(token.Token) string) string {
	var out strings.Builder
	var open []string // the brackets around this point
	tokens, done := syntax.TokensIn(code, dialect.Poly), 0
	for i, t := range tokens {
		word := code[t.Start:t.End]
		isMember := i > 0 && slices.Contains([]string{".", "~", "?"}, tokens[i-1].Text)
		switch {
		case word == "(" || word == "[" || word == "[|" || word == "{":
			open = append(open, word)
		case len(open) > 0 && (word == ")" || word == "]" || word == "|]" || word == "}"):
			open = open[:len(open)-1]
		case word == "," && len(open) > 0 && open[len(open)-1] != "(":
			word = ";"
		case t.Kind == token.Float:
			word = float(t)
		case inOCaml[word] != "" && !isMember:
			word = inOCaml[word]
		}
		out.WriteString(code[done:t.Start] + word)
		done = int(t.End)
	}
	return out.String() + code[done:]
}
