package blame

import (
	"slices"
	"strings"

	"poly/infer/internal/hm"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/text/token"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file explains a clash between an abstract type and the type that it is
// inside its module.

// explainHidden says which signature keeps the two types apart, if one does.
func (q *diagnosis) explainHidden(d *diag.Diagnostic) {
	left, right := q.conflict.Clash.Left, q.conflict.Clash.Right
	if q.conflict.Reason != hm.Different {
		return
	}
	if !sameHead(unsealed(left), unsealed(right)) {
		if !q.explainParameter(d, left) {
			q.explainParameter(d, right)
		}
		return
	}
	if !isHidden(left) || isHidden(right) && types.DefOf(right).Number > types.DefOf(left).Number {
		left, right = right, left
	}
	if !isHidden(left) || types.DefOf(left) == types.DefOf(right) {
		return
	}
	def, p := types.DefOf(left), q.Printer(q.item)
	signature, isWrittenOut := "its signature", !token.IsNameRune(rune(def.Seal.At.Source()[0])) || strings.ContainsAny(def.Seal.At.Source(), " \n")
	if !isWrittenOut {
		signature = "the signature `" + def.Seal.At.Source() + "`"
	}
	d.Note("%s is %s inside its module, but %s hides that", p.Type(def.Self()), p.Type(def.Rep), signature)
	switch equation := q.equationFor(def, p); {
	case equation == "":
	case isWrittenOut && !strings.Contains(def.Seal.At.Source(), "with "):
		d.Hint("if it need not be abstract, write `%s` in the signature", equation)
	case isWrittenOut:
		d.Hint("if it need not be abstract, add `with %s` to the signature", equation)
	default:
		d.Hint("if it need not be abstract, write `%s with %s`", def.Seal.At.Source(), equation)
	}
}

// explainParameter covers the X.t of a functor's parameter X, inside its body.
func (q *diagnosis) explainParameter(d *diag.Diagnostic, t types.Type) bool {
	if !isData(t) || !types.DefOf(t).Abstract {
		return false
	}
	module, _, isQualified := strings.Cut(types.DefOf(t).Name, ".")
	m := q.names.Find(typed.ModuleSpace, module, q.item.Where().Dialect())
	if !isQualified || m == nil || !m.Parameter {
		return false
	}
	d.Note("`%s` is a functor's parameter, so the body must work whatever type `%s` is", module, types.DefOf(t).Name)
	return true
}

// isHidden reports whether one of the program's own signatures made t abstract.
func isHidden(t types.Type) bool {
	con, ok := types.Resolve(t).(*types.Con)
	if !ok || con.Def.Rep == nil || con.Def.Seal == nil || len(con.Def.Cons) > 0 {
		return false
	}
	at := con.Def.Seal.At
	return at.File != nil && at.End > at.Start && !at.InLibrary()
}

// unsealed returns a type whose head is that of t without such signatures.
func unsealed(t types.Type) types.Type {
	for isHidden(t) {
		t = types.DefOf(t).Rep
	}
	return t
}

func sameHead(a, b types.Type) bool {
	return types.IsFunction(a) && types.IsFunction(b) || isData(a) && isData(b) && types.DefOf(a) == types.DefOf(b)
}

// equationFor returns the `type t = …` that would show a hidden type, or "". In a
// functor that is the text of its declaration, since `O.t` holds for every argument.
func (q *diagnosis) equationFor(def *types.Def, p *types.Printer) string {
	_, name := token.CutPath(def.Name)
	sealed, inFunctor := sealedAt(q.itemsIn(def.Seal.At.File), def.Seal.At, false)
	var own []string
	for _, item := range itemsOf(sealed) {
		decl, ok := item.(*ast.TypeDecl)
		for i := 0; ok && i < len(decl.Defs); i++ {
			written := decl.Defs[i]
			if written.Name.Text == name && written.Alias != nil && len(decl.Defs) == 1 && !hasWord(written.Alias.Where(), own...) {
				return strings.Join(strings.Fields(decl.Source()), " ")
			}
			own = append(own, written.Name.Text)
		}
	}
	if inFunctor || def.Arity() > 0 {
		return ""
	}
	return "type " + name + " = " + p.Type(def.Rep)
}

// sealedAt returns the module that is given the signature at a span, or nil.
func sealedAt(items []ast.Item, signature source.Span, inFunctor bool) (ast.ModuleExpr, bool) {
	i := slices.IndexFunc(items, func(item ast.Item) bool { return item.Where().Contains(signature) })
	if i < 0 {
		return nil, inFunctor
	}
	decl, ok := items[i].(*ast.ModuleDecl)
	if !ok {
		return nil, true // it is not known what is around it
	}
	for m := decl.Module; ; {
		switch outer := m.(type) {
		case *ast.Functor:
			m, inFunctor = outer.Body, true
		case *ast.Sealed:
			if m = outer.Module; outer.Signature.Where() == signature {
				return m, inFunctor
			}
		default:
			return sealedAt(itemsOf(m), signature, inFunctor)
		}
	}
}
