// Package base has no code of its own. Its folders are the lower of the two
// floors under internal: the trees, the text and the limits that every phase
// imports. They import no phase.
//
// The upper floor is internal/app: the session, the teaching tools and the
// editor support, which import the phases. No phase imports that floor.
package base
