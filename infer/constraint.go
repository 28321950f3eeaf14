package infer

import (
	"poly/internal/tree/ast"
	"poly/internal/tree/typed"
	"poly/internal/tree/types"
)

// A rule is the name of a typing rule.
type rule string

// The rules of the chapter, and then those of the rest of the language.
const (
	tVar   rule = "T-Var"
	tApp   rule = "T-App"
	tLam   rule = "T-Lam"
	tLet   rule = "T-Let"
	tGen   rule = "T-Gen"
	tInst  rule = "T-Inst"
	tBinOp rule = "T-BinOp"
	tIf    rule = "T-If"

	tRec    rule = "T-Rec"
	tSeq    rule = "T-Seq"
	tTuple  rule = "T-Tuple"
	tList   rule = "T-List"
	tRecord rule = "T-Record"
	tField  rule = "T-Field"
	tAnnot  rule = "T-Annot"
	tAssert rule = "T-Assert"
	tHole   rule = "T-Hole"
	tMatch  rule = "T-Match"
	tPat    rule = "T-Pat"
	tTry    rule = "T-Try"
	tHandle rule = "T-Handle"
	tAmb    rule = "T-Amb"
)

// A constraint is something that a rule asks of the solver. Most are
// equations, left ~ right. With label, it asks that the row left have that
// effect. With cases, it asks the same of Error if the cases can fail to match.
type constraint struct {
	rule        rule
	cause       ast.Node // the expression or pattern whose type is left
	left, right types.Type
	label       *types.Label
	cases       []*typed.Case
	number      int // in an explanation
}

// equate generates the constraint left ~ right.
func (in *inferencer) equate(left, right types.Type, rule rule, cause ast.Node) {
	in.generate(constraint{rule: rule, cause: cause, left: in.withOrigin(left, cause), right: in.withOrigin(right, cause)})
}

// perform generates the constraint that the code at this point has an effect.
func (in *inferencer) perform(label *types.Label, rule rule, cause ast.Node) {
	in.generate(constraint{rule: rule, cause: cause, left: in.row, label: label})
}

// cover generates the constraint that some cases are exhaustive, or else that
// the code at this point has the effect Error. It can be decided only once
// the patterns are known to be well typed.
func (in *inferencer) cover(cases []*typed.Case, rule rule, cause ast.Node) {
	in.generate(constraint{rule: rule, cause: cause, left: in.row, cases: cases})
}

func (in *inferencer) generate(c constraint) {
	if in.recorder != nil {
		c.number = in.recorder.generated(c)
	}
	in.pending = append(in.pending, c)
	if in.recorder != nil && in.recorder.trace.Eager {
		in.solve()
	}
}

// fresh returns a new type variable.
func (in *inferencer) fresh() *types.Var { return in.freshOf(types.TypeKind) }

func (in *inferencer) freshOf(kind types.Kind) *types.Var {
	v := &types.Var{Level: in.level, Kind: kind}
	if in.recorder != nil && kind == types.TypeKind {
		in.recorder.created(v)
	}
	return v
}
