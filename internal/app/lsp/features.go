package lsp

import (
	"context"
	"fmt"
	"strings"

	"go.lsp.dev/protocol"

	"poly/internal/app/ide"
)

// This file answers the requests about a place in a document.

func (v *view) hover(ctx context.Context, p *protocol.HoverParams) (*protocol.Hover, error) {
	at := v.offset(p.Position)
	hover, ok := v.Hover(ctx, at, at)
	if !ok {
		return nil, nil
	}
	contents := &protocol.MarkupContent{Kind: protocol.MarkupKindPlainText, Value: strings.Join(append([]string{hover.Signature}, hover.Notes...), "\n\n")}
	if v.server.can.markdown {
		contents.Kind, contents.Value = protocol.MarkupKindMarkdown, v.markdown(hover)
	}
	return &protocol.Hover{Contents: contents, Range: new(v.rangeOf(hover.Span))}, nil
}

// markdown sets everything as code blocks, in which a user's text stays text.
func (v *view) markdown(hover ide.Hover) string {
	language := v.File().Whole().Dialect().Name
	if strings.HasSuffix(v.File().Name, ".mil") {
		language = "mil"
	}
	text := fenced(language, hover.Signature)
	if len(hover.Notes) > 0 {
		text += "\n" + fenced("text", strings.Join(hover.Notes, "\n"))
	}
	return text
}

func fenced(language, text string) string {
	fence := "```"
	for strings.Contains(text, fence) {
		fence += "`"
	}
	return fence + language + "\n" + text + "\n" + fence
}

// maxCompletions is how many are sent. The client asks again as more is typed.
const maxCompletions = 500

func (v *view) complete(ctx context.Context, p *protocol.CompletionParams) (*protocol.CompletionList, error) {
	found, err := v.Complete(ctx, v.offset(p.Position))
	if err != nil {
		return nil, err
	}
	list := &protocol.CompletionList{IsIncomplete: len(found.Items) > maxCompletions, Items: []protocol.CompletionItem{}}
	replaced := v.rangeOf(found.Span)
	for i, c := range found.Items[:min(len(found.Items), maxCompletions)] {
		item := protocol.CompletionItem{
			Label: c.Name, SortText: protocol.NewOptional(fmt.Sprintf("%03d", i)),
			TextEdit: &protocol.TextEdit{Range: replaced, NewText: c.Name},
		}
		if item.Kind = icon(icons[c.Kind].completion, v.server.can.completionKinds); c.Type != "" {
			item.Detail.Set(c.Type)
		}
		if c.Doc != "" {
			item.Documentation = protocol.String(c.Doc)
		}
		if found.Span.Source() == "_" { // or the client would keep only names that start so
			item.FilterText.Set("_" + c.Name)
		} else if label, ok := strings.CutPrefix(c.Name, "~"); ok && !strings.HasPrefix(found.Span.Source(), "~") {
			item.FilterText.Set(label)
		}
		list.Items = append(list.Items, item)
	}
	return list, nil
}

func (v *view) signatureHelp(ctx context.Context, p *protocol.SignatureHelpParams) (*protocol.SignatureHelp, error) {
	help, err := v.Help(ctx, v.offset(p.Position))
	if help == nil {
		return nil, err
	}
	signature := protocol.SignatureInformation{Label: help.Signature}
	if help.Doc != "" {
		signature.Documentation = protocol.String(help.Doc)
	}
	index := ide.NewIndex(help.Signature, ide.UTF16) // the agreed encoding is only for documents
	for _, at := range help.Parameters {
		var label protocol.ParameterInformationLabel = protocol.String(help.Signature[at[0]:at[1]])
		if v.server.can.labelOffsets {
			label = protocol.ParameterInformationLabelTuple{uint32(index.Position(at[0]).Column), uint32(index.Position(at[1]).Column)}
		}
		signature.Parameters = append(signature.Parameters, protocol.ParameterInformation{Label: label})
	}
	return &protocol.SignatureHelp{Signatures: []protocol.SignatureInformation{signature}, ActiveParameter: protocol.NewNullable(uint32(help.Active))}, nil
}

func (v *view) inlayHints(_ context.Context, p *protocol.InlayHintParams) ([]protocol.InlayHint, error) {
	hints := []protocol.InlayHint{}
	for _, h := range v.Hints(v.offsets(p.Range)) {
		hints = append(hints, protocol.InlayHint{
			Position: v.position(v.File(), int32(h.At)), Label: protocol.String(h.Text), Kind: protocol.InlayHintKindType, PaddingLeft: new(true),
		})
	}
	return hints, nil
}

func (v *view) outline(context.Context, *protocol.DocumentSymbolParams) (protocol.DocumentSymbolResult, error) {
	if v.server.can.nestedSymbols {
		return protocol.DocumentSymbolSlice(v.nested(v.Outline())), nil
	}
	return protocol.SymbolInformationSlice(v.flat([]protocol.SymbolInformation{}, v.Outline(), nil)), nil
}

func (v *view) nested(outline []ide.Symbol) []protocol.DocumentSymbol {
	symbols := make([]protocol.DocumentSymbol, len(outline))
	for i, s := range outline {
		symbols[i] = protocol.DocumentSymbol{
			Name: s.Name, Detail: &s.Type, Kind: icon(icons[s.Kind].symbol, v.server.can.symbolKinds),
			Range: v.rangeOf(s.Span), SelectionRange: v.rangeOf(s.NameSpan), Children: v.nested(s.Children),
		}
	}
	return symbols
}

// flat appends the symbols to a list, each followed by those inside it.
func (v *view) flat(list []protocol.SymbolInformation, outline []ide.Symbol, container *string) []protocol.SymbolInformation {
	for _, s := range outline {
		named := protocol.BaseSymbolInformation{Name: s.Name, Kind: icon(icons[s.Kind].symbol, v.server.can.symbolKinds), ContainerName: container}
		list = append(list, protocol.SymbolInformation{BaseSymbolInformation: named, Location: v.location(s.Span)})
		list = v.flat(list, s.Children, &s.Name)
	}
	return list
}

func (v *view) definition(_ context.Context, p *protocol.DefinitionParams) (*protocol.Location, error) {
	at, ok := v.Definition(v.offset(p.Position))
	switch {
	case !ok:
		return nil, nil
	case at.InLibrary():
		file, err := v.server.scratch.write(strings.Trim(at.File.Name, "<>"), at.File.Text)
		return &protocol.Location{URI: file, Range: v.rangeOf(at)}, err
	}
	return new(v.location(at)), nil
}

func (v *view) references(ctx context.Context, p *protocol.ReferenceParams) ([]protocol.Location, error) {
	found, err := v.References(ctx, v.offset(p.Position))
	locations := []protocol.Location{}
	for _, o := range found {
		if p.Context.IncludeDeclaration || !o.Declares {
			locations = append(locations, v.location(o.Span))
		}
	}
	return locations, err
}

func (v *view) highlights(_ context.Context, p *protocol.DocumentHighlightParams) ([]protocol.DocumentHighlight, error) {
	highlights := []protocol.DocumentHighlight{}
	for _, o := range v.Occurrences(v.offset(p.Position)) {
		kind := protocol.DocumentHighlightKindRead
		if o.Declares {
			kind = protocol.DocumentHighlightKindWrite
		}
		highlights = append(highlights, protocol.DocumentHighlight{Range: v.rangeOf(o.Span), Kind: kind})
	}
	return highlights, nil
}

func (v *view) prepareRename(_ context.Context, p *protocol.PrepareRenameParams) (*protocol.Range, error) {
	name, err := v.Renamable(v.offset(p.Position))
	if err != nil {
		return nil, err
	}
	return new(v.rangeOf(name)), nil
}

func (v *view) rename(ctx context.Context, p *protocol.RenameParams) (*protocol.WorkspaceEdit, error) {
	edits, err := v.Rename(ctx, v.offset(p.Position), p.NewName)
	return v.workspaceEdit(edits), err
}
