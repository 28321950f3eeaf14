package lsp

import (
	"fmt"
	"testing"
)

func TestThePhraseAtACursor(t *testing.T) {
	c := start(t, plain)
	c.open("a.ml", "poly", "(* first *)\n  let f x =\n    let y = x in\n\n    y\n\ntype t = A\nf 1 + True\nlet = 3\nlet z = 1")
	phrase := func(line, column int) []byte {
		return c.ask("poly/phrase", fmt.Sprintf(`{"textDocument": {"uri": %s}, "position": {"line": %d, "character": %d}}`, c.uri("a.ml"), line, column))
	}
	const between = `{"start": {"line": %d, "character": %d}, "end": {"line": %d, "character": %d}}`
	c.want(phrase(0, 3), `{"code": -32803, "message": "…no definition or expression"}`)
	for line := 1; line <= 5; line++ {
		c.want(phrase(line, 0), between, 1, 2, 4, 5)
	}
	c.want(phrase(6, 10), between, 6, 0, 6, 10)
	c.want(phrase(7, 2), between, 7, 0, 7, 10) // a type error
	c.want(phrase(8, 2), between, 8, 0, 8, 7)  // a syntax error
	c.want(phrase(9, 99), between, 9, 0, 9, 9)
}
