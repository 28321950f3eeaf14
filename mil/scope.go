package mil

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"

	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ir"
	"poly/mil/internal/check"
	"poly/mil/internal/parse"
)

// This file reads a program one input at a time, as at a prompt.

// A Scope is what the inputs so far have defined. The zero value is plain MIL with
// no definitions. Reading an input does not change it; Start and Keep do.
type Scope struct {
	order   ir.Order
	names   parse.Names
	inputs  []*Input // those that have defined something, oldest first
	history check.History
}

// An Input has passed the checker, in the scope that read it. Its Order is the one
// under which it runs.
type Input struct {
	*ir.Program
	written  *parse.Input
	text     source.Span
	typedIn  bool
	replaced bool          // it is a file that has been loaded again since
	history  check.History // with this input
	layered  *Scope        // if set, the plain scope as this input's `layers` reads it
}

// IsExpr reports whether one of the definitions was written as a bare expression.
func (in *Input) IsExpr(def *ir.Def) bool { return in.written.IsExpr[def] }

// Order returns the order of the layers, which is nil until an input has `layers`.
func (s *Scope) Order() ir.Order { return s.order }

// Read checks definitions and expressions that were typed at a prompt. The input is
// nil if there is any error.
func (s *Scope) Read(ctx context.Context, text source.Span) (*Input, []*diag.Diagnostic, error) {
	return s.read(ctx, text, true)
}

// ReadFile is Read for a file, which has no bare expressions. It needs no main, but it
// must define something.
func (s *Scope) ReadFile(ctx context.Context, file *source.File) (*Input, []*diag.Diagnostic, error) {
	in, found, err := s.read(ctx, file.Whole(), false)
	if in != nil && !defines(in.written) {
		return nil, []*diag.Diagnostic{diag.Errorf(file.Span(0, 0), "Program: `main` is not defined, and nor is anything else")}, nil
	}
	return in, found, err
}

func (s *Scope) setting(typedIn bool) parse.Setting {
	return parse.Setting{Earlier: s.names, Layered: s.order != nil, Prompt: typedIn}
}

func (s *Scope) read(ctx context.Context, text source.Span, typedIn bool) (*Input, []*diag.Diagnostic, error) {
	written, found, err := parse.Read(ctx, text, s.setting(typedIn))
	if written == nil {
		return nil, found, err
	}
	if s.order == nil && written.Order != nil && len(s.inputs) > 0 {
		layered, found, err := s.withLayers(ctx, written.Order)
		if layered == nil {
			return nil, found, err
		}
		in, found, err := layered.read(ctx, text, typedIn)
		if in != nil {
			in.layered = layered
		}
		return in, found, err
	}
	written.Order = s.orderOf(written)
	in := &Input{Program: written.Program, written: written, text: text, typedIn: typedIn}
	var more []*diag.Diagnostic
	if len(found) > 0 { // the other definitions may have errors too
		more, err = check.Types(ctx, in.Program)
	} else {
		in.history, more, err = s.history.Extend(ctx, in.Program)
	}
	if found = append(found, s.withNamesakes(more, written)...); len(found) > 0 || err != nil {
		slices.SortStableFunc(found, func(a, b *diag.Diagnostic) int { return cmp.Compare(a.Span.Start, b.Span.Start) })
		return nil, found, err
	}
	return in, nil, nil
}

func (s *Scope) orderOf(written *parse.Input) ir.Order {
	if written.Order != nil {
		return written.Order
	}
	return s.order
}

// withLayers reads the inputs of a plain scope again, since `layers` changes what a
// stack of monads means. No effect is repeated, because a plain definition has none.
func (s *Scope) withLayers(ctx context.Context, order ir.Order) (*Scope, []*diag.Diagnostic, error) {
	layered := &Scope{order: order, history: s.history}
	for _, plain := range s.inputs {
		in, found, err := layered.read(ctx, plain.text, plain.typedIn)
		if in == nil {
			if len(found) > 0 {
				found = []*diag.Diagnostic{found[0].Note("this earlier input is only plain MIL, so `layers` cannot follow it; `:reset` forgets it")}
			}
			return nil, found, err
		}
		for _, def := range in.Defs {
			def.InOrder = false // it still waits for its first use
		}
		layered.Keep(in)
		layered.inputs[len(layered.inputs)-1].replaced = plain.replaced
	}
	return layered.Without(nil), nil, nil
}

// withNamesakes explains the errors that may speak of two types with one name.
func (s *Scope) withNamesakes(found []*diag.Diagnostic, latest *parse.Input) []*diag.Diagnostic {
	if len(found) == 0 {
		return nil
	}
	counts := map[string]int{}
	for _, in := range append(slices.Clip(s.inputs), &Input{Program: latest.Program}) {
		for _, data := range in.Types {
			counts[data.Name]++
		}
		for _, op := range in.Operations {
			counts[op.Name]++
		}
	}
	for _, problem := range found {
		words := strings.FieldsFunc(problem.Message, func(r rune) bool { return !parse.IsNameRune(r) })
		if i := slices.IndexFunc(words, func(word string) bool { return counts[word] > 1 }); i >= 0 {
			problem.Note("`%s` has been declared more than once, and each declaration is a different type", words[i])
		}
	}
	return found
}

// TypeOf returns the type of an expression. It leaves out the rules for a whole
// program, which are about running it, and would refuse `global_ref` alone.
func (s *Scope) TypeOf(ctx context.Context, text source.Span) (ir.Type, []*diag.Diagnostic, error) {
	written, found, err := parse.Read(ctx, text, s.setting(true))
	if len(found) > 0 || err != nil {
		return nil, found, err
	}
	if found = requireExpression(written, text); found != nil {
		return nil, found, nil
	}
	written.Order = s.orderOf(written)
	found, err = check.Types(ctx, written.Program)
	return written.Defs[0].Var.Type, s.withNamesakes(found, written), err
}

// ReadExpression is Read for a text that must be one expression. That becomes the
// input's only definition, and its Main.
func (s *Scope) ReadExpression(ctx context.Context, text source.Span) (*Input, []*diag.Diagnostic, error) {
	in, found, err := s.Read(ctx, text)
	if in == nil {
		return nil, found, err
	}
	if found = requireExpression(in.written, text); found != nil {
		return nil, found, nil
	}
	in.Main = in.Defs[0]
	return in, nil, nil
}

func requireExpression(written *parse.Input, text source.Span) []*diag.Diagnostic {
	if len(written.Defs) != 1 || defines(written) {
		return []*diag.Diagnostic{diag.Errorf(text, "expected one expression of MIL")}
	}
	return nil
}

func defines(written *parse.Input) bool {
	return len(written.Types)+len(written.Operations)+len(written.Exceptions) > 0 ||
		slices.ContainsFunc(written.Defs, func(def *ir.Def) bool { return !written.IsExpr[def] })
}

// Start must be called before an input runs. From then on, the rules for a whole
// program count its code, since what it writes to a cell stays even if it fails.
func (s *Scope) Start(in *Input) { s.history = in.history }

// Keep brings the names of an input into scope, once it has run.
func (s *Scope) Keep(in *Input) {
	if in.layered != nil {
		s.names, s.inputs = in.layered.names, in.layered.inputs
	}
	s.order, s.history = in.Order, in.history
	if defines(in.written) {
		s.names.Add(in.written)
		s.inputs = append(s.inputs, &Input{Program: in.Program, written: in.written, text: in.text, typedIn: in.typedIn})
	}
}

// Without returns a scope that lacks the names which a file has defined. Its input
// stays in the list, because later ones may have used it.
func (s *Scope) Without(file *source.File) *Scope {
	rest := &Scope{order: s.order, history: s.history}
	for _, in := range s.inputs {
		kept := *in
		if kept.replaced = in.replaced || in.text.File == file; !kept.replaced {
			rest.names.Add(in.written)
		}
		rest.inputs = append(rest.inputs, &kept)
	}
	return rest
}

// Defined returns what is in scope, in the order in which it was defined.
func (s *Scope) Defined() *ir.Program {
	all := &ir.Program{Order: s.order}
	for _, in := range s.inputs {
		all.Types = append(all.Types, in.Types...)
		all.Exceptions = append(all.Exceptions, in.Exceptions...)
		all.Operations = append(all.Operations, in.Operations...)
		all.Defs = append(all.Defs, in.Defs...)
	}
	all.Types = slices.DeleteFunc(all.Types, func(data *ir.Data) bool { return s.names.Types[data.Name] != data })
	all.Exceptions = slices.DeleteFunc(all.Exceptions, func(con *ir.Constructor) bool { return s.names.Constructors[con.Name] != con })
	all.Operations = slices.DeleteFunc(all.Operations, func(op *ir.Effect) bool { return s.names.Operations[op.Name] != op })
	all.Defs = slices.DeleteFunc(all.Defs, func(def *ir.Def) bool { return s.names.Values[def.Var.Name] != def.Var })
	return all
}

// Origin returns the input that has defined a name, and the name's place if it is a
// value's, or else the input again. Both are zero if no input has.
func (s *Scope) Origin(name string) (at, input source.Span) {
	for _, in := range slices.Backward(s.inputs) {
		var own parse.Names
		switch own.Add(in.written); {
		case in.replaced:
		case own.Values[name] != nil:
			return own.Values[name].Def.Span, in.text
		case own.Operations[name] != nil || own.Types[name] != nil || own.Constructors[name] != nil:
			return in.text, in.text
		}
	}
	return at, input
}

// Words returns the names in scope and the keywords, in no order.
func (s *Scope) Words() []string {
	words := append(parse.Builtins(s.order != nil), strings.Fields("type forall let rec in return lift case of end unit layers")...)
	if s.order != nil {
		words = append(words, strings.Fields("handle with effect exception abstract Monad")...)
	}
	words = slices.AppendSeq(slices.AppendSeq(words, maps.Keys(s.names.Values)), maps.Keys(s.names.Operations))
	return slices.AppendSeq(slices.AppendSeq(words, maps.Keys(s.names.Types)), maps.Keys(s.names.Constructors))
}

// Lines gathers lines from a prompt or a pipe, and tells when they make an input.
type Lines = parse.Lines

// NewLines returns the start of an input in this scope.
func (s *Scope) NewLines() *Lines { return parse.NewLines(s.setting(true)) }
