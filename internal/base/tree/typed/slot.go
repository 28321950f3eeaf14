package typed

// A Slot stands for an expression whose form depends on a type that is not known
// yet. The literal "%d", for one, is a string or a format. The constraint that
// waits for that type fills the slot. No finished tree has one.
type Slot struct {
	Node
	Expr Expr // until it is filled, this is the reading that needs no type
	// Opaque is set while the final expression may be of quite another shape, so
	// that nothing may be concluded from Expr.
	Opaque bool
}

// Contents returns e, or what it holds if it is a slot that can be seen through.
func Contents(e Expr) Expr {
	for slot, ok := e.(*Slot); ok && !slot.Opaque; slot, ok = e.(*Slot) {
		e = slot.Expr
	}
	return e
}

// RemoveSlots replaces each slot in a group by what it holds.
func RemoveSlots(g *Group) {
	var todo []*Expr
	add := func(part *Expr) { todo = append(todo, part) }
	g.eachPart(add, func(*Pattern) {})
	for len(todo) > 0 {
		part := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		for slot, ok := (*part).(*Slot); ok; slot, ok = (*part).(*Slot) {
			*part = slot.Expr
		}
		eachPart(*part, add, func(*Pattern) {})
	}
}
