package ide

import (
	"cmp"
	"slices"

	"poly/internal/base/text/source"
	"poly/internal/base/text/token"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
)

// This file lists what a document defines: as an outline, and as hints beside
// the definitions.

// A Symbol is a definition in the outline.
type Symbol struct {
	Name, Type string
	Kind       Kind
	Span       source.Span
	NameSpan   source.Span
	Children   []Symbol
}

// Outline returns the definitions at top level, with the members of modules
// and types below them.
func (d *Document) Outline() (symbols []Symbol) {
	for _, p := range d.known() {
		o := outliner{d, map[source.Span]*typed.Member{}}
		for _, r := range p.references {
			if r.Use == r.Def && r.Member != nil {
				o.members[r.Use] = r.Member
			}
		}
		symbols = append(symbols, o.inside(p.written)...)
	}
	if d.is(".mli") && len(symbols) == 1 {
		return symbols[0].Children
	}
	return symbols
}

type outliner struct {
	*Document
	members map[source.Span]*typed.Member // by where they are declared
}

func (o outliner) symbol(name ast.Name, kind Kind, whole source.Span, children ...Symbol) Symbol {
	s := Symbol{Name: token.Standalone(name.Text), Kind: kind, Span: whole, NameSpan: name.Span, Children: children}
	if m := o.members[name.Span]; m != nil && (kind == Value || kind == kindOf(m)) {
		s.Kind, s.Type = kindOf(m), typeOf(m, o.printer())
	}
	for _, inner := range append(children, Symbol{Span: name.Span}) {
		s.Span.Start, s.Span.End = min(s.Span.Start, inner.Span.Start), max(s.Span.End, inner.Span.End)
	}
	return s
}

func (o outliner) item(item ast.Item) (symbols []Symbol) {
	one := func(name ast.Name, kind Kind, children ...Symbol) []Symbol {
		return []Symbol{o.symbol(name, kind, item.Where(), children...)}
	}
	switch item := item.(type) {
	case *ast.LetDecl:
		for _, b := range item.Group.Bindings {
			whole := item.Span
			if len(item.Group.Bindings) > 1 {
				whole = b.Pattern.Where().To(b.Value.Where())
			}
			if b.AsPattern != nil && o.members[b.Pattern.Where()] == nil {
				b = b.AsPattern
			}
			symbols = append(symbols, o.variables(b.Pattern, whole)...)
		}
	case *ast.TypeDecl:
		for _, def := range item.Defs {
			whole := item.Span
			if len(item.Defs) > 1 {
				whole = def.Name.Span
			}
			symbols = append(symbols, o.symbol(def.Name, Type, whole, o.typeParts(def)...))
		}
	case *ast.ExceptionDecl:
		return one(item.Con.Name, Constructor)
	case *ast.EffectDecl:
		return one(item.Name, Operation)
	case *ast.ValSpec:
		return one(item.Name, Value)
	case *ast.ModuleDecl:
		return one(item.Name, Module, o.inside(item.Module)...)
	case *ast.ModuleSpec:
		return one(item.Name, Module, o.inside(item.Signature)...)
	case *ast.SignatureDecl:
		return one(item.Name, Signature, o.inside(item.Signature)...)
	case *ast.Include:
		return o.inside(item.Module)
	case *ast.Broken:
		for _, name := range item.Names {
			symbols = append(symbols, one(ast.Name{Span: item.Span, Text: name}, Value)...)
		}
	}
	return symbols
}

func (o outliner) variables(p ast.Pattern, whole source.Span) (symbols []Symbol) {
	for _, part := range ast.Subpatterns(p) {
		symbols = append(symbols, o.variables(part, whole)...)
		if _, isChoice := p.(*ast.OrPat); isChoice {
			break
		}
	}
	switch p := p.(type) {
	case *ast.VarPat:
		return append(symbols, o.symbol(ast.Name{Span: p.Span, Text: p.Name}, Value, whole))
	case *ast.AsPat:
		return append(symbols, o.symbol(p.Name, Value, whole))
	}
	return symbols
}

func (o outliner) typeParts(def *ast.TypeDef) (symbols []Symbol) {
	for _, con := range def.Cons {
		if def.Alias == nil || o.members[con.Name.Span] != nil { // `type Age = Int` has none
			symbols = append(symbols, o.symbol(con.Name, Constructor, con.Name.Span))
		}
	}
	for _, field := range def.Fields {
		symbols = append(symbols, o.symbol(field.Name, Field, field.Name.To(field.Type.Where())))
	}
	return symbols
}

// inside returns the symbols of a module or a signature, if it is written out.
func (o outliner) inside(m ast.Node) (symbols []Symbol) {
	var items []ast.Item
	switch m := m.(type) {
	case *ast.Structure:
		items = m.Items
	case *ast.Signature:
		items = m.Items
	case *ast.Functor:
		return o.inside(m.Body)
	case *ast.FunctorType:
		return o.inside(m.Result)
	case *ast.Sealed:
		return o.inside(m.Module)
	case *ast.With:
		return o.inside(m.Signature)
	}
	for _, item := range items {
		symbols = append(symbols, o.item(item)...)
	}
	return symbols
}

// A Hint is text for an editor to show at an offset.
type Hint struct {
	At   int
	Text string
}

const maxHintLength = 100 // bytes of a type

// Hints returns the types of the definitions between two offsets, including local
// ones. A variable's type is shown after its name. A function's parameters stand
// there, so its type is shown at the end of its first line.
func (d *Document) Hints(start, end int) (hints []Hint) {
	wanted, seen := d.span(start, end), map[source.Span]bool{}
	for _, p := range d.known() {
		if at := p.written.Span; at.End < wanted.Start || at.Start > wanted.End {
			continue
		}
		for define := range typed.AllDefines(p.typed...) {
			if p.written.Contains(define.Span) && !define.Faulty {
				hints = append(hints, d.hintsIn(define, seen)...)
			}
		}
	}
	slices.SortStableFunc(hints, func(a, b Hint) int { return cmp.Compare(a.At, b.At) })
	return slices.DeleteFunc(hints, func(h Hint) bool { return h.At < start || h.At > end })
}

// hintsIn returns the hints for one definition. It skips names that have been
// seen, since each application of a functor has a copy of the functor's
// definitions.
func (d *Document) hintsIn(define *typed.Define, seen map[source.Span]bool) (hints []Hint) {
	defs := slices.Clone(define.Group.Defs)
	for node := range typed.Nodes(define.Group) {
		if let, ok := node.(*typed.Let); ok {
			defs = append(defs, let.Group.Defs...)
		}
	}
	local := d.printerIn(define)
	for _, def := range defs {
		for _, b := range def.Bindings {
			isMadeUp := !spells(b.Span, b.Name) || def.Value.Info().Contains(b.Span)
			if isMadeUp || b.Faulty || !define.Contains(b.Span) || seen[b.Span] {
				continue
			}
			seen[b.Span] = true
			next := (&token.Lexer{Text: d.file.Text, At: int(b.End), Dialect: d.dialect()}).Next()
			if next.Is(":") {
				continue
			}
			p := local
			if b.Item != nil {
				p = d.printer()
			}
			p.Limit = maxHintLength
			text := ": " + typeOf(&typed.Member{Binding: b}, p)
			if def.Pattern.Variable() == nil || next.Is("=") {
				hints = append(hints, Hint{int(b.End), text})
			} else if _, hasParameters := def.Value.(*typed.Lambda); hasParameters {
				hints = append(hints, Hint{int(d.file.Line(b.Start).End), token.Standalone(b.Name) + " " + text})
			}
		}
	}
	return hints
}
