package repl

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"poly/internal/base/limit/heap"
)

// times repeats a text n times. In each copy # is its number, and @ the number before.
func times(n int, text string) string {
	var all strings.Builder
	for i := 1; i <= n; i++ {
		all.WriteString(strings.NewReplacer("#", strconv.Itoa(i), "@", strconv.Itoa(i-1)).Replace(text))
	}
	return all.String()
}

// wide lists programs that have many of one thing, each with the larger of its two sizes.
var wide = []struct {
	name    string
	size    int
	program func(n int) string
}{
	{"fields", 2000, func(n int) string {
		return "type r = {" + times(n, "f# : int; ") + "}\n" + times(n, "let get# r = r.f#\n")
	}},
	{"field-reads", 2000, func(n int) string {
		return "type r = {" + times(n, "f# : int; ") + "}\nlet v = {" + times(n, "f# = #; ") + "}\n" + times(n, "let x# = v.f#\n")
	}},
	{"field-patterns", 2000, func(n int) string {
		return "type r = {" + times(n, "f# : int; ") + "}\n" + times(n, "let get# {f# = x} = x\n")
	}},
	{"operations", 1000, func(n int) string {
		return times(n, "effect op# : unit => unit\n") + "let f () = " + times(n, "op# (); ") + "()\n"
	}},
	{"functors", 600, func(n int) string {
		return "module type S = sig type t val v : t end\nmodule F0 (X : S) = struct type t = X.t list let v = [X.v] end\n" +
			times(n, "module F# (X : S) = F@ (X)\n") + fmt.Sprintf("module M = F%d (struct type t = int let v = 1 end)\n", n)
	}},
	{"functors-of-structures", 600, func(n int) string {
		return "module F0 (X : sig val v : int end) = X\n" + times(n, "module F# (X : sig val v : int end) = F@ (struct let v = X.v + 1 end)\n") +
			fmt.Sprintf("module M = F%d (struct let v = 1 end)\n", n)
	}},
	{"sealings", 4000, func(n int) string {
		return "module type S = sig val v : int end\n" + times(n, "module M# : S = struct let v = # end\n")
	}},
	{"constructors", 2000, func(n int) string {
		return "type t = " + times(n, "| C# of int ") + "\n" + times(n, "let make# x = C# x\n")
	}},
	{"cases", 2000, func(n int) string {
		return "type t = " + times(n, "| C# of int ") + "\nlet f = function " + times(n, "| C# x -> x + # ") + "\n"
	}},
	{"exceptions", 2000, func(n int) string {
		return times(n, "exception E#\n") + "let f g = try g () with " + times(n, "| E# -> # ") + "\n"
	}},
	{"labels", 500, func(n int) string {
		return "let f " + times(n, "~l# ") + "= l1 + 1\nlet x = f " + times(n, "~l#:# ") + "\n"
	}},
	{"nested-modules", 400, func(n int) string {
		return times(n, "module M# = struct let v# = # ") + times(n, "end ") + "\n"
	}},
	{"opens", 2000, func(n int) string { return times(n, "module M# = struct let v# = # end open M# let w# = v#\n") }},
	{"specifications", 2000, func(n int) string {
		return "module M : sig " + times(n, "type t# val v# : t# ") + "end = struct " + times(n, "type t# = int let v# = # ") + "end\n"
	}},
	{"recursive-types", 2000, func(n int) string { return "type t0 = A " + times(n, "and t# = C# of t@ ") + "\n" }},
}

// BenchmarkGrowth runs each of those at two sizes, ten times apart.
func BenchmarkGrowth(b *testing.B) {
	heap.Tune()
	for _, w := range wide {
		for _, n := range []int{w.size / 10, w.size} {
			b.Run(fmt.Sprintf("%s/%d", w.name, n), func(b *testing.B) {
				path := filepath.Join(b.TempDir(), "wide.ml")
				if err := os.WriteFile(path, []byte(w.program(n)), 0o666); err != nil {
					b.Fatal(err)
				}
				benchmarkCommand(b, "run", path)
			})
		}
	}
}
