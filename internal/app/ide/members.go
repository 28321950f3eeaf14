package ide

import (
	"strings"

	"poly/internal/base/text/token"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file puts into words what a name means.

const (
	maxTypeLength = 2000 // bytes
	maxLines      = 30   // of a module's signature
)

// A Kind is a sort of name, which an editor shows as an icon.
type Kind uint8

// The kinds of name.
const (
	Value Kind = iota
	Function
	Constructor
	Operation
	Field
	Type
	Module
	Signature
	Keyword
)

func (k Kind) String() string {
	return [...]string{"value", "function", "constructor", "operation", "field", "type", "module", "signature", "keyword"}[k]
}

func kindOf(m *typed.Member) Kind {
	switch b := m.Binding; {
	case b == nil:
		return [typed.Spaces]Kind{
			typed.ConSpace: Constructor, typed.OpSpace: Operation, typed.FieldSpace: Field,
			typed.TypeSpace: Type, typed.ModuleSpace: Module, typed.SignatureSpace: Signature,
		}[m.Space]
	case b.Con != nil:
		return Constructor
	case b.Op != nil:
		return Operation
	case types.IsFunction(b.Scheme.Type):
		return Function
	}
	return Value
}

// hasNoType reports whether an error has left nothing known of a variable.
func hasNoType(b *typed.Binding) bool {
	_, unknown := types.Resolve(b.Scheme.Type).(*types.Var)
	return b.Faulty && unknown
}

// typeOf returns the type of a value or a field, or else "".
func typeOf(m *typed.Member, p *types.Printer) string {
	switch b := m.Binding; {
	case b != nil && hasNoType(b):
	case b != nil && (b.Item != nil || b.Con != nil):
		return p.Principal(b.Scheme.Type)
	case b != nil: // a local type may share its variables with those around it
		return p.Type(b.Scheme.Type)
	case m.Record != nil:
		for i, name := range m.Record.Fields {
			if name == m.Name {
				return p.Type(m.Record.Args[i])
			}
		}
	}
	return ""
}

// declaration returns a member as source text.
func declaration(m *typed.Member, p *types.Printer) string {
	if m.Binding != nil || m.Record != nil {
		return strings.TrimSuffix(token.Standalone(m.Name)+" : "+typeOf(m, p), " : ")
	}
	lines := typed.Describe(m, p)
	if len(lines) > maxLines {
		lines = append(lines[:maxLines-2], "  …", "end")
	}
	return strings.Join(lines, "\n")
}
