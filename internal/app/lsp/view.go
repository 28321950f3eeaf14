package lsp

import (
	"context"
	"strings"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"poly/internal/app/ide"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
)

// A view is a document that has just been checked. It converts between that
// analysis's spans and the client's positions.
type view struct {
	*ide.Document
	server  *server
	open    *document
	found   []*diag.Diagnostic
	indexes map[*source.File]*ide.Index
}

func (s *server) view(ctx context.Context, d *document) (*view, error) {
	if d.analysis == nil {
		d.analysis = ide.NewDocument(d.options)
	}
	before := d.analysis.Rereadings()
	found, err := d.analysis.Update(ctx, d.text)
	s.hintsStale = s.hintsStale || d.analysis.Rereadings() != before
	return &view{d.analysis, s, d, found, map[*source.File]*ide.Index{}}, err
}

// about makes the handler of a request about one document.
func about[P, R any](s *server, answer func(*view, context.Context, *P) (R, error)) handler {
	return func(ctx context.Context, params []byte) ([]byte, error) {
		// These parameters have nothing but what the others all start with.
		common, err := decode[protocol.DocumentSymbolParams](params)
		if err != nil {
			return nil, err
		}
		d, err := s.document(common.TextDocument.URI)
		if err != nil {
			return nil, err
		}
		v, err := s.view(ctx, d)
		if err != nil {
			return nil, err
		}
		return request(func(ctx context.Context, p *P) (R, error) { return answer(v, ctx, p) })(ctx, params)
	}
}

func (v *view) index(file *source.File) *ide.Index {
	if v.indexes[file] == nil {
		v.indexes[file] = ide.NewIndex(file.Text, v.server.encoding)
	}
	return v.indexes[file]
}

func offset(index *ide.Index, p protocol.Position) int {
	return index.Offset(ide.Position{Line: int(p.Line), Column: int(p.Character)})
}

func offsets(index *ide.Index, r protocol.Range) (start, end int) {
	start, end = offset(index, r.Start), offset(index, r.End)
	return min(start, end), max(start, end)
}

func (v *view) offset(p protocol.Position) int { return offset(v.index(v.File()), p) }

func (v *view) offsets(r protocol.Range) (start, end int) { return offsets(v.index(v.File()), r) }

func (v *view) position(file *source.File, offset int32) protocol.Position {
	p := v.index(file).Position(int(offset))
	return protocol.Position{Line: uint32(p.Line), Character: uint32(p.Column)}
}

func (v *view) rangeOf(s source.Span) protocol.Range {
	return protocol.Range{Start: v.position(s.File, s.Start), End: v.position(s.File, s.End)}
}

// documentOf returns the open document that has a file's text, or nil.
func (v *view) documentOf(file *source.File) *document {
	if file == v.File() || file.Name == v.File().Name {
		return v.open
	}
	path := ide.Canonical(v.server.files, file.Name)
	for _, d := range v.server.documents {
		if d.path == path {
			return d
		}
	}
	return nil
}

// location returns where a span of a user's file is.
func (v *view) location(s source.Span) protocol.Location {
	if d := v.documentOf(s.File); d != nil {
		return protocol.Location{URI: d.uri, Range: v.rangeOf(s)}
	}
	return protocol.Location{URI: uri.File(s.File.Name), Range: v.rangeOf(s)}
}

func (v *view) workspaceEdit(edits []diag.Edit) *protocol.WorkspaceEdit {
	changes := map[uri.URI][]protocol.TextEdit{}
	for _, edit := range edits {
		if d := v.documentOf(edit.Span.File); d != nil && d.crlf {
			edit.Text = strings.ReplaceAll(edit.Text, "\n", "\r\n")
		}
		at := v.location(edit.Span)
		changes[at.URI] = append(changes[at.URI], protocol.TextEdit{Range: at.Range, NewText: edit.Text})
	}
	return &protocol.WorkspaceEdit{Changes: changes}
}
