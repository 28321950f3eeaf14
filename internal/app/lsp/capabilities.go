package lsp

import (
	"context"
	"encoding/json"
	"slices"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"

	"poly/internal/app/ide"
	"poly/internal/base/dialect"
)

// This file is the start of a conversation, where each side says what it can do.

// abilities are what the client has declared. It is sent nothing else, so the zero
// value stands for the first version of the protocol.
type abilities struct {
	markdown, relatedPlaces, nestedSymbols, prepareRename bool
	actionLiterals, preferredActions, applyEdit           bool
	showDocument, refreshHints, watchFiles                bool
	labelOffsets                                          bool // a parameter can be given by its place in the signature

	completionKinds []protocol.CompletionItemKind
	symbolKinds     []protocol.SymbolKind
}

// orZero reads an optional part of a message.
func orZero[T any](p *T) (value T) {
	if p != nil {
		value = *p
	}
	return value
}

func abilitiesOf(declared protocol.ClientCapabilities) abilities {
	text, workspace := orZero(declared.TextDocument), orZero(declared.Workspace)
	actions, symbols, formats := orZero(text.CodeAction), orZero(text.DocumentSymbol), orZero(text.Hover).ContentFormat
	markdown, plain := slices.Index(formats, protocol.MarkupKindMarkdown), slices.Index(formats, protocol.MarkupKindPlainText)
	return abilities{
		markdown:         markdown >= 0 && (plain < 0 || markdown < plain), // the client's first choice
		relatedPlaces:    orZero(orZero(text.PublishDiagnostics).RelatedInformation),
		nestedSymbols:    orZero(symbols.HierarchicalDocumentSymbolSupport),
		prepareRename:    orZero(orZero(text.Rename).PrepareSupport),
		actionLiterals:   actions.CodeActionLiteralSupport.CodeActionKind.ValueSet != nil,
		preferredActions: orZero(actions.IsPreferredSupport),
		applyEdit:        orZero(workspace.ApplyEdit),
		showDocument:     orZero(orZero(declared.Window).ShowDocument).Support,
		refreshHints:     orZero(orZero(workspace.InlayHint).RefreshSupport),
		watchFiles:       orZero(orZero(workspace.DidChangeWatchedFiles).DynamicRegistration),
		labelOffsets:     orZero(orZero(orZero(orZero(text.SignatureHelp).SignatureInformation).ParameterInformation).LabelOffsetSupport),
		completionKinds:  orZero(orZero(text.Completion).CompletionItemKind).ValueSet,
		symbolKinds:      orZero(symbols.SymbolKind).ValueSet,
	}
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
	s.can, s.phase = abilitiesOf(p.Capabilities), serving
	s.endWith(int(orZero(p.ProcessID)))
	yes := protocol.Boolean(true)
	offered := protocol.ServerCapabilities{
		PositionEncoding: s.agreeEncoding(p.Capabilities.General),
		TextDocumentSync: &protocol.TextDocumentSyncOptions{
			OpenClose: new(true), Change: new(protocol.TextDocumentSyncKindIncremental), Save: yes,
		},
		HoverProvider: yes, InlayHintProvider: yes, DocumentSymbolProvider: yes, CodeActionProvider: yes,
		DefinitionProvider: yes, ReferencesProvider: yes, DocumentHighlightProvider: yes, RenameProvider: yes,
		CompletionProvider:     &protocol.CompletionOptions{TriggerCharacters: []string{".", "~", "?"}},
		SignatureHelpProvider:  &protocol.SignatureHelpOptions{TriggerCharacters: []string{" ", "(", "~", "?"}},
		ExecuteCommandProvider: protocol.ExecuteCommandOptions{Commands: []string{explainCommand, stepsCommand, fixCommand}},
	}
	if s.can.prepareRename {
		offered.RenameProvider = &protocol.RenameOptions{PrepareProvider: new(true)}
	}
	return &protocol.InitializeResult{
		ServerInfo: protocol.ServerInfo{Name: "poly", Version: protocol.NewOptional(s.options.Version)}, Capabilities: offered,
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

// icons has the protocol's names for each kind, the best first. Every list ends with
// one from the first version of the protocol.
var icons = map[ide.Kind]struct {
	completion []protocol.CompletionItemKind
	symbol     []protocol.SymbolKind
}{
	ide.Value: {
		[]protocol.CompletionItemKind{protocol.CompletionItemKindVariable},
		[]protocol.SymbolKind{protocol.SymbolKindVariable},
	},
	ide.Function: {
		[]protocol.CompletionItemKind{protocol.CompletionItemKindFunction},
		[]protocol.SymbolKind{protocol.SymbolKindFunction},
	},
	ide.Constructor: {
		[]protocol.CompletionItemKind{protocol.CompletionItemKindEnumMember, protocol.CompletionItemKindConstructor},
		[]protocol.SymbolKind{protocol.SymbolKindEnumMember, protocol.SymbolKindConstructor},
	},
	ide.Operation: {
		[]protocol.CompletionItemKind{protocol.CompletionItemKindEvent, protocol.CompletionItemKindFunction},
		[]protocol.SymbolKind{protocol.SymbolKindEvent, protocol.SymbolKindFunction},
	},
	ide.Field: {
		[]protocol.CompletionItemKind{protocol.CompletionItemKindField},
		[]protocol.SymbolKind{protocol.SymbolKindField},
	},
	ide.Type: {
		[]protocol.CompletionItemKind{protocol.CompletionItemKindStruct, protocol.CompletionItemKindClass},
		[]protocol.SymbolKind{protocol.SymbolKindStruct, protocol.SymbolKindClass},
	},
	ide.Module: {
		[]protocol.CompletionItemKind{protocol.CompletionItemKindModule},
		[]protocol.SymbolKind{protocol.SymbolKindModule},
	},
	ide.Signature: {
		[]protocol.CompletionItemKind{protocol.CompletionItemKindInterface},
		[]protocol.SymbolKind{protocol.SymbolKindInterface},
	},
	ide.Keyword: {
		[]protocol.CompletionItemKind{protocol.CompletionItemKindKeyword},
		[]protocol.SymbolKind{protocol.SymbolKindConstant},
	},
}

// icon returns the first choice that the client has declared, or else the last.
func icon[K comparable](choices, declared []K) K {
	for _, kind := range choices {
		if slices.Contains(declared, kind) {
			return kind
		}
	}
	return choices[len(choices)-1]
}
