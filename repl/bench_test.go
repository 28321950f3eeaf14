package repl

import (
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
