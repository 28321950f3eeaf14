package lsp

import (
	"path/filepath"

	"go.lsp.dev/protocol"

	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
)

// This file presents errors.

// diagnostic converts an error. For a client that has no list of related places, those
// go at the end of the message.
func (v *view) diagnostic(d *diag.Diagnostic) protocol.Diagnostic {
	result := protocol.Diagnostic{Range: v.rangeOf(d.Span), Severity: protocol.DiagnosticSeverityError, Source: protocol.NewOptional("poly")}
	if d.Warning {
		result.Severity = protocol.DiagnosticSeverityWarning
	}
	message := d.JSON().Message
	relate := func(at source.Span, text string) {
		switch {
		case at.File == nil || at.InLibrary():
		case v.server.can.relatedPlaces:
			result.RelatedInformation = append(result.RelatedInformation, protocol.DiagnosticRelatedInformation{Location: v.location(at), Message: text})
		default:
			message += "\n" + filepath.Base(diag.Location(at)) + ": " + text
		}
	}
	for _, label := range d.Places() {
		relate(label.Span, label.Text)
	}
	for _, suspect := range d.Suspects {
		relate(suspect, "or the mistake may be here")
	}
	result.Message = protocol.String(message)
	return result
}
