package ide

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"poly/internal/base/text"
	"poly/internal/base/text/source"
	"poly/internal/base/text/token"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file helps with the call that is being typed: which parameter the cursor is at,
// and which labels are still to be given.

// A call is an application that has the cursor in one of its arguments.
type call struct {
	function source.Span
	member   *typed.Member // what the function is, if it is a name
	t        types.Type
	labels   []string // of the arguments, with no ? and "" for none
	current  int      // the argument that has the cursor
	bare     bool     // that is nothing but the word being typed, so it can become a label
	marked   bool     // and it has its ~ or ? already
}

// callAround returns the innermost call that has a span in an argument, or nil.
func (p *part) callAround(at source.Span) *call {
	var own *ast.App                   // the application to that argument
	applied := map[ast.Expr]*ast.App{} // from f to f x
	for slot := range slots(p.written) {
		if app, ok := slot.Interface().(*ast.App); ok {
			applied[app.Fun] = app
			if app.Arg.Where().Contains(at) && (own == nil || own.Arg.Where().Contains(app.Span)) {
				own = app
			}
		}
	}
	if own == nil {
		return nil
	}
	whole := own
	for applied[whole] != nil {
		whole = applied[whole]
	}
	var apps []*ast.App
	for app, ok := whole, true; ok; app, ok = app.Fun.(*ast.App) {
		apps = append(apps, app)
	}
	slices.Reverse(apps)
	c := &call{function: apps[0].Fun.Where(), current: slices.Index(apps, own)}
	for _, app := range apps {
		c.labels = append(c.labels, strings.TrimPrefix(app.Label.Text, "?"))
	}
	before := strings.TrimRight(at.File.Text[:at.Start], " \t\n")
	c.bare = own.Arg.Where() == at && !strings.HasSuffix(before, "(") && (own.Label.Text == "" || own.Label.Span == at)
	if c.bare {
		c.labels[c.current], c.marked = "", own.Label.Text != ""
	}
	// A name is shown with the type that it was defined with, which no faulty argument spoils.
	end := c.function.File.Span(int(c.function.End)-1, int(c.function.End))
	if _, isName := apps[0].Fun.(*ast.Var); !isName {
		c.t = p.typeAt(c.function)
	} else if name, ok := p.nameAt(end); ok && name.Member.Binding != nil {
		c.member, c.t = name.Member, name.Member.Binding.Scheme.Type
	}
	if c.t == nil {
		return nil
	}
	// But only its type here says what printf takes after its format.
	if arrows, _ := c.parameters(); len(arrows) < len(apps) && len(arrows) > 0 && isFormat(apps[len(arrows)-1].Arg) {
		c.t = cmp.Or(p.typeAt(c.function), c.t)
	}
	return c
}

func isFormat(e ast.Expr) bool {
	literal, ok := e.(*ast.Lit)
	return ok && strings.Contains(literal.String, "%")
}

// maxParameters bounds the walk along a type, which may be a cycle.
const maxParameters = 100

// parameters returns the arrows of the function's type, and for each the argument that
// it takes, or -1. A label finds its parameter anywhere, and the other arguments take the
// plain parameters in order.
func (c *call) parameters() (arrows []*types.Arrow, takes []int) {
	for arrow, ok := types.Resolve(c.t).(*types.Arrow); ok && len(arrows) < maxParameters; arrow, ok = types.Resolve(arrow.Result).(*types.Arrow) {
		argument := -1
		for i, label := range c.labels {
			if label == strings.TrimPrefix(arrow.Label, "?") && !slices.Contains(takes, i) {
				argument = i
				break
			}
		}
		arrows, takes = append(arrows, arrow), append(takes, argument)
	}
	return arrows, takes
}

// labels returns those that a call has yet to give, and that extend a word. The mark is
// the ~ or ? before that word, if there is one.
func (d *Document) labels(at cursorContext, mark, prefix string) (found []Completion) {
	c := at.call
	if c == nil || !c.bare {
		return nil
	}
	p := d.printer()
	p.Type(c.t) // so that variables have the names that they have in the whole
	arrows, takes := c.parameters()
	for i, arrow := range arrows {
		name, isOptional := strings.CutPrefix(arrow.Label, "?")
		switch {
		case name == "" || name == at.standIn || takes[i] >= 0 || !strings.HasPrefix(name, prefix):
		case mark != "?":
			found = append(found, Completion{Name: "~" + name, Type: p.Type(arrow.Given()), Kind: Field, Fits: true})
		case isOptional:
			found = append(found, Completion{Name: "?" + name, Type: p.Type(arrow.Param), Kind: Field, Fits: true})
		}
	}
	return found
}

// A Help describes the function that is being called.
type Help struct {
	Signature  string   // name : type
	Parameters [][2]int // where each is in that, in bytes
	Active     int      // the one at the cursor
	Doc        string
}

// Help describes the innermost call that has the cursor in an argument, or where the next
// would go. It returns nil if there is none, or if the function takes no more.
func (d *Document) Help(ctx context.Context, offset int) (help *Help, err error) {
	word := d.span(offset, offset)
	for t := range d.tokens(0, d.end()) { // the made-up name takes the place of what is being typed
		if t.Start < word.Start && word.Start <= t.End && (t.Kind < token.Keyword || t.IsString()) {
			word = d.span(int(t.Start), int(t.End))
			break
		}
	}
	if !d.parsed || d.is(".mil") || length(word) == 0 && !d.isCode(word) {
		return nil, nil
	}
	scope, item := d.unfinishedItem(word)
	err = d.within(ctx, scope, func(ctx context.Context) error {
		at, err := d.contextAt(ctx, item, word, lastWord(""))
		if err == nil && at.call != nil {
			help = d.help(at.call)
		}
		return err
	})
	return help, err
}

func (d *Document) help(c *call) *Help {
	arrows, takes := c.parameters()
	help := &Help{Active: slices.Index(takes, c.current)}
	// After a ~, or with no plain parameter left, it is a label that is to come.
	if c.marked || help.Active < 0 && c.labels[c.current] == "" {
		for i, arrow := range slices.Backward(arrows) {
			if takes[i] < 0 && arrow.Label != "" {
				help.Active = i
			}
		}
	}
	if help.Active < 0 {
		return nil
	}
	p := d.printer()
	whole := p.Type(c.t)
	help.Signature = text.Excerpt(c.function.Source(), maxQuoted) + " : " + whole
	// What a function returns is printed at the end of its type. Its parameter is what
	// comes before the arrow before that.
	start := len(help.Signature) - len(whole)
	for _, arrow := range arrows {
		front, ok := strings.CutSuffix(help.Signature[start:], p.Type(arrow.Result))
		end := strings.LastIndex(front, " -> ")
		if !ok || end < 0 { // the type was too long, and has been cut
			break
		}
		help.Parameters, start = append(help.Parameters, [2]int{start, start + end}), start+len(front)
	}
	if c.member != nil {
		help.Doc = d.description(c.member)
	}
	return help
}
