package lsp

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"poly/internal/app/ide"
	"poly/internal/base/dialect"
)

// This file keeps the texts that the client has open, and checks them.

type document struct {
	uri     uri.URI // as the client spells it
	path    string  // canonical; "" if it is no file
	options ide.Options
	version int32
	text    string // with \n line ends, which moves no line or column
	crlf    bool

	analysis  *ide.Document // made on first need
	edited    bool          // since its diagnostics were sent
	stale     bool          // some other file has changed since then
	published []protocol.Diagnostic
}

func (s *server) didOpen(_ context.Context, params []byte) ([]byte, error) {
	p, err := decode[protocol.DidOpenTextDocumentParams](params)
	if err != nil {
		return nil, err
	}
	// Decoding respells a URI, and a client may not know the new spelling.
	var verbatim struct{ TextDocument struct{ URI string } }
	if err := json.Unmarshal(params, &verbatim); err != nil || verbatim.TextDocument.URI == "" {
		return nil, jsonrpc2.NewError(jsonrpc2.InvalidParams, "a document needs a URI")
	}
	item := p.TextDocument
	d := &document{uri: uri.URI(verbatim.TextDocument.URI), version: item.Version}
	d.options = ide.Options{Name: uri.Basename(item.URI), NoSignatureRestriction: s.options.NoSignatureRestriction, ValueRestriction: s.options.ValueRestriction}
	if item.URI.IsFile() {
		d.options.Name, d.options.Files = item.URI.FsPath(), s.files
		d.path = ide.Canonical(s.files, d.options.Name)
	}
	if item.LanguageID == "mil" && filepath.Ext(d.options.Name) != ".mil" {
		d.options.Name += ".mil"
	}
	d.options.Dialect = cmp.Or(s.dialect, dialect.Of(strings.Contains(string(item.LanguageID), "ocaml")))
	if s.scratch.holds(d.path) { // the library is in Poly, and its files are not each other's modules
		d.options.Dialect, d.options.Files = dialect.Poly, nil
	}
	d.text = d.normal(item.Text)
	s.documents[item.URI] = d
	s.changed(d)
	return nil, nil
}

// normal returns some text for d with \n line ends.
func (d *document) normal(text string) string {
	d.crlf = d.crlf || strings.Contains(text, "\r\n")
	return strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
}

func (s *server) document(name uri.URI) (*document, error) {
	if d := s.documents[name]; d != nil {
		return d, nil
	}
	return nil, jsonrpc2.Errorf(jsonrpc2.InvalidParams, "the document %q is not open", name)
}

func (s *server) didChange(p *protocol.DidChangeTextDocumentParams) error {
	d, err := s.document(p.TextDocument.URI)
	if err != nil {
		return err
	}
	for _, change := range p.ContentChanges {
		switch change := change.(type) {
		case *protocol.TextDocumentContentChangeWholeDocument:
			d.crlf = false
			d.text = d.normal(change.Text)
		case *protocol.TextDocumentContentChangePartial:
			start, end := offsets(ide.NewIndex(d.text, s.encoding), change.Range)
			d.text = d.text[:start] + d.normal(change.Text) + d.text[end:]
		}
	}
	d.version = p.TextDocument.Version
	s.changed(d)
	return nil
}

func (s *server) changed(d *document) {
	if d.edited = true; d.path != "" {
		s.files.Texts[d.path] = d.text
	}
	s.suspectAll()
}

func (s *server) suspectAll() {
	for _, d := range s.documents {
		d.stale = true
	}
}

func (s *server) filesChanged(context.Context, []byte) ([]byte, error) {
	s.suspectAll()
	return nil, nil
}

func (s *server) didClose(p *protocol.DidCloseTextDocumentParams) error {
	d, err := s.document(p.TextDocument.URI)
	if err != nil {
		return err
	}
	delete(s.documents, p.TextDocument.URI)
	delete(s.files.Texts, d.path)
	s.suspectAll()
	s.notify(protocol.MethodTextDocumentPublishDiagnostics, &protocol.PublishDiagnosticsParams{URI: d.uri, Diagnostics: []protocol.Diagnostic{}})
	return nil
}

// checkAll sends the diagnostics of the documents that were edited, and then
// those of the others that have changed as a result.
func (s *server) checkAll(ctx context.Context) {
	for _, edited := range []bool{true, false} {
		for _, name := range slices.Sorted(maps.Keys(s.documents)) {
			d := s.documents[name]
			if !d.stale || d.edited != edited || s.scratch.holds(d.path) {
				continue
			}
			err := s.protect(func() error { return s.check(ctx, d) })
			if ctx.Err() != nil {
				return
			}
			if d.edited, d.stale = false, false; err != nil {
				s.log(fmt.Errorf("checking %s: %w", d.uri, err))
			}
		}
	}
	// A client asks again for the hints of a text that it has edited, but not for others.
	if s.hintsStale && s.can.refreshHints {
		s.ask(protocol.MethodWorkspaceInlayHintRefresh, nil, nil)
	}
	s.hintsStale = false
}

func (s *server) check(ctx context.Context, d *document) error {
	v, err := s.view(ctx, d)
	if err != nil {
		return err
	}
	list := make([]protocol.Diagnostic, len(v.found))
	for i, found := range v.found {
		list[i] = v.diagnostic(found)
	}
	if d.edited || !reflect.DeepEqual(list, d.published) {
		d.published = list
		s.notify(protocol.MethodTextDocumentPublishDiagnostics,
			&protocol.PublishDiagnosticsParams{URI: d.uri, Version: protocol.NewOptional(d.version), Diagnostics: list})
	}
	return nil
}
