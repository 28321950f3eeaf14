package ide

import (
	"context"

	"poly/infer"
	"poly/internal/base/text/diag"
	"poly/internal/base/tree/typed"
)

// This file compares util.ml with util.mli.

// A comparison is what came of that.
type comparison struct {
	found      []*diag.Diagnostic
	references []typed.Reference // from each item of the interface to what implements it
}

// compare checks the whole document against its interface, if it has one.
func (d *Document) compare(ctx context.Context) *comparison {
	c := &comparison{}
	if !d.is(".ml") {
		return c
	}
	fault := d.guard(ctx, func(ctx context.Context) error {
		signature, err := d.session.InterfaceOf(ctx, d.options.Name)
		if signature == nil || err != nil {
			return err
		}
		options := d.session.Inference()
		options.Refer = func(r typed.Reference) { c.references = append(c.references, r) }
		c.found, err = infer.Against(ctx, d.env(), signature, options)
		return err
	})
	c.found = append(c.found, fault...)
	return c
}
