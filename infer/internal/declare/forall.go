package declare

import (
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file reads the annotations that quantify a variable: `forall a. T`, which
// OCaml writes `'a. T` or `type a. T`, and the parameter `(type a)`.

// A Forall is a quantified annotation, once it has been read.
type Forall struct {
	written *ast.ForallType
	Vars    []*types.Var // rigid
	Type    types.Type
}

// ReadForall reads a quantified annotation. The let around this point must then
// generalise its variables.
func (d *Declarer) ReadForall(written *ast.ForallType) *Forall {
	defer d.restoringNames(written)()
	f := &Forall{written: written, Vars: d.rigidVariables(written.Vars, written.Abstract)}
	f.Type = d.Annotation(written.Body)
	d.in.MustGeneralize(f.Vars, written.Span)
	return f
}

// InsideForall runs infer where annotations can name the variables of f.
func (d *Declarer) InsideForall(f *Forall, infer func()) {
	defer d.restoringNames(f.written)()
	d.nameVariables(f.written.Vars, f.Vars, f.written.Abstract)
	if f.written.Abstract {
		defer d.quantifying(f.Vars)()
	}
	infer()
}

// InsideLocalTypes runs infer with the a and b of `(type a b)` in scope as types,
// and returns the rigid variables that they stand for.
func (d *Declarer) InsideLocalTypes(names []ast.Name, infer func()) []*types.Var {
	defer d.names.MoveTo(d.names.Scope())
	vars := d.rigidVariables(names, true)
	defer d.quantifying(vars)()
	infer()
	return vars
}

// rigidVariables makes rigid variables, which the annotations from here on can name.
func (d *Declarer) rigidVariables(names []ast.Name, asTypes bool) []*types.Var {
	distinct("type variable", names)
	vars := make([]*types.Var, len(names))
	for i, name := range names {
		vars[i] = d.in.Rigid(name.Text)
		if !name.InLibrary() {
			vars[i].Name = &types.Name{Text: name.Text, Offset: name.Start, Rigid: true}
		}
	}
	d.nameVariables(names, vars, asTypes)
	return vars
}

// nameVariables gives some variables their names, either as types, which are written
// with no quote, or as type variables.
func (d *Declarer) nameVariables(names []ast.Name, vars []*types.Var, asTypes bool) {
	for i, name := range names {
		if asTypes {
			d.names.Declare(typed.Member{Span: name.Span, Space: typed.TypeSpace, Name: name.Text, Def: &types.Def{Name: name.Text, Alias: vars[i]}})
		} else {
			d.annotations.name(name.Text, vars[i])
		}
	}
}

// restoringNames returns a function that gives the names of an annotation's
// variables back the meanings that they have now.
func (d *Declarer) restoringNames(written *ast.ForallType) func() {
	scope, outer := d.names.Scope(), make([]*types.Var, len(written.Vars))
	for i, name := range written.Vars {
		outer[i] = d.annotations.named[name.Text]
	}
	return func() {
		d.nameVariables(written.Vars, outer, false)
		d.names.MoveTo(scope)
	}
}
