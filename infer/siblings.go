package infer

import (
	"slices"

	"poly/internal/base/text/diag"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
)

// This file decides what Stack means when there is a stack.ml beside a program. As
// in OCaml, it is that file. But a program that makes sense only with the library's
// Stack gets that, with a warning. The choice holds for a whole input, since a stack
// that one module has made is of no use to the other.

// A program is an input with the other files that it needs.
type program struct {
	checker *checker     // that of the input itself
	rest    []ast.Item   // its items, from the present one on
	scope   *typed.Scope // in which the present one started

	decided, library bool
	warned           []string // the modules that have had their warning
}

// usesLibrary reports whether the library's module stands, though a file has its name.
func (p *program) usesLibrary(module ast.Name) bool {
	if !p.decided {
		p.decided, p.library = true, !p.passes(false) && p.passes(true)
	}
	if p.library && !slices.Contains(p.warned, module.Text) {
		p.warned = append(p.warned, module.Text)
		p.checker.elsewhere = append(p.checker.elsewhere,
			diag.Warnf(module.Span, "OCaml would take `%s` from the file beside this one: write `Stdlib.%[1]s` for the library's", module.Text).
				Note("the program does not type-check with that file, so the library's module is used"))
	}
	return p.library
}

// passes reports whether the rest of the input is well typed under one choice. It
// leaves no trace.
func (p *program) passes(library bool) bool {
	c := p.checker
	defer c.Restore(c.Snapshot())
	c.MoveTo(p.scope)
	options := c.options
	options.Quick, options.OnlyNames, options.KeepFaulty, options.Refer = true, false, false, nil
	trial := newChecker(c.ctx, c.Env, options)
	trial.program.decided, trial.program.library = true, library
	trial.input(p.rest, nil)
	return !diag.Failed(trial.Diagnostics)
}
