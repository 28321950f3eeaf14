package properties

import (
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// TestLinksInTheManual follows each link from a page to a file of the project. A
// link whose text is code, such as [`unify`](unify.go), must name a function there.
func TestLinksInTheManual(t *testing.T) {
	pages, _ := filepath.Glob("../../../docs/*.md")
	link, functions := regexp.MustCompile(`\[([^\]]+)\]\(([\w./-]+\.\w+)(#[^)]*)?\)`), 0
	for _, page := range append(pages, "../../../README.md") {
		text, err := os.ReadFile(page)
		if err != nil {
			t.Fatal(err)
		}
		for _, m := range link.FindAllStringSubmatch(string(text), -1) {
			path := filepath.Join(filepath.Dir(page), m[2])
			if _, err := os.Stat(path); err != nil {
				t.Errorf("%s links to %s, which is not there", page, m[2])
			} else if strings.HasSuffix(path, ".go") && strings.HasPrefix(m[1], "`") {
				if functions++; !declares(t, path, strings.Trim(m[1], "`")) {
					t.Errorf("%s names the function %s, which %s lacks", page, m[1], m[2])
				}
			}
		}
	}
	if functions < 12 {
		t.Errorf("found only %d links to functions; the guide alone has a dozen", functions)
	}
}

func declares(t *testing.T, path, name string) bool {
	file, err := parser.ParseFile(token.NewFileSet(), path, nil, 0)
	if err != nil {
		t.Fatal(err)
	}
	return slices.ContainsFunc(file.Decls, func(d ast.Decl) bool {
		f, ok := d.(*ast.FuncDecl)
		return ok && f.Name.Name == name
	})
}
