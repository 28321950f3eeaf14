package properties

import (
	"fmt"
	"slices"
)

// This file makes the uses of arrays, mutable fields, lazy values and loops.

// storedType returns a small type that may be kept in the store.
func (g generator) storedType() *monotype {
	if t := g.someType(1); g.mayStore(t) {
		return t
	}
	return intType
}

// store defines something mutable, for later statements to change.
func (g generator) store() (string, generator) {
	x, t := g.fresh("s"), named(pick(g.dice, "Array", "Array", "Slot", "Lazy"), g.storedType())
	return fmt.Sprintf("let %s = %s", x, g.annotated(g.split(1).construction(t), t)), g.with(x, t)
}

// place returns a part of something mutable, which may be out of its range.
func (g generator) place(t *monotype) string {
	whole := group("%s", g.split(2).expr(t))
	switch {
	case t.name == "Slot":
		return whole + ".held"
	case t.name == "Ref":
		return whole + ".contents"
	case g.oneIn(4):
		return whole + "." + group("%s", g.split(2).expr(intType))
	}
	return fmt.Sprintf("%s.(%d)", whole, g.below(2))
}

// update writes to a place, of a type that is in scope if there is one.
func (g generator) update() string {
	t := named(pick(g.dice, "Array", "Slot", "Ref"), g.storedType())
	if stores := slices.DeleteFunc(slices.Clone(g.scope), func(b binding) bool {
		return b.body.name != "Array" && b.body.name != "Slot" || b.vars != nil
	}); len(stores) > 0 {
		t = pick(g.dice, stores...).body
	}
	if g.calm && t.name == "Array" {
		t = named("Slot", t.args[0])
	}
	return group("%s <- %s", g.split(2).place(t), g.split(2).expr(t.args[0]))
}

// fetch takes a value out of the store, or out of a module's abstract type.
func (g generator) fetch(t *monotype) string {
	kind := pick(g.dice, append(g.sealedTypes(), "Array", "Slot", "Ref", "Lazy")...)
	switch whole := named(kind, t); {
	case whole.isSealed():
		return group("%sget %s", kind[:len(kind)-1], g.split(1).expr(whole))
	case !g.mayStore(t) || g.calm && kind == "Array":
		return ""
	case kind == "Lazy":
		return group("Lazy.force %s", g.split(1).expr(whole))
	default:
		return group("%s", g.place(whole))
	}
}

// loop makes a few turns at most.
func (g generator) loop() string {
	i, part := g.fresh("i"), g.split(3)
	if g.oneIn(3) {
		return group("let %s = ref 0 in while !%[1]s < 2 && %[2]s do %[3]s; incr %[1]s done", i, part.expr(boolType), g.split(2).statement())
	}
	bound := func() string { return pick(g.dice, "0", "1", "2", group("%s mod 2", part.expr(intType))) }
	return group("for %s = %s %s %s do %s done", i, bound(), pick(g.dice, "to", "to", "downto"), bound(), g.split(2).with(i, intType).statement())
}
