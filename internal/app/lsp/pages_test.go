package lsp

import (
	"fmt"
	"testing"
)

func TestPagesComeAsText(t *testing.T) {
	c := start(t, plain)
	c.open("a.ml", "poly", "let double n = n * 2\nlet rec up n = up (n + 1)\ndouble 21\nup 0\ntype t = A")
	page := func(method, fields string) []byte {
		return c.ask(method, fmt.Sprintf(`{"textDocument": {"uri": %s}, %s}`, c.uri("a.ml"), fields))
	}
	c.want(page("poly/explanation", on(0, 5, 5)), `{"html": "…double", %s}`, on(0, 0, 20))
	c.want(page("poly/explanation", on(4, 5, 5)), `{"code": -32803, "message": "…no definition or expression"}`)
	c.want(page("poly/steps", on(2, 0, 0)), `{"html": "…The evaluation is over", "stoppedAt": null}`)
	c.want(page("poly/steps", on(3, 0, 0)+`, "limit": 5`), `{"stoppedAt": 5}`)
	c.want(page("poly/steps", on(0, 15, 20)), `{"code": -32803, "message": "…has no value"}`)
	c.want(page("poly/steps", on(2, 0, 0)+`, "limit": -1`), `{"code": -32602}`)
}

func TestAPageThatIsNotShownHasItsAddressTold(t *testing.T) {
	c := start(t, `"capabilities": {"window": {"showDocument": {"support": true}}}`)
	c.open("a.ml", "poly", "1 + 2")
	for _, answer := range []string{`"result": {"success": true}`, `"result": {"success": false}`, `"error": {"code": -32603, "message": "no"}`} {
		c.write(c.call("workspace/executeCommand", fmt.Sprintf(`{"command": "poly.steps", "arguments": [{"uri": %s, %s}]}`, c.uri("a.ml"), on(0, 0, 0))))
		c.write(frame(fmt.Sprintf(`{"jsonrpc": "2.0", "id": %v, %s}`, c.await("window/showDocument").ID, answer)))
		if answer != `"result": {"success": true}` {
			c.want(c.await("window/showMessage").Params, `{"message": "…steps-%d.html"}`, c.asked-1)
		}
	}
}
