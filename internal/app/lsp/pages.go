package lsp

import (
	"context"
	"fmt"
	"os"
	"path/filepath"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"poly/internal/app/ide"
	"poly/internal/app/session/disk"
)

// This file shows what an editor can only open as a file: an explanation, and
// the source of the library.

// explainCommand takes a Location, and returns the URI of the page.
const explainCommand = "poly.explain"

func (s *server) execute(ctx context.Context, p *protocol.ExecuteCommandParams) (uri.URI, error) {
	if p.Command != explainCommand || len(p.Arguments) != 1 {
		return "", jsonrpc2.Errorf(jsonrpc2.InvalidParams, "the one command is %s, which takes a location", explainCommand)
	}
	place, err := decode[protocol.Location](p.Arguments[0])
	if err != nil {
		return "", err
	}
	d, err := s.document(place.URI)
	if err != nil {
		return "", err
	}
	v, err := s.view(ctx, d)
	if err != nil {
		return "", err
	}
	start, end := v.offsets(place.Range)
	html, _, err := v.Explain(ctx, start, end)
	if err != nil {
		return "", err
	}
	s.scratch.pages++
	page, err := s.scratch.write(fmt.Sprintf("explanation-%d.html", s.scratch.pages), html)
	switch {
	case err != nil:
	case s.canShowPages:
		s.ask(protocol.MethodWindowShowDocument, &protocol.ShowDocumentParams{URI: page, External: new(true), TakeFocus: new(true)})
	default:
		s.notify(protocol.MethodWindowShowMessage, &protocol.ShowMessageParams{Type: protocol.MessageTypeInfo, Message: "Open this in a browser: " + string(page)})
	}
	return page, err
}

// scratch is a private folder, which is made on first need and lasts as long as
// the server.
type scratch struct {
	folder string
	pages  int
}

func (s *scratch) write(name, text string) (uri.URI, error) {
	if s.folder == "" {
		folder, err := os.MkdirTemp("", "poly-")
		if err != nil {
			return "", err
		}
		s.folder = ide.Canonical(disk.Files{}, folder)
	}
	path := filepath.Join(s.folder, name)
	return uri.File(path), os.WriteFile(path, []byte(text), 0o600)
}

func (s *scratch) holds(path string) bool { return s.folder != "" && filepath.Dir(path) == s.folder }

func (s *scratch) remove() {
	if s.folder != "" {
		os.RemoveAll(s.folder)
	}
}
