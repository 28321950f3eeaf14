package syntax

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"poly/internal/base/dialect"
	"poly/internal/base/text/source"
)

// Many of these lines change how others are read.
var reparsed = []string{
	"let x = 3+-1", "let (+-) a b = a", "let y = 1; y + 1", "  ; x", ";;", "let z = [1; 2, 3]", "  in z", "f x", "  y",
	"module M = struct", "module type S = sig", "  val v : int", "  let ( *-* ) a b = b", "end", "open M", "let w = 2 *-* 3",
	"let open x = x", "open 3", "let for x = x", "for i = 1 to 2 do x done", "let a or b = a", "let K x = x or y", "(*", "*)", "(", ")", "]",
	"type t = A | B of {f : int}", "let g ~l ?(o = 1) {f} = p.f<-1", "let S = \"s\"", "S.[0]", "", "#print_depth 3",
}

func TestReparseAgreesWithParse(t *testing.T) {
	r, parser := rand.New(rand.NewPCG(3, 4)), NewParser()
	for round := range 60 {
		file, memo := &source.File{}, &Memo{}
		var lines []string
		for range 30 {
			if at := r.IntN(len(lines) + 1); at < len(lines) && r.IntN(3) == 0 {
				lines = slices.Delete(lines, at, at+1)
			} else {
				lines = slices.Insert(lines, at, reparsed[r.IntN(len(reparsed))])
			}
			*file = source.File{Text: strings.Join(lines, "\n"), Dialect: dialect.Of(round%4 == 0)}
			got, _ := parser.Reparse(t.Context(), file, memo)
			want, _ := parser.Parse(t.Context(), file, 0)
			if len(got)+len(want) > 0 && !reflect.DeepEqual(got, want) {
				t.Fatalf("the trees differ for:\n%s", file.Text)
			}
		}
	}
}

func TestReparseKeepsUnchangedItems(t *testing.T) {
	parser, file, memo := NewParser(), &source.File{Text: "let a = 1\nlet b = 2\nlet c = 3"}, &Memo{}
	before, _ := parser.Reparse(t.Context(), file, memo)
	*file = source.File{Text: "let a = 1\nlet b = 20\nlet c = 3"}
	after, _ := parser.Reparse(t.Context(), file, memo)
	if after[0] != before[0] || after[1] == before[1] || after[2].Where().Source() != "let c = 3" {
		t.Errorf("only the first item should be kept: %v, then %v", before, after)
	}
}
