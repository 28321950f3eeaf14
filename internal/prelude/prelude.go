// Package prelude holds the definitions that every session starts with.
package prelude

import (
	_ "embed"

	"poly/internal/text/source"
)

//go:embed prelude.ml
var text string

// File returns the prelude's source.
func File() *source.File { return &source.File{Name: "<prelude>", Text: text, Library: true} }
