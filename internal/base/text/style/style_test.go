package style

import (
	"slices"
	"testing"

	"poly/internal/base/text/source"
)

func TestRunsReadBackWhatAMarkerPainted(t *testing.T) {
	p := NewMarker()
	var nowhere source.Span
	at := source.Span{Start: 1, End: 2}
	got := p.Runs("a" + p.Paint(Faint, "b"+p.Paint(Hint, "c")+"d") + p.Link(at, p.Paint(Keyword, "e")) + "\n")
	want := []Run{{Plain, "a", nowhere}, {Faint, "b", nowhere}, {Hint, "c", nowhere}, {Faint, "d", nowhere}, {Keyword, "e", at}, {Plain, "\n", nowhere}}
	if !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
