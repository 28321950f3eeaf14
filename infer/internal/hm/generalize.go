package hm

import (
	"slices"

	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file is let-polymorphism. In `let id = \x -> x in …`, the type a -> a
// becomes the scheme forall a. a -> a, so each use of id may choose its own a.
//
// A let may quantify only the variables that the context does not mention. In
// `\y -> let f = \x -> y in …`, f has the type a -> b, where b is the type of y,
// and only a may be quantified.
//
// Searching the context for each variable would be slow, so each variable has a
// level instead (Rémy). The right side of a let is inferred one level deeper, and
// its fresh variables get that level. When unification lets an outer variable see
// an inner one, it lowers the inner one's level. So "α is not in the context"
// comes down to "α is still deeper than this let".

// Group infers the definitions of a let, and generalises them.
func (in *Inferencer) Group(g *ast.Group) *typed.Group {
	result := &typed.Group{Rec: g.Rec}
	if g.Rec {
		result.Defs = in.Generalize(func() []*typed.Def { return in.recursive(g) })
	} else {
		for _, b := range g.Bindings {
			result.Defs = append(result.Defs, in.Generalize(func() []*typed.Def { return []*typed.Def{in.definition(b)} })...)
		}
	}
	refuseRepeatedNames(result)
	return result
}

// definition infers x = e.
func (in *Inferencer) definition(b *ast.Binding) *typed.Def {
	if def := in.extension.Definition(b); def != nil {
		return def
	}
	value := in.Infer(b.Value)
	x := typed.NewBinding(b.Pattern.Where(), b.Pattern.(*ast.VarPat).Name, TypeOf(value))
	return typed.NewDef(x, value, in.row)
}

// Generalize is T-Gen, for the definitions that infer returns.
//
//	Γ ⊢ e : τ    ᾱ not free in Γ
//	────────────────────────────
//	        Γ ⊢ e : ∀ᾱ. τ
//
// Plain Hindley-Milner needs only the four numbered steps. Each of the other
// calls finishes off one feature, and is explained in that feature's file.
func (in *Inferencer) Generalize(infer func() []*typed.Def) []*typed.Def {
	firstWait, firstArgument, firstRigid := len(in.waits.all), len(in.arguments), len(in.rigid)

	in.enterLevel() // 1. Go one level deeper.
	defs := infer() // 2. Generate the constraints of the right side.
	in.Observer.Inferred(defs)
	in.Solve() // 3. Solve them.
	in.leaveLevel()

	in.takeDefaults(firstWait)
	in.decideModes(firstArgument)
	recursions := in.recursionsOf(defs)
	in.restrict(defs, recursions)
	in.releaseRigid(firstRigid)
	in.includeRows(recursions, defs)
	in.closeWeak()

	in.Quantify(defs) // 4. Quantify the variables that are still deeper.
	for _, r := range recursions {
		r.alignUses()
	}
	return defs
}

// Level returns how many right sides of lets enclose this point.
func (in *Inferencer) Level() int32 { return in.level }

func (in *Inferencer) enterLevel() {
	if in.level++; in.level == 1 { // a new item
		in.row = in.FreshRow()
		in.pending, in.shared.spare = append(in.shared.spare, in.pending...), nil
	}
}

func (in *Inferencer) leaveLevel() {
	if in.level--; in.level == 0 {
		in.pending, in.shared.spare = nil, in.pending
	}
}

// Deeper runs f one level deeper. A rigid variable that f makes then cannot
// become part of any older variable, so it cannot escape from f.
func (in *Inferencer) Deeper(f func()) {
	in.level++
	f()
	in.level--
}

// lowerLevel makes sure that a variable is no deeper than a level.
func (in *Inferencer) lowerLevel(v *types.Var, level int32) {
	if v.Level > level {
		v.Level = level
		if v.Weak() {
			in.weakened = append(in.weakened, v)
		}
	}
}

// eachDeeper calls visit on each occurrence in t of a variable that is deeper
// than this point, which a let that has just ended may therefore quantify.
func (in *Inferencer) eachDeeper(t types.Type, visit func(*types.Var)) {
	size := 0
	types.Walk(t, func(part types.Type) {
		in.Step(1)
		if size++; size > maxTypeSize {
			panic(in.tooLarge())
		}
		if v, ok := part.(*types.Var); ok && v.Level > in.level {
			visit(v)
		}
	})
}

// Quantify gives each name of some definitions its scheme.
func (in *Inferencer) Quantify(defs []*typed.Def) {
	open := in.openVariables(defs)
	for _, def := range defs {
		for _, b := range def.Bindings {
			var vars varSet
			in.eachDeeper(b.Scheme.Type, func(v *types.Var) {
				if v.Kind == types.ModeKind {
					in.link(v, types.ByValue)
				} else if open.has(v) {
					vars.add(v)
				}
			})
			slices.SortStableFunc(vars.list, func(a, b *types.Var) int { return int(a.Kind) - int(b.Kind) }) // types before rows
			b.Scheme.Vars = vars.list
			in.closeArrows(&b.Scheme, open)
			if in.KeepsAliases {
				b.Scheme.CloseSpelling(in.level)
			}
		}
	}
	in.Observer.Generalized(defs)
}

func refuseRepeatedNames(g *typed.Group) {
	if len(g.Defs) == 1 {
		return
	}
	seen := map[string]bool{}
	for _, b := range g.Bindings() {
		if seen[b.Name] {
			panic(Errorf(b.Span, "`%s` is defined twice in this `let`", b.Name))
		}
		seen[b.Name] = true
	}
}
