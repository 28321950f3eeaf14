// Package workload generates the large input that the benchmarks check.
package workload

import (
	"fmt"
	"strings"
)

// Definitions returns a program of n short polymorphic functions, each of which
// calls the one before. It is valid OCaml too.
func Definitions(n int) string {
	var program strings.Builder
	program.WriteString("let f0 g x y = g (x + y);;\n")
	for i := 1; i < n; i++ {
		fmt.Fprintf(&program, "let f%d g x y = if x < %d then f%d g (x + 1) y else let z = (fun w -> w * y) x in g (z - 1);;\n", i, i, i-1)
	}
	return program.String()
}
