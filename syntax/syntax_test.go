package syntax_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"poly/internal/base/text/source"
	"poly/internal/base/tree/ast"
	"poly/internal/dev/workload"
	"poly/syntax"
)

// largeFile has thousands of items. Every seventh is broken.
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

func TestNestingHasALimit(t *testing.T) {
	for _, open := range []string{"(", "[|", "M.(", "- ", "fun ~x -> ", "while ", "let open M in ", "let* x = 1 in ", "{a = "} {
		text := strings.Repeat(open, 20_001) + "1"
		broken := brokenItems(parse(t, &source.File{Text: text}))
		if len(broken) == 0 || !strings.Contains(broken[0].Error.Message, "nested too deeply") {
			t.Errorf("%s… is not refused as too deep", open)
		}
	}
}

func BenchmarkParse(b *testing.B) {
	file := &source.File{Text: workload.Definitions(20_000)}
	for b.Loop() {
		if _, err := syntax.NewParser().Parse(b.Context(), file, 0); err != nil {
			b.Fatal(err)
		}
	}
}
