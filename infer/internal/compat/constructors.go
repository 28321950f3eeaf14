package compat

import (
	"strings"

	"poly/internal/base/text"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// In poly a constructor is a function, and `Two of int * int` takes one pair. In
// OCaml it must be given its arguments where it is written, and Two takes two.
// The walk meets a parent first, which marks the parts that stand where they may.

func (s *survey) warn(at source.Span, format string, args ...any) *diag.Diagnostic {
	s.warnings = append(s.warnings, refusal(at, format, args...))
	return s.warnings[len(s.warnings)-1]
}

func constructorOf(e typed.Expr) *types.Constructor {
	if v, ok := e.(*typed.Var); ok {
		return v.Binding.Con
	}
	return nil
}

func (s *survey) checkConstructor(e typed.Expr) {
	switch e := e.(type) {
	case *typed.App:
		if con := constructorOf(e.Fun); con != nil {
			s.allowed[e.Fun] = true
			if _, isTuple := e.Arg.(*typed.Tuple); takesSeveral(con) && !isTuple {
				s.warnOfOneArgument(e.Span, con)
			}
		}
	case *typed.Var:
		if con := e.Binding.Con; con != nil && len(con.Args) > 0 && !s.allowed[e] && strings.Contains(e.Source(), con.Name) {
			s.warn(e.Span, "the constructor `%s` is not a function", con.Name).
				Hint("write `(fun %s -> %s)`", parameters(con), applied(con))
		}
	case *typed.Pattern:
		if e.Form == typed.ConForm && takesSeveral(e.Con) && len(e.Parts) == 1 {
			part := e.Parts[0]
			if len(part.Binds) > 0 || part.Form != typed.TupleForm && part.Form != typed.AnyForm {
				s.warnOfOneArgument(e.Span, e.Con)
			}
		}
	}
}

func (s *survey) warnOfOneArgument(at source.Span, con *types.Constructor) {
	s.warn(at, "`%s` takes %s, and not one tuple", con.Name, text.Count(arity(con), "argument")).
		Hint("write out its parts, as in `%s`; or declare it `of (… * …)`, with brackets", applied(con))
}

// takesSeveral tells `of int * int` from `of (int * int)`, which takes one pair.
func takesSeveral(con *types.Constructor) bool { return con.Tupled && !con.Bracketed }

// arity counts the arguments of a constructor as OCaml does.
func arity(con *types.Constructor) int {
	if takesSeveral(con) {
		return len(con.Args[0].(*types.Con).Args)
	}
	return len(con.Args)
}

// parameters returns `x`, or `(x, y)` and so on, for the arguments of a constructor.
func parameters(con *types.Constructor) string {
	names := make([]string, arity(con))
	if len(names) == 1 {
		return "x"
	}
	for i := range names {
		names[i] = types.Letters(i)
	}
	return "(" + strings.Join(names, ", ") + ")"
}

func applied(con *types.Constructor) string {
	if con.Name == "::" {
		return "a :: b"
	}
	return con.Name + " " + parameters(con)
}

// checkInlineRecord is for the record of `A of {x : int}`. OCaml stores its fields
// in the A, so it is no value by itself: it may only be read, written, or given to
// an A again.
func (s *survey) checkInlineRecord(e typed.Expr) {
	allow := func(part typed.Expr) {
		switch part.(type) {
		case *typed.Var, *typed.Record:
			if isInlineRecord(part) {
				s.allowed[part] = true
			}
		}
	}
	switch e := e.(type) {
	case *typed.Pattern:
		return
	case *typed.App:
		if constructorOf(e.Fun) != nil && constructorOf(e.Fun).InlineRecord() != nil {
			allow(e.Arg)
		}
	case *typed.Field:
		allow(e.Record)
	case *typed.SetField:
		allow(e.Record)
	case *typed.Record:
		allow(e.Base)
	}
	if isInlineRecord(e) && !s.allowed[e] && !s.escaped {
		s.escaped = true // the expressions around and inside it would each say the same
		s.warn(e.Info().Span, "an inline record cannot be used outside its constructor").
			Hint("use its fields here, or declare it as a record type of its own")
	}
}

func isInlineRecord(e typed.Expr) bool {
	con, ok := types.Resolve(e.Info().Type).(*types.Con)
	return ok && len(con.Def.Cons) == 1 && con.Def.Cons[0].Inline
}
