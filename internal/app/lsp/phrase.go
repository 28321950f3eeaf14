package lsp

import (
	"context"
	"errors"

	"go.lsp.dev/protocol"
)

// phraseMethod gives the range of the item at a cursor, for a client to send to the
// shell. Only the parser can tell where an item ends, since it needs no `;;`.
const phraseMethod = "poly/phrase"

func (v *view) phrase(_ context.Context, p *protocol.TextDocumentPositionParams) (*protocol.Range, error) {
	span, ok := v.Phrase(v.offset(p.Position))
	if !ok {
		return nil, errors.New("there is no definition or expression here to send")
	}
	return new(v.rangeOf(span)), nil
}
