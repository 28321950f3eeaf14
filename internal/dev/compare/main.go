//go:build linux

// Compare measures poly against OCaml, and prints the tables of
// docs/performance.md. Run it from the top of the repository:
//
//	go run ./internal/dev/compare [-rounds N] [TABLE...]
//
// The tables are pure, imperative, handlers, work and growth; the default is all.
// Each figure is the median ratio of runs made in turn, so that a noisy
// machine slows both sides alike.
package main

import (
	"bytes"
	"flag"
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

var rounds = flag.Int("rounds", 7, "how many times to run each command")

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

// A comparison is the median ratio of one command's time to another's, with the
// first one's median time and its peak memory.
type comparison struct {
	ratio, seconds float64
	megabytes      int64
}

func compare(ours, theirs []string, sameOutput bool) comparison {
	var ratios, seconds []float64
	var peak int64
	for range *rounds {
		a, b := measure(ours...), measure(theirs...)
		if sameOutput && !bytes.Equal(a.output, b.output) {
			log.Fatalf("%s prints %q, but OCaml %q", strings.Join(ours, " "), a.output, b.output)
		}
		ratios, seconds, peak = append(ratios, a.seconds/b.seconds), append(seconds, a.seconds), max(peak, a.megabytes)
	}
	slices.Sort(ratios)
	slices.Sort(seconds)
	return comparison{ratios[*rounds/2], seconds[*rounds/2], peak}
}

func (c comparison) String() string {
	return fmt.Sprintf("%.2f | %.3f | %d", c.ratio, c.seconds, c.megabytes)
}

func heading(columns ...string) {
	fmt.Printf("\n| %s |\n%s|\n", strings.Join(columns, " | "), strings.Repeat("|---", len(columns)))
}

// A bench is a build of poly, and a folder for generated programs.
type bench struct{ poly, scratch string }

func (b bench) save(name, text string) string {
	path := filepath.Join(b.scratch, name)
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		log.Fatal(err)
	}
	return path
}

func programsIn(folder string) []string {
	paths, _ := filepath.Glob(filepath.Join("testdata/bench", folder, "*.ml"))
	if len(paths) == 0 {
		log.Fatal("no benchmarks here; run this from the top of the repository")
	}
	return paths
}

// programs compares a folder of programs with OCaml, in both notations.
func (b bench) programs(title, folder string) {
	heading(title, "Ratio", "Seconds", "Peak MiB", "Ratio with `--ocaml`")
	paths := programsIn(folder)
	mean, flaggedMean, root := 1.0, 1.0, 1/float64(len(paths))
	for _, path := range paths {
		plain := compare([]string{b.poly, "run", path}, []string{"ocaml", path}, true)
		flagged := compare([]string{b.poly, "--ocaml", "run", path}, []string{"ocaml", path}, true)
		fmt.Printf("| `%s` | %v | %.2f |\n", filepath.Base(path), plain, flagged.ratio)
		mean, flaggedMean = mean*math.Pow(plain.ratio, root), flaggedMean*math.Pow(flagged.ratio, root)
	}
	fmt.Printf("| Geometric mean | %.2f | | | %.2f |\n", mean, flaggedMean)
}

// handlers uses one of OCaml's times as a unit, since OCaml 4 has none.
func (b bench) handlers() {
	heading("Handler program", "Ratio", "Seconds", "Peak MiB")
	paths, mean := programsIn("handlers"), 1.0
	for _, path := range paths {
		c := compare([]string{b.poly, "run", path}, []string{"ocaml", "testdata/bench/fib.ml"}, false)
		fmt.Printf("| `%s` | %v |\n", filepath.Base(path), c)
		mean *= math.Pow(c.ratio, 1/float64(len(paths)))
	}
	fmt.Printf("| Geometric mean | %.2f | | |\n", mean)
}

func (b bench) work() {
	heading("Work", "Ratio", "Seconds", "Peak MiB")
	large, small := b.save("large.ml", workload.Definitions(20000)), b.save("small.ml", workload.Definitions(2000))
	one, check := b.save("one.ml", "print_int 1;;"), []string{b.poly, "check", large}
	fmt.Printf("| `check` on 20,000 definitions, to `ocamlc -i` | %v |\n", compare(check, []string{"ocamlc", "-w", "-a", "-i", large}, false))
	fmt.Printf("| The same, to `check` on 2,000 | %v |\n", compare(check, []string{b.poly, "check", small}, false))
	fmt.Printf("| Start-up, to `ocaml` | %v |\n", compare([]string{b.poly, "run", one}, []string{"ocaml", one}, true))
}

func (b bench) growth() {
	heading("1,000,000 elements, to 100,000", "Ratio", "Seconds", "Peak MiB", "Peak MiB for 100,000", "OCaml's ratio")
	for _, c := range workload.Collections {
		large, small := b.save("large.ml", c.Program(1_000_000)), b.save("small.ml", c.Program(100_000))
		fmt.Printf("| %s | %v | %d | %.2f |\n", c.Name, compare([]string{b.poly, "run", large}, []string{b.poly, "run", small}, false),
			measure(b.poly, "run", small).megabytes, compare([]string{"ocaml", large}, []string{"ocaml", small}, false).ratio)
	}
}

func main() {
	log.SetFlags(0)
	var b bench
	tables := map[string]func(){
		"pure": func() { b.programs("Program", "") }, "imperative": func() { b.programs("Imperative program", "imperative") },
		"handlers": func() { b.handlers() }, "work": func() { b.work() }, "growth": func() { b.growth() },
	}
	flag.Parse()
	names := flag.Args()
	if len(names) == 0 {
		names = []string{"pure", "imperative", "handlers", "work", "growth"}
	}
	if *rounds < 1 || slices.ContainsFunc(names, func(name string) bool { return tables[name] == nil }) {
		log.Fatal("usage: compare [-rounds N] [pure] [imperative] [handlers] [work] [growth]")
	}
	scratch, err := os.MkdirTemp("", "poly-compare")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(scratch)
	b = bench{filepath.Join(scratch, "poly"), scratch}
	measure("go", "build", "-o", b.poly, ".")
	for _, name := range names {
		tables[name]()
	}
}
