package rules

import (
	"os"
	"path/filepath"
	"regexp"
	"testing"
)

// The checker names a rule by a string such as "T-App", or at the start of a message.
var namedByChecker = regexp.MustCompile(`"(T-\w+)"|(?:Errorf|notInScope)\([^"]*"(\w[\w-]*): `)

func TestEachRuleInAnErrorOfMILIsStated(t *testing.T) {
	paths, _ := filepath.Glob("../../../../mil/internal/*/*.go")
	named := map[string]bool{}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		for _, match := range namedByChecker.FindAllStringSubmatch(string(text), -1) {
			named[match[1]+match[2]] = true
		}
	}
	if !named["T-Bind"] || !named["Kinds"] {
		t.Fatalf("found only %v", named)
	}
	for name := range named {
		if r, _ := FindInMIL(name); r.Name != name {
			t.Errorf("there is no rule %s", name)
		}
	}
}
