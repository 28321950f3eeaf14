// Package ide answers an editor's questions about a program that is being
// written: what is wrong with it, what a part of it means, where a name is
// defined and used, and what may be typed next. The language server, the
// playground and the shell's Tab all ask here.
//
// A Document keeps the syntax tree, the typed tree and a snapshot of the scope
// for each item, so an edit is checked only from the first item that it changes.
// Only Steps runs anything. Positions are byte offsets in UTF-8 with \n line ends, and
// an Index turns them into lines and columns. A Document is for one goroutine
// at a time, and the spans that it returns hold until its next Update.
package ide

import (
	"context"
	"fmt"
	"iter"
	"path/filepath"
	"slices"
	"sort"
	"strings"

	"poly/infer"
	"poly/internal/app/session"
	"poly/internal/base/dialect"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/text/token"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
	"poly/syntax"
)

// Options say which file a document is, and how it is read.
type Options struct {
	Name                   string           // its path; one that ends in .mil or .mli is read as such
	Files                  session.Files    // where the files beside it are; nil if there are none
	Dialect                *dialect.Dialect // nil means Poly
	Dialects               session.Dialects // of the files that have one of their own
	NoSignatureRestriction bool
	ValueRestriction       bool
	MaxMemory              int64 // in bytes; 0 means the session's default
}

const (
	// After this many errors, the rest are reported without a search for their cause.
	carefulErrors = 20
	// Names in the trees keep alive the whole text that they were read from. So
	// that old texts cannot pile up, a document starts afresh after this many bytes.
	maxHistory = 16 << 20
	editCost   = 32 << 10 // counted for each edit, besides its text
)

// A Document is one file in an editor.
type Document struct {
	options Options
	session *session.Session
	files   *watchedFiles
	file    *source.File
	start   infer.Snapshot // before the first item

	rereadings int

	memo     syntax.Memo
	parts    []*part
	parsed   bool               // the parts are those of the present text
	checked  int                // how many of them have been inferred
	whole    []*diag.Diagnostic // those that belong to no part
	history  int                // bytes, towards maxHistory
	compared *comparison        // with the interface, once all the parts are checked
	comments *comments          // made on first need
	spare    []typed.Reference  // a buffer for collecting a part's references
}

// A part is an item at top level, and what is known of it once it is checked.
// An expression after a `;` goes with the item before, since the two may be one.
type part struct {
	written    *ast.Structure
	before     infer.Snapshot
	typed      []typed.Item
	found      []*diag.Diagnostic
	references []typed.Reference
}

// NewDocument returns an empty document.
func NewDocument(options Options) *Document {
	if options.Files == nil {
		options.Files = session.Memory{}
	}
	options.Dialect = options.Dialects.Of(options.Name, options.Dialect)
	d := &Document{options: options}
	d.reset()
	return d
}

func (d *Document) reset() {
	o := d.options
	*d = Document{options: o, files: watch(o.Files), rereadings: d.rereadings}
	d.session = session.New(&session.Transcript{}, session.Options{
		Files: d.files, Dialect: o.Dialect, Dialects: o.Dialects,
		NoSignatureRestriction: o.NoSignatureRestriction, ValueRestriction: o.ValueRestriction, MaxMemory: o.MaxMemory,
	})
	d.session.Check(context.Background(), d.session.File("", ""), nil) // so that it never tries to lower a definition
	d.file, d.start = d.session.File(o.Name, ""), d.env().Snapshot()
	d.memo.Interface = d.is(".mli")
}

// File returns the present text.
func (d *Document) File() *source.File { return d.file }

func (d *Document) dialect() *dialect.Dialect { return d.options.Dialect.OrPoly() }

func (d *Document) env() *infer.Env { return d.session.Env() }

func (d *Document) printer() *types.Printer {
	p := d.env().PrinterIn(d.dialect())
	p.Limit = maxTypeLength
	return p
}

// Update gives the document a new text, and returns what is wrong with it. It
// also notices changes in the other files that the document uses. The only
// error is the end of ctx; the next call then goes on from where this stopped.
func (d *Document) Update(ctx context.Context, text string) ([]*diag.Diagnostic, error) {
	if d.FilesChanged(ctx) {
		d.rereadings++
		d.reset()
	} else if d.history > maxHistory+8*len(text) {
		d.reset()
	}
	if !d.parsed || text != d.file.Text {
		d.history += len(text) + editCost
		// The items that are kept point at this File, so it stays the same one.
		*d.file = *d.session.File(d.options.Name, text)
		d.whole, d.compared, d.comments = nil, nil, nil
		fault := d.guard(ctx, d.parse)
		d.whole = append(d.whole, fault...)
		d.parsed = ctx.Err() == nil
	}
	if d.parsed {
		d.checkRest(ctx)
	}
	if d.compared == nil && ctx.Err() == nil {
		if compared := d.compare(ctx); ctx.Err() == nil {
			d.compared = compared
		}
	}
	if ctx.Err() != nil {
		return nil, context.Cause(ctx)
	}
	return d.suggestOCaml(ctx, d.diagnostics()), context.Cause(ctx)
}

// FilesChanged reports whether some other file that the document uses, or has looked for,
// is different since the last Update.
func (d *Document) FilesChanged(ctx context.Context) bool { return d.files.changed(ctx) }

// Rereadings counts the Updates that have found so.
func (d *Document) Rereadings() int { return d.rereadings }

// parse cuts a new text into parts, and keeps what is known of the unchanged
// ones that it starts with.
func (d *Document) parse(ctx context.Context) error {
	items, err := d.items(ctx)
	if ctx.Err() != nil {
		return err
	}
	parts, same := partsOf(items), 0
	for same < min(len(parts), len(d.parts)) && slices.Equal(parts[same].written.Items, d.parts[same].written.Items) && !d.parts[same].lacksName() {
		same++
	}
	if same < d.checked {
		d.env().Restore(d.parts[same].before)
		d.checked = same
	}
	copy(parts, d.parts[:same])
	d.parts = parts
	return err
}

// lacksName reports whether a part uses a name that is not in scope. Its message says
// so if the name is defined further down, and so depends on the text after it.
func (p *part) lacksName() bool {
	return slices.ContainsFunc(p.found, func(d *diag.Diagnostic) bool { return strings.HasPrefix(d.Message, "Not in scope") })
}

func partsOf(items []ast.Item) (parts []*part) {
	for i, item := range items {
		if eval, ok := item.(*ast.Eval); ok && i > 0 && eval.Cut.File != nil {
			last := parts[len(parts)-1].written
			last.Span, last.Items = last.To(eval.Span), append(last.Items, item)
		} else {
			parts = append(parts, &part{written: &ast.Structure{Span: item.Where(), Items: []ast.Item{item}}})
		}
	}
	return parts
}

func (d *Document) items(ctx context.Context) (items []ast.Item, err error) {
	switch {
	case d.is(".mil"):
		d.whole = d.session.Check(ctx, d.file, nil).Diagnostics
		return nil, nil
	case len(d.file.Text) > source.MaxSize:
		return nil, fmt.Errorf("this file is too large: the limit is %d MiB", source.MaxSize>>20)
	}
	err = d.within(ctx, d.start.Scope(), func(ctx context.Context) (err error) {
		items, err = d.session.Parser().Reparse(ctx, d.file, &d.memo)
		d.whole = d.session.Parser().Warnings()
		return err
	})
	if d.memo.Interface {
		items = asSignature(d.file, items)
	}
	return items, err
}

// asSignature makes one declaration of the items of a .mli file.
func asSignature(file *source.File, items []ast.Item) []ast.Item {
	whole, name := file.Whole(), ast.Name{Span: file.Span(0, 0), Text: moduleOf(file.Name)}
	return []ast.Item{&ast.SignatureDecl{Span: whole, Name: name, Signature: &ast.Signature{Span: whole, Items: items}}}
}

// checkRest infers the parts that have not been.
func (d *Document) checkRest(ctx context.Context) {
	var previous ast.Item
	failed := 0
	for i, p := range d.parts {
		if i == d.checked {
			p.before = d.env().Snapshot()
			fault := d.guard(ctx, func(ctx context.Context) error { return d.check(ctx, p, previous, failed >= carefulErrors) })
			if fault != nil || ctx.Err() != nil {
				d.env().Restore(p.before)
				p.typed, p.found, p.references = nil, fault, nil
			}
			if ctx.Err() != nil {
				return
			}
			p.offerCases()
			d.checked++
		}
		previous = p.written.Items[len(p.written.Items)-1]
		if diag.Failed(p.found) {
			failed++
		}
	}
}

// check infers a part in the present scope, and adds its names to that.
func (d *Document) check(ctx context.Context, p *part, previous ast.Item, quick bool) (err error) {
	options := d.session.Inference()
	options.KeepFaulty, options.Quick, options.Previous = true, quick, previous
	references := d.spare[:0]
	options.Refer = func(r typed.Reference) {
		if r.Use.File != nil && (r.Matches || !r.Use.InLibrary()) {
			r.Use, r.Def = unqualified(r.Use, r.Member), unqualified(r.Def, r.Member)
			references = append(references, r)
		}
	}
	p.typed, p.found, err = infer.Check(ctx, d.env(), p.written.Items, options)
	p.references, d.spare = slices.Clone(references), references
	return err
}

// within does some work in another scope, and leaves no trace of it.
func (d *Document) within(ctx context.Context, scope *typed.Scope, work func(context.Context) error) error {
	now := d.env().Snapshot()
	defer d.env().Restore(now)
	d.env().Restore(now.In(scope))
	return d.session.Guard(ctx, d.options.Name, work)
}

// known returns the parts of the present text that have been checked.
func (d *Document) known() []*part {
	if !d.parsed {
		return nil
	}
	return d.parts[:d.checked]
}

// partBefore returns the last checked part that starts at or before an offset, or nil.
func (d *Document) partBefore(offset int) *part {
	after := sort.Search(len(d.known()), func(i int) bool { return int(d.parts[i].written.Start) > offset })
	if after == 0 {
		return nil
	}
	return d.parts[after-1]
}

// span returns the text between two offsets, which may be out of range.
func (d *Document) span(start, end int) source.Span {
	start = max(0, min(start, len(d.file.Text)))
	return d.file.Span(start, max(start, min(end, len(d.file.Text))))
}

// tokens yields the tokens and comments of a part of the text.
func (d *Document) tokens(start, end int32) iter.Seq[token.Token] {
	return func(yield func(token.Token) bool) {
		lexer := token.Lexer{Text: d.file.Text[:end], At: int(start), Dialect: d.dialect()}
		for t := lexer.Next(); t.Kind != token.End && yield(t); {
			t = lexer.Next()
		}
	}
}

func (d *Document) end() int32 { return int32(len(d.file.Text)) }

func (d *Document) is(extension string) bool {
	return strings.EqualFold(filepath.Ext(d.options.Name), extension)
}
