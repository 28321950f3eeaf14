package lsp

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"go.lsp.dev/uri"
)

// A client drives a server through pipes. It writes JSON as text and reads it
// untyped, so that the tests see what is on the wire.
type client struct {
	*testing.T
	folder  string
	in      io.WriteCloser
	out     chan message
	orderly chan bool
	asked   int
}

type message struct {
	ID                    any
	Method                string
	Params, Result, Error json.RawMessage
}

func connect(t *testing.T, adjust func(*server)) *client {
	inRead, inWrite := io.Pipe()
	outRead, outWrite := io.Pipe()
	folder, err := filepath.EvalSymlinks(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	c := &client{T: t, folder: folder, in: inWrite, out: make(chan message, 1000), orderly: make(chan bool, 1)}
	s := newServer(outWrite, Options{})
	if adjust != nil {
		adjust(s)
	}
	go func() {
		c.orderly <- s.serve(inRead)
		outWrite.Close()
	}()
	go func() {
		defer close(c.out)
		for in := bufio.NewReader(outRead); ; {
			var m message
			if body, err := readFrame(in); err != nil || json.Unmarshal(body, &m) != nil {
				return
			}
			c.out <- m
		}
	}()
	t.Cleanup(func() {
		inWrite.Close()
		for range c.out {
		}
	})
	return c
}

// start connects and initialises, with more fields for that request.
func start(t *testing.T, fields string) *client {
	c := connect(t, nil)
	c.ask("initialize", `{"processId": null, "rootUri": null, `+fields+`}`)
	return c
}

// The capabilities of a client that declares nothing, and of a usual one.
const (
	bare  = `"capabilities": {}`
	plain = `"capabilities": {"textDocument": {
		"hover": {"contentFormat": ["markdown", "plaintext"]}, "publishDiagnostics": {"relatedInformation": true},
		"documentSymbol": {"hierarchicalDocumentSymbolSupport": true},
		"codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": []}}}}}`
)

func frame(body string) string { return fmt.Sprintf("Content-Length: %d\r\n\r\n%s", len(body), body) }

func notice(method, params string) string {
	return frame(fmt.Sprintf(`{"jsonrpc": "2.0", "method": %q, "params": %s}`, method, params))
}

func (c *client) call(method, params string) string {
	c.asked++
	return frame(fmt.Sprintf(`{"jsonrpc": "2.0", "id": %d, "method": %q, "params": %s}`, c.asked, method, params))
}

func (c *client) write(text string) { io.WriteString(c.in, text) }

// await returns the next message with a method, or with "" the next answer.
func (c *client) await(method string) message {
	c.Helper()
	for m := range c.out {
		if m.Method == method {
			return m
		}
	}
	c.Fatalf("the server ended before %q", method)
	return message{}
}

// ask returns a request's result or its error.
func (c *client) ask(method, params string) json.RawMessage {
	c.Helper()
	c.write(c.call(method, params))
	answer := c.await("")
	return append(answer.Result, answer.Error...)
}

func quoted(text string) string {
	encoded, _ := json.Marshal(text)
	return string(encoded)
}

// uri returns that of a name that is escaped already, in quotes.
func (c *client) uri(name string) string { return quoted(string(uri.File(c.folder)) + "/" + name) }

func (c *client) about(name, method, fields string) json.RawMessage {
	c.Helper()
	return c.ask("textDocument/"+method, fmt.Sprintf(`{"textDocument": {"uri": %s}, %s}`, c.uri(name), fields))
}

func at(line, column int) string {
	return fmt.Sprintf(`"position": {"line": %d, "character": %d}`, line, column)
}

func on(line, start, end int) string {
	return fmt.Sprintf(`"range": {"start": {"line": %d, "character": %d}, "end": {"line": %[1]d, "character": %[3]d}}`, line, start, end)
}

func (c *client) published() json.RawMessage {
	return c.await("textDocument/publishDiagnostics").Params
}

func (c *client) open(name, language, text string) json.RawMessage {
	c.write(notice("textDocument/didOpen", fmt.Sprintf(
		`{"textDocument": {"uri": %s, "languageId": %q, "version": 1, "text": %s}}`, c.uri(name), language, quoted(text))))
	return c.published()
}

func (c *client) change(name string, version int, changes string) string {
	return notice("textDocument/didChange", fmt.Sprintf(
		`{"textDocument": {"uri": %s, "version": %d}, "contentChanges": [%s]}`, c.uri(name), version, changes))
}

// want checks that some JSON has at least the fields of a pattern. A string
// that starts with … need only be contained.
func (c *client) want(got json.RawMessage, pattern string, args ...any) {
	c.Helper()
	var have, wanted any
	pattern = fmt.Sprintf(pattern, args...)
	if err := json.Unmarshal([]byte(pattern), &wanted); err != nil {
		c.Fatalf("%v in %s", err, pattern)
	}
	if json.Unmarshal(got, &have) != nil || !matches(have, wanted) {
		c.Errorf("\n got: %s\nwant: %s", got, pattern)
	}
}

func matches(have, want any) bool {
	switch want := want.(type) {
	case map[string]any:
		fields, ok := have.(map[string]any)
		for name, field := range want {
			ok = ok && matches(fields[name], field)
		}
		return ok
	case []any:
		elements, ok := have.([]any)
		ok = ok && len(elements) == len(want)
		for i, element := range want {
			ok = ok && matches(elements[i], element)
		}
		return ok
	case string:
		if part, isPart := strings.CutPrefix(want, "…"); isPart {
			text, _ := have.(string)
			return strings.Contains(text, part)
		}
	}
	return reflect.DeepEqual(have, want)
}
