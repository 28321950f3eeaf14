package types

// This file prints declarations.

// Declaration returns the definition of a named type, in Poly's notation.
func (d *Def) Declaration() string { return (&Printer{Limit: 2000}).Declaration(d.Name, d) }

// Declaration returns the definition of a type, which it calls name.
func (p *Printer) Declaration(name string, d *Def) string {
	for _, con := range d.Cons {
		p.avoid(Tuple.Of(con.Args...))
	}
	p.avoid(d.Alias)
	p.abbreviate = p.Notation().KeepsAliases
	head := &Def{Name: name, Params: d.Params[:d.Arity()]}
	text := "type " + p.Type(head.Self())
	if d.Alias != nil {
		text += " = " + p.Type(d.Alias)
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
	case p.Notation().ConstructorsUseOf && con.Tupled:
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

// Declaration returns the declaration of an operation.
func (l *Label) Declaration() string {
	p := new(Printer)
	p.avoid(l.Result)
	signature := p.Type(l.Param) + " => " + p.Type(l.Result)
	return "effect " + l.Name + " : " + p.Notation().Scheme(p.quantified, signature)
}
