package marking

import (
	"encoding/json"
	"errors"
	"iter"
	"strings"

	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
)

// This file takes JSON apart, and keeps the place of each part for error messages.

// A value is the text of a JSON value. The zero value stands for a missing field.
type value struct{ source.Span }

// parseJSON returns the one value that a file holds.
func parseJSON(file *source.File) (value, *diag.Diagnostic) {
	err := json.Unmarshal([]byte(file.Text), new(json.RawMessage))
	if bad, ok := errors.AsType[*json.SyntaxError](err); ok {
		end := int(bad.Offset)
		return value{}, diag.Errorf(file.Span(max(end-1, 0), end), "this is not JSON: %v", err)
	}
	return value{trimmed(file.Whole())}, nil
}

func (v value) startsWith(mark string) bool {
	return v.File != nil && strings.HasPrefix(v.Source(), mark)
}

func (v value) isList() bool   { return v.startsWith("[") }
func (v value) isObject() bool { return v.startsWith("{") }

// parts yields the elements of a list, or the fields of an object with their names.
func (v value) parts() iter.Seq2[string, value] {
	return func(yield func(string, value) bool) {
		decoder := json.NewDecoder(strings.NewReader(v.Source()))
		decoder.Token() // nothing here can fail, since parseJSON has passed the text
		for decoder.More() {
			var name string
			if v.isObject() {
				token, _ := decoder.Token()
				name, _ = token.(string)
			}
			var part json.RawMessage
			decoder.Decode(&part)
			end := int(v.Start) + int(decoder.InputOffset())
			if !yield(name, value{v.File.Span(end-len(part), end)}) {
				return
			}
		}
	}
}

// fields returns the fields of an object, by their names in small letters.
func (v value) fields() map[string]value {
	fields := map[string]value{}
	if v.isObject() {
		for name, field := range v.parts() {
			fields[strings.ToLower(name)] = field
		}
	}
	return fields
}

// text returns what a string holds, and "" for null or a missing field. Any other
// value stands for its own text, since people write `"id": 3` and `"answer": true`.
func (v value) text() (s string) {
	if v.File != nil && json.Unmarshal([]byte(v.Source()), &s) != nil {
		return v.Source()
	}
	return s
}

// trimmed returns a span without the blanks at its ends.
func trimmed(at source.Span) source.Span {
	at.End = at.Start + int32(len(strings.TrimRightFunc(at.Source(), isBlank)))
	at.Start = at.End - int32(len(strings.TrimLeftFunc(at.Source(), isBlank)))
	return at
}
