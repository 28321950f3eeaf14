package match

import (
	"strconv"
	"strings"

	"poly/internal/text"
	"poly/internal/tree/ast"
	"poly/internal/tree/typed"
	"poly/internal/tree/types"
)

// This file writes down a value that no case fits.

// A decision is a step down the tree. A nil branch is the default.
type decision struct {
	at     *Switch
	branch *Branch
}

// A sketch is the text of a pattern, and whether it needs brackets to stand
// as an argument or as the head of a list.
type sketch struct {
	text            string
	applied, isCons bool
}

// witness returns a pattern for the values that come down the current path.
func (c *compiler) witness() string {
	decided := map[*Place]decision{}
	for _, d := range c.path {
		decided[d.at.On] = d
	}
	var describe func(place *Place, depth int) sketch
	describe = func(place *Place, depth int) sketch {
		d, ok := decided[place]
		switch {
		case !ok:
			return sketch{text: "_"}
		case depth > 50:
			return sketch{text: "…"}
		case d.branch == nil:
			return unlisted(d.at)
		case d.branch.Head.Form == typed.LitForm:
			return sketch{text: literal(d.branch.Head.Value)}
		}
		var parts []sketch
		for _, part := range d.branch.Parts {
			parts = append(parts, describe(part, depth+1))
		}
		return build(d.branch.Head.Con, parts)
	}
	return describe(c.plan.Root, 0).text
}

// unlisted returns a form that a switch has no branch for.
func unlisted(s *Switch) sketch {
	listed := map[formKey]bool{}
	for _, branch := range s.Branches {
		listed[keyOf(branch.Head)] = true
	}
	head := s.Branches[0].Head
	if head.Form == typed.ConForm {
		for _, con := range head.Con.Def.Cons {
			if !listed[formKey{con: con}] {
				parts := make([]sketch, len(con.Args))
				for i := range parts {
					parts[i].text = "_"
				}
				return build(con, parts)
			}
		}
		return sketch{text: "_"} // another exception
	}
	for n := 0; ; n++ {
		if candidate := nthLiteral(head.Value.Kind, n); !listed[formKey{literal: candidate}] {
			return sketch{text: candidate}
		}
	}
}

func nthLiteral(kind ast.LitKind, n int) string {
	if kind == ast.IntLit {
		return strconv.Itoa(n)
	}
	return literal(ast.Constant{Kind: kind, Bool: n > 0, Float: float64(n), Char: 'a' + rune(n), String: strings.Repeat("a", n)})
}

// build applies a constructor to parts; a nil one makes a tuple.
func build(con *types.Constructor, parts []sketch) sketch {
	texts := make([]string, len(parts))
	for i, part := range parts {
		texts[i] = text.Shorten(part.text, 200)
	}
	switch {
	case con == nil:
		return sketch{text: "(" + strings.Join(texts, ", ") + ")"}
	case con.Fields != nil:
		for i, field := range con.Fields {
			texts[i] = field + " = " + texts[i]
		}
		return sketch{text: "{" + strings.Join(texts, "; ") + "}"}
	case con.Name == "::":
		if parts[0].isCons {
			texts[0] = "(" + texts[0] + ")"
		}
		return sketch{text: texts[0] + " :: " + texts[1], applied: true, isCons: true}
	}
	result := sketch{text: con.Name, applied: len(parts) > 0}
	for i, part := range parts {
		if part.applied {
			texts[i] = "(" + texts[i] + ")"
		}
		result.text += " " + texts[i]
	}
	return result
}
