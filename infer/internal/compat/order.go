package compat

import (
	"slices"
	"unicode"
	"unicode/utf8"

	"poly/infer/internal/elab"
	"poly/infer/internal/hm"
	"poly/internal/base/text"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/text/token"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// poly lets a shared name, a label or a format wait for its type. OCaml does not
// wait: it uses what it knows when it gets there, and otherwise takes the default.
// So in `fun r -> r.x + (r : old).y`, poly takes the x of old, and OCaml the newest.
//
// For each form that a type settled, the definition is inferred again, with all that
// OCaml would not have seen yet left out. If the form then takes its default, OCaml
// would refuse it. Where OCaml's order is in doubt, more is left in, so that a
// correct program gets no warning.

// maxOrderSteps bounds that work for one definition.
const maxOrderSteps = 2_000_000

// settledTooLate returns a warning for the first such form, or nil.
func settledTooLate(in Inferencer, first Outcome, expected map[source.Span]bool) *diag.Diagnostic {
	forms := slices.Clone(first.Settled)
	slices.SortStableFunc(forms, func(a, b ast.Node) int { return int(a.Where().End - b.Where().End) })
	steps := 0
	for _, form := range slices.Compact(forms) {
		if expected[form.Where()] || steps > maxOrderSteps {
			continue
		}
		written, omits := form, false
		if omission, ok := form.(elab.Omission); ok {
			written, omits = omission.Expr, true
		}
		view := viewFrom(written, first.Define.Written)
		if omits {
			e := written.(ast.Expr)
			if view.unlinked[e] = false; !isInferred(e) || view.inArray {
				return refusal(e.Where(), "it does not leave out the optional parameters of a function that is written like this").
					Hint("write `fun x -> … x` around it")
			}
		}
		trial := in.Again(first.Define, Trial{Observer: view})
		if steps += trial.Steps; trial.Failure == nil && view.reached && !slices.Contains(trial.Settled, form) {
			return refusal(form.Where(), "the type that settles `%s` is not known here yet", text.Excerpt(form.Where().Source(), 40)).
				Note("OCaml chooses a shared name, a label or a format from the types that it has met so far").
				Hint("annotate it here, or annotate the parameter that its type comes from")
		}
	}
	return nil
}

// noteExpected spares the trial for the usual case, such as the format of
// `printf "%d"`, whose type is plain from the declaration of the function.
func (s *survey) noteExpected(call *typed.App) {
	fun, earlier := call.Fun, 0
	for app, ok := fun.(*typed.App); ok && earlier < 8; app, ok = fun.(*typed.App) {
		fun, earlier = app.Fun, earlier+1
	}
	head, ok := fun.(*typed.Var)
	if !ok || head.Binding.Item == nil || head.Binding.Con != nil || head.Start >= call.Arg.Info().Start {
		return
	}
	t := head.Binding.Scheme.Type
	for range earlier {
		t = types.ResultOf(t)
	}
	if arrow, ok := types.Resolve(t).(*types.Arrow); ok && types.Unknown(arrow.Param) == nil && !types.IsFunction(arrow.Param) {
		arg := call.Arg
		if app, ok := arg.(*typed.App); ok && constructorOf(app.Fun) != nil {
			arg = app.Fun
		}
		if _, isField := arg.(*typed.Field); !isField && (constructorOf(arg) != nil || !isCall(arg)) {
			s.expected[arg.Info().Span] = true
		}
	}
}

func isCall(e typed.Expr) bool {
	app, ok := e.(*typed.App)
	return ok && !typed.IsConstruction(app)
}

// A view is a definition as OCaml knows it when it gets to one form. As an observer,
// it gives a fresh type to each part that is out of view.
type view struct {
	hm.Quiet
	form    ast.Node
	reached bool
	hidden  map[ast.Expr]bool // OCaml has not looked at these yet
	// unlinked are around the form, but OCaml infers them before it looks at what
	// their place needs, as it does a call.
	unlinked map[ast.Expr]bool
	// outline is the parts of a let rec that OCaml skims for annotations beforehand.
	outline map[ast.Expr]bool
	inArray bool // the form is an element of an array
}

func (v *view) Expr(in *hm.Inferencer, e ast.Expr) typed.Expr {
	in.Step(hm.CopyCost)
	if !v.hidden[e] {
		if result := in.Apply(e); !v.unlinked[e] {
			return result
		}
	}
	return &typed.Lit{Node: hm.Node(e, in.Fresh())}
}

// Generated takes the force out of the constraints of later patterns.
func (v *view) Generated(c *hm.Constraint) {
	v.reached = v.reached || c.Cause == v.form
	_, inPattern := v.form.(ast.Pattern)
	if _, ofPattern := c.Cause.(ast.Pattern); inPattern && ofPattern && v.isLater(c.Cause) && c.Right != nil {
		c.Right = c.Left
	}
}

// Failed goes on, since a form that takes its default usually causes a conflict.
func (v *view) Failed(hm.Failure) bool { return true }

func viewFrom(form ast.Node, item ast.Item) *view {
	v := &view{form: form, hidden: map[ast.Expr]bool{}, unlinked: map[ast.Expr]bool{}, outline: map[ast.Expr]bool{}}
	if let, ok := item.(*ast.LetDecl); ok {
		v.skim(let.Group)
	}
	v.descend(ast.Expressions(item), nil, false)
	return v
}

func (v *view) isLater(n ast.Node) bool { return n.Where().Start >= v.form.Where().End }
func (v *view) holds(n ast.Node) bool   { return n.Where().Contains(v.form.Where()) }

// descend hides those of some parts that come after the form, unless OCaml takes
// them first, and goes into the one that holds it.
func (v *view) descend(parts []ast.Expr, first ast.Expr, allFirst bool) {
	for _, part := range parts {
		if v.holds(part) {
			v.around(part)
		} else if v.isLater(part) && part != first && !allFirst {
			v.hide(part)
		}
	}
}

func (v *view) hide(e ast.Expr) {
	if v.hidden[e] = !v.outline[e]; v.outline[e] {
		for _, part := range ast.Children(e) {
			v.hide(part)
		}
	}
}

// around follows OCaml's order through an expression that holds the form.
func (v *view) around(e ast.Expr) {
	parts := ast.Children(e)
	switch e := e.(type) {
	case *ast.App:
		head, args, labelled := spine(e) // labelled arguments go in the order of the parameters
		v.unlinked[e] = !isConstructor(head)
		v.descend(append(args, head), head, labelled)
	case *ast.Binary:
		v.unlinked[e] = !isConstructor(e.Op)
		if e.Op.Name == "|>" && isInferred(e.Right) { // OCaml reads this as a call
			v.hidden[e.Left] = v.holds(e.Right)
			v.descend(parts, nil, true)
		} else {
			v.descend(parts, e.Op, false)
		}
	case *ast.Array:
		v.inArray = slices.ContainsFunc(parts, func(elem ast.Expr) bool { return elem == v.form })
		v.descend(parts, nil, false)
	case *ast.Field:
		v.unlinked[e] = true
		v.descend(parts, nil, false)
	case *ast.Record: // its fields go in the order of their declaration
		v.descend(parts, nil, true)
	case *ast.Match:
		v.descend(parts, nil, false)
		v.unlinked[e.Subject] = v.holds(e.Subject)
	case *ast.Let:
		v.skim(e.Group)
		var subject ast.Expr // `let C x = e in …` is read as a match
		if b := e.Group.Bindings[0]; len(e.Group.Bindings) == 1 && v.holds(b.Pattern) && hasConstructor(b.Pattern) {
			subject = b.Value
		}
		v.descend(parts, subject, false)
	default:
		v.descend(parts, nil, false)
	}
}

// skim finds the outline of a let rec: its parameters, and the way to its first result.
func (v *view) skim(g *ast.Group) {
	var follow func(e ast.Expr)
	follow = func(e ast.Expr) {
		switch e := e.(type) {
		case *ast.Lambda:
			follow(e.Body)
		case *ast.LocalTypes:
			follow(e.Body)
		case *ast.Annot:
			follow(e.Expr)
		case *ast.Let:
			follow(e.Body)
		case *ast.If:
			follow(e.Then)
		case *ast.Seq:
			follow(e.Then)
		case *ast.Function:
			follow(e.Cases[0].Body)
		case *ast.Match:
			follow(e.Cases[0].Body)
		case *ast.Try:
			follow(e.Body)
		case *ast.Tuple:
			for _, elem := range e.Elems {
				follow(elem)
			}
		default:
			return
		}
		v.outline[e] = true
	}
	for _, value := range g.Values() {
		if _, annotated := value.(*ast.Annot); g.Rec {
			follow(value)
		} else if annotated { // in `let p : T = e`, the T belongs to p
			v.outline[value] = true
		}
	}
}

// spine splits `f a ~l:b` into its function and its arguments.
func spine(e ast.Expr) (head ast.Expr, args []ast.Expr, labelled bool) {
	for app, ok := e.(*ast.App); ok; app, ok = e.(*ast.App) {
		e, args, labelled = app.Fun, append(args, app.Arg), labelled || app.Label.Text != ""
	}
	return e, args, labelled
}

// isConstructor counts `lazy` as one, since OCaml passes a type into both alike.
func isConstructor(e ast.Expr) bool {
	v, ok := e.(*ast.Var)
	if !ok {
		return false
	}
	_, name := token.CutPath(v.Name)
	first, _ := utf8.DecodeRuneInString(name)
	return unicode.IsUpper(first) || name == "::" || name == "lazy"
}

// isInferred reports whether OCaml finds the type of e without being told of one.
func isInferred(e ast.Expr) bool {
	switch e := e.(type) {
	case *ast.Var, *ast.App, *ast.Binary, *ast.Field, *ast.Annot, *ast.Coerce:
		return true
	case *ast.LetItem:
		return isInferred(e.Body)
	case *ast.Seq:
		return isInferred(e.Then)
	case *ast.If:
		return isInferred(e.Then) && isInferred(e.Else)
	}
	return false
}

func hasConstructor(p ast.Pattern) bool {
	switch p := p.(type) {
	case *ast.ConPat, *ast.ListPat:
		return true
	case *ast.LitPat:
		return p.Kind == ast.UnitLit || p.Kind == ast.BoolLit
	}
	return slices.ContainsFunc(ast.Subpatterns(p), hasConstructor)
}
