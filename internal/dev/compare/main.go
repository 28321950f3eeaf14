//go:build linux

// Compare measures poly against OCaml, and prints the tables of
// docs/performance.md. Run it from the top of the repository:
//
//	go run ./internal/dev/compare
//
// Each figure is the median ratio of runs made in turn, so that a noisy
// machine slows both sides alike.
package main

import (
	"bytes"
	"fmt"
	"log"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"time"

	"poly/internal/dev/workload"
)

const rounds = 7

type run struct {
	seconds   float64
	megabytes int64
	output    []byte
}

func measure(command ...string) run {
	process, start := exec.Command(command[0], command[1:]...), time.Now()
	output, err := process.Output()
	if err != nil {
		log.Fatalf("%s: %v", strings.Join(command, " "), err)
	}
	return run{time.Since(start).Seconds(), process.ProcessState.SysUsage().(*syscall.Rusage).Maxrss >> 10, output}
}

// row prints how one command compares with another, and returns the ratio.
func row(name string, ours, theirs []string, sameOutput bool) float64 {
	var ratios, seconds []float64
	var peak int64
	for range rounds {
		a, b := measure(ours...), measure(theirs...)
		if sameOutput && !bytes.Equal(a.output, b.output) {
			log.Fatalf("%s: poly prints %q, but OCaml %q", name, a.output, b.output)
		}
		ratios, seconds, peak = append(ratios, a.seconds/b.seconds), append(seconds, a.seconds), max(peak, a.megabytes)
	}
	slices.Sort(ratios)
	slices.Sort(seconds)
	fmt.Printf("| %s | %.2f | %.3f | %d |\n", name, ratios[rounds/2], seconds[rounds/2], peak)
	return ratios[rounds/2]
}

func heading(title string) {
	fmt.Printf("\n| %s | Ratio | Seconds | Peak MiB |\n|---|---|---|---|\n", title)
}

// programs compares a folder of programs with OCaml's time for the same files,
// or else for one unit of work.
func programs(poly, folder, unit string) {
	paths, _ := filepath.Glob(filepath.Join(folder, "*.ml"))
	if len(paths) == 0 {
		log.Fatalf("no programs in %s; run this from the top of the repository", folder)
	}
	sum := 0.0
	for _, path := range paths {
		theirs := path
		if unit != "" {
			theirs = unit
		}
		sum += math.Log(row("`"+filepath.Base(path)+"`", []string{poly, "run", path}, []string{"ocaml", theirs}, unit == ""))
	}
	fmt.Printf("| Geometric mean | %.2f | | |\n", math.Exp(sum/float64(len(paths))))
}

func main() {
	log.SetFlags(0)
	scratch, err := os.MkdirTemp("", "poly-compare")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(scratch)
	save := func(name, text string) string {
		path := filepath.Join(scratch, name)
		if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
			log.Fatal(err)
		}
		return path
	}
	poly := filepath.Join(scratch, "poly")
	measure("go", "build", "-o", poly, ".")

	heading("Program")
	programs(poly, "testdata/bench", "")
	heading("Handler program")
	programs(poly, "testdata/bench/handlers", "testdata/bench/fib.ml")

	heading("Work")
	large, small, one := save("large.ml", workload.Definitions(20000)), save("small.ml", workload.Definitions(2000)), save("one.ml", "print_int 1;;")
	row("`check` on 20,000 definitions, to `ocamlc -i`", []string{poly, "check", large}, []string{"ocamlc", "-w", "-a", "-i", large}, false)
	row("The same, to `check` on 2,000", []string{poly, "check", large}, []string{poly, "check", small}, false)
	row("Start-up, to `ocaml`", []string{poly, "run", one}, []string{"ocaml", one}, true)
}
