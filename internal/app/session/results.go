package session

import (
	"context"
	"errors"

	"poly/internal/base/text"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/text/style"
	"poly/internal/base/text/token"
	"poly/internal/base/tree/ir"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
	"poly/runtime"
)

// This file runs definitions, and shows what they give.

// An echo says how much of an input's work is shown.
type echo bool

const (
	quiet  echo = false // only the results that are not Unit, and none of OCaml's
	prompt echo = true  // every definition and result
)

// spliceUses puts the items of each file that a #use has read in place of the
// directive, so that each is echoed as if it had been typed.
func spliceUses(items []typed.Item) (spliced []typed.Item) {
	for _, item := range items {
		if use, ok := item.(*typed.Structure); ok && use.IsUse {
			spliced = append(spliced, spliceUses(use.Items)...)
		} else {
			spliced = append(spliced, item)
		}
	}
	return spliced
}

// runItem runs the definitions that an item was lowered to.
func (s *Session) runItem(ctx context.Context, item typed.Item, defs []*ir.Def, echo echo) error {
	how := echo
	if _, isStructure := item.(*typed.Structure); isStructure {
		how = quiet
	}
	if err := s.runAll(ctx, defs, s.order, how); err != nil || echo == quiet {
		return err
	}
	return s.describe(ctx, item)
}

// runAll runs definitions in order, up to the first that has an error.
func (s *Session) runAll(ctx context.Context, defs []*ir.Def, order ir.Order, echo echo) error {
	for _, def := range defs {
		outcomes := s.outcomes(func(v runtime.Value) {
			if echo == prompt || def.Label != "Unit" && def.Dialect().ScriptsShowResults {
				s.show(Result{Value: s.machine.Text(v, s.valueLimit()), Type: text.Visible(def.Label), Dialect: def.Dialect()})
			}
		})
		if err := outcomes.end(s.machine.Run(ctx, def, order, outcomes.add), def.Kind == ir.ShowDef, def.Span); err != nil {
			return err
		}
	}
	return nil
}

// An outcomeList shows the results and the errors of a run as they come. With
// `amb` there may be any number of each.
type outcomeList struct {
	*Session
	each            func(runtime.Value)
	count, failures int
}

func (s *Session) outcomes(each func(runtime.Value)) *outcomeList {
	return &outcomeList{Session: s, each: each}
}

func (o *outcomeList) add(v runtime.Value, failure *diag.Diagnostic) {
	o.count++
	if failure != nil {
		o.failures++
		o.report(failure)
		return
	}
	o.each(v)
}

// end returns the error of the whole run, given the one that the interpreter
// returned. If the results are being shown and there were none, it says so.
func (o *outcomeList) end(err error, shown bool, at source.Span) error {
	_, located := errors.AsType[*diag.Diagnostic](err)
	_, exited := errors.AsType[runtime.Exit](err)
	switch {
	case err != nil && !located && !exited && err != ErrInterrupted:
		return diag.Errorf(at, "%v", err)
	case err == nil && o.failures > 0:
		return errReported
	case err == nil && shown && o.count == 0:
		o.say(style.Plain, "no results")
	}
	return err
}

// inScope reports whether a name alone means a constructor or a field of the type
// with some path.
func (s *Session) inScope(name, typePath string) bool {
	if m := s.find(typed.ConSpace, name); m != nil && m.Binding != nil {
		return m.Binding.Con.Def.Name == typePath
	}
	m := s.find(typed.FieldSpace, name)
	return m != nil && m.Record != nil && m.Record.Def.Name == typePath
}

// valueLimit returns how much of a value to show; 0 is all of it.
func (s *Session) valueLimit() int {
	if s.options.Interactive {
		return 1200
	}
	return 0
}

// describe echoes a declaration that has run.
func (s *Session) describe(ctx context.Context, item typed.Item) error {
	if declare, ok := item.(*typed.Declare); ok {
		for _, line := range declare.Summary {
			s.show(Declaration(line))
		}
	}
	for _, m := range definedBy(item) {
		if ctx.Err() != nil { // a type can take long to write
			return context.Cause(ctx)
		}
		l := entry{Member: m}
		if isAlias(m) && !s.Dialect().KeepsAliases {
			s.show(Declaration("module " + m.Name + " = " + m.Module.Name))
			continue
		}
		if !l.isVariable() {
			s.showLines(typed.Echo(m, s.printer()))
			continue
		}
		result := Result{Type: s.printerAt(m.Span).Principal(s.withIncluded(m.Binding.Scheme.Type))}
		value, err := s.valueOf(ctx, m.Binding)
		if err != nil {
			return err
		}
		result.Name, result.Value, result.Dialect = token.StandaloneIn(m.Name, s.Dialect()), value, s.Dialect()
		s.show(result)
	}
	return nil
}

// withIncluded spells M.t as t, if `include M` has made it a type of the top level.
func (s *Session) withIncluded(t types.Type) types.Type {
	if !s.Dialect().KeepsAliases {
		return t
	}
	return types.Renamed(t, func(def *types.Def) string {
		path, short := token.CutPath(def.Name)
		if path == "" {
			return ""
		}
		if m := s.find(typed.TypeSpace, short); m != nil && m.Def == def && m.Borrowed && !m.InLibrary() {
			return short
		}
		return ""
	})
}

// printerAt returns the printer for the type of a name that is defined at a span. It
// knows which of the program's types had taken the names of older ones by then.
func (s *Session) printerAt(at source.Span) *types.Printer {
	p := s.printer()
	p.Meaning = func(name string) *types.Def {
		if token.IsQualified(name) {
			return nil
		}
		m := s.find(typed.TypeSpace, name)
		if m == nil || m.Def == nil || m.Def.Name != name || m.Def.Number == 0 || m.File == at.File && m.Start > at.Start {
			return nil
		}
		return m.Def
	}
	return p
}

// valueOf returns the text of a variable's value. For a function the dialect gives
// the text.
func (s *Session) valueOf(ctx context.Context, b *typed.Binding) (string, error) {
	switch {
	case types.IsFunction(b.Scheme.Type):
		return s.Dialect().FunctionValue, nil
	case !isDefinition(b):
		return "", nil
	}
	def := s.lowerer.Def(b)
	if b.Item.(*typed.Define).OnDemand || b.InLibrary() { // it may not have been needed yet
		if err := s.verify(ctx, &ir.Program{Order: s.order, Defs: []*ir.Def{def}}, "lowering"); err != nil {
			return "", err
		}
		if err := s.machine.Run(ctx, def, s.order, nil); err != nil {
			return "", err
		}
	}
	return s.machine.Format(ctx, def, s.valueLimit())
}

// isEchoedDefinition reports whether the echo of an item says that it defines something.
func isEchoedDefinition(item typed.Item) bool {
	_, declares := item.(*typed.Declare)
	return declares || len(definedBy(item)) > 0
}

// definedBy returns the variables of a let at top level, or the members that an
// item of the module language adds.
func definedBy(item typed.Item) (members []*typed.Member) {
	switch item := item.(type) {
	case *typed.Structure:
		return item.Members
	case *typed.Define:
		if !item.IsExpr && !item.Faulty {
			for _, b := range item.Group.Bindings() {
				members = append(members, &typed.Member{Span: b.Span, Name: b.Name, Binding: b})
			}
		}
	}
	return members
}
