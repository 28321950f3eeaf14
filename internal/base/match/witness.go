package match

import (
	"math/big"
	"slices"
	"strings"

	"poly/internal/base/dialect"
	"poly/internal/base/text"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file writes down a witness: a value that no case fits, for the warning.

// A decision is a step down the tree. A nil branch is the default.
type decision struct {
	at     *Switch
	branch *Branch
}

// A patternText is the text of a pattern, and whether it needs brackets to stand
// as an argument or as the head of a list.
type patternText struct {
	text            string
	applied, isCons bool
	elems           []patternText // of a tuple
}

// A notation writes patterns in a dialect.
type notation struct{ *dialect.Dialect }

// witness returns a pattern for the values that come down the current path.
func (c *compiler) witness() string {
	decided := map[*Occurrence]decision{}
	for _, d := range c.path {
		decided[d.at.On] = d
	}
	n := notation{c.cases[0].Pattern.Dialect()}
	var describe func(occurrence *Occurrence, depth int) patternText
	describe = func(occurrence *Occurrence, depth int) patternText {
		d, ok := decided[occurrence]
		switch {
		case !ok:
			return patternText{text: "_"}
		case depth > 50:
			return patternText{text: "…"}
		case d.branch == nil:
			return n.unlisted(d.at)
		case d.branch.Head.Form == typed.LitForm:
			return n.literal(d.branch.Head.Value)
		}
		var parts []patternText
		for _, part := range d.branch.Parts {
			parts = append(parts, describe(part, depth+1))
		}
		return n.build(d.branch.Head.Form, d.branch.Head.Con, parts)
	}
	return describe(c.plan.Root, 0).text
}

func (n notation) literal(c ast.Constant) patternText {
	written := literal(c)
	if c.Kind == ast.BoolLit {
		written = n.Bool(c.Bool)
	}
	return patternText{text: written, applied: written[0] == '-'}
}

func wildcards(count int) []patternText { return slices.Repeat([]patternText{{text: "_"}}, count) }

// unlisted returns a pattern for some value that a switch has no branch for.
func (n notation) unlisted(s *Switch) patternText {
	head, listed := s.Branches[0].Head, s.listed()
	if head.Form == typed.ConForm {
		if con := s.missing(); con != nil {
			return n.build(head.Form, con, wildcards(len(con.Args)))
		}
		return patternText{text: "_"} // another exception
	}
	for i := 0; ; i++ {
		if head.Form == typed.ArrayForm {
			if !listed[formKey{length: i}] {
				return n.build(head.Form, nil, wildcards(i))
			}
		} else if candidate := nthLiteral(head.Value.Kind, i); !listed[formKey{literal: literal(candidate)}] {
			return n.literal(candidate)
		}
	}
}

func nthLiteral(kind ast.LitKind, n int) ast.Constant {
	c := ast.Constant{Kind: kind, Bool: n > 0, Int: big.NewInt(int64(n)), Float: float64(n), Char: 'a' + rune(n)}
	if kind == ast.StringLit {
		c.String = strings.Repeat("a", n)
	}
	return c
}

// build writes a pattern of some form around its parts. Only a ConForm has a
// constructor.
func (n notation) build(form typed.Form, con *types.Constructor, parts []patternText) patternText {
	texts := make([]string, len(parts))
	for i, part := range parts {
		texts[i] = text.Shorten(part.text, 200)
	}
	switch {
	case form == typed.TupleForm:
		return patternText{text: "(" + strings.Join(texts, ", ") + ")", elems: parts}
	case form == typed.ArrayForm:
		return patternText{text: n.Array(texts...)}
	case form == typed.LazyForm:
		return apply("lazy", parts, texts)
	case con.Fields != nil:
		for i, field := range con.Fields {
			texts[i] = field + " = " + texts[i]
		}
		return patternText{text: "{" + strings.Join(texts, "; ") + "}"}
	case con.Name == "::" && con.Tupled && texts[0] == "_":
		return n.build(form, types.List.Cons[1], wildcards(2))
	case con.Name == "::" && len(parts[0].elems) == 2 && con.Tupled:
		return n.build(form, types.List.Cons[1], parts[0].elems)
	case con.Name == "::" && len(parts) == 2:
		if parts[0].isCons {
			texts[0] = "(" + texts[0] + ")"
		}
		return patternText{text: texts[0] + " :: " + texts[1], applied: true, isCons: true}
	}
	return apply(con.Path+con.Name, parts, texts)
}

func apply(name string, parts []patternText, texts []string) patternText {
	result := patternText{text: name, applied: len(parts) > 0}
	for i, part := range parts {
		if part.applied {
			texts[i] = "(" + texts[i] + ")"
		}
		result.text += " " + texts[i]
	}
	return result
}
