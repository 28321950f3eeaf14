// Package lsp is `poly lsp`: the Language Server Protocol over internal/app/ide.
// It only translates; what is true of a program is worked out there.
//
// One goroutine reads messages (wire.go), and another handles them in order.
// After each, the documents that have changed are checked, unless a newer edit
// is waiting or comes meanwhile. A malformed message or a fault in one request
// gets an error, and the server goes on.
package lsp

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"poly/internal/app/ide"
	"poly/internal/app/session/disk"
	"poly/internal/base/dialect"
)

// Options are the settings from the command line.
type Options struct {
	Dialect                *dialect.Dialect // if set, it is that of every file, whatever its language id
	NoSignatureRestriction bool
	ValueRestriction       bool
	Version                string
}

type phase uint8

const (
	starting phase = iota
	serving
	stopping // after shutdown
)

type server struct {
	options  Options
	out      io.Writer
	queue    *queue
	handlers map[string]handler
	phase    phase
	asked    int64                               // requests sent to the client
	awaited  map[jsonrpc2.ID]func(result []byte) // what to do when each is answered

	encoding     ide.Encoding
	dialect      *dialect.Dialect // if set, overrides the language ids
	plainText    bool             // the client cannot show Markdown
	canShowPages bool

	documents map[uri.URI]*document
	files     ide.Overlay
	scratch   scratch
}

// Serve speaks the protocol until the client says exit or its input ends. It
// reports whether the client asked for a shutdown first.
func Serve(in io.Reader, out io.Writer, options Options) (orderly bool) {
	s := newServer(out, options)
	return s.serve(in)
}

func newServer(out io.Writer, options Options) *server {
	s := &server{
		options: options, out: out, queue: newQueue(), documents: map[uri.URI]*document{},
		awaited: map[jsonrpc2.ID]func([]byte){},
		files:   ide.Overlay{Files: disk.Files{}, Texts: map[string]string{}},
	}
	s.handlers = map[string]handler{
		protocol.MethodInitialize:                     request(s.initialize),
		protocol.MethodShutdown:                       s.shutdown,
		protocol.MethodTextDocumentDidOpen:            s.didOpen,
		protocol.MethodTextDocumentDidChange:          notification(s.didChange),
		protocol.MethodTextDocumentDidClose:           notification(s.didClose),
		protocol.MethodTextDocumentDidSave:            s.filesChanged,
		protocol.MethodWorkspaceDidChangeWatchedFiles: s.filesChanged,
		protocol.MethodTextDocumentHover:              about(s, (*view).hover),
		protocol.MethodTextDocumentCompletion:         about(s, (*view).complete),
		protocol.MethodTextDocumentInlayHint:          about(s, (*view).inlayHints),
		protocol.MethodTextDocumentDocumentSymbol:     about(s, (*view).outline),
		protocol.MethodTextDocumentDefinition:         about(s, (*view).definition),
		protocol.MethodTextDocumentReferences:         about(s, (*view).references),
		protocol.MethodTextDocumentDocumentHighlight:  about(s, (*view).highlights),
		protocol.MethodTextDocumentPrepareRename:      about(s, (*view).prepareRename),
		protocol.MethodTextDocumentRename:             about(s, (*view).rename),
		protocol.MethodTextDocumentCodeAction:         about(s, (*view).codeActions),
		protocol.MethodWorkspaceExecuteCommand:        request(s.execute),
		explanationMethod:                             about(s, (*view).explanation),
		stepsMethod:                                   about(s, (*view).steps),
	}
	return s
}

func (s *server) serve(in io.Reader) (orderly bool) {
	defer s.scratch.remove()
	go s.queue.fill(in)
	for j := s.queue.next(); j != nil && j.method != protocol.MethodExit; j = s.queue.next() {
		s.do(j)
		s.queue.finish(j)
		if s.phase == serving {
			s.queue.unlessOvertaken(s.checkAll)
		}
	}
	return s.phase == stopping
}

// A handler takes a message's parameters and gives its result, both as JSON.
type handler func(ctx context.Context, params []byte) ([]byte, error)

func decode[P any](params []byte) (*P, error) {
	p := new(P)
	if err := protocol.Unmarshal(params, p); err != nil {
		return nil, jsonrpc2.Errorf(jsonrpc2.InvalidParams, "%v", err)
	}
	return p, nil
}

func request[P, R any](answer func(context.Context, *P) (R, error)) handler {
	return func(ctx context.Context, params []byte) ([]byte, error) {
		p, err := decode[P](params)
		if err != nil {
			return nil, err
		}
		result, err := answer(ctx, p)
		if err != nil {
			return nil, err
		}
		return protocol.Marshal(result)
	}
}

func notification[P any](take func(*P) error) handler {
	return request(func(_ context.Context, p *P) (struct{}, error) { return struct{}{}, take(p) })
}

// do handles one message, and answers it if it is a request.
func (s *server) do(j *job) {
	if j.answer != nil {
		s.answered(j.answer)
		return
	}
	var result []byte
	err := s.protect(func() (err error) {
		switch handle := s.handlers[j.method]; {
		case j.err != nil:
			return j.err
		case s.phase == starting && j.method != protocol.MethodInitialize:
			return jsonrpc2.NewError(jsonrpc2.Code(protocol.ErrorCodesServerNotInitialized), "the server has not been initialised")
		case s.phase == stopping:
			return jsonrpc2.NewError(jsonrpc2.InvalidRequest, "the server has been shut down")
		case handle != nil && j.ctx.Err() == nil:
			result, err = handle(j.ctx, j.params)
		case handle == nil && j.id.IsValid():
			return jsonrpc2.Errorf(jsonrpc2.MethodNotFound, "poly has no method %s", j.method)
		}
		return err
	})
	_, coded := errors.AsType[*jsonrpc2.Error](err)
	switch {
	case j.ctx.Err() != nil && result == nil:
		err = protocol.ErrRequestCancelled
	case err != nil && !coded:
		err = jsonrpc2.NewError(jsonrpc2.Code(protocol.LSPErrorCodesRequestFailed), err.Error())
	}
	if j.id.IsValid() || j.err != nil {
		s.send(jsonrpc2.NewResponse(j.id, result, err))
	} else if err != nil && s.phase == serving {
		s.log(fmt.Errorf("%s: %w", j.method, err))
	}
}

// protect turns a fault into an error. What is known of the documents may then
// be half changed, so it is forgotten.
func (s *server) protect(work func() error) (err error) {
	defer func() {
		if fault := recover(); fault != nil {
			for _, d := range s.documents {
				d.analysis = nil
			}
			err = jsonrpc2.Errorf(jsonrpc2.InternalError, "internal error: %v; this is a fault in poly, not in your program", fault)
		}
	}()
	return work()
}

func (s *server) log(err error) {
	s.notify(protocol.MethodWindowLogMessage, &protocol.LogMessageParams{Type: protocol.MessageTypeError, Message: err.Error()})
}

func (s *server) initialize(_ context.Context, p *protocol.InitializeParams) (*protocol.InitializeResult, error) {
	if s.phase != starting {
		return nil, jsonrpc2.NewError(jsonrpc2.InvalidRequest, "the server has been initialised already")
	}
	var settings struct{ OCaml *bool }
	json.Unmarshal(p.InitializationOptions, &settings) // some clients send [] for none
	if s.dialect = s.options.Dialect; s.dialect == nil && settings.OCaml != nil {
		s.dialect = dialect.Of(*settings.OCaml)
	}
	if text := p.Capabilities.TextDocument; text != nil && text.Hover != nil {
		s.plainText = len(text.Hover.ContentFormat) > 0 && !slices.Contains(text.Hover.ContentFormat, protocol.MarkupKindMarkdown)
	}
	if window := p.Capabilities.Window; window != nil && window.ShowDocument != nil {
		s.canShowPages = window.ShowDocument.Support
	}
	s.phase = serving
	yes := protocol.Boolean(true)
	return &protocol.InitializeResult{
		ServerInfo: protocol.ServerInfo{Name: "poly", Version: protocol.NewOptional(s.options.Version)},
		Capabilities: protocol.ServerCapabilities{
			PositionEncoding: s.agreeEncoding(p.Capabilities.General),
			TextDocumentSync: &protocol.TextDocumentSyncOptions{
				OpenClose: new(true), Change: new(protocol.TextDocumentSyncKindIncremental), Save: yes,
			},
			HoverProvider: yes, InlayHintProvider: yes, DocumentSymbolProvider: yes, CodeActionProvider: yes,
			DefinitionProvider: yes, ReferencesProvider: yes, DocumentHighlightProvider: yes,
			RenameProvider:         &protocol.RenameOptions{PrepareProvider: new(true)},
			CompletionProvider:     &protocol.CompletionOptions{TriggerCharacters: []string{"."}},
			ExecuteCommandProvider: protocol.ExecuteCommandOptions{Commands: []string{explainCommand, stepsCommand}},
		},
	}, nil
}

// agreeEncoding takes the client's first choice of how to count columns.
func (s *server) agreeEncoding(client *protocol.GeneralClientCapabilities) protocol.PositionEncodingKind {
	known := map[protocol.PositionEncodingKind]ide.Encoding{
		protocol.PositionEncodingKindUTF8: ide.UTF8, protocol.PositionEncodingKindUTF16: ide.UTF16, protocol.PositionEncodingKindUTF32: ide.UTF32,
	}
	if client != nil {
		for _, kind := range client.PositionEncodings {
			if encoding, ok := known[kind]; ok {
				s.encoding = encoding
				return kind
			}
		}
	}
	return protocol.PositionEncodingKindUTF16
}

func (s *server) shutdown(context.Context, []byte) ([]byte, error) {
	s.phase = stopping
	return []byte("null"), nil
}
