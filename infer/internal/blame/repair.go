package blame

import (
	"cmp"
	"fmt"
	"slices"

	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/types"
)

// This file chooses among the small edits for common slips, which slips.go and
// calls.go propose. One becomes a hint only if the item type-checks with it.

// A trust says how unlikely a kind of edit is to type-check by chance.
type trust uint8

const (
	firm  trust = iota // it is one known slip
	loose              // it is one of many ways to rearrange a call
	guess              // it drops something, or makes something up
)

// A repair is some edits, and how to say why.
type repair struct {
	edits []diag.Edit
	title string
	hint  string
	trust trust
	// disorder counts how far it moves things from where they were written.
	disorder int
	// recounts is set if it mends the arguments of a call.
	recounts bool
	// size counts the parts of the types that the item then has. The smaller
	// they are, the more general.
	size int
}

func compareRepairs(a, b *repair) int {
	return cmp.Or(cmp.Compare(a.trust, b.trust), cmp.Compare(a.size, b.size), cmp.Compare(a.disorder, b.disorder))
}

// A proposer gathers the repairs to try for one suspect.
type proposer struct {
	*diagnosis
	*suspect
	repairs []*repair
}

// offer proposes a firm repair, whose hint gives a reason and then the suspect
// as it should read.
func (p *proposer) offer(edits []diag.Edit, format string, args ...any) *repair {
	return p.offerIn(p.expr.Where(), edits, format, args...)
}

// offerIn is offer for a hint that shows some other span.
func (p *proposer) offerIn(shown source.Span, edits []diag.Edit, format string, args ...any) *repair {
	meant := preview(shown, edits)
	return p.offerAs("Write `"+meant+"`", edits, "%s write `%s`", fmt.Sprintf(format, args...), meant)
}

// offerAs proposes a firm repair in the given words.
func (p *proposer) offerAs(title string, edits []diag.Edit, format string, args ...any) *repair {
	p.repairs = append(p.repairs, &repair{edits: edits, title: title, hint: fmt.Sprintf(format, args...)})
	return p.repairs[len(p.repairs)-1]
}

// findRepairs returns the repairs of a suspect that type-check, best first.
func (q *diagnosis) findRepairs(s *suspect) []*repair {
	p := &proposer{diagnosis: q, suspect: s}
	if !q.text.Contains(s.expr.Where()) {
		return nil
	}
	p.proposeSlips()
	p.proposeCalls()
	return q.sound(p.repairs)
}

// sound returns those of some repairs that type-check, best first.
func (q *diagnosis) sound(repairs []*repair) (found []*repair) {
	for _, r := range repairs {
		if !q.hasTime() {
			break
		}
		if result := q.try(q.item, r.edits, len(q.traced.unbound)); result != nil {
			r.size, found = result.size, append(found, r)
		}
	}
	slices.SortStableFunc(found, compareRepairs)
	return found
}

// repair returns the best repair of s, or nil if there is none, or if two that
// could have passed by chance are as good as each other.
func (s *suspect) repair() *repair {
	if len(s.repairs) == 0 {
		return nil
	}
	best := s.repairs[0]
	if best.trust != firm && len(s.repairs) > 1 && (compareRepairs(best, s.repairs[1]) == 0 || best.trust == guess && best.disorder == s.repairs[1].disorder) {
		return nil
	}
	return best
}

// isNear reports whether s is almost as likely as the first suspect, or is a
// call of which that is the only argument, or a function left without its own.
func (s *suspect) isNear(first *suspect) bool {
	_, args := spine(s.expr)
	return s.score > first.score-plausible || slices.Contains(args, first.expr) && first.cut != nil && (len(args) == 1 || types.IsFunction(first.cut.actual))
}

// bestRepair chooses the suspect whose repair to show, or returns nil. Among
// firm repairs it is the one that gives the most general types, and then the
// one that keeps the order. Any other must be at a likely place, and a guess at
// the likeliest.
func bestRepair(suspects []*suspect) (best *suspect) {
	for _, s := range suspects {
		switch r := s.repair(); {
		case r == nil:
		case r.trust == firm && (best == nil || compareRepairs(r, best.repair()) < 0),
			r.trust == loose && (best == nil || best.repair().trust == guess) && s.isNear(suspects[0]),
			r.trust == guess && s == suspects[0]:
			best = s
		}
	}
	return best
}
