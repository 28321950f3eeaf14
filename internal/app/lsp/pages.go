package lsp

import (
	"context"
	"errors"
	"fmt"
	"time"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"poly/internal/app/session"
)

// This file gives the web pages of an explanation and of an evaluation. A client
// that can show a page itself asks for its text, with a request of our own. For any
// other, a command writes the page to a file and has a browser open it.

const (
	explanationMethod = "poly/explanation"
	stepsMethod       = "poly/steps"

	// Each of these takes a Location, and returns the URI of the page.
	explainCommand = "poly.explain"
	stepsCommand   = "poly.steps"
)

// pageParams are the parameters of both requests. The range is the selection.
type pageParams struct {
	TextDocument protocol.TextDocumentIdentifier `json:"textDocument"`
	Range        protocol.Range                  `json:"range"`

	// These are for steps, and mean what they do in session.StepOptions.
	Limit int  `json:"limit"`
	Calls bool `json:"calls"`
	Start int  `json:"start"`
}

type page struct {
	HTML      string          `json:"html"`
	Range     *protocol.Range `json:"range,omitzero"`     // what was explained
	StoppedAt int             `json:"stoppedAt,omitzero"` // the last step, if a higher limit gives more
}

func (v *view) explanation(ctx context.Context, p *pageParams) (*page, error) {
	start, end := v.offsets(p.Range)
	html, explained, err := v.Explain(ctx, start, end)
	if err != nil {
		return nil, err
	}
	return &page{HTML: html, Range: new(v.rangeOf(explained))}, nil
}

// maxStepping bounds the time of one evaluation, since other messages wait for it.
const maxStepping = 10 * time.Second

var errTooSlow = errors.New("this takes too long to step through; a definition that it uses may not end")

func (v *view) steps(ctx context.Context, p *pageParams) (*page, error) {
	if p.Limit < 0 || p.Start < 0 {
		return nil, jsonrpc2.NewError(jsonrpc2.InvalidParams, "limit and start cannot be negative")
	}
	ctx, cancel := context.WithTimeoutCause(ctx, maxStepping, errTooSlow)
	defer cancel()
	start, end := v.offsets(p.Range)
	made, err := v.Steps(ctx, start, end, session.StepOptions{Limit: p.Limit, Calls: p.Calls, Start: p.Start})
	if err != nil && ctx.Err() != nil {
		err = context.Cause(ctx)
	}
	return &page{HTML: made.HTML, StoppedAt: made.StoppedAt}, err
}

// showPage does one of the two commands.
func (s *server) showPage(ctx context.Context, argument []byte, name string, pageOf func(*view, context.Context, *pageParams) (*page, error)) (*uri.URI, error) {
	place, err := decode[protocol.Location](argument)
	if err != nil {
		return nil, err
	}
	d, err := s.document(place.URI)
	if err != nil {
		return nil, err
	}
	v, err := s.view(ctx, d)
	if err != nil {
		return nil, err
	}
	made, err := pageOf(v, ctx, &pageParams{Range: place.Range})
	if err != nil {
		return nil, err
	}
	s.scratch.pages++
	file, err := s.scratch.write(fmt.Sprintf("%s-%d.html", name, s.scratch.pages), made.HTML)
	if err == nil {
		s.browse(file)
	}
	return &file, err
}

// browse asks the client to open a page in a browser. If it cannot, or finds that it
// cannot, as when the browser is on another machine, the user is told the address.
func (s *server) browse(file uri.URI) {
	tell := func() {
		s.notify(protocol.MethodWindowShowMessage, &protocol.ShowMessageParams{Type: protocol.MessageTypeInfo, Message: "Open this in a browser: " + string(file)})
	}
	if !s.can.showDocument {
		tell()
		return
	}
	s.ask(protocol.MethodWindowShowDocument, &protocol.ShowDocumentParams{URI: file, External: new(true), TakeFocus: new(true)}, func(result []byte) {
		if shown, err := decode[protocol.ShowDocumentResult](result); err != nil || !shown.Success {
			tell()
		}
	})
}

func (s *server) execute(ctx context.Context, p *protocol.ExecuteCommandParams) (*uri.URI, error) {
	switch {
	case len(p.Arguments) != 1:
		return nil, jsonrpc2.NewError(jsonrpc2.InvalidParams, "a command takes one argument")
	case p.Command == explainCommand:
		return s.showPage(ctx, p.Arguments[0], "explanation", (*view).explanation)
	case p.Command == stepsCommand:
		return s.showPage(ctx, p.Arguments[0], "steps", (*view).steps)
	case p.Command == fixCommand:
		return nil, s.applyFix(p.Arguments[0])
	}
	return nil, jsonrpc2.Errorf(jsonrpc2.InvalidParams, "poly has no command %s", p.Command)
}
