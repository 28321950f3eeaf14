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
	"errors"
	"fmt"
	"io"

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
	ClientProcess          int // if set, the server ends when that process does
	// BeforeTermination, if set, has a signal that ends the process call cleanUp first.
	BeforeTermination func(cleanUp func()) (stop func())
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

	encoding   ide.Encoding
	dialect    *dialect.Dialect // if set, overrides the language ids
	can        abilities
	ended      chan struct{} // closed when serve returns
	hintsStale bool          // some document's types may have changed, though its text has not

	documents map[uri.URI]*document
	files     ide.Overlay
	scratch   scratch
}

// Serve speaks the protocol until the client says exit, its input ends or its
// process does. It reports whether the client asked for a shutdown first.
func Serve(in io.Reader, out io.Writer, options Options) (orderly bool) {
	s := newServer(out, options)
	return s.serve(in)
}

func newServer(out io.Writer, options Options) *server {
	s := &server{
		options: options, out: out, queue: newQueue(), documents: map[uri.URI]*document{},
		awaited: map[jsonrpc2.ID]func([]byte){}, ended: make(chan struct{}),
		files: ide.Overlay{Files: disk.Files{}, Texts: map[string]string{}},
	}
	s.handlers = map[string]handler{
		protocol.MethodInitialize:                     request(s.initialize),
		protocol.MethodInitialized:                    s.initialized,
		lookMethod:                                    s.lookAtFiles,
		protocol.MethodShutdown:                       s.shutdown,
		protocol.MethodTextDocumentDidOpen:            s.didOpen,
		protocol.MethodTextDocumentDidChange:          notification(s.didChange),
		protocol.MethodTextDocumentDidClose:           notification(s.didClose),
		protocol.MethodTextDocumentDidSave:            s.filesChanged,
		protocol.MethodWorkspaceDidChangeWatchedFiles: s.filesChanged,
		protocol.MethodTextDocumentHover:              about(s, (*view).hover),
		protocol.MethodTextDocumentCompletion:         about(s, (*view).complete),
		protocol.MethodTextDocumentSignatureHelp:      about(s, (*view).signatureHelp),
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
		phraseMethod:                                  about(s, (*view).phrase),
	}
	return s
}

func (s *server) serve(in io.Reader) (orderly bool) {
	defer s.scratch.remove()
	defer close(s.ended)
	if s.options.BeforeTermination != nil {
		defer s.options.BeforeTermination(s.scratch.remove)()
	}
	s.endWith(s.options.ClientProcess)
	go s.queue.fill(in)
	go s.everySecond(func() { s.queue.pushIfIdle(&job{method: lookMethod}) })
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

func (s *server) shutdown(context.Context, []byte) ([]byte, error) {
	s.phase = stopping
	return []byte("null"), nil
}
