package lsp

import (
	"encoding/json"
	"strings"
	"testing"
)

func TestRelatedPlacesAndFixes(t *testing.T) {
	c := start(t, plain)
	var report struct {
		Diagnostics []struct{ RelatedInformation []json.RawMessage }
	}
	json.Unmarshal(c.open("a.ml", "poly", "let f c =\n  if c then 1\n  else \"one\""), &report)
	if len(report.Diagnostics) != 1 || len(report.Diagnostics[0].RelatedInformation) == 0 {
		t.Fatalf("got %s", report)
	}
	c.want(report.Diagnostics[0].RelatedInformation[0], `{"location": {"uri": %s, %s}}`, c.uri("a.ml"), on(1, 12, 13))

	c.open("b.ml", "poly", "let x = 1.5 + 2.5\nlet y = 1")
	const fixes = `, "context": {"diagnostics": [], "only": ["quickfix"]}`
	c.want(c.about("b.ml", "codeAction", on(0, 0, 0)+fixes),
		`[{"kind": "quickfix", "edit": {"changes": {%s: [{%s, "newText": "+."}]}}}]`, c.uri("b.ml"), on(0, 12, 13))
	c.want(c.about("b.ml", "codeAction", on(1, 0, 0)+fixes), `[]`)
}

func TestALaterHoleIsFilledFromItsOwnLine(t *testing.T) {
	c := start(t, plain)
	c.open("a.ml", "poly", "let f (g : a -> b) (x : a) : (a, b) = (_,\n  _)")
	c.want(c.about("a.ml", "codeAction", on(1, 2, 2)+`, "context": {"diagnostics": [], "only": ["quickfix"]}`),
		`[{"kind": "quickfix", "edit": {"changes": {%s: [{%s, "newText": "g x"}]}}}]`, c.uri("a.ml"), on(1, 2, 3))
}

func TestAChainLeadsIntoAnotherFileAndFollowsItsEdits(t *testing.T) {
	c := start(t, plain)
	lastStep := func(published json.RawMessage) (last json.RawMessage) {
		var report struct {
			Diagnostics []struct{ RelatedInformation []json.RawMessage }
		}
		json.Unmarshal(published, &report)
		for _, d := range report.Diagnostics {
			for _, related := range d.RelatedInformation {
				if !strings.Contains(string(related), "the mistake may be") {
					last = related
				}
			}
		}
		return last
	}
	// A check that a new message interrupts is made again, so a report may come twice.
	reportOn := func(name string) json.RawMessage {
		for {
			var report struct{ URI string }
			published := c.published()
			if json.Unmarshal(published, &report); strings.HasSuffix(report.URI, name) {
				return published
			}
		}
	}
	const step = `{"location": {"uri": %s, %s}, "message": "…String"}`
	c.open("util.ml", "poly", "\n"+`let name = "Ada"`)
	c.write(notice("textDocument/didOpen", `{"textDocument": {"uri": `+c.uri("main.ml")+`, "languageId": "poly", "version": 1, "text": "let n = [1, Util.name]"}}`))
	before := lastStep(reportOn("main.ml"))
	c.want(before, step, c.uri("util.ml"), on(1, 11, 16))

	c.write(c.change("util.ml", 2, `{"text": "\n\n\nlet  name = \"Ada\""}`))
	after := before
	for string(after) == string(before) {
		after = lastStep(reportOn("main.ml"))
	}
	c.want(after, step, c.uri("util.ml"), on(3, 12, 17))
}
