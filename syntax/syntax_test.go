package syntax_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"poly/internal/text/source"
	"poly/internal/tree/ast"
	"poly/syntax"
)

// largeFile has enough items for several parsers. Every seventh is broken.
func largeFile() (*source.File, []string) {
	lines := make([]string, 5000)
	for i := range lines {
		if lines[i] = fmt.Sprintf("let f%d x = [x; %[1]d]", i); i%7 == 0 {
			lines[i] = fmt.Sprintf("let f%d x = if x", i)
		}
	}
	return &source.File{Name: "large.ml", Text: strings.Join(lines, ";;\n")}, lines
}

func TestLargeFileKeepsItsOrder(t *testing.T) {
	file, lines := largeFile()
	items, err := syntax.NewParser().Parse(t.Context(), file, 0)
	if err != nil || len(items) != len(lines) {
		t.Fatalf("%d items and error %v; want %d items", len(items), err, len(lines))
	}
	for i, item := range items {
		if _, broken := item.(*ast.Broken); broken != (i%7 == 0) || item.Where().Source() != lines[i] {
			t.Fatalf("item %d is the %T %q; want %q", i, item, item.Where().Source(), lines[i])
		}
	}
}

func TestParsingStopsWithItsContext(t *testing.T) {
	file, _ := largeFile()
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := syntax.NewParser().Parse(ctx, file, 0); !errors.Is(err, context.Canceled) {
		t.Errorf("error %v; want %v", err, context.Canceled)
	}
}
