package quiz

import (
	"slices"

	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/rule"
	"poly/internal/base/tree/trace"
	"poly/internal/base/tree/types"
)

// This file checks that an answer with the right meaning has not skipped the work.
// `(Int -> b) -> b` means the same as `a -> b; a ~ Int -> b`, but it is solved already.
// So each application and conditional must have an equation of its own, about the
// right type, and that equation must not be padding such as `Int ~ Int`.

// A duty is a part of the term that some equation of the answer must account for.
type duty struct {
	cause *trace.Constraint
	about []*typeClass // the equation must be about one of these

	arrow    bool // one of its sides must be written as a function type
	shared   bool // it may serve another duty too
	idle     bool // it may be idle, as the inferencer's is
	anyOther bool // it may be about any type
	instance bool // it may be about an instance, since a let generalises this part
}

// findDuties returns the duties of the term.
func (p *constraintsProblem) findDuties() (duties []duty) {
	// Many textbooks give `x + 1` the type Int outright, where poly has a fresh variable.
	// An equation that is then trivial need not be written.
	evident := substitution{}
	for i, c := range p.generated {
		if e := p.own.equations[i]; isPrimitive(c) {
			result, declared := types.ResultOf(e[1]), types.ResultOf(e[0])
			if c.Rule == string(rule.BinOp) {
				result, declared = types.ResultOf(declared), types.ResultOf(result)
			}
			if v := types.Unknown(result); v != nil && declared != nil && types.Unknown(declared) == nil && len(argumentsOf(declared)) == 0 {
				evident[v] = declared
			}
		}
	}
	plain := &system{subject: p.own.subject}
	for _, e := range p.own.equations {
		plain.equations = append(plain.equations, equality{evident.apply(e[0]), evident.apply(e[1])})
	}
	idle, classes := idleEquations(plain), p.closure.equations
	var trivial []duty
	for i, c := range p.generated {
		d := duty{cause: c, about: classes[i : i+1 : i+1], idle: idle[i], instance: p.isGeneralised(c)}
		switch by := rule.Name(c.Rule); {
		case by == rule.Pat || by == rule.Rec: // textbooks build these into the types of the variables
			continue
		case isPrimitive(c): // `x + 1` may give just a ~ Int, and `fst p` just a ~ (b, c)
			d.about, d.shared = append(d.about, operandClasses(classes[i], by)...), true
		case by == rule.App && isApplication(c.Judgement.Premises[0]): // `f x y` may give just a ~ b -> c -> d
			continue
		case by == rule.App:
			d.arrow = true
		case by != rule.If:
			d.shared = true
		case c.Span == c.Judgement.Premises[0].Span:
			// Rules that work from the top down put Bool straight into the equation for
			// `f x`, and have another for the x.
			d.anyOther = isApplication(c.Judgement.Premises[0])
			if branches := i + 1; d.idle && idle[branches] { // either will do
				d.about = append(d.about, classes[branches])
			} else if d.idle {
				continue
			}
		case d.idle:
			continue
		default:
			d.anyOther = !slices.ContainsFunc(c.Judgement.Premises[1:], func(j *trace.Judgement) bool { return !isApplication(j) })
		}
		if d.shared && d.idle {
			trivial = append(trivial, d)
		} else {
			duties = append(duties, d)
		}
	}
	if duties == nil { // `1 + 2` has only trivial equations, but its type alone is still no answer
		return trivial
	}
	// A lenient duty comes last, so that it does not take the equation of a strict one.
	isLenient := func(d duty) bool { return d.idle || d.anyOther }
	strict := slices.DeleteFunc(slices.Clone(duties), isLenient)
	return append(strict, slices.DeleteFunc(duties, func(d duty) bool { return !isLenient(d) })...)
}

func isApplication(j *trace.Judgement) bool { return j.Rule == string(rule.App) }

// isPrimitive reports whether a constraint comes from an operator, or from applying a
// name that neither the term nor its context binds. Textbooks give those their own rules.
func isPrimitive(c *trace.Constraint) bool {
	if c.Rule != string(rule.App) {
		return c.Rule == string(rule.BinOp)
	}
	function := c.Judgement.Premises[0]
	return (function.Rule == string(rule.Var) || function.Rule == string(rule.Inst)) &&
		!slices.ContainsFunc(function.Context, func(a *trace.Assumption) bool { return a.Name == function.Term })
}

// operandClasses returns the classes of the operands, given that of a primitive.
func operandClasses(primitive *typeClass, by rule.Name) []*typeClass {
	arrow, ok := primitive.find().formLike(typeForm{parts: make([]*typeClass, 2)})
	if !ok {
		return nil
	} else if by == rule.BinOp {
		return append(operandClasses(arrow.parts[1], rule.App), arrow.parts[0])
	}
	return []*typeClass{arrow.parts[0]}
}

func (p *constraintsProblem) isGeneralised(c *trace.Constraint) (inside bool) {
	whole := p.steps.Roots[0]
	whole.Walk(func(j *trace.Judgement) {
		inside = inside || j != whole && j.Rule == string(rule.Gen) && j.Span.Start <= c.Span.Start && c.Span.End <= j.Span.End
	})
	return inside
}

// idleEquations marks the equations that add nothing: those whose sides are the same,
// those that repeat an earlier one, and those that only define a variable that nothing uses.
func idleEquations(s *system) []bool {
	idle, uses := make([]bool, len(s.equations)), map[*types.Var]int{}
	count := func(t types.Type, by int) {
		types.Walk(t, func(part types.Type) {
			if v, ok := part.(*types.Var); ok {
				uses[v] += by
			}
		})
	}
	count(s.subject, 1)
	for i, e := range s.equations {
		idle[i] = types.Same(e[0], e[1]) || slices.ContainsFunc(s.equations[:i], func(earlier equality) bool {
			return types.Same(e[0], earlier[0]) && types.Same(e[1], earlier[1]) || types.Same(e[0], earlier[1]) && types.Same(e[1], earlier[0])
		})
		if !idle[i] {
			count(types.Tuple.Of(e[:]...), 1)
		}
	}
	for changed := true; changed; {
		changed = false
		for i, e := range s.equations {
			if !idle[i] && (uses[types.Unknown(e[0])] == 1 || uses[types.Unknown(e[1])] == 1) {
				idle[i], changed = true, true
				count(types.Tuple.Of(e[:]...), -1)
			}
		}
	}
	return idle
}

// skippedWork returns why an answer with the right meaning is not what was asked for, or "".
func (p *constraintsProblem) skippedWork(theirs *system) string {
	if len(theirs.equations) == 0 && len(p.duties) > 0 {
		return "that is the type after solving; give it as it is before, and then the equations"
	}
	a := &accounting{likeness: likeness{own: p.closure, theirs: closureOf(theirs)},
		duties: p.duties, written: theirs.equations, idle: idleEquations(theirs), used: make([]bool, len(theirs.equations))}
	a.alike(a.own.subject, a.theirs.subject)
	if !a.assign(0) {
		return "none of your equations accounts for " + describeCause(p.duties[a.reached].cause)
	}
	if name := p.solvedParameter(theirs); name != "" {
		return "your type has `" + name + "` solved already, but a parameter starts with a type variable of its own"
	}
	return ""
}

// solvedParameter returns the first parameter of the term that has a variable of its own
// in the inferencer's type, and something else in the student's. Or else it returns "".
func (p *constraintsProblem) solvedParameter(theirs *system) string {
	term, own, written := p.term, p.own.result(), theirs.result()
	var owns, seen []*types.Var
	for {
		lambda, ok := term.(*ast.Lambda)
		if !ok || !types.IsFunction(own) || !types.IsFunction(written) {
			return ""
		}
		fresh, param := types.Unknown(argumentsOf(own)[0]), types.Unknown(argumentsOf(written)[0])
		if x, ok := lambda.Param.(*ast.VarPat); ok && fresh != nil && !slices.Contains(owns, fresh) && !slices.Contains(p.context.Vars, fresh) {
			if param == nil || slices.Contains(seen, param) {
				return x.Name
			}
			owns, seen = append(owns, fresh), append(seen, param)
		}
		term, own, written = lambda.Body, types.ResultOf(own), types.ResultOf(written)
	}
}

// An accounting looks for an equation for each duty, under one renaming of variables.
type accounting struct {
	likeness
	duties     []duty
	written    []equality
	idle, used []bool
	reached    int // the first duty for which no attempt has found an equation
	attempts   int
}

// maxAssignments bounds the search. A right answer needs about one attempt for each duty.
const maxAssignments = 2000

// assign finds equations for the duties from the nth on.
func (a *accounting) assign(n int) bool {
	if a.reached, a.attempts = max(a.reached, n), a.attempts+1; n == len(a.duties) {
		return true
	}
	d, pairs := a.duties[n], len(a.pairs)
	for i, e := range a.written {
		if a.used[i] && !d.shared || a.idle[i] && !d.idle || d.arrow && !slices.ContainsFunc(e[:], types.IsFunction) {
			continue
		}
		for _, class := range d.about {
			a.general = d.instance
			fits := a.alike(class, a.theirs.equations[i])
			if !fits || d.instance {
				a.pairs = a.pairs[:pairs]
			}
			if !fits && !d.anyOther || a.attempts > maxAssignments {
				continue
			}
			was := a.used[i]
			if a.used[i] = was || !d.shared; a.assign(n + 1) {
				return true
			}
			a.used[i], a.pairs = was, a.pairs[:pairs]
		}
	}
	return false
}
