// Package modules checks structures, signatures and functors.
//
// Modules are interpreted statically, after Elsman. While a program is checked, a
// module is a table of names. Afterwards all that is left of it is a flat series of
// definitions, so no later phase knows of modules. A functor is kept as text, and
// its body is checked again for each application.
//
//	structures.go  struct … end, open and include
//	local.go       let module, let open and let exception
//	signatures.go  sig … end, and `with`
//	matching.go    whether a module's values, exceptions and operations fit a signature
//	typespecs.go   the same for its types
//	typeof.go      module type of
//	functors.go    functors and their applications
//	chains.go      applications that need not check the body again
//	paths.go       types whose paths apply a functor, as F(A).t does
//	against.go     a whole program against a signature, for a grader
package modules

import (
	"poly/infer/internal/declare"
	"poly/infer/internal/env"
	"poly/infer/internal/hm"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
)

// A Checker checks the modules of one item.
type Checker struct {
	in        *hm.Inferencer
	names     *env.Context
	declare   *declare.Declarer
	items     Items
	expansion *Expansion

	emitted   []typed.Item // the definitions so far, in the order in which they run
	unapplied []typed.Item // the bodies of functors, which are only for looking at
	// Unfinished is as much of a top-level module as has been checked. An editor
	// uses it if the module has an error.
	Unfinished *typed.Structure
}

// Items checks the items of a structure, which may be of any kind.
type Items interface {
	// Item checks one as a part of the present run.
	Item(ast.Item) typed.Item
	// Separately checks each in a run of its own, so that each has its own error.
	Separately([]ast.Item) []typed.Item
	// Use is Separately for the items of the file that a #use names.
	Use(*ast.Use) []typed.Item
}

// New returns the Checker for a run of inference. The runs for one item of an input
// share an Expansion.
func New(in *hm.Inferencer, names *env.Context, declare *declare.Declarer, items Items, expansion *Expansion) Checker {
	return Checker{in: in, names: names, declare: declare, items: items, expansion: expansion}
}

// File returns the module that the items of a file of the library are.
func (c *Checker) File(s *ast.Structure, path string) *typed.Module { return c.structure(s, path) }

func (c *Checker) emit(items ...typed.Item) { c.emitted = append(c.emitted, items...) }
