// Package library holds the definitions that every program starts with, which
// are written in Poly.
//
// Four files make the top level. stdlib.ml is checked at each start-up, and
// declares all the top level's types and exceptions. The others have only
// values, and load on first need: poly.ml and ocaml.ml have those of one
// notation, and extra.ml the rarer ones of both. Any other file is a module:
// list.ml is List. A name that starts or ends with _ is hidden from users.
//
// The comment above each value has a description, an example and its result,
// which Describe reads and a test runs. A module's `let x = x` needs none.
package library

import (
	"context"
	"embed"
	"slices"
	"strings"

	"poly/internal/base/text/source"
	"poly/internal/base/tree/ast"
	"poly/syntax"
)

//go:embed *.ml
var files embed.FS

var topLevel = []string{"stdlib", "poly", "ocaml", "extra"}

// A Library parses its files as they are asked for, each once.
type Library struct {
	parser *syntax.Parser
	items  map[string][]ast.Item
}

// New returns a library. It shares the parser, since one is costly to build.
func New(parser *syntax.Parser) *Library {
	return &Library{parser, map[string][]ast.Item{}}
}

// Items returns the items of a file such as list.ml, or nil if there is none.
func (l *Library) Items(file string) []ast.Item {
	if items, ok := l.items[file]; ok {
		return items
	}
	text, err := files.ReadFile(file)
	if err != nil {
		return nil
	}
	from := &source.File{Name: "<" + file + ">", Text: string(text), Library: true, Module: moduleOf(file)}
	// Parse fails only when its context ends.
	l.items[file], _ = l.parser.Parse(context.Background(), from, 0)
	return l.items[file]
}

// moduleOf returns the module that a file is, or "" for the top level.
func moduleOf(file string) string {
	name := strings.TrimSuffix(file, ".ml")
	if slices.Contains(topLevel, name) {
		return ""
	}
	return strings.ToUpper(name[:1]) + name[1:]
}

// Modules returns the names of the modules that users see, in order.
func (l *Library) Modules() (names []string) {
	entries, _ := files.ReadDir(".") // an embedded folder always reads
	for _, entry := range entries {
		if name := moduleOf(entry.Name()); name != "" && !strings.HasSuffix(name, "_") {
			names = append(names, name)
		}
	}
	return names
}
