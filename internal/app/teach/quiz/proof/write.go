package proof

import (
	"fmt"
	"slices"
	"strings"

	"poly/internal/base/text"
	"poly/internal/base/tree/trace"
)

// This file writes the inferencer's derivations as a student would.

// longestContext is the width of the longest context that is repeated on each line.
const longestContext = 32

// Write returns a derivation as Check reads it. Long contexts get names, which the
// last lines define.
func Write(root *trace.Judgement) string {
	var lines, named []string
	var write func(j *trace.Judgement, depth int)
	write = func(j *trace.Judgement, depth int) {
		context := Context(j)
		if text.Width(context) > longestContext && j != root {
			if !slices.Contains(named, context) {
				named = append(named, context)
			}
			context = fmt.Sprint("Γ", slices.Index(named, context)+1)
		}
		lines = append(lines, stepLine(depth, Judgement(context, j.Term, j.Type.Final), j.Rule))
		for i, premise := range j.Premises {
			if write(premise, depth+1); i == 0 && j.Operator != nil {
				write(j.Operator, depth+1)
			}
		}
	}
	write(root, 0)
	for i, context := range named {
		for base, earlier := range slices.Backward(named[:i]) {
			if rest, ok := strings.CutPrefix(context, earlier+", "); ok {
				context = fmt.Sprint("Γ", base+1, ", ", rest)
				break
			}
		}
		lines = append(lines, fmt.Sprintf("where Γ%d = %s", i+1, context))
	}
	return strings.Join(lines, "\n")
}

// Context returns the text of a judgement's context.
func Context(j *trace.Judgement) string {
	entries := make([]string, len(j.Context))
	for i, a := range j.Context {
		entries[i] = a.Name + " : " + a.Scheme.Final
	}
	return strings.Join(entries, ", ")
}

// Judgement puts the parts of a judgement together. The type may be "".
func Judgement(context, term, typ string) string {
	return strings.TrimSuffix(strings.TrimPrefix(context+" ⊢ "+term+" : "+typ, " "), " : ")
}

func stepLine(depth int, judgement, rule string) string {
	return strings.Repeat("  ", depth) + judgement + "  by " + rule
}
