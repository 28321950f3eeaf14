package lsp

import (
	"encoding/json"
	"fmt"
	"testing"
)

const anyAction = `, "context": {"diagnostics": []}`

func TestAClientThatDeclaresNothing(t *testing.T) {
	c := connect(t, nil)
	c.want(c.ask("initialize", `{`+bare+`}`), `{"capabilities": {"renameProvider": true}}`)
	c.want(c.open("a.ml", "poly", "type t = Apple\nlet f c = if c then 1 else \"\"\nlet x = 1.5 + 2.5\nlet y = Apple"),
		`{"diagnostics": [{"relatedInformation": null, "message": "…\na.ml:2:21: "}, {}]}`)
	c.want(c.about("a.ml", "hover", at(3, 4)), `{"contents": {"kind": "plaintext", "value": "y : t"}}`)
	c.want(c.about("a.ml", "completion", at(3, 13)), `{"items": [{"label": "Apple", "kind": 4}]}`)
	c.want(c.about("a.ml", "documentSymbol", `"more": 1`),
		`[{"name": "t", "kind": 5, "children": null}, {"name": "Apple", "kind": 9, "containerName": "t", "location": {"uri": %s}}, {}, {}, {}]`, c.uri("a.ml"))
	c.want(c.about("a.ml", "codeAction", on(2, 4, 4)+anyAction), `[{"command": "poly.explain"}]`)
	c.want(c.about("a.ml", "codeAction", on(3, 4, 4)+anyAction), `[{"command": "poly.explain"}, {"command": "poly.steps"}]`)
}

func TestAClientGetsWhatItPrefers(t *testing.T) {
	c := connect(t, nil)
	c.want(c.ask("initialize", `{"capabilities": {"textDocument": {
		"hover": {"contentFormat": ["plaintext", "markdown"]}, "rename": {"prepareSupport": true},
		"completion": {"completionItemKind": {"valueSet": [4, 20]}},
		"documentSymbol": {"hierarchicalDocumentSymbolSupport": true, "symbolKind": {"valueSet": [5, 22]}}}}}`),
		`{"capabilities": {"renameProvider": {"prepareProvider": true}}}`)
	c.open("a.ml", "poly", "type t = Apple\nlet y = Apple")
	c.want(c.about("a.ml", "hover", at(1, 4)), `{"contents": {"kind": "plaintext"}}`)
	c.want(c.about("a.ml", "completion", at(1, 13)), `{"items": [{"kind": 20}]}`)
	c.want(c.about("a.ml", "documentSymbol", `"more": 1`), `[{"kind": 5, "children": [{"kind": 22}]}, {}]`)
}

func TestOnlyTheKindsThatAreAskedFor(t *testing.T) {
	c := start(t, plain)
	c.open("a.ml", "poly", "let x = 1.5 + 2.5")
	const fix = `{"kind": "quickfix", "isPreferred": null}`
	for only, want := range map[string]string{
		"quickfix": fix, "quick": "", "quickfix.other": "", "refactor": "", "": fix + `, {"command": {"command": "poly.explain"}}`,
	} {
		c.want(c.about("a.ml", "codeAction", on(0, 4, 4)+fmt.Sprintf(`, "context": {"diagnostics": [], "only": [%q]}`, only)), "[%s]", want)
	}
}

func TestAFixAsACommand(t *testing.T) {
	c := start(t, `"capabilities": {"workspace": {"applyEdit": true}}`)
	const name = "my%20w%C3%B6rk+1.ml"
	c.open(name, "poly", "let x = 1.5 + 2.5")
	var actions []json.RawMessage
	if json.Unmarshal(c.about(name, "codeAction", on(0, 4, 4)+anyAction), &actions); len(actions) != 2 {
		t.Fatalf("the actions are %s", actions)
	}
	c.write(c.call("workspace/executeCommand", string(actions[0])))
	c.want(c.await("workspace/applyEdit").Params, `{"edit": {"changes": {%s: [{%s, "newText": "+."}]}}}`, c.uri(name), on(0, 12, 13))
	c.await("")
	c.write(c.change(name, 2, `{"text": ""}`))
	c.want(c.ask("workspace/executeCommand", string(actions[0])), `{"message": "…has changed"}`)
}

func TestSignatureHelpInBothForms(t *testing.T) {
	const offsets = `"capabilities": {"textDocument": {"signatureHelp": {"signatureInformation": {"parameterInformation": {"labelOffsetSupport": true}}}}}`
	for declared, want := range map[string]string{bare: `{"label": "Int"}, {"label": "Int"}`, offsets: `{"label": [4, 7]}, {"label": [11, 14]}`} {
		c := start(t, declared)
		c.open("a.ml", "poly", "let é a b = a + b\nlet n = é 1 ")
		c.want(c.about("a.ml", "signatureHelp", at(1, 12)), `{"activeParameter": 1, "signatures": [{"label": "é : Int -> Int -> Int", "parameters": [%s]}]}`, want)
		c.want(c.about("a.ml", "signatureHelp", at(0, 4)), `null`)
	}
}
