// Package infer finds the principal type and the effects of each item, and
// produces the typed tree of internal/tree/typed.
//
// It follows the chapter "Hindley-Milner Inference" of Stephen Diehl's Write
// You a Haskell. Start with rules.go, where each typing rule is a function
// that generates constraints; solve.go unifies them; generalize.go is what a
// let does. Unlike the chapter, a let solves what is pending before it
// generalises, since otherwise it would quantify variables that a constraint
// still ties down.
//
// There is one inferencer. An explanation is a record of its steps
// (record.go), and an error is located by running it again on altered copies
// of the item (probe.go).
package infer

import (
	"context"
	"slices"

	"poly/internal/limit/work"
	"poly/internal/text/diag"
	"poly/internal/text/source"
	"poly/internal/tree/ast"
	"poly/internal/tree/trace"
	"poly/internal/tree/typed"
	"poly/internal/tree/types"
)

// Options changes what is accepted.
type Options struct {
	NoSignatureRestriction bool
}

// A checker holds what the items of one input share.
type checker struct {
	Options
	env        *Env
	meter      work.Meter
	allowance  int // steps that one item may take
	probeSteps int // steps left for locating errors
}

// An inferencer is one run over one item.
type inferencer struct {
	*checker
	at       source.Span // of the item
	deadline int         // the step at which its types count as too large

	level    int32      // how many right sides of lets enclose this point
	row      types.Type // the effects of the code at this point
	locals   scope
	defining []*ast.Group          // the lets whose right sides enclose this point
	typeVars map[string]*types.Var // named in annotations

	pending   []constraint
	solving   *constraint
	undecided []passing
	weakened  []*types.Var

	holes    []hole
	tainted  bool // it uses a faulty definition, so its own types mean little
	warnings []*diag.Diagnostic

	probe    *probe    // set when locating an error
	recorder *recorder // set when explaining
}

// Check infers the items of one input and adds their definitions to env. It
// reports one error for each faulty item; the caller should then undo env.
// The only error that it returns is the end of ctx.
func Check(ctx context.Context, env *Env, items []ast.Item, options Options) (checked []typed.Item, found []*diag.Diagnostic, err error) {
	defer work.Recover(&err)
	c := newChecker(ctx, env, options)
	var spare []constraint
	for i, item := range items {
		in := c.start(item)
		in.pending = spare[:0]
		if result, problem := in.checkItem(item, items[max(0, i-1)]); result != nil {
			in.warnOfCut(item, items[max(0, i-1)])
			checked, found = append(checked, result), append(found, in.warnings...)
		} else if problem != nil {
			found = append(found, problem)
		}
		spare = in.pending
	}
	return checked, found, nil
}

// Explain is Check for one expression or definition, and also returns the
// steps taken. With eager, each constraint is solved as soon as it is
// generated, which is the order of Algorithm W.
func Explain(ctx context.Context, env *Env, item ast.Item, options Options, eager bool) (steps *trace.Trace, result typed.Item, problem *diag.Diagnostic, err error) {
	defer work.Recover(&err)
	in := newChecker(ctx, env, options).start(item)
	in.recorder = newRecorder(in, eager)
	result, problem = in.checkItem(item, item)
	return in.recorder.finish(result), result, problem, nil
}

func newChecker(ctx context.Context, env *Env, options Options) *checker {
	return &checker{Options: options, env: env, meter: work.NewMeter(ctx), allowance: itemSteps, probeSteps: inputProbeSteps}
}

func (c *checker) start(item ast.Item) *inferencer {
	return &inferencer{checker: c, at: item.Where(), deadline: c.meter.Steps + c.allowance}
}

// checkItem returns the typed item or its error. It returns neither for an
// item that fails only because it needs a faulty declaration.
func (in *inferencer) checkItem(item, previous ast.Item) (typed.Item, *diag.Diagnostic) {
	weak := len(in.env.solvedWeak)
	var result typed.Item
	failure := catch(func() { result = in.item(item) })
	if failure == nil && len(in.holes) > 0 {
		failure = refusal{in.describeHoles()}
	}
	if failure == nil {
		if define, ok := result.(*typed.Define); ok {
			in.addDefinitions(define)
		}
		return result, nil
	}
	in.env.unsolveWeak(weak)
	problem := in.diagnose(failure, item, previous)
	in.env.addFaulty(item)
	return nil, problem
}

func (in *inferencer) item(item ast.Item) typed.Item {
	switch item := item.(type) {
	case *ast.LetDecl:
		return &typed.Define{Span: item.Span, Group: in.group(item.Group)}
	case *ast.Eval:
		it := &ast.Binding{Pattern: &ast.VarPat{Span: item.Span, Name: "it"}, Value: item.Expr}
		return &typed.Define{Span: item.Span, Group: in.group(&ast.Group{Span: item.Span, Bindings: []*ast.Binding{it}}), IsExpr: true}
	case *ast.Broken:
		panic(refusal{item.Error})
	}
	return in.declare(item)
}

func (in *inferencer) addDefinitions(define *typed.Define) {
	for _, def := range define.Group.Defs {
		for _, b := range def.Bindings {
			b.Item, b.Faulty = define, in.tainted
			in.env.addValue(b)
		}
	}
}

// addFaulty defines the names of a faulty item so that their uses raise no
// more errors. A variable gets the type forall a. a, which fits anywhere.
func (env *Env) addFaulty(item ast.Item) {
	values, others := definedNames(item)
	for _, name := range values {
		a := &types.Var{Level: 1}
		env.addValue(&typed.Binding{Span: item.Where(), Name: name, Scheme: types.Scheme{Vars: []*types.Var{a}, Type: a}, Faulty: true})
	}
	_, guessed := item.(*ast.Broken)
	for _, name := range others {
		for _, space := range []space{conSpace, opSpace, fieldSpace, typeSpace} {
			if old := env.table[key{space, name}]; !guessed || old == nil {
				env.add(&entry{key: key{space, name}, at: item.Where()})
			}
		}
	}
}

// definedNames returns the names that an item defines for expressions, and
// those that it defines for patterns, handlers and types.
func definedNames(item ast.Item) (values, others []string) {
	switch item := item.(type) {
	case *ast.LetDecl:
		for _, b := range item.Group.Bindings {
			values = ast.Bound(values, b.Pattern)
			if b.AsPattern != nil {
				values = ast.Bound(values, b.AsPattern.Pattern)
			}
		}
		return values, nil
	case *ast.Eval:
		return []string{"it"}, nil
	case *ast.Broken:
		return item.Names, item.Names
	case *ast.ExceptionDecl:
		values = []string{item.Con.Name.Text}
	case *ast.EffectDecl:
		values = []string{item.Name.Text}
	case *ast.TypeDecl:
		for _, def := range item.Defs {
			others = append(others, def.Name.Text)
			for _, con := range def.Cons {
				values = append(values, con.Name.Text)
			}
			for _, field := range def.Fields {
				others = append(others, field.Name.Text)
			}
		}
	}
	return values, slices.Concat(values, others)
}
