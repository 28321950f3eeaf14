package base

import (
	"go/parser"
	"go/token"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// TestImportsRunOneWay holds each folder to the parts of poly that it may import.
func TestImportsRunOneWay(t *testing.T) {
	for folder, allowed := range map[string][]string{
		"internal/base":     {"internal/base"},
		"syntax":            {"internal/base", "syntax"},
		"infer":             {"internal/base", "syntax", "infer"},
		"infer/internal/hm": {"internal/base"},
		"lower":             {"internal/base", "lower"},
		"mil":               {"internal/base", "mil"},
		"runtime":           {"internal/base", "runtime"},
	} {
		err := filepath.WalkDir(filepath.Join("../..", folder), func(path string, _ fs.DirEntry, err error) error {
			if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
				return err
			}
			file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.ImportsOnly)
			if err != nil {
				return err
			}
			for _, spec := range file.Imports {
				imported, ours := strings.CutPrefix(strings.Trim(spec.Path.Value, `"`), "poly/")
				if ours && !slices.ContainsFunc(allowed, func(prefix string) bool { return strings.HasPrefix(imported, prefix) }) {
					t.Errorf("%s imports %s, but %s may import only %v", path, imported, folder, allowed)
				}
			}
			return nil
		})
		if err != nil {
			t.Fatal(err)
		}
	}
}
