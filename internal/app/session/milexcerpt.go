package session

import (
	"context"
	"strings"

	"poly/internal/base/text/source"
	"poly/internal/base/tree/ir"
	"poly/mil"
)

// This file prints the output of :mil and :opt, so that it can be pasted back.

// maxSupport is how many lines of other definitions and declarations are printed
// without --all. More would bury the term that was asked for.
const maxSupport = 24

// printExcerpt prints some definitions, after what they use. It starts with `layers`
// only if plain MIL would refuse the text.
func (s *Session) printExcerpt(ctx context.Context, own *ir.Program, optimised, all bool) error {
	alone, err := mil.Print(ctx, own, optimised)
	if err != nil {
		return err
	}
	linked := ir.Link(own.Order, own.Defs, optimised)
	linked.Defs = byRecursiveGroups(linked.Defs, optimised)
	printed, err := mil.PrintDeclared(ctx, linked, optimised, own.Defs)
	if err != nil {
		return err
	}
	layers := ""
	if own.Order != nil {
		layers, printed = cutLayers(printed)
	}
	if !all && strings.Count(printed, "\n")-strings.Count(alone, "\n") > maxSupport {
		s.show(MIL("# What this uses is left out. With --all it is printed too, and can be pasted back.\n" + layers + alone))
		return nil
	}
	plain, _, err := new(mil.Scope).ReadFile(ctx, &source.File{Text: printed})
	if plain == nil {
		printed = layers + printed
	}
	if err == nil {
		s.show(MIL(printed))
	}
	return err
}

// byRecursiveGroups puts the definitions that use each other side by side, each after
// one that uses it. A pipe then takes them as one input, since each defines a name
// that is missing. This is Tarjan's algorithm for strongly connected components.
func byRecursiveGroups(defs []*ir.Def, optimised bool) (sorted []*ir.Def) {
	var stack []*ir.Def
	place := map[*ir.Def]int{} // on the stack; past its end once the definition is sorted
	var visit func(*ir.Def) int
	visit = func(def *ir.Def) (lowest int) {
		if at, seen := place[def]; seen {
			return at
		}
		at, code := len(stack), def.Value
		if optimised {
			code = def.Code()
		}
		lowest, place[def], stack = at, at, append(stack, def)
		ir.Walk(code, func(e ir.Expr) {
			if ref, ok := e.(*ir.Ref); ok && ref.Var.Def != nil {
				lowest = min(lowest, visit(ref.Var.Def))
			}
		})
		if lowest == at {
			for _, member := range stack[at:] {
				place[member] = len(defs)
			}
			sorted, stack = append(sorted, stack[at:]...), stack[:at]
		}
		return lowest
	}
	for _, def := range defs {
		visit(def)
	}
	return sorted
}

// cutLayers cuts the text of a program after its first line, which is `layers …;`.
func cutLayers(program string) (layers, rest string) {
	layers, rest, _ = strings.Cut(program, "\n")
	return layers + "\n", strings.TrimPrefix(rest, "\n")
}
