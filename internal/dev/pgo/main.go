// Pgo remakes default.pgo, the profile by which Go optimises poly. Run it from
// the top of the repository, on a quiet machine:
//
//	go run ./internal/dev/pgo
//
// The profile has every benchmark program, the checking of a large file, and
// start-up.
package main

import (
	"bytes"
	"io"
	"log"
	"os"
	"runtime/pprof"
	"strings"

	"poly/internal/base/limit/heap"
	"poly/internal/dev/workload"
	"poly/repl"
)

func poly(times int, input string, args ...string) {
	for range times {
		if status := repl.Main(args, strings.NewReader(input), io.Discard, os.Stderr); status != 0 {
			log.Fatalf("poly %s: exit status %d", strings.Join(args, " "), status)
		}
	}
}

func main() {
	log.SetFlags(0)
	paths := workload.Programs("testdata/bench")
	if len(paths) == 0 {
		log.Fatal("no benchmarks here; run this from the top of the repository")
	}
	heap.Tune()
	var profile bytes.Buffer
	if err := pprof.StartCPUProfile(&profile); err != nil {
		log.Fatal(err)
	}
	for _, path := range paths {
		poly(1, "", "run", path)
	}
	poly(200, "print_int 1", "run", "-")
	poly(4, workload.Definitions(20000), "check", "-") // last, since it makes the collector thrifty
	pprof.StopCPUProfile()
	if err := os.WriteFile("default.pgo", profile.Bytes(), 0o666); err != nil {
		log.Fatal(err)
	}
}
