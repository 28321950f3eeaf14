package types

import (
	"cmp"
	"slices"
)

// A Label is an effect: a built-in one, or an operation that a user declared.
type Label struct {
	Name string
	Rank int // orders the built-in effects; 0 for an operation

	// An operation's signature is forall Vars. Param => Result.
	Vars          []*Var
	Param, Result Type
	// Local marks an operation that a module inside an expression declares. Each
	// evaluation of that module makes a different operation with this one label.
	Local bool
}

// The built-in effects, in the order that types show them.
var (
	Error  = &Label{Name: "Error", Rank: 1}
	Cont   = &Label{Name: "Cont", Rank: 2}
	State  = &Label{Name: "State", Rank: 3}
	NonDet = &Label{Name: "NonDet", Rank: 4}
	IO     = &Label{Name: "IO", Rank: 5}
)

// Any is the row that holds every effect.
var Any = constant("Any")

// Flatten returns the distinct labels of a row and its tail. The tail is nil
// if the row is Any, which absorbs the labels.
func Flatten(row Type) (labels []*Label, tail *Var) {
	for {
		switch r := Resolve(row).(type) {
		case *Row:
			labels, row = append(labels, r.Label), r.Rest
		case *Var:
			return distinct(labels), r
		default:
			return nil, nil
		}
	}
}

// Tail returns the tail of a row, or nil if it is Any, and how many labels come before it.
func Tail(row Type) (tail *Var, length int) {
	for ; ; length++ {
		row = Resolve(row)
		r, ok := row.(*Row)
		if !ok {
			tail, _ = row.(*Var)
			return tail, length
		}
		row = r.Rest
	}
}

// Lists reports whether a label comes before the tail of a row.
func Lists(row Type, label *Label) bool {
	for r, ok := Resolve(row).(*Row); ok; r, ok = Resolve(r.Rest).(*Row) {
		if r.Label == label {
			return true
		}
	}
	return false
}

// shortRow is how many labels it is quicker to search than to put in a map.
const shortRow = 32

// distinct removes the repeats from some labels, in place.
func distinct(labels []*Label) []*Label {
	kept := labels[:0]
	if len(labels) <= shortRow {
		for _, label := range labels {
			if !slices.Contains(kept, label) {
				kept = append(kept, label)
			}
		}
		return kept
	}
	seen := make(map[*Label]bool, len(labels))
	for _, label := range labels {
		if seen[label] = true; len(seen) > len(kept) {
			kept = append(kept, label)
		}
	}
	return kept
}

// Without returns the labels that are not among some others.
func Without(labels, others []*Label) (kept []*Label) {
	if min(len(labels), len(others)) > shortRow {
		return distinct(slices.Concat(others, labels))[len(distinct(slices.Clone(others))):]
	}
	for _, label := range labels {
		if !slices.Contains(others, label) {
			kept = append(kept, label)
		}
	}
	return kept
}

// Extend returns the row of some labels before rest.
func Extend(labels []*Label, rest Type) Type {
	for _, label := range labels {
		rest = &Row{label, rest}
	}
	return rest
}

func compareLabels(a, b *Label) int { return cmp.Or(a.Rank-b.Rank, cmp.Compare(a.Name, b.Name)) }
