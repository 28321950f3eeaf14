package blame

import (
	"context"
	"slices"

	"poly/infer/internal/hm"
	"poly/infer/internal/reasons"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/trace"
	"poly/internal/base/tree/typed"
	"poly/syntax"
)

// This file is what package reasons asks of the inferencer.

// Why returns the reasons for the type of what is at a span in an item, or nil.
func (b *Blamer) Why(item ast.Item, at source.Span) *trace.Why {
	return reasons.Why(asker{b}, item, at)
}

// An asker is the reasons.Inferencer. Its runs count as probes.
type asker struct{ *Blamer }

func (a asker) Scope() *typed.Scope { return a.names.Scope() }
func (a asker) Trail() *hm.Trail    { return a.names.Trail() }

func (a asker) Observe(item ast.Item, scope *typed.Scope, options hm.Options, observer func(*hm.Inferencer) hm.Observer, finished func()) {
	if a.probeSteps <= 0 {
		return
	}
	a.names.InScope(scope, func() {
		_, steps := a.checker.Retry(item, Trial{Options: options, Observer: observer, Finished: finished})
		a.probeSteps -= steps
	})
}

// Written parses the file of a definition again, if its tree was let go to save memory.
func (a asker) Written(d *typed.Define) ast.Item {
	if d.Written != nil || d.File == nil {
		return d.Written
	}
	return itemAt(a.itemsIn(d.File), d.Span)
}

// itemsIn parses a file, at most once for an input.
func (b *Blamer) itemsIn(file *source.File) []ast.Item {
	if b.parsed[file] == nil {
		if b.parsed == nil {
			b.parsed = map[*source.File][]ast.Item{}
		}
		b.parsed[file], _ = syntax.NewParser().Parse(context.Background(), file, 0) // which never ends
	}
	return b.parsed[file]
}

// itemAt returns the definition that has a span, among some items or in their modules.
func itemAt(items []ast.Item, at source.Span) ast.Item {
	for _, item := range items {
		if !item.Where().Contains(at) {
			continue
		}
		switch item := item.(type) {
		case *ast.LetDecl, *ast.Eval:
			if item.Where() == at {
				return item
			}
		case *ast.ModuleDecl:
			return itemAt(itemsOf(item.Module), at)
		case *ast.Include:
			return itemAt(itemsOf(item.Module), at)
		}
	}
	return nil
}

func itemsOf(m ast.ModuleExpr) []ast.Item {
	switch m := m.(type) {
	case *ast.Structure:
		return m.Items
	case *ast.Functor:
		return itemsOf(m.Body)
	case *ast.Sealed:
		return itemsOf(m.Module)
	case *ast.ModuleApp:
		return slices.Concat(itemsOf(m.Arg), itemsOf(m.Functor))
	}
	return nil
}
