package infer

import (
	"iter"

	"poly/internal/base/dialect"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file keeps the released methods that choose a dialect with a bool.

// Find is FindIn for Poly or for OCaml.
func (env *Env) Find(space typed.Space, name string, ocaml bool) *typed.Member {
	return env.FindIn(space, name, dialect.Of(ocaml))
}

// Visible is VisibleIn for Poly or for OCaml.
func (env *Env) Visible(scope *typed.Scope, ocaml bool) iter.Seq[*typed.Member] {
	return env.VisibleIn(scope, dialect.Of(ocaml))
}

// Printer is PrinterIn for Poly or for OCaml.
func (env *Env) Printer(ocaml bool) *types.Printer { return env.PrinterIn(dialect.Of(ocaml)) }
