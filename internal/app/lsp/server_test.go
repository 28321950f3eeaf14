package lsp

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"go.lsp.dev/uri"
)

func TestColumnsFollowTheAgreedEncoding(t *testing.T) {
	for _, c := range []struct {
		offered, agreed string
		column          int
	}{{``, "utf-16", 15}, {`"utf-8", "utf-16"`, "utf-8", 17}, {`"other", "utf-32"`, "utf-32", 14}} {
		client := connect(t, nil)
		client.want(client.ask("initialize", `{"capabilities": {"general": {"positionEncodings": [`+c.offered+`]}}}`),
			`{"capabilities": {"positionEncoding": %q}}`, c.agreed)
		client.want(client.open("my%20w%C3%B6rk+1.ml", "poly", "let n = 1\r\nlet s = \"😀\" ^ 1\r\n"),
			`{"uri": %s, "diagnostics": [{%s, "severity": 1}]}`, client.uri("my%20w%C3%B6rk+1.ml"), on(1, c.column, c.column+1))
		client.write(client.change("my%20w%C3%B6rk+1.ml", 2, fmt.Sprintf(
			`{%s, "text": "\r\n  t"}, {%s, "text": "t = \"\""}`, on(1, c.column, c.column+1), on(0, 4, 99))))
		client.want(client.published(), `{"version": 2, "diagnostics": []}`)
	}
}

func TestRequests(t *testing.T) {
	c := start(t, plain)
	c.open("a.ml", "poly", "let quick = 1\nlet f n = quick + n")
	c.want(c.about("a.ml", "hover", at(1, 11)), `{"contents": {"kind": "markdown", "value": "…\nquick : Int\n"}, %s}`, on(1, 10, 15))
	c.want(c.about("a.ml", "hover", at(7, 7)), `{"contents": {"value": "…n : Int"}}`) // which means the end
	c.want(c.about("a.ml", "definition", at(1, 11)), `{"uri": %s, %s}`, c.uri("a.ml"), on(0, 4, 9))
	c.want(c.about("a.ml", "definition", at(0, 0)), `null`)
	c.want(c.about("a.ml", "references", at(0, 4)+`, "context": {"includeDeclaration": false}`), `[{%s}]`, on(1, 10, 15))
	c.want(c.about("a.ml", "documentHighlight", at(0, 4)), `[{"kind": 3}, {"kind": 2}]`)
	c.want(c.about("a.ml", "prepareRename", at(1, 11)), `{"start": {"line": 1, "character": 10}}`)
	c.want(c.about("a.ml", "rename", at(0, 4)+`, "newName": "n"`), `{"code": -32803, "message": "…change what is meant"}`)
	c.want(c.about("a.ml", "completion", at(1, 13)),
		`{"items": [{"label": "quick", "detail": "Int", "textEdit": {%s, "newText": "quick"}}]}`, on(1, 10, 13))
	c.want(c.about("a.ml", "inlayHint", on(0, 0, 13)), `[{%s, "label": ": Int"}]`, at(0, 9))
	c.want(c.about("a.ml", "documentSymbol", `"more": 1`), `[{"name": "quick", "kind": 13}, {"name": "f", "detail": "Int -> Int", "kind": 12}]`)
}

func TestAUsersTextStaysTextInMarkdown(t *testing.T) {
	c := start(t, plain)
	c.open("a.ml", "poly", "-- ``` <b>\nlet x = 1")
	c.want(c.about("a.ml", "hover", at(1, 4)), `{"contents": {"value": %s}}`, quoted("```poly\nx : Int\n```\n````text\n``` <b>\n````"))
}

func TestTheReading(t *testing.T) {
	for _, c := range []struct{ options, language, want string }{
		{`null`, "poly", "List Int"}, {`[]`, "ocaml", "int list"}, {`{"ocaml": true}`, "poly", "int list"}, {`{"ocaml": false}`, "ocaml", "List Int"},
	} {
		client := start(t, `"capabilities": {"textDocument": {"hover": {"contentFormat": ["plaintext"]}}}, "initializationOptions": `+c.options)
		client.open("a.ml", c.language, "let x = [1]")
		client.want(client.about("a.ml", "hover", at(0, 4)), `{"contents": {"kind": "plaintext", "value": "x : %s"}}`, c.want)
	}
	c := start(t, plain)
	c.want(c.open("a.mil", "", "main : IO Unit =\n  print_char 1;"), `{"diagnostics": [{"range": {"start": {"line": 1}}, "message": "…Char"}]}`)
}

func TestFilesBesideThisOne(t *testing.T) {
	c := start(t, plain)
	if err := os.WriteFile(filepath.Join(c.folder, "util.ml"), []byte("\r\nlet one = 1\r\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	c.want(c.open("main.ml", "poly", "let two = Util.one + 1"), `{"diagnostics": []}`)
	c.want(c.about("main.ml", "rename", at(0, 16)+`, "newName": "unit"`),
		`{"changes": {%s: [{%s}], %s: [{%s}]}}`, c.uri("main.ml"), on(0, 15, 18), c.uri("util.ml"), on(1, 4, 7))

	c.want(c.open("util.ml", "poly", "let one = 'c'"), `{"uri": %s, "diagnostics": []}`, c.uri("util.ml"))
	c.want(c.published(), `{"uri": %s, "diagnostics": [{"message": "…Char"}]}`, c.uri("main.ml"))
	c.write(notice("textDocument/didClose", `{"textDocument": {"uri": `+c.uri("util.ml")+`}}`))
	c.want(c.published(), `{"uri": %s, "diagnostics": []}`, c.uri("util.ml"))
	c.want(c.published(), `{"uri": %s, "diagnostics": []}`, c.uri("main.ml"))
}

func TestPagesAndTheLibraryOpenAsFiles(t *testing.T) {
	c := start(t, `"capabilities": {"window": {"showDocument": {"support": true}}}`)
	c.open("a.ml", "poly", "let count xs = List.length xs")
	var actions []json.RawMessage
	if json.Unmarshal(c.about("a.ml", "codeAction", on(0, 5, 5)+`, "context": {"diagnostics": []}`), &actions); len(actions) != 1 {
		t.Fatalf("the actions are %s", actions)
	}
	c.write(c.call("workspace/executeCommand", string(actions[0])))
	var page, library struct {
		URI   uri.URI
		Range struct{ Start struct{ Line int } }
	}
	json.Unmarshal(c.await("window/showDocument").Params, &page)
	if html, err := os.ReadFile(page.URI.FsPath()); err != nil || !strings.Contains(string(html), "count") {
		t.Errorf("the page is not the definition's: %v", err)
	}
	c.await("")
	json.Unmarshal(c.about("a.ml", "definition", at(0, 22)), &library)
	if text, _ := os.ReadFile(library.URI.FsPath()); !strings.Contains(strings.Split(string(text), "\n")[library.Range.Start.Line], "length") {
		t.Errorf("List.length is not at %v", library)
	}
	c.in.Close()
	<-c.orderly
	if _, err := os.Stat(page.URI.FsPath()); !errors.Is(err, fs.ErrNotExist) {
		t.Error("the page outlives the server")
	}
}

func TestTheLifeOfAServer(t *testing.T) {
	c := connect(t, nil)
	c.want(c.ask("shutdown", `null`), `{"code": -32002}`)
	c.ask("initialize", `{`+plain+`}`)
	c.want(c.ask("no/such", `{}`), `{"code": -32601}`)
	c.want(c.ask("shutdown", `null`), `null`)
	c.want(c.ask("shutdown", `null`), `{"code": -32600}`)
	if c.write(notice("exit", `null`)); !<-c.orderly {
		t.Error("exit after shutdown is orderly")
	}
	c = start(t, plain)
	if c.write(notice("exit", `null`)); <-c.orderly {
		t.Error("exit without shutdown is not orderly")
	}
}

func TestItSurvivesBadMessagesAndFaults(t *testing.T) {
	c := connect(t, func(s *server) {
		s.handlers["fault"] = func(context.Context, []byte) ([]byte, error) { panic("planted") }
	})
	c.ask("initialize", `{`+plain+`}`)
	c.open("a.ml", "poly", "let x = 1")
	for bad, code := range map[string]int{
		frame(`{"jsonrpc": `): -32700, frame(``): -32700, frame(`[1]`): -32600,
		"Content-Length: many\r\n\r\n{}": -32700, "Content-Length: 99999999999\r\n\r\n{}": -32700, "rubbish\r\n\r\n": -32700,
		c.call("textDocument/hover", `{"textDocument": 3}`):                     -32602,
		c.call("textDocument/hover", `{"textDocument": {"uri": "file:///no"}}`): -32602,
		c.call("fault", `{}`): -32603,
	} {
		c.write(notice("textDocument/didChange", `7`) + notice("no/such", `{}`) + bad)
		c.want(c.await("").Error, `{"code": %d}`, code)
		c.want(c.about("a.ml", "hover", at(0, 4)), `{"contents": {"value": "…x : Int"}}`)
	}
}

func TestOvertakenWorkIsDropped(t *testing.T) {
	c := connect(t, func(s *server) {
		s.handlers["wait"] = func(ctx context.Context, _ []byte) ([]byte, error) {
			<-ctx.Done()
			return nil, ctx.Err()
		}
	})
	c.ask("initialize", `{`+plain+`}`)
	c.open("a.ml", "poly", "")
	c.write(c.call("wait", `{}`))
	for version := 2; version <= 5; version++ {
		c.write(c.change("a.ml", version, `{"text": "let x = y"}`))
	}
	c.write(notice("$/cancelRequest", fmt.Sprintf(`{"id": %d}`, c.asked)))
	c.want(c.await("").Error, `{"code": -32800}`)
	c.want(c.published(), `{"version": 5}`)

	q := newQueue()
	q.unlessOvertaken(func(ctx context.Context) {
		if q.push(&job{method: "textDocument/didChange"}); ctx.Err() == nil {
			t.Error("an edit does not stop the check that is under way")
		}
	})
}
