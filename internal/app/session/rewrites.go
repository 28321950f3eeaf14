package session

import (
	"context"
	"fmt"
	"strings"

	"poly/internal/base/text"
	"poly/internal/base/text/style"
	"poly/internal/base/tree/ir"
	"poly/mil"
)

// This file is :opt --steps, which shows each rewrite that the optimiser makes.

const (
	maxRewrites = 200 // that are shown without --all
	rewriteRoom = 160 // the bytes for each side of one
)

// A shownRewrite is the text of a mil.Rewrite.
type shownRewrite struct{ name, law, before, after string }

// showRewriting shows some definitions as they were written, then each rewrite, and
// then the result.
func (s *Session) showRewriting(ctx context.Context, program *ir.Program, all bool) error {
	list, count, err := ListRewrites(ctx, program, all)
	if err != nil {
		return err
	}
	if err := s.printMIL(ctx, program, false); err != nil {
		return err
	}
	if count == 0 {
		s.say(style.Faint, "No rewrite applies.")
		return nil
	}
	s.draw(list)
	return s.printMIL(ctx, program, true)
}

// ListRewrites returns the optimiser's rewrites of a program, each with its law, and how many there are.
func ListRewrites(ctx context.Context, program *ir.Program, all bool) (list Drawing, count int, err error) {
	var shown []shownRewrite
	for _, def := range program.Defs {
		if err := mil.Rewrites(ctx, def, program.Order, func(r *mil.Rewrite) {
			if count++; all || count <= maxRewrites {
				shown = append(shown, describeRewrite(r, program.Order))
			}
		}); err != nil {
			return nil, 0, err
		}
	}
	return func(palette *style.Palette, columns int) string {
		var out strings.Builder
		for i, r := range shown {
			fmt.Fprintf(&out, "\n%d. %s\n", i+1, palette.Paint(style.Keyword, r.name))
			out.WriteString(paintMIL(palette, text.Wrap("     "+r.before, columns, "       ")+"\n"))
			out.WriteString(paintMIL(palette, text.Wrap("   → "+r.after, columns, "       ")+"\n"))
			out.WriteString(palette.Paint(style.Faint, text.Wrap("   "+r.law, columns, "   ")) + "\n")
		}
		if count > len(shown) {
			fmt.Fprintf(&out, "\n… and %d more, which --all shows\n", count-len(shown))
		}
		return out.String() + "\n"
	}, count, nil
}

// describeRewrite leaves out the types, unless they are all that changes.
func describeRewrite(r *mil.Rewrite, order ir.Order) (shown shownRewrite) {
	shown.name, shown.law = r.Name, r.Law
	for _, typed := range []bool{false, true} {
		print := mil.ExcerptPrinter(order)
		shown.before, _ = print(mil.Excerpt{Expr: r.Before, Value: r.ValueBefore, Typed: typed, Room: rewriteRoom})
		shown.after, _ = print(mil.Excerpt{Expr: r.After, Value: r.ValueAfter, Typed: typed, Room: rewriteRoom})
		if shown.before != shown.after {
			break
		}
	}
	return shown
}
