package infer

import (
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"poly/infer/internal/hm"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
)

// This file is the other files that a program needs.

// Files finds them. It must return the same *source.File for a file each time,
// until the program is to be read afresh.
type Files interface {
	// Unit returns the file that is a module for the code at a span, or nil.
	Unit(module string, from source.Span) (*Unit, error)
	// Use returns the file that a #use names.
	Use(path string, from source.Span) (*Unit, error)
}

// A Unit is a parsed file. If it is only a .mli, that is its File, and it has no Items.
type Unit struct {
	File      *source.File
	Items     []ast.Item
	Interface *ast.Signature     // its .mli, if it has one
	Warnings  []*diag.Diagnostic // the parser's
}

// unit returns the module that a file beside the program is, or nil. The first
// time, it checks the file, whose items then run before the present one.
func (c *checker) unit(name ast.Name) *typed.Member {
	if c.options.Files == nil || name.InLibrary() {
		return nil
	}
	unit, err := c.options.Files.Unit(name.Text, name.Span)
	switch {
	case err == nil && (unit == nil || unit.File.Name == name.File.Name):
		return nil
	case c.IsLibraryModule(name) && c.program.usesLibrary(name):
		return nil
	case err != nil:
		panic(unreadable(name.Span, err))
	}
	if loaded := c.Unit(func(m *typed.Member) bool { return m.File == unit.File }); loaded != nil {
		return loaded
	}
	inner := newChecker(c.ctx, c.ForUnit(), c.options)
	inner.reading, inner.program = c.entering(unit.File, name.Span), c.program
	whole := unit.File.Whole()
	var module ast.ModuleExpr = &ast.Structure{Span: whole, Items: unit.Items}
	switch {
	case unit.Interface == nil:
	case unit.Interface.File == unit.File:
		module = declarationsOf(unit.Interface)
	default:
		module = &ast.Sealed{Span: whole, Module: module, Signature: unit.Interface}
	}
	decl := &ast.ModuleDecl{Span: whole, Name: ast.Name{Span: unit.File.Span(0, 0), Text: name.Text}, Module: module}
	for _, item := range inner.input([]ast.Item{decl}, nil) {
		item.(*typed.Structure).Members = nil // the program itself has not defined it
		c.needed = append(c.needed, item)
	}
	c.elsewhere = slices.Concat(c.elsewhere, unit.Warnings, inner.Diagnostics)
	return c.AddUnit(inner.Env, name.Text)
}

// declarationsOf returns the part of a signature that needs no code, as a structure.
// That is all of a file such as ast.mli, which only declares types.
func declarationsOf(signature *ast.Signature) *ast.Structure {
	structure := &ast.Structure{Span: signature.Span}
	for _, item := range signature.Items {
		switch item := item.(type) {
		case *ast.ValSpec, *ast.IncludeSpec:
		case *ast.ModuleSpec:
			module := item.Alias
			if inner, ok := item.Signature.(*ast.Signature); ok {
				module = declarationsOf(inner)
			}
			if module != nil {
				structure.Items = append(structure.Items, &ast.ModuleDecl{Span: item.Span, Name: item.Name, Module: module})
			}
		default:
			structure.Items = append(structure.Items, item)
		}
	}
	return structure
}

// Use checks the items of another file as if they stood here.
func (r *run) Use(item *ast.Use) []typed.Item {
	c := r.checker
	if c.options.Files == nil || r.names.Local {
		panic(hm.Errorf(item.Span, "`#use` cannot read a file here"))
	}
	unit, err := c.options.Files.Use(item.Path, item.Span)
	if err != nil {
		panic(unreadable(item.Span, err))
	}
	defer func(outer []string) { c.reading = outer }(c.reading)
	c.reading = c.entering(unit.File, item.Span)
	if c.Applications == 0 {
		c.Diagnostics = append(c.Diagnostics, unit.Warnings...)
	}
	return r.Separately(unit.Items)
}

// entering returns the files that are being read, once the code at a span has needed
// one more. It fails if that is one of them already.
func (c *checker) entering(file *source.File, from source.Span) []string {
	reading := c.reading
	if reading == nil {
		reading = []string{from.File.Name}
	}
	if i := slices.IndexFunc(reading, func(name string) bool { return filepath.Clean(name) == filepath.Clean(file.Name) }); i >= 0 {
		panic(hm.Errorf(from, "these files need each other in a cycle: %s -> %s", strings.Join(reading[i:], " -> "), file.Name))
	}
	return append(slices.Clip(reading), file.Name)
}

func unreadable(at source.Span, err error) hm.Error {
	if d, placed := errors.AsType[*diag.Diagnostic](err); placed {
		return hm.Error{Diagnostic: d}
	}
	return hm.Errorf(at, "%v", err)
}
