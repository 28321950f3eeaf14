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
			if !slices.Contains(labels, r.Label) {
				labels = append(labels, r.Label)
			}
			row = r.Rest
		case *Var:
			return labels, r
		default:
			return nil, nil
		}
	}
}

// Extend returns the row of some labels before rest.
func Extend(labels []*Label, rest Type) Type {
	for _, label := range labels {
		rest = &Row{label, rest}
	}
	return rest
}

func compareLabels(a, b *Label) int { return cmp.Or(a.Rank-b.Rank, cmp.Compare(a.Name, b.Name)) }
