package env

import (
	"slices"
	"strings"

	"poly/infer/internal/blame"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// An Input is what the items of one input share while they are checked.
type Input struct {
	*Env
	Blame *blame.Blamer // words the errors
	// LoadUnit returns the module that another file is, or nil.
	LoadUnit func(name ast.Name) *typed.Member
	// Listener, if set, is told of each name that is bound or used. An editor uses
	// that to go to a definition. Muted is set while some text is checked a second time.
	Listener func(typed.Reference)
	Muted    bool

	Item      source.Span // the item of the input that is being checked
	Structure Structure   // the innermost module around this point
	// Revealed lists the signatures that are being matched. Their abstract types
	// can be seen through until that is over.
	Revealed []*types.Seal
	// Applications counts the applications of functors around this point. Inside
	// one, a functor's body is being checked again.
	Applications int
	// Unapplied counts the functors around this point whose bodies are being checked
	// over an abstract parameter. Inside one, no code is kept.
	Unapplied int

	Diagnostics []*diag.Diagnostic
}

// A Context is the scope as one run of inference sees it. It is the hm.Context.
type Context struct {
	*Input
	Local    bool // this point is inside an expression
	Tainted  bool // the item uses a faulty definition, so its own types mean little
	Warnings []*diag.Diagnostic
	// Reinterpret, if set, may give a variable another binding than the one in scope.
	Reinterpret func(*typed.Binding) *typed.Binding
}

// Warn adds a warning about the item.
func (c *Context) Warn(at source.Span, format string, args ...any) *diag.Diagnostic {
	c.Warnings = append(c.Warnings, diag.Warnf(at, format, args...))
	return c.Warnings[len(c.Warnings)-1]
}

// WarnOnce adds those warnings that are about this item and that it lacks. It is for
// text that is checked at each use, as a signature is.
func (c *Context) WarnOnce(warnings ...*diag.Diagnostic) {
	for _, w := range warnings {
		same := func(other *diag.Diagnostic) bool { return other.Span == w.Span && other.Message == w.Message }
		if c.Item.Contains(w.Span) && !slices.ContainsFunc(c.Warnings, same) {
			c.Warnings = append(c.Warnings, w)
		}
	}
}

// Add puts a member in scope.
func (c *Context) Add(m typed.Member) *typed.Scope {
	s := c.add(m)
	s.Item, s.Local = c.Item, c.Local
	return s
}

// AddValue puts a value in scope under a name. A constructor or an operation goes
// into its own space too, where patterns and handlers look for it.
func (c *Context) AddValue(name ast.Name, b *typed.Binding) {
	m := typed.Member{Span: name.Span, Name: name.Text, Binding: b}
	c.Add(m)
	switch {
	case b.Con != nil:
		m.Space = typed.ConSpace
		c.Add(m)
	case b.Op != nil:
		m.Space = typed.OpSpace
		c.Add(m)
	}
}

// Declare is Add for the very span where a name is introduced, of which the
// Listener is told.
func (c *Context) Declare(m typed.Member) {
	s := c.Add(m)
	c.Refer(m.Space, ast.Name{Span: m.Span, Text: m.Name}, &s.Member, nil)
}

// Bind is AddValue for the very span where a variable is introduced.
func (c *Context) Bind(b *typed.Binding) {
	name := ast.Name{Span: b.Span, Text: b.Name}
	c.AddValue(name, b)
	c.Refer(c.top.Space, name, &c.top.Member, nil)
}

// IsHeard reports whether there is a Listener to tell of names.
func (in *Input) IsHeard() bool { return in.Listener != nil && !in.Muted }

// Mute stops telling the Listener of names, until its result is called.
func (in *Input) Mute() (unmute func()) {
	outer := in.Muted
	in.Muted = true
	return func() { in.Muted = outer }
}

// Refer tells the Listener that a name means m, or with nil that it means nothing.
// It leaves out the names that the parser made up.
func (c *Context) Refer(space typed.Space, name ast.Name, m *typed.Member, within *typed.Module) {
	if !c.IsHeard() || name.InLibrary() || !strings.Contains(name.Source(), name.Text) {
		return
	}
	r := typed.Reference{Use: name.Span, Space: space, Member: m, Scope: c.top, In: within}
	if m != nil {
		r.Def = m.Span
	}
	c.Listener(r)
}
