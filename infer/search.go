package infer

import (
	"context"

	"poly/infer/internal/bytype"
	"poly/infer/internal/hm"
	"poly/internal/base/limit/work"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/types"
)

// Search returns the values in scope and in the library that can be used at a written
// type, best first. If there are none, it returns those whose types are special cases
// of it, and sets narrower. A fault in the type is a *diag.Diagnostic.
func Search(ctx context.Context, env *Env, written ast.Type, options Options) (found []bytype.Entry, narrower bool, err error) {
	defer work.Recover(&err)
	defer env.Restore(env.Snapshot())
	c, at := newChecker(ctx, env.names, options), written.Where()
	c.Item = at
	if forall, ok := written.(*ast.ForallType); ok {
		written = forall.Body
	}
	var query types.Type
	r := c.start(at, hm.Options{})
	r.declare.NewDefinition()
	if failure := hm.Catch(func() { query = r.declare.Annotation(written) }); failure != nil {
		return nil, false, questionError(failure, at)
	}
	for _, v := range bytype.Variables(query) {
		if v.Name != nil { // any other was written _
			v.Rigid = v.Name.Text
		}
	}
	index := bytype.Index(env.names, c.Scope(), at.Dialect(), bytype.HasLabel(query))
	if found = bytype.Search(index, query, false); len(found) > 0 {
		return found, false, nil
	}
	return bytype.Search(index, query, true), true, nil
}
