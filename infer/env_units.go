package infer

import (
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"poly/infer/internal/observe"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
)

// This file is the other files that a program needs.

// Files finds them. It must return the same *source.File for a file each time,
// until the program is to be read afresh.
type Files interface {
	// Unit returns the file that is a module for the code at a place, or nil.
	Unit(module string, from source.Span) (*Unit, error)
	// Use returns the file that a #use names.
	Use(path string, from source.Span) (*Unit, error)
}

// A Unit is a parsed file.
type Unit struct {
	File      *source.File
	Items     []ast.Item
	Interface *ast.Signature // its .mli, if it has one
}

// A loadedUnit is the module that a file became, and those before it.
type loadedUnit struct {
	typed.Member
	before *loadedUnit
}

func (env *Env) unit(name ast.Name) *typed.Member {
	for u := env.units; u != nil; u = u.before {
		if u.Name == name.Text {
			return &u.Member
		}
	}
	return nil
}

// unit returns the module that a file beside the program is, or nil. The first
// time, it checks the file, whose items then run before the present one.
func (c *checker) unit(name ast.Name) *typed.Member {
	if c.Files == nil || name.InLibrary() {
		return nil
	}
	unit, err := c.Files.Unit(name.Text, name.Span)
	switch {
	case err != nil:
		panic(unreadable(name.Span, err))
	case unit == nil || unit.File.Name == name.File.Name:
		return nil
	}
	for u := c.env.units; u != nil; u = u.before {
		if u.File == unit.File {
			return &u.Member
		}
	}
	env := newEnv(c.env.library) // a file sees nothing of those that use it
	env.units = c.env.units
	inner := newChecker(c.ctx, env, c.given)
	inner.reading = c.entering(unit.File, name.Span)
	whole := unit.File.Whole()
	var module ast.ModuleExpr = &ast.Structure{Span: whole, Items: unit.Items}
	if unit.Interface != nil {
		module = &ast.Sealed{Span: whole, Module: module, Signature: unit.Interface}
	}
	decl := &ast.ModuleDecl{Span: whole, Name: ast.Name{Span: unit.File.Span(0, 0), Text: name.Text}, Module: module}
	for _, item := range inner.input([]ast.Item{decl}, nil) {
		item.(*typed.Structure).Members = nil // the program itself has not defined it
		c.needed = append(c.needed, item)
	}
	c.elsewhere = append(c.elsewhere, inner.diagnostics...)
	c.env.units = &loadedUnit{env.index[typed.ModuleSpace][name.Text].Member, env.units}
	return &c.env.units.Member
}

// use checks the items of another file as if they stood here.
func (in *inferencer) use(item *ast.Use) {
	if in.Files == nil || in.local {
		panic(refuse(item.Span, "`#use` cannot read a file here"))
	}
	unit, err := in.Files.Use(item.Path, item.Span)
	if err != nil {
		panic(unreadable(item.Span, err))
	}
	defer func(outer []string) { in.reading = outer }(in.reading)
	in.reading = in.entering(unit.File, item.Span)
	in.expanding(usingCost, item.Span)
	in.emit(in.items(unit.Items)...)
}

// usingCost lets one item read a few hundred files, whatever their sizes.
const usingCost = maxExpansion / 400

// entering returns the files being read, once the code at a place has needed
// one more.
func (c *checker) entering(file *source.File, from source.Span) []string {
	reading := c.reading
	if reading == nil {
		reading = []string{from.File.Name}
	}
	if i := slices.IndexFunc(reading, func(name string) bool { return filepath.Clean(name) == filepath.Clean(file.Name) }); i >= 0 {
		panic(refuse(from, "these files need each other in a cycle: %s -> %s", strings.Join(reading[i:], " -> "), file.Name))
	}
	return append(slices.Clip(reading), file.Name)
}

func unreadable(at source.Span, err error) observe.Refusal {
	if d, placed := errors.AsType[*diag.Diagnostic](err); placed {
		return observe.Refusal{Diagnostic: d}
	}
	return refuse(at, "%v", err)
}
