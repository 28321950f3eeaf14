package parse

import (
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ir"
)

// This file is the grammar of MIL. A form is the text as written; its methods
// in resolve.go turn it into the tree of internal/base/tree/ir.

// forms lists the productions that are parsed with grammar.Form.
type forms struct {
	Layers     *layersForm     `parser:"  @@"`
	Data       *dataForm       `parser:"| @@"`
	Exception  *exceptionForm  `parser:"| @@"`
	Operation  *operationForm  `parser:"| @@"`
	Forall     *forallForm     `parser:"| @@"`
	Lambda     *lambdaForm     `parser:"| @@"`
	TypeLambda *typeLambdaForm `parser:"| @@"`
	Let        *letForm        `parser:"| @@"`
	Return     *returnForm     `parser:"| @@"`
	Lift       *liftForm       `parser:"| @@"`
	Case       *caseForm       `parser:"| @@"`
	Handle     *handleForm     `parser:"| @@"`
	Def        *defForm        `parser:"| @@"`
}

// Each of these types names a production that a function in parse.go parses.
type (
	expr interface {
		resolve(r *resolver) ir.Expr
	}
	typ      interface{ Where() source.Span } // one of the written types
	atomType interface{ typ }
	lower    interface{ word() name }
	upper    interface{ word() name }
	quoted   interface{ word() name }
	literal  interface{ value() *ir.Lit }
)

var nouns = map[string]string{
	"expr": "an expression", "typ": "a type", "atomtype": "a type", "lower": "a name in lower case",
	"upper": "a name with a capital", "quoted": "a string", "conform": "a constructor",
	"binderform": "a binder such as `(x : Int)`", "letbinderform": "a binder such as `(x : Int)`",
	"typeparamform": "a type variable", "altform": "`|` and a pattern", "patternform": "a pattern",
	"clauseform": "`|` and a clause", "elementform": "a name in lower case",
}

// A name is an identifier, or the text of a string.
type name struct {
	source.Span
	text string
}

func (n name) word() name { return n }

type layersForm struct {
	Names []upper `parser:"'layers' @@* ';'"`
}

type dataForm struct {
	Abstract bool            `parser:"@'abstract'?"`
	Name     upper           `parser:"'type' @@"`
	Params   []typeParamForm `parser:"@@*"`
	Defined  typ             `parser:"('=>' @@"`
	Cons     []conForm       `parser:" | '=' @@ ('|' @@)*)? ';'"`
}

type conForm struct {
	Name   upper      `parser:"@@"`
	Fields []atomType `parser:"@@*"`
	Shown  quoted     `parser:"('as' @@)?"`
}

type exceptionForm struct {
	Con conForm `parser:"'exception' @@ ';'"`
}

type operationForm struct {
	Name   lower   `parser:"'effect' @@ ':'"`
	Vars   []upper `parser:"('forall' @@ '.')*"`
	Param  typ     `parser:"@@"`
	Result typ     `parser:"'=>' @@ ';'"`
}

type defForm struct {
	Name  lower  `parser:"@@"`
	Type  typ    `parser:"':' @@"`
	Binds bool   `parser:"('=' | @'<-')"`
	Value expr   `parser:"@@"`
	Label quoted `parser:"('=>' @@)? ';'"`
}

type typeParamForm struct {
	Plain upper `parser:"  @@"`
	Monad upper `parser:"| '(' @@ ':' 'Monad' ')'"`
}

func (f typeParamForm) word() name {
	if f.Monad != nil {
		return f.Monad.word()
	}
	return f.Plain.word()
}

type forallForm struct {
	Param typeParamForm `parser:"'forall' @@ '.'"`
}

type binderForm struct {
	Name lower `parser:"'(' @@"`
	Type typ   `parser:"':' @@ ')'"`
}

type lambdaForm struct {
	Param    binderForm `parser:"'\\\\' @@"`
	Wraps    lower      `parser:"('as' (@@"`
	WrapsCon upper      `parser:"| @@))?"`
	Body     expr       `parser:"'->' @@"`
}

type typeLambdaForm struct {
	Param typeParamForm `parser:"'/\\\\' @@"`
	Body  expr          `parser:"'.' @@"`
}

// A letForm stops after `in`, so that a loop can parse a long chain of lets
// without using Go's stack.
type letForm struct {
	Rec     bool            `parser:"'let' @'rec'?"`
	Binders []letBinderForm `parser:"@@ (';' @@)* 'in'"`
}

type letBinderForm struct {
	Binder binderForm `parser:"@@"`
	Pure   bool       `parser:"('<-' | @'=')"`
	Value  expr       `parser:"@@"`
}

type returnForm struct {
	Monad typ  `parser:"'return' '[' @@ ']'"`
	Value expr `parser:"@@"`
}

type liftForm struct {
	From typ  `parser:"'lift' '[' @@"`
	To   typ  `parser:"'=>' @@ ']'"`
	Comp expr `parser:"@@"`
}

type caseForm struct {
	Subject expr      `parser:"'case' @@ 'of'"`
	Alts    []altForm `parser:"@@ @@* 'end'"`
}

type altForm struct {
	Pattern patternForm `parser:"'|' @@"`
	Body    expr        `parser:"'=>' @@"`
}

type patternForm struct {
	Lit    literal       `parser:"  @@"`
	Any    bool          `parser:"| @'_'"`
	Var    *binderForm   `parser:"| @@"`
	Con    upper         `parser:"| @@"`
	Fields []binderForm  `parser:"  @@*"`
	Tuple  bool          `parser:"| @'{'"`
	Elems  []elementForm `parser:"  (@@ (',' @@)*)? '}'"`
}

type elementForm struct {
	Name lower `parser:"@@"`
	Type typ   `parser:"':' @@"`
}

type handleForm struct {
	Monad   typ          `parser:"'handle' '[' @@ ']'"`
	Body    expr         `parser:"@@ 'with'"`
	Clauses []clauseForm `parser:"@@* 'end'"`
}

type clauseForm struct {
	Op         lower       `parser:"'|' ('return' | @@)"`
	TypeParams []upper     `parser:"('[' @@ ']')*"`
	Arg        binderForm  `parser:"@@"`
	Resume     *binderForm `parser:"@@?"`
	Body       expr        `parser:"'=>' @@"`
}

// The written types.
type (
	// applied is Int, List A or (State ::: IO) A. Only a name has no args.
	applied struct {
		source.Span
		head typ
		args []typ
	}
	arrow struct {
		source.Span
		param, result typ
	}
	monadCons struct {
		source.Span
		left, right typ
	}
	quantified struct {
		source.Span
		param typeParamForm
		body  typ
	}
	tupleType struct {
		source.Span
		elems []typ
	}
)
