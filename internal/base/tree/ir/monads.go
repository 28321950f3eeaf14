package ir

import (
	"fmt"
	"slices"
	"strings"
)

// An Effect is a kind of layer: a built-in monad, or a declared operation.
type Effect struct {
	Name string
	// Control is set if the layer can capture the rest of a computation.
	Control bool

	// An operation's signature is forall Vars . Param => Result.
	Vars          []*TypeVar
	Param, Result Type
}

// The built-in layers. The last three are extensions.
var (
	Identity = &Effect{Name: "Id"}
	State    = &Effect{Name: "State"}
	IO       = &Effect{Name: "IO"}
	Error    = &Effect{Name: "Error"}
	Cont     = &Effect{Name: "Cont", Control: true}
	NonDet   = &Effect{Name: "NonDet", Control: true}
	Any      = &Effect{Name: "Any", Control: true}
)

// IsOperation reports whether e was declared by the program.
func (e *Effect) IsOperation() bool { return e.Param != nil }

// Type returns the type of an operation as a function.
func (e *Effect) Type() Type {
	return Quantify(e.Vars, &Fun{e.Param, &Comp{Pure.With(Layer{Effect: e}), e.Result}})
}

// An Order lists the layers that can be reordered, outermost first.
type Order []*Effect

// DefaultOrder returns the order that programs run in unless told otherwise.
func DefaultOrder() Order { return Order{Error, Cont, State, NonDet} }

// ParseOrder returns the order with these names. IO may close the list.
func ParseOrder(names []string) (Order, error) {
	all := DefaultOrder()
	var order Order
	for i, name := range names {
		at := slices.IndexFunc(all, func(e *Effect) bool { return strings.EqualFold(e.Name, name) })
		switch {
		case name == IO.Name && i == len(names)-1:
		case name == IO.Name:
			return nil, fmt.Errorf("IO is always the last layer")
		case at < 0:
			return nil, fmt.Errorf("`%s` is not a layer; the layers are %s", name, all)
		case slices.Contains(order, all[at]):
			return nil, fmt.Errorf("the layer %s is given twice", all[at].Name)
		default:
			order = append(order, all[at])
		}
	}
	if missing := slices.DeleteFunc(all, func(e *Effect) bool { return slices.Contains(order, e) }); len(missing) > 0 {
		return nil, fmt.Errorf("an order names every layer, and this one lacks %s", missing)
	}
	return order, nil
}

func (o Order) String() string {
	names := make([]string, len(o))
	for i, effect := range o {
		names[i] = effect.Name
	}
	return strings.Join(names, " ")
}

// A Layer is one monad of a stack. Arg is the E of Error E.
type Layer struct {
	Effect *Effect
	Arg    Type
}

// A Stack is a monad: State ::: IO. In plain MIL it is a list. In a program
// with a `layers` declaration it is a set, which may end in a monad variable.
type Stack struct {
	Layers []Layer
	Tail   *TypeVar
	IsSet  bool
}

// Pure is the empty set of layers, which is written Id.
var Pure = &Stack{IsSet: true}

// IsPure reports whether m is the empty set.
func (m *Stack) IsPure() bool { return len(m.Layers) == 0 && m.Tail == nil }

// Has reports whether m lists an effect.
func (m *Stack) Has(effect *Effect) bool {
	return slices.ContainsFunc(m.Layers, func(l Layer) bool { return l.Effect == effect })
}

// CanCapture reports whether a computation in m might capture its
// continuation.
func (m *Stack) CanCapture() bool {
	return m.Tail != nil || slices.ContainsFunc(m.Layers, func(l Layer) bool { return l.Effect.Control })
}

// With returns the set m with more layers. Id adds nothing, and Any absorbs
// all the rest.
func (m *Stack) With(layers ...Layer) *Stack {
	if i := slices.IndexFunc(layers, func(l Layer) bool { return l.Effect == Any }); i >= 0 {
		return &Stack{Layers: []Layer{layers[i]}, IsSet: true}
	}
	if m.Has(Any) {
		return m
	}
	grown, listed := Stack{slices.Clip(m.Layers), m.Tail, true}, m.operations(len(layers))
	for _, layer := range layers {
		if listed != nil && layer.Effect.IsOperation() {
			if !listed[layer.Effect] {
				listed[layer.Effect], grown.Layers = true, append(grown.Layers, layer)
			}
		} else if layer.Effect != Identity && grown.Index(layer) < 0 {
			grown.Layers = append(grown.Layers, layer)
		}
	}
	if len(grown.Layers) == len(m.Layers) {
		return m
	}
	return new(grown)
}

// operations returns the set of m's operations, for a caller that will look for some
// number of layers. It returns nil if they are so few that searching m is quicker.
func (m *Stack) operations(searches int) map[*Effect]bool {
	if searches <= 32 {
		return nil
	}
	set := make(map[*Effect]bool, len(m.Layers))
	for _, layer := range m.Layers {
		set[layer.Effect] = layer.Effect.IsOperation()
	}
	return set
}

// Index returns the position of the first such layer in m, or -1.
func (m *Stack) Index(layer Layer) int { return new(renaming).index(m, layer) }

func (r *renaming) index(m *Stack, layer Layer) int {
	return slices.IndexFunc(m.Layers, func(l Layer) bool { return r.sameLayer(layer, l) })
}

func (r *renaming) sameLayer(a, b Layer) bool { return a.Effect == b.Effect && r.equal(a.Arg, b.Arg) }

// within reports whether the layers of m are a subset of other's or, in plain MIL,
// a prefix of them.
func (r *renaming) within(m, other *Stack) bool {
	if m == other && r.depth == 0 {
		return true
	}
	if m.IsSet || other.IsSet {
		listed := other.operations(len(m.Layers))
		return !slices.ContainsFunc(m.Layers, func(l Layer) bool { return !listed[l.Effect] && r.index(other, l) < 0 })
	}
	return len(m.Layers) <= len(other.Layers) && slices.EqualFunc(m.Layers, other.Layers[:len(m.Layers)], r.sameLayer)
}

// Below is the thesis's isCompatibleMonadNotCommut: a computation in m may
// stand for one in other.
func (m *Stack) Below(other *Stack) bool {
	return other.Has(Any) || (m.Tail == nil || m.Tail == other.Tail) && new(renaming).within(m, other)
}

// Highest is the thesis's highestEffectMonad: whichever of the two monads includes
// the other. It is nil if neither does.
func Highest(a, b *Stack) *Stack {
	switch {
	case b.Below(a):
		return a
	case a.Below(b):
		return b
	}
	return nil
}

// LiftsTo is the thesis's isMonadSuffix: it reports whether lift can take a
// computation from m to other. A set lifts to any set that includes it.
func (m *Stack) LiftsTo(other *Stack) bool {
	if m.IsSet || other.IsSet {
		return m.Below(other)
	}
	above := len(other.Layers) - len(m.Layers)
	return above >= 0 && m.Below(&Stack{Layers: other.Layers[above:]})
}
