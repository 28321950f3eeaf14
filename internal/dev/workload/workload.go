// Package workload finds and generates what the benchmarks run.
package workload

import (
	"fmt"
	"path/filepath"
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

// Programs returns the paths of those in a folder, and in the folders inside it.
func Programs(folder string) []string {
	here, _ := filepath.Glob(filepath.Join(folder, "*.ml"))
	inside, _ := filepath.Glob(filepath.Join(folder, "*", "*.ml"))
	return append(here, inside...)
}

// A Collection is a program that fills one with n elements, and then reads them.
type Collection struct {
	Name, body string
}

// Collections has one for each kind whose growth is measured.
var Collections = []Collection{
	{"An array", "let a = Array.init n key in let sum = ref 0 in for i = 0 to n - 1 do sum := !sum + a.(key i mod n) done; print_int !sum"},
	{"A table", "let t = Hashtbl.create 16 in for i = 1 to n do Hashtbl.replace t (key i) i done;\n" +
		"let sum = ref 0 in for i = 1 to n do sum := !sum + Hashtbl.find t (key i) done; print_int !sum"},
	{"A map", "let module M = Map.Make (Int) in let m = ref M.empty in for i = 1 to n do m := M.add (key i) i !m done;\n" +
		"let sum = ref 0 in for i = 1 to n do sum := !sum + M.find (key i) !m done; print_int !sum"},
}

// Program returns the text for some number of elements. It is valid OCaml too.
func (c Collection) Program(n int) string {
	return fmt.Sprintf("let n = %d;;\nlet key i = i * 48271 mod 2147483647;;\nlet () = %s;;\n", n, c.body)
}
