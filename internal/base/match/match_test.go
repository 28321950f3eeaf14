package match_test

import (
	"strings"
	"testing"

	"poly/internal/app/session"
	"poly/internal/base/dialect"
)

// Each case is the cases of a function, and the value that they miss.
func TestWitnesses(t *testing.T) {
	const declarations = "type empty = | type 'a t = A | B of 'a * int type r = {mutable on : bool} "
	for _, c := range []struct {
		ocaml       bool
		cases, want string
	}{
		{false, `[] -> 0 | [_] -> 1`, `_ :: _ :: _`},
		{false, `(0 | 1), True -> 0 | _, False -> 1`, `(2, True)`},
		{true, `(0 | 1), true -> 0 | _, false -> 1`, `(2, true)`},
		{false, `[||] -> 0 | [|_|] -> 1`, `[|_, _|]`},
		{true, `[||] -> 0 | [|_|] -> 1 | [|_; _; _|] -> 3`, `[|_; _|]`},
		{false, `Some (-1), True -> 0 | None, _ -> 1`, `(Some (-1), False)`},
		{false, `"\x07\"", True -> 0`, `("\x07\"", False)`},
		{true, `lazy (Some _) -> 0`, `lazy None`},
		{true, `{on = true} -> 0`, `{on = false}`},
		{true, `{contents = A} -> 0`, `{contents = B _}`},
		{true, `(A : empty t) -> 0`, ``},
		{true, `(A : int t) -> 0`, `B _`},
		{true, `Some A -> 0 | Some (B _) -> 1 | None -> 2`, ``},
	} {
		s := session.New(&session.Transcript{}, session.Options{Dialect: dialect.Of(c.ocaml)})
		got := ""
		for _, problem := range s.Check(t.Context(), s.File("p.ml", declarations+"let f = function "+c.cases), nil).Diagnostics {
			got += strings.TrimPrefix(problem.Message, "this match misses a case: ")
		}
		if got != c.want {
			t.Errorf("%s\n got %s\nwant %s", c.cases, got, c.want)
		}
	}
}
