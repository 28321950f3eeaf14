package hm

import (
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/rule"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file has the modes in which an argument is passed: by value, by name or by
// need. Each arrow has one, and it decides where the argument's effects happen.
// In `f (print 1)` they happen at the call if f takes a value. If f takes its
// parameter by name, they happen wherever f uses it.

// An undecidedArgument is one whose function's mode was not known when it was
// inferred. It has a row of its own until that is known.
type undecidedArgument struct {
	mode        *types.Var
	row, caller types.Type
}

// Argument infers an argument for a function of the type fun, which may be nil.
// It also returns the mode that the function's arrow must have.
func (in *Inferencer) Argument(e ast.Expr, fun types.Type) (arg typed.Expr, mode types.Type) {
	if arrow, ok := types.Resolve(fun).(*types.Arrow); ok && types.Is(arrow.Mode, types.ByValue.Def) {
		return in.operand(e), types.ByValue
	}
	undecided := undecidedArgument{in.fresh(types.ModeKind), in.FreshRow(), in.row}
	in.Within(undecided.row, func() { arg = in.operand(e) })
	in.arguments = append(in.arguments, undecided)
	return arg, undecided.mode
}

// decideModes places the effects of the arguments from index first on, as a let
// ends. A mode is never generalised: if nothing has decided it, it is by value.
// But one that belongs to an outer let may still be decided there.
func (in *Inferencer) decideModes(first int) {
	remaining := in.arguments[:first]
	for _, arg := range in.arguments[first:] {
		if mode, undecided := types.Resolve(arg.mode).(*types.Var); undecided {
			if mode.Level <= in.level && in.level > 0 {
				in.occursCheck(mode, arg.row) // so that this let does not generalise the row
				remaining = append(remaining, arg)
				continue
			}
			in.link(mode, types.ByValue)
		}
		if delayed := types.Delayed(arg.mode); delayed != nil {
			in.unifyRows(arg.row, delayed.Args[0])
		} else {
			in.unifyRows(arg.row, arg.caller)
		}
	}
	in.arguments = remaining
}

// force gives a use of a by-name or by-need parameter the effects of its argument.
func (in *Inferencer) force(x *typed.Binding, use *ast.Var) {
	if x.Delayed != nil {
		in.Equate(x.Delayed.Args[0], in.row, rule.Var, use)
	}
}
