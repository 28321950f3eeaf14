package quiz

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"poly/infer"
	"poly/internal/base/dialect"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/trace"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file judges an answer. The term has the answer's type exactly if unifying
// the answer with the term's principal type leaves the answer as general as it
// was.
//
// For a wrong answer, the reason should point at a part of the term. So the answer
// is pushed into the term as annotations with rigid variables: for `\x -> x + 1`
// and `a -> a`, that gives `\(x : a) -> (x + 1 : a)`. Inference then fails at the
// part that refutes the answer.

// A Grade says how good an answer is.
type Grade string

// The grades.
const (
	Right       Grade = "right"
	TooGeneral  Grade = "too general"
	TooSpecific Grade = "too specific"
	Wrong       Grade = "wrong"
	Unreadable  Grade = "unreadable"
)

// A Verdict is a grade, and a reason that does not give the solution away.
type Verdict struct {
	Grade  Grade  `json:"grade"`
	Reason string `json:"reason"`
}

// admit returns an error if a term cannot be a question, because it has a hole or
// uses an unknown name. A term that merely has no type can be one.
func (x *Examiner) admit(ctx context.Context, term ast.Expr) error {
	steps, problem, err := x.explain(ctx, term)
	if err == nil && problem != nil && failure(steps) == nil {
		return problem
	}
	return err
}

// judgeType grades an answer for a term. The nil answer says that it has no type.
// Effects do not count. An answer that is not a type at all is an error.
func (x *Examiner) judgeType(ctx context.Context, term ast.Expr, answer ast.Type) (Verdict, error) {
	principal, _, err := x.typeOf(ctx, evaluation(term))
	switch {
	case err != nil:
		return Verdict{}, err
	case answer == nil && principal == nil:
		return Verdict{Right, "its constraints have no solution"}, nil
	case answer == nil:
		return Verdict{Wrong, "its constraints can all be solved, so it has a type"}, nil
	}
	c := &annotator{Examiner: x, demands: map[source.Span]demand{}}
	answer = c.rigid(answer)
	identity := c.identity(answer)
	arrow, problem, err := x.typeOf(ctx, evaluation(identity))
	switch {
	case err != nil:
		return Verdict{}, err
	case problem != nil:
		return Verdict{}, problem
	}
	claimed := types.ResultOf(arrow)
	unified, _, err := x.typeOf(ctx, evaluation(&ast.App{Span: term.Where(), Fun: identity, Arg: term}))
	switch {
	case err != nil:
		return Verdict{}, err
	case unified == nil || !renames(unified, claimed):
		steps, _, err := x.explain(ctx, c.quantified(c.push(term, answer, false)))
		if err != nil {
			return Verdict{}, err
		}
		return Verdict{Wrong, c.refutation(steps)}, nil
	case !renames(claimed, principal):
		return Verdict{TooSpecific, "the term has that type, but also a more general one"}, nil
	case x.Env.IsOpen():
		return c.judgeNames(ctx, term)
	}
	return c.judgeWeakness(principal), nil
}

// judgeWeakness grades an answer that is the principal type up to renaming. Its weak
// variables, such as '_weak1, must be just those that the term does not generalise.
func (c *annotator) judgeWeakness(principal types.Type) Verdict {
	vars := typeVariablesOf(principal) // in the order of c.variables
	verdict := Verdict{Right, "that is its principal type"}
	for i, name := range c.variables[:min(len(vars), len(c.variables))] {
		written := name.Source()
		switch claimedWeak := strings.HasPrefix(name.Text, "_"); {
		case written == "_":
		case vars[i].Weak() && !claimedWeak:
			return Verdict{Wrong, "the shape is right, but `" + written + "` cannot be generalised, since the term is not a value"}
		case !vars[i].Weak() && claimedWeak:
			verdict = Verdict{TooSpecific, "nothing keeps `" + written + "` from being generalised"}
		}
	}
	return verdict
}

// renames reports whether an instance of a type only renames its variables. That
// is so if the two have the same size and the same number of variables.
func renames(instance, general types.Type) bool {
	parts, variables := measure(general)
	instanceParts, instanceVariables := measure(instance)
	return parts == instanceParts && variables == instanceVariables
}

func evaluation(e ast.Expr) ast.Item { return &ast.Eval{Span: e.Where(), Expr: e} }

// explain infers a term as Algorithm W does, which stops at the first conflict.
func (x *Examiner) explain(ctx context.Context, term ast.Expr) (*trace.Trace, *diag.Diagnostic, error) {
	defer x.Env.Restore(x.Env.Snapshot())
	steps, _, problem, err := infer.Trace(ctx, x.Env, evaluation(term), x.quickly(), trace.Options{Eager: true, Dialect: x.Dialect})
	return steps, problem, err
}

// failure returns the constraint that has no solution, or nil.
func failure(steps *trace.Trace) *trace.Constraint {
	if i := slices.IndexFunc(steps.Constraints, func(c *trace.Constraint) bool { return c.Failure != "" }); i >= 0 {
		return steps.Constraints[i]
	}
	return nil
}

// An annotator pushes an answer into a term.
type annotator struct {
	*Examiner
	variables []ast.Name
	demands   map[source.Span]demand // by the part of the term
}

// A demand is the type that the answer gives to a part of the term.
type demand struct {
	written ast.Type
	// revealing is set if showing the part's real type would give the solution away.
	revealing bool
}

// rigid returns t without its quantifier and its effects, and collects its
// variables. They lose their quotes, since they will be declared as local types,
// as by `fun (type a)`. That is what makes them rigid.
func (c *annotator) rigid(t ast.Type) ast.Type {
	switch t := t.(type) {
	case *ast.ForallType:
		return c.rigid(t.Body)
	case *ast.TypeName:
		c.rigidName(t)
	case *ast.TypeApp:
		c.rigidAll(t.Parts...)
	case *ast.TupleType:
		c.rigidAll(t.Elems...)
	case *ast.SumType:
		c.rigidAll(t.Left, t.Right)
	case *ast.ArrowType:
		c.rigidAll(t.Param, t.Result)
		t.Effects = ast.Effects{}
	}
	return t
}

func (c *annotator) rigidAll(all ...ast.Type) {
	for _, t := range all {
		c.rigid(t)
	}
}

func (c *annotator) rigidName(t *ast.TypeName) {
	short := len([]rune(strings.TrimRight(t.Name, "0123456789'₀₁₂₃₄₅₆₇₈₉"))) <= 2 && t.Name == strings.ToLower(t.Name)
	inContext := c.Env.IsOpen() && c.Env.PrinterIn(c.Dialect).Given.Find(t.Name) != nil
	if t.Name[0] != '\'' && !inContext && (!short || c.Env.FindIn(typed.TypeSpace, t.Name, dialect.Poly) != nil) {
		return // it names a type, or is a mistake for one
	}
	if t.Name = strings.TrimPrefix(t.Name, "'"); t.Name == "_" {
		t.Name = fmt.Sprint("_", len(c.variables)+1)
	}
	if !slices.ContainsFunc(c.variables, func(v ast.Name) bool { return v.Text == t.Name }) {
		c.variables = append(c.variables, ast.Name{Span: t.Span, Text: t.Name})
	}
}

// quantified returns e with the answer's variables in scope.
func (c *annotator) quantified(e ast.Expr) ast.Expr {
	if c.variables == nil {
		return e
	}
	return &ast.LocalTypes{Span: e.Where(), Names: c.variables, Body: e}
}

// identity returns \(x : T) -> x for an answer T.
func (c *annotator) identity(answer ast.Type) ast.Expr {
	at := answer.Where()
	param := &ast.AnnotPat{Span: at, Pattern: &ast.VarPat{Span: at, Name: "x"}, Type: answer}
	return c.quantified(&ast.Lambda{Span: at, Param: param, Body: &ast.Var{Span: at, Name: "x"}})
}

// push returns e annotated with t. Where e and t have the same shape, as a lambda
// and an arrow do, it annotates their parts instead.
func (c *annotator) push(e ast.Expr, t ast.Type, inside bool) ast.Expr {
	arrow, _ := t.(*ast.ArrowType)
	switch e := e.(type) {
	case *ast.Lambda:
		if arrow != nil && arrow.Mode == e.Mode && arrow.Label == "" && e.Label == "" {
			pushed := *e
			c.demands[e.Param.Where()] = demand{arrow.Param, true}
			pushed.Param = &ast.AnnotPat{Span: e.Param.Where(), Pattern: e.Param, Type: arrow.Param}
			pushed.Body = c.push(e.Body, arrow.Result, true)
			return &pushed
		}
		inside = false
	case *ast.Function:
		if arrow != nil && arrow.Mode == ast.ByValue && arrow.Label == "" {
			subject := &ast.Var{Span: e.Span, Name: "the argument"}
			return c.push(&ast.Lambda{Span: e.Span, Param: &ast.VarPat{Span: e.Span, Name: subject.Name},
				Body: &ast.Match{Span: e.Span, Subject: subject, Cases: e.Cases}}, t, inside)
		}
		inside = false
	case *ast.If:
		if e.Else != nil {
			return &ast.If{Span: e.Span, Cond: e.Cond, Then: c.push(e.Then, t, inside), Else: c.push(e.Else, t, inside)}
		}
	case *ast.Match:
		pushed := &ast.Match{Span: e.Span, Subject: e.Subject}
		for _, written := range e.Cases {
			pushed.Cases = append(pushed.Cases, new(*written))
			pushed.Cases[len(pushed.Cases)-1].Body = c.push(written.Body, t, inside)
		}
		return pushed
	case *ast.Tuple:
		if tuple, ok := t.(*ast.TupleType); ok && len(tuple.Elems) == len(e.Elems) {
			pushed := &ast.Tuple{Span: e.Span}
			for i, elem := range e.Elems {
				pushed.Elems = append(pushed.Elems, c.push(elem, tuple.Elems[i], inside))
			}
			return pushed
		}
	case *ast.Let:
		return c.pushLet(e, t, inside)
	}
	c.demands[e.Where()] = demand{t, !inside}
	return &ast.Annot{Span: e.Where(), Expr: e, Type: t}
}

// pushLet annotates the definition in `let f = e in f`, and any other let's body.
func (c *annotator) pushLet(e *ast.Let, t ast.Type, inside bool) ast.Expr {
	b := e.Group.Bindings[0]
	name, isName := b.Pattern.(*ast.VarPat)
	result, isVar := e.Body.(*ast.Var)
	if _, annotated := b.Value.(*ast.Annot); annotated || !isName || !isVar || name.Name != result.Name || len(e.Group.Bindings) > 1 {
		return &ast.Let{Span: e.Span, Group: e.Group, Body: c.push(e.Body, t, inside)}
	}
	value := c.push(b.Value, t, inside)
	shadows := func(param ast.Name) bool { return param.Text == name.Name }
	if lambda, ok := value.(*ast.Lambda); ok && e.Group.Rec && !slices.ContainsFunc(ast.BoundNames(nil, lambda.Param), shadows) {
		// The recursive calls are held to the answer too.
		lambda.Body = &ast.Seq{Span: lambda.Body.Where(), First: &ast.Annot{Span: result.Span, Expr: result, Type: t}, Then: lambda.Body}
	}
	group := &ast.Group{Span: e.Group.Span, Rec: e.Group.Rec, Bindings: []*ast.Binding{{Pattern: name, Value: value}}}
	return &ast.Let{Span: e.Span, Group: group, Body: result}
}

const maxQuoted = 48

// refutation words the reason for a wrong answer, from the constraint at which the
// annotated term failed.
func (c *annotator) refutation(steps *trace.Trace) string {
	failed := failure(steps)
	switch {
	case failed != nil && failed.Judgement != nil:
	case c.Env.IsOpen():
		return "the term does not have that type, with each variable of the context as the term needs it"
	default:
		return "the term does not have that type"
	}
	before := slices.IndexFunc(steps.Steps, func(s trace.Step) bool { return s.Constraint == failed })
	var known []string
	for _, premise := range failed.Judgement.Premises {
		if typ := premise.Type.At(before); typ != "" && premise.Span != failed.Judgement.Span {
			known = append(known, fmt.Sprintf("`%s : %s`", trace.Abridge(premise.Term, maxQuoted), typ))
		}
	}
	part := "`" + trace.Abridge(failed.Cause, maxQuoted) + "`"
	if d, ok := c.demands[failed.Span]; ok && (failed.Rule == "T-Annot" || failed.Rule == "T-Pat") {
		reason := fmt.Sprintf("your type needs %s to have the type `%s`", part, trace.OneLine(d.written.Where()))
		if d.revealing {
			return reason + ", and it cannot"
		}
		return fmt.Sprintf("%s, but then it has `%s`", reason, failed.Judgement.Premises[0].Type.At(before))
	}
	if known == nil {
		return "with your type, " + part + " does not fit"
	}
	return "with your type, " + strings.Join(known, " and ") + ", so " + part + " does not fit"
}
