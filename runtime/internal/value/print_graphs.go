package value

// This file notices a value that is small in memory but would be huge as text.
//
// The text of a value has each part once for every path that leads to it. A complete
// graph of 12 nodes has some hundred million paths with no cycle, and a tree whose two
// branches are the same tree doubles with each level. Such a value is printed in short.

const (
	graphSize = 1200 // bytes of it that are shown

	// How often the parts of a value may be printed again, beyond a few times for each
	// part. With no cycle the limit is generous, so `Array.make 1000 row` prints whole.
	maxCyclicRepeats = 1000
	maxRepeats       = 1_000_000
	repeatsPerPart   = 10

	// A text with no cycle is not watched until it is this long, which keeps most
	// printing free of the cost.
	watchedFrom = 1 << 16
)

// A sharing counts how often the printer meets a part again.
type sharing struct {
	seen    map[Value]bool
	repeats int
	cyclic  bool
}

// meet notes that v is about to be printed, after so many bytes of text.
func (s *sharing) meet(v Value, written int) {
	switch k := v.Kind(); {
	case !s.cyclic && written < watchedFrom:
	case k != ConstructorKind && k != TupleKind && k != RefKind && k != ArrayKind, v == Bare(v.Word):
	case s.seen[v]:
		s.repeats++
	case s.seen == nil:
		s.seen = map[Value]bool{v: true}
	default:
		s.seen[v] = true
	}
}

// isExcessive reports whether it is time to give up on the whole text.
func (s *sharing) isExcessive(onlyIfCyclic bool) bool {
	extra := s.repeats - repeatsPerPart*len(s.seen)
	return !onlyIfCyclic && extra > maxRepeats || s.cyclic && extra > maxCyclicRepeats
}
