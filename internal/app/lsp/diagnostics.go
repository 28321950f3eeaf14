package lsp

import (
	"context"
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
)

// This file presents errors, and the actions that go with a place.

func (v *view) diagnostic(d *diag.Diagnostic) protocol.Diagnostic {
	result := protocol.Diagnostic{
		Range: v.rangeOf(d.Span), Severity: protocol.DiagnosticSeverityError,
		Source: protocol.NewOptional("poly"), Message: protocol.String(d.JSON().Message),
	}
	if d.Warning {
		result.Severity = protocol.DiagnosticSeverityWarning
	}
	relate := func(at source.Span, message string) {
		if at.File != nil && !at.InLibrary() {
			result.RelatedInformation = append(result.RelatedInformation, protocol.DiagnosticRelatedInformation{Location: v.location(at), Message: message})
		}
	}
	for _, label := range d.Places() {
		relate(label.Span, label.Text)
	}
	for _, suspect := range d.Suspects {
		relate(suspect, "or the mistake may be here")
	}
	return result
}

// codeActions offers the repairs of the errors on some lines, and an explanation.
func (v *view) codeActions(_ context.Context, p *protocol.CodeActionParams) ([]protocol.CodeAction, error) {
	actions, only := []protocol.CodeAction{}, p.Context.Only
	wantsFixes := len(only) == 0 || slices.ContainsFunc(only, func(kind protocol.CodeActionKind) bool {
		return strings.HasPrefix(string(protocol.CodeActionKindQuickFix), string(kind))
	})
	isNear := func(span source.Span) bool {
		at := v.rangeOf(span)
		return at.End.Line >= p.Range.Start.Line && at.Start.Line <= p.Range.End.Line
	}
	for _, d := range v.found {
		for i, fix := range d.Fixes {
			// One error describes several holes, and each is to be filled from its own line.
			repairs := func(other diag.Label) bool { return other.Span == fix.Edits[0].Span && isNear(other.Span) }
			if !wantsFixes || !isNear(d.Span) && !slices.ContainsFunc(d.Related, repairs) {
				continue
			}
			actions = append(actions, protocol.CodeAction{
				Title: fix.Title, Kind: new(protocol.CodeActionKindQuickFix), IsPreferred: new(i == 0),
				Diagnostics: []protocol.Diagnostic{v.diagnostic(d)}, Edit: v.workspaceEdit(fix.Edits),
			})
		}
	}
	if _, ok := v.Subject(v.offsets(p.Range)); ok && len(only) == 0 {
		place, err := protocol.Marshal(&protocol.Location{URI: v.open.uri, Range: p.Range})
		if err != nil {
			return nil, err
		}
		const title = "Explain this type"
		command := protocol.Command{Title: title, Command: explainCommand, Arguments: []protocol.LSPAny{place}}
		actions = append(actions, protocol.CodeAction{Title: title, Command: command})
	}
	return actions, nil
}
