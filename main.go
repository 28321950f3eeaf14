// Poly is a shell for a small ML that shows why a type is what it is.
package main

import (
	"os"

	"poly/internal/base/limit/heap"
	"poly/repl"
)

func main() {
	heap.Tune()
	os.Exit(repl.Main(os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}
