package blame

import (
	"slices"
	"strings"

	"poly/internal/base/text"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/rule"
	"poly/internal/base/tree/types"
)

// This file explains a field that a record lacks, and a field or a constructor
// that two types share.

// ListFields notes which fields a record does have.
func (b *Blamer) ListFields(d *diag.Diagnostic, record *types.Constructor) *diag.Diagnostic {
	fields := text.Excerpt(strings.Join(record.Fields, "; "), 100)
	return d.Note("the type `%s` has only the fields `{ %s }`", record.Def.Name, fields)
}

// MixedFields returns the error for a field of one record beside the lead field,
// for which another record was chosen.
func (b *Blamer) MixedFields(name, lead ast.Name, own, chosen *types.Constructor) *diag.Diagnostic {
	d := diag.Errorf(name.Span, "`%s` is a field of `%s`, but `%s` is a field of `%s`", name.Text, own.Def.Name, lead.Text, chosen.Def.Name)
	if own.FieldIndex(lead.Text) >= 0 && own.Def.Number < chosen.Def.Number && own.Def.Name != chosen.Def.Name {
		explainShared(d, b.Printer(name), "field", lead.Text, chosen.Def, own.Def)
	}
	return d
}

func explainShared(d *diag.Diagnostic, p *types.Printer, noun, name string, later, earlier *types.Def) {
	d.Note("`%s` and `%s` both have a %s `%s`; where no type says which is meant, it is the later one, `%[2]s`", p.TypeName(earlier), p.TypeName(later), noun, name)
	d.Hint("where `%s` is meant, annotate the variable, as in `(x : %s)`, or rename one %s", p.TypeName(earlier), p.Type(earlier.Self()), noun)
}

// recordIn returns the fields of a type, or nil if it is no record.
func recordIn(t types.Type) *types.Constructor {
	if isData(t) {
		if cons := types.DefOf(t).Visible(); len(cons) == 1 && cons[0].Fields != nil {
			return cons[0]
		}
	}
	return nil
}

// explainRecords covers a clash of two declared types. The later one may have come
// from a name that both have, or else a field was asked of the wrong one.
func (q *diagnosis) explainRecords(d *diag.Diagnostic) {
	left, right := q.conflict.Clash.Left, q.conflict.Clash.Right
	if !isData(left) || !isData(right) || types.DefOf(left).Name == types.DefOf(right).Name {
		return
	}
	later, earlier := types.DefOf(left), types.DefOf(right)
	if later.Number < earlier.Number {
		later, earlier = earlier, later
	}
	noun, names := partNames(later)
	_, others := partNames(earlier)
	own := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return slices.Contains(others, name) })
	for _, name := range names {
		if slices.Contains(others, name) && q.comesFrom(d, later, name, own) {
			explainShared(d, q.Printer(q.item), noun, name, later, earlier)
			return
		}
	}
	if record := recordIn(q.conflict.Constraint.Left); record != nil && q.conflict.Rule == rule.Field && types.DefOf(left) == record.Def {
		q.ListFields(d, record)
	}
}

// partNames returns the fields of a record, or the constructors of a variant.
func partNames(def *types.Def) (noun string, names []string) {
	if record := recordIn(def.Self()); record != nil {
		return "field", record.Fields
	}
	for _, con := range def.Visible() {
		names = append(names, con.Name)
	}
	return "constructor", names
}

// comesFrom reports whether the chain of reasons finds a type where a shared name
// is used, and none of the names that only that type has.
func (q *diagnosis) comesFrom(d *diag.Diagnostic, def *types.Def, shared string, own []string) bool {
	name := q.Printer(q.item).TypeName(def)
	return slices.ContainsFunc(d.Reasons, func(r diag.Label) bool {
		isUsed := hasWord(r.Span, shared) || strings.HasPrefix(r.Span.File.Text[r.Span.End:], "."+shared)
		return isUsed && !hasWord(r.Span, own...) && strings.Contains(r.Text, name)
	})
}

// explainSelection is for an error at the name in `p.height`. It infers the item
// without that field, to find which record p is.
func (b *Blamer) explainSelection(d *diag.Diagnostic, item ast.Item) {
	if b.probeSteps <= 0 || !selects(item, d.Span) {
		return
	}
	p := &probe{lackedField: d.Span.Source()}
	b.run(item, p)
	if p.actual == nil {
		return
	}
	if record := recordIn(p.actual); record != nil && record.FieldIndex(p.lackedField) < 0 {
		b.ListFields(d, record)
	}
}

func selects(item ast.Item, name source.Span) bool {
	return slices.ContainsFunc(expressionsOf(item), func(e ast.Expr) bool {
		field := selection(e)
		return field != nil && field.Name.Span == name
	})
}

// selection returns the `p.x` that e is or assigns to, or nil.
func selection(e ast.Expr) *ast.Field {
	if assign, ok := e.(*ast.Assign); ok {
		e = assign.Target
	}
	field, _ := e.(*ast.Field)
	return field
}
