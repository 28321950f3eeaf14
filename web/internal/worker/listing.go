package worker

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"poly/internal/app/session"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/text/style"
	"poly/internal/base/tree/ir"
	"poly/mil"
)

// This file is the requests about the MIL of the text in the editor.

// maxListing is the bytes of MIL that are shown. More would only slow the page down.
const maxListing = 200_000

// translate returns the MIL of the current file, less the library's definitions.
func (w *Worker) translate(ctx context.Context, optimised bool) (*ir.Program, error) {
	host := &session.FirstError{}
	s := w.apart(host)
	program := s.Translate(ctx, s.File(w.workspace.Current, w.workspace.text()), optimised)
	switch {
	case program == nil && host.Found.Span.File == nil:
		return nil, host.Found
	case program == nil:
		return nil, fmt.Errorf("only a program with no errors has MIL\n%s: %w", diag.Location(host.Found.Span), host.Found)
	}
	program.Defs = slices.DeleteFunc(program.Defs, func(def *ir.Def) bool { return def.Span.File == nil || def.Span.InLibrary() })
	if len(program.Defs) == 0 {
		return nil, errors.New("this program has nothing to translate yet")
	}
	return program, nil
}

// listMIL marks what the definition at the cursor has become.
func (w *Worker) listMIL(ctx context.Context, g arguments) ([]piece, error) {
	program, err := w.translate(ctx, g.Optimised)
	if err != nil {
		return nil, err
	}
	listing, err := mil.Print(ctx, program, g.Optimised)
	if err != nil {
		return nil, err
	}
	d, err := w.document(ctx)
	if err != nil {
		return nil, err
	}
	near, _ := d.DefinitionNear(d.offset(g.From), d.offset(g.To))
	start, end := madeFrom(near, program.Defs, listing)
	if len(listing) > maxListing {
		listing = strings.ToValidUTF8(listing[:maxListing], "") + "\n# The rest is cut. `:mil NAME` shows one definition.\n"
	}
	if end > min(len(listing), maxListing) {
		start, end = 0, 0
	}
	paint := func(part string) []piece { return w.files.render(session.MIL(part), 0) }
	marked := paint(listing[start:end])
	for i := range marked {
		marked[i].AtCursor = true
	}
	return slices.Concat(paint(listing[:start]), marked, paint(listing[end:])), nil
}

// madeFrom returns the offsets in a listing of the definitions that were made from a
// part of the text. A listing ends with its definitions, and a blank line is between
// each two.
func madeFrom(part source.Span, defs []*ir.Def, listing string) (start, end int) {
	blocks, at := strings.SplitAfter(listing, ";\n\n"), 0
	for i, block := range blocks {
		if n := i - (len(blocks) - len(defs)); n >= 0 && overlap(defs[n].Span, part) {
			if end == 0 {
				start = at
			}
			end = at + len(strings.TrimRight(block, "\n")) + 1
		} else if end > 0 {
			break
		}
		at += len(block)
	}
	return start, end
}

// overlap compares files by name, as each session has its own copy of a file.
func overlap(a, b source.Span) bool {
	return b.File != nil && a.File.Name == b.File.Name && a.Start < b.End && b.Start < a.End
}

// listRewrites returns what :opt --steps says of each definition that the optimiser changes.
func (w *Worker) listRewrites(ctx context.Context, _ arguments) ([]piece, error) {
	program, err := w.translate(ctx, true)
	if err != nil {
		return nil, err
	}
	const most = 200
	var pieces []piece
	total := 0
	for _, def := range program.Defs {
		if total >= most {
			return append(pieces, w.files.render(session.Line{Role: style.Faint, Text: "The rest is cut. `:opt --steps NAME` shows one definition."}, 0)...), nil
		}
		list, count, err := session.ListRewrites(ctx, &ir.Program{Order: program.Order, Defs: []*ir.Def{def}}, false)
		if err != nil {
			return nil, err
		}
		if total += count; count > 0 {
			pieces = append(pieces, piece{Text: "In " + def.Var.Name + ":", Role: "strong"})
			pieces = append(pieces, w.files.render(list, 0)...)
		}
	}
	if total == 0 {
		return w.files.render(session.Line{Role: style.Faint, Text: "No rewrite applies."}, 0), nil
	}
	return pieces, nil
}
