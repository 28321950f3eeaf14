package syntax

import (
	"sync"

	"github.com/alecthomas/participle/v2"

	"poly/internal/base/text/grammar"
	"poly/internal/base/text/token"
	"poly/internal/base/tree/ast"
)

// This file joins participle's grammars to the functions that parse the rest.

// grammars builds each grammar on first use, which keeps start-up short.
type grammars struct {
	control func() *participle.Parser[controlForms]
	data    func() *participle.Parser[dataForms]
	modules func() *participle.Parser[moduleForms]
}

// Each of these types names a production that a hand-written function parses.
// Participle chooses a production by the Go type of a field, so each needs a type
// of its own. The method rules pairs the types with the functions.
type (
	inner      interface{ ast.Expr }
	atomPat    interface{ ast.Pattern }
	loopIndex  interface{ ast.Pattern }
	typ        interface{ ast.Type }
	atomType   interface{ ast.Type }
	fieldType  interface{ ast.Type }
	moduleExpr interface{ ast.ModuleExpr }
	moduleType interface{ ast.ModuleType }
	name       interface{ ast.Node } // an ast.Name
	fieldName  interface{ ast.Node } // an ast.Name
	conName    interface{ ast.Node } // an ast.Name
	modulePath interface{ ast.Node } // an ast.Name
	moduleName interface{ ast.Node } // an ast.Name
	typeHead   interface{ ast.Node } // a typeBody, with only the name and the parameters
	definition interface{ ast.Node } // a typeBody
	quantifier interface{ ast.Node } // a variables
	mutable    interface{ ast.Node } // an ast.Name
)

const constructorNoun = "a constructor, which starts with a capital"

// nouns says what a syntax error calls each production, as in "expected a
// pattern".
var nouns = map[string]string{
	"inner": "an expression", "atompat": "a pattern", "loopindex": "the name of the index", "name": "a name",
	"typ": "a type", "atomtype": "a type", "fieldtype": "a type", "definition": "a type or constructors",
	"clauseform": "a clause such as `op x k -> …`", "fieldname": "a field name", "fielddefform": "a field name",
	"typedefform": "the name of a type", "typehead": "the name of a type",
	"conname": constructorNoun, "conform": constructorNoun, "fieldsform": "a type",
	"moduleexpr": "a module, such as `struct … end`", "moduletype": "a signature, such as `sig … end`",
	"modulename": "the name of a module, which starts with a capital", "modulepath": "the name of a module",
	"functorparamform": "a parameter such as `(X : S)`", "constraintform": "`type` or `module`",
}

func (p *parser) newGrammars() grammars {
	return grammars{control: onDemand[controlForms](p), data: onDemand[dataForms](p), modules: onDemand[moduleForms](p)}
}

func onDemand[G any](p *parser) func() *participle.Parser[G] {
	return sync.OnceValue(func() *participle.Parser[G] { return grammar.Build[G](p.rules()...) })
}

func form[F, G any](p *parser, built func() *participle.Parser[G]) *F {
	return grammar.Form[F](&p.Cursor, built())
}

func (p *parser) rules() []participle.Option {
	c := &p.Cursor
	isIndex := func(t *token.Token) bool { return isLower(t) || t.Is("_") }
	isModuleName := func(t *token.Token) bool { return isUpper(t) && !isQualified(t) || t.Is("_") }
	isMutable := func(t *token.Token) bool { return isWord(t, "mutable") && !p.Ahead(1).Is(":") }
	return []participle.Option{
		grammar.Rule(c, startsExpr, func() inner { return p.inner() }),
		grammar.Rule(c, startsPatternAtom, func() atomPat { return p.patternAtom() }),
		grammar.Rule(c, isIndex, func() loopIndex { return p.patternAtom() }),
		grammar.Rule(c, startsType, func() typ { return p.typ() }),
		grammar.Rule(c, startsTypeAtom, func() atomType { return p.typeAtom() }),
		grammar.Rule(c, startsType, func() fieldType { return p.fieldType() }),
		grammar.Rule(c, startsModuleExpr, func() moduleExpr { return p.moduleExpr() }),
		grammar.Rule(c, startsModuleType, func() moduleType { return p.moduleType() }),
		grammar.Rule(c, isName, func() name { return p.name() }),
		grammar.Rule(c, isLower, func() fieldName { return p.name() }),
		grammar.Rule(c, p.atConstructorName, func() conName { return p.constructorName() }),
		grammar.Rule(c, isUpper, func() modulePath { return p.name() }),
		grammar.Rule(c, isModuleName, func() moduleName { return p.name() }),
		grammar.Rule(c, startsTypeHead, func() typeHead { return p.typeHead() }),
		grammar.Rule(c, startsTypeBody, func() definition { return p.typeBody() }),
		grammar.Rule(c, p.atEffectVariables, func() quantifier { return p.variables() }),
		grammar.Rule(c, isMutable, func() mutable { return p.name() }),
	}
}
