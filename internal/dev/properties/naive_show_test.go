package properties

import (
	"math/big"
	"strings"

	"poly/internal/base/text"
	"poly/internal/base/tree/ir"
)

// This file prints the naive evaluator's values. A type says what to hide, and
// is nil where it is not known.

func isAbstract(t ir.Type) bool {
	named, ok := ir.Shown(ir.Unquantified(t)).(*ir.Named)
	return ok && named.Data.Abstract
}

// partType returns an argument of a type, or a part of a tuple's.
func partType(t ir.Type, i int) ir.Type {
	switch t := ir.Shown(ir.Unquantified(t)).(type) {
	case *ir.Named:
		if i < len(t.Args) {
			return t.Args[i]
		}
	case *ir.TupleType:
		return t.Elems[i]
	}
	return nil
}

func (e *evaluator) show(v value, t ir.Type) string {
	s, _ := e.describe(v, t)
	return s
}

func (e *evaluator) showArgument(v value, t ir.Type) string {
	s, applied := e.describe(v, t)
	if applied || s[0] == '-' {
		return "(" + s + ")"
	}
	return s
}

// describe returns the text of a value, and whether that is an application.
func (e *evaluator) describe(v value, t ir.Type) (s string, applied bool) {
	defer func() { e.spend(1 + len(s)/8) }()
	if isAbstract(t) {
		return "<abstr>", false
	}
	switch v := settled(v).(type) {
	case unit:
		return "()", false
	case *big.Int:
		return v.String(), false
	case float64:
		return text.Float(v), false
	case rune:
		return text.Quote(string(v), '\''), false
	case string:
		return text.Quote(v, '"'), false
	case *cell:
		return "ref " + e.showArgument(e.read(v), partType(t, 0)), true
	case array:
		return "[|" + joined(len(v), ", ", func(i int) string { return e.show(e.read(v[i]), partType(t, 0)) }) + "|]", false
	case data:
		return e.describeData(v, t)
	}
	return "<<closure>>", false
}

func joined(count int, separator string, part func(i int) string) string {
	parts := make([]string, count)
	for i := range parts {
		parts[i] = part(i)
	}
	return strings.Join(parts, separator)
}

func (e *evaluator) describeData(d data, t ir.Type) (s string, applied bool) {
	count := len(d.fields)
	if d.con == nil {
		return "(" + joined(count, ", ", func(i int) string { return e.show(d.fields[i], partType(t, i)) }) + ")", false
	}
	shown, types := d.con.Shown, d.con.Fields
	if named, ok := ir.Shown(ir.Unquantified(t)).(*ir.Named); ok && named.Data == d.con.Data {
		types = d.con.FieldsAt(named.Args)
	}
	d.fields, types, count = d.fields[shown.Hidden():], types[shown.Hidden():], count-shown.Hidden()
	switch {
	case d.con.Data == ir.List:
		elems := elements(d)
		return "[" + joined(len(elems), ", ", func(i int) string { return e.show(elems[i], partType(t, 0)) }) + "]", false
	case shown.Name == ir.ShownLazy:
		if c, ok := d.fields[0].(*cell); ok {
			return e.describe(e.read(c), t)
		}
		return shown.Name, false
	case shown.Labels != nil:
		return "{" + joined(count, "; ", func(i int) string {
			if shown.Mutable != nil && shown.Mutable[i] {
				return shown.Labels[i] + " = " + e.show(e.read(d.fields[i].(*cell)), partType(types[i], 0))
			}
			return shown.Labels[i] + " = " + e.show(d.fields[i], types[i])
		}) + "}", false
	case shown.Tupled:
		return shown.Name + " " + e.show(data{fields: d.fields}, &ir.TupleType{Elems: types}), true
	}
	return shown.Name + joined(count, "", func(i int) string { return " " + e.showArgument(d.fields[i], types[i]) }), count > 0
}
