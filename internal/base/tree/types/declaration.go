package types

import (
	"cmp"
	"strings"
)

// This file prints declarations.

// Declaration returns the definition of a named type, in Poly's notation.
func (d *Def) Declaration() string { return (&Printer{Limit: 2000}).Declaration(d.Name, d) }

// Declaration returns the definition of a type, which it calls name.
func (p *Printer) Declaration(name string, d *Def) string {
	return p.declaration(name, d, nil)
}

// Specification is Declaration for a type that stands among the others of its module
// or its input, so OCaml may start it with `and`. If origin is not "", it is the path
// of a type that this one is the same as, as in `type t = M.t = A | B`.
func (p *Printer) Specification(name string, d *Def, origin string) string {
	var same Type
	if origin != "" && d.Alias == nil {
		same = (&Def{Name: origin, Params: d.Params[:d.Arity()]}).Self()
	}
	text := p.declaration(name, d, same)
	switch {
	case d.Continues && p.Notation().KeepsAliases:
		return strings.Replace(text, "type", "and", 1)
	case d.Nonrec:
		return strings.Replace(text, "type", "type nonrec", 1)
	}
	return text
}

// Parts returns the types that the declaration of d mentions, as a tuple.
func (d *Def) Parts() Type {
	parts := []Type{cmp.Or[Type](d.Alias, d.Manifest, Tuple.Of())}
	for _, con := range d.Cons {
		parts = append(parts, con.Args...)
	}
	return Tuple.Of(parts...)
}

// looksLikeItself reports whether d is an alias of a type that has the same path. In
// `module M : S with type t = … = F (A)`, the t of F (A) has no other path than M.t.
func (p *Printer) looksLikeItself(d *Def) bool {
	return p.AsWritten && d.Alias != nil && strings.Contains(d.Name, ".") && DefOf(p.spelt(d.Alias)).Name == d.Name
}

// head returns a type with its parameters. OCaml writes their variances, as in
// `+'a t`, if it is abstract, so that nothing else tells them.
func (p *Printer) head(name string, d *Def, abstract bool) string {
	head := &Def{Name: name, Params: d.Params[:d.Arity()]}
	if !p.AsWritten || !abstract || d.Variances == nil {
		return p.Type(head.Self())
	}
	args := make([]Type, len(head.Params))
	for i, v := range head.Params {
		args[i] = (&Def{Name: d.Variances[i] + p.Name(v)}).Of()
	}
	return p.Type(head.Of(args...))
}

func (p *Printer) declaration(name string, d *Def, same Type) string {
	defer p.keepingAliases()()
	p.avoid(d.Parts())
	text := "type " + p.head(name, d, same == nil && d.Abstract)
	if same = cmp.Or(d.Alias, same); same != nil && !p.looksLikeItself(d) {
		text += " = " + p.Type(same)
	}
	if alias, ok := d.Alias.(*Con); ok && d.Cons != nil { // the constructors are in terms of its variables
		for i, arg := range alias.Args {
			if v, ok := arg.(*Var); ok {
				p.names[alias.Def.Params[i]] = p.Name(v)
			}
		}
	}
	if d.Abstract {
		return text
	}
	separator := " = "
	switch {
	case d.Private && d.Cons == nil:
		return text + " = private " + p.Type(d.Manifest)
	case d.Private:
		separator += "private "
	case d.Cons != nil && len(d.Cons) == 0:
		return text + " = |"
	}
	for _, con := range d.Cons {
		text += separator + p.Constructor(con)
		separator = " | "
	}
	return text
}

// Constructor returns a constructor with its arguments, or a record's fields.
func (p *Printer) Constructor(con *Constructor) string {
	defer p.keepingAliases()()
	name := con.Name
	if name == "::" {
		name = "(::)"
	}
	switch {
	case name == "(::)":
		return name + " of " + p.Type(Tuple.Of(con.Args...))
	case con.Fields != nil:
		return p.fields(con)
	case con.InlineRecord() != nil:
		return name + " of " + p.fields(con.InlineRecord())
	case p.Notation().ConstructorsUseOf && con.Tupled && !con.Bracketed:
		return name + " of " + p.Type(con.Args[0])
	case p.Notation().ConstructorsUseOf && len(con.Args) == 1:
		return name + " of " + p.at(appLevel, con.Args[0])
	}
	for _, arg := range con.Args {
		name += " " + p.at(atomLevel, arg)
	}
	return name
}

func (p *Printer) fields(record *Constructor) string {
	parts := make([]string, len(record.Fields))
	for i, field := range record.Fields {
		parts[i] = field + " : " + p.Type(record.Args[i])
		if record.IsMutable(i) {
			parts[i] = "mutable " + parts[i]
		}
	}
	return p.Notation().RecordType.Around(parts...)
}

// Declaration returns the declaration of an operation, in Poly's notation.
func (l *Label) Declaration() string { return new(Printer).Operation(l.Name, l) }

// Operation returns the declaration of an operation, which it calls name.
func (p *Printer) Operation(name string, l *Label) string {
	defer p.keepingAliases()()
	p.avoid(l.Result)
	signature := p.Type(l.Param) + " => " + p.Type(l.Result)
	return "effect " + name + " : " + p.Notation().Scheme(p.quantified, signature)
}
