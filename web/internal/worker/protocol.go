package worker

import (
	"encoding/json"

	"poly/internal/app/session"
	"poly/internal/app/teach/quiz"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/style"
)

// This file is what the page and a worker say to each other. The other side of
// each type is in web/page/src/protocol.ts, which also lists the methods.

// A message is a request, the cancellation of one, or a line for the program.
type message struct {
	ID        int        `json:"id"`
	Method    string     `json:"method"`
	Arguments arguments  `json:"given"`
	Workspace *workspace `json:"desk"` // nil if it has not changed

	Cancel int    `json:"cancel"`
	Input  *input `json:"input"`
}

// arguments holds the arguments of a request. Each method reads a few of them.
type arguments struct {
	textRange
	question
	File      string      `json:"file"`
	Moves     []quiz.Move `json:"moves"`
	Text      string      `json:"text"`
	Term      string      `json:"term"`
	Columns   int         `json:"columns"`
	Level     int         `json:"level"`
	InBlock   bool        `json:"inBlock"`
	Optimised bool        `json:"optimised"`
	Limit     int         `json:"limit"`
	Start     int         `json:"start"`
	Calls     bool        `json:"calls"`
	Strategy  string      `json:"strategy"`
	Bytes     []byte      `json:"bytes"`
}

type input struct {
	Line  string `json:"line"`
	Ended bool   `json:"ended"`
}

type switches struct {
	OCaml bool   `json:"ocaml"`
	Order string `json:"order"`
}

// A workspace is the user's files, and which of them is in the editor.
type workspace struct {
	switches
	Files   session.Memory  `json:"files"`
	InOCaml map[string]bool `json:"inOCaml"` // the notation of each file
	Current string          `json:"current"`
}

func (d workspace) text() string { return d.Files[d.Current] }

// A report is a message from the worker. Its kind says which other fields it has.
type report struct {
	Kind   string          `json:"kind"`
	ID     int             `json:"id,omitempty"`
	Result json.RawMessage `json:"result,omitempty"`
	Error  string          `json:"error,omitempty"`
	Pieces []piece         `json:"pieces,omitempty"`
	Name   string          `json:"name,omitempty"`
	Text   string          `json:"text,omitempty"`
}

// A textRange is a part of the current file, in UTF-16 code units.
type textRange struct {
	From int `json:"from"`
	To   int `json:"to"`
}

// A piece is some text, the role that gives it its colour, and the place that it leads to.
type piece struct {
	Text     string `json:"text"`
	Role     string `json:"role,omitempty"`
	Place    *place `json:"place,omitempty"`
	AtCursor bool   `json:"atCursor,omitempty"` // in a listing, it is made from the definition at the cursor
}

var roleNames = map[style.Role]string{
	style.Keyword: "keyword", style.Literal: "literal", style.Comment: "comment", style.Constructor: "constructor",
	style.Type: "type", style.Effect: "effect", style.Strong: "strong", style.Faint: "faint",
	style.Error: "error", style.Warning: "warning", style.Related: "related", style.Hint: "hint", style.Redex: "redex",
}

func (f files) render(o session.Output, columns int) []piece {
	pieces, marker := []piece{}, style.NewMarker()
	for _, run := range marker.Runs(o.Render(marker, columns)) {
		pieces = append(pieces, piece{Text: run.Text, Role: roleNames[run.Role], Place: f.place(run.Link)})
	}
	if found, ok := o.(*diag.Diagnostic); ok && found.Span.File != nil {
		pieces[0].Place = f.place(found.Span) // it starts with FILE:LINE:COLUMN
	}
	return pieces
}

type problem struct {
	textRange
	Warning  bool     `json:"warning"`
	Headline string   `json:"headline"`
	Details  []string `json:"details"`
	Steps    []step   `json:"steps"`
	Fixes    []fix    `json:"fixes"`
}

// A step is a sentence about a place, such as one reason of a chain.
type step struct {
	Text  string `json:"text"`
	Place *place `json:"place,omitempty"`
}

type stepsPage struct {
	HTML      string `json:"html"`
	StoppedAt int    `json:"stoppedAt"`
}

type why struct {
	Signature string  `json:"signature"`
	Chains    []chain `json:"chains"`
	Remark    string  `json:"remark"`
}

type chain struct {
	Title string `json:"title"`
	Steps []step `json:"steps"`
}

type fix struct {
	Title string `json:"title"`
	Edits []edit `json:"edits"`
}

type edit struct {
	textRange
	Insert string `json:"insert"`
}

type hover struct {
	textRange
	Signature string   `json:"signature"`
	Notes     []string `json:"notes"`
	HasType   bool     `json:"hasType"`
}

type completions struct {
	textRange
	Items []suggestion `json:"items"`
}

type suggestion struct {
	Name string `json:"name"`
	Type string `json:"type"`
	Doc  string `json:"doc"`
	Kind string `json:"kind"`
}

type words struct {
	From  int      `json:"from"`
	Words []string `json:"words"`
}
