package style

import (
	"slices"
	"testing"
)

func TestRunsReadBackWhatAMarkerPainted(t *testing.T) {
	p := NewMarker()
	got := Runs("a" + p.Paint(Faint, "b"+p.Paint(Hint, "c")+"d") + p.Paint(Keyword, "e") + "\n")
	if want := []Run{{Plain, "a"}, {Faint, "b"}, {Hint, "c"}, {Faint, "d"}, {Keyword, "e"}, {Plain, "\n"}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
