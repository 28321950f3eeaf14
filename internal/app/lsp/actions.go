package lsp

import (
	"context"
	"errors"
	"slices"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
)

// This file offers what can be done at a place: the repairs of errors, and the pages.

// codeActions answers with literals, or with plain commands if the client has no others.
func (v *view) codeActions(_ context.Context, p *protocol.CodeActionParams) ([]protocol.CommandOrCodeAction, error) {
	var all []protocol.CodeAction
	// A kind includes those below it, and the empty kind is above them all.
	anyKind := len(p.Context.Only) == 0 || slices.Contains(p.Context.Only, protocol.CodeActionKindEmpty)
	if anyKind || slices.Contains(p.Context.Only, protocol.CodeActionKindQuickFix) {
		all = v.fixes(p.Range)
	}
	if anyKind {
		all = append(all, v.pages(p.Range)...)
	}
	actions := []protocol.CommandOrCodeAction{}
	for _, action := range all {
		switch {
		case v.server.can.actionLiterals:
			actions = append(actions, &action)
		case action.Edit == nil:
			actions = append(actions, &action.Command)
		case v.server.can.applyEdit:
			actions = append(actions, new(command(action.Title, fixCommand, &pendingFix{v.open.uri, v.open.version, *action.Edit})))
		}
	}
	return actions, nil
}

// fixes returns the repairs of the errors on some lines.
func (v *view) fixes(lines protocol.Range) (actions []protocol.CodeAction) {
	isNear := func(span source.Span) bool {
		at := v.rangeOf(span)
		return at.End.Line >= lines.Start.Line && at.Start.Line <= lines.End.Line
	}
	for _, d := range v.found {
		for i, fix := range d.Fixes {
			// One error describes several holes, and each is to be filled from its own line.
			repairs := func(other diag.Label) bool { return other.Span == fix.Edits[0].Span && isNear(other.Span) }
			if !isNear(d.Span) && !slices.ContainsFunc(d.Related, repairs) {
				continue
			}
			action := protocol.CodeAction{
				Title: fix.Title, Kind: new(protocol.CodeActionKindQuickFix),
				Diagnostics: []protocol.Diagnostic{v.diagnostic(d)}, Edit: v.workspaceEdit(fix.Edits),
			}
			if v.server.can.preferredActions {
				action.IsPreferred = new(i == 0)
			}
			actions = append(actions, action)
		}
	}
	return actions
}

// pages returns the actions that open a page about a selection. They change nothing, so
// none of the protocol's kinds is theirs.
func (v *view) pages(selection protocol.Range) (actions []protocol.CodeAction) {
	offer := func(title, name string) {
		actions = append(actions, protocol.CodeAction{Title: title, Command: command(title, name, &protocol.Location{URI: v.open.uri, Range: selection})})
	}
	if _, ok := v.Subject(v.offsets(selection)); ok {
		offer("Explain this type", explainCommand)
	}
	if v.HasSteps(v.offsets(selection)) {
		offer("Step through this", stepsCommand)
	}
	return actions
}

func command[A any](title, name string, argument *A) protocol.Command {
	encoded, _ := protocol.Marshal(argument) // the protocol's own types always encode
	return protocol.Command{Title: title, Command: name, Arguments: []protocol.LSPAny{encoded}}
}

// fixCommand takes a pendingFix. A command cannot carry an edit for the client to make,
// so the edit comes back here, and the server asks for it.
const fixCommand = "poly.fix"

type pendingFix struct {
	URI     uri.URI                `json:"uri"`
	Version int32                  `json:"version"` // of the text that the edit is for
	Edit    protocol.WorkspaceEdit `json:"edit"`
}

func (s *server) applyFix(argument []byte) error {
	fix, err := decode[pendingFix](argument)
	if err != nil {
		return err
	}
	d, err := s.document(fix.URI)
	if err != nil {
		return err
	}
	if d.version != fix.Version {
		return errors.New("the text has changed since this fix was offered")
	}
	// Decoding respells a URI, so the client's own spelling is put back.
	changes := map[uri.URI][]protocol.TextEdit{}
	for name, edits := range fix.Edit.Changes {
		if open := s.documents[name]; open != nil {
			name = open.uri
		}
		changes[name] = edits
	}
	s.ask(protocol.MethodWorkspaceApplyEdit, &protocol.ApplyWorkspaceEditParams{Edit: protocol.WorkspaceEdit{Changes: changes}}, nil)
	return nil
}
