package repl

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"poly/internal/base/limit/heap"
	"poly/internal/dev/workload"
)

func benchmarkCommand(b *testing.B, args ...string) {
	for b.Loop() {
		if status := Main(args, strings.NewReader(""), io.Discard, os.Stderr); status != exitOK {
			b.Fatalf("exit status %d", status)
		}
	}
}

func BenchmarkRun(b *testing.B) {
	heap.Tune()
	for _, path := range workload.Programs("../testdata/bench") {
		name := strings.TrimSuffix(strings.TrimPrefix(filepath.ToSlash(path), "../testdata/bench/"), ".ml")
		b.Run(strings.ReplaceAll(name, "/", "-"), func(b *testing.B) { benchmarkCommand(b, "run", path) })
	}
}

func BenchmarkCheck(b *testing.B) {
	heap.Tune()
	path := filepath.Join(b.TempDir(), "many.ml")
	if err := os.WriteFile(path, []byte(workload.Definitions(20000)), 0o666); err != nil {
		b.Fatal(err)
	}
	benchmarkCommand(b, "check", path)
}

func BenchmarkStart(b *testing.B) { benchmarkCommand(b, "-e", "print_int 1") }

// BenchmarkUnbound pipes in one input in which every item lacks a name. Ten times
// the items should take no more than ten times as long.
func BenchmarkUnbound(b *testing.B) {
	for _, kind := range [][2]string{
		{"values", "let value%d = missing%[1]d + 1\n"},
		{"constructors", "type t%d = Present%[1]d let f (Missing%[1]d x) = x\n"},
		{"modules", "module Present%d = struct end let x = Missing%[1]d.x\n"},
	} {
		for _, size := range []int{300, 3000} {
			var input strings.Builder
			for i := range size {
				fmt.Fprintf(&input, kind[1], i)
			}
			b.Run(fmt.Sprint(kind[0], "-", size), func(b *testing.B) {
				for b.Loop() {
					if status := Main([]string{"--ocaml"}, strings.NewReader(input.String()), io.Discard, io.Discard); status != exitError {
						b.Fatalf("exit status %d", status)
					}
				}
			})
		}
	}
}
