package properties

import (
	"strings"
	"testing"

	"poly/internal/base/tree/ir"
)

// TestKnownPrograms has programs whose results were worked out from the rules of
// the language, so it tests the monadic interpreter too. The generators' findings
// are kept here.
func TestKnownPrograms(t *testing.T) {
	const counted = "let r = ref 0;; "
	for _, c := range []struct{ name, order, text, want string }{
		{"a pure definition has a try but no search", "NonDet State Cont Error",
			`let x = try 4 with _ -> 10;; let y = try 1 / 0 with _ -> 2;; x + y`, "=> 6\n"},
		{"each branch of a let rec has its own function", "Error Cont State NonDet",
			`let chosen () = let rec f = (let c = amb [1, 2] in \n -> if n = 0 then c else f (n - 1)) in f;;
			 map (\f -> f 1) (solutions chosen)`, "=> [1, 2]\n"},
		{"each branch of a let rec has its own cycle", "Error Cont State NonDet",
			`map (take 4) (solutions (\() -> let rec xs = 0 :: ys and ys = amb [1, 2] :: xs in xs))`, "=> [[0, 1, 0, 1], [0, 2, 0, 2]]\n"},
		{"coverage waits for the patterns inside patterns", "Error Cont State NonDet",
			`(match Leaf with Node _ (Box _) _ -> 1 | Node _ (Box f) _ -> f 1 | _ -> 2)
			 + (let module A : sig type t end = struct type t = int end in 1)`, "=> 3\n"},
		{"try undoes the writes of State above it", "State Error Cont NonDet",
			counted + `try (r := 1; raise Exit) with Exit -> !r`, "=> 0\n"},
		{"try keeps the writes of State below it", "Error State Cont NonDet",
			counted + `try (r := 1; raise Exit) with Exit -> !r`, "=> 1\n"},
		{"a jump restores State above it", "Error State Cont NonDet",
			counted + `callcc (\k -> r := 1; k ()); !r`, "=> 0\n"},
		{"branches share State below them", "Error Cont NonDet State",
			counted + `solutions (\() -> r := !r + amb [1, 2]; incr r; !r)`, "=> [2, 3]\n"},
		{"an error above NonDet ends its branch", "Error Cont State NonDet",
			`solutions (\() -> 6 / amb [1, 0, 2])`, "=> [6, 3]\n"},
		{"a jump below NonDet drops choices", "NonDet Cont Error State",
			`solutions (\() -> callcc (\k -> amb [1, k 2, 3]))`, "=> [2]\n"},
	} {
		t.Run(c.name, func(t *testing.T) {
			order, err := ir.ParseOrder(strings.Fields(c.order))
			if err != nil {
				t.Fatal(err)
			}
			if v := violated(func() {
				for saved := range noForm {
					got, _ := trial{c.text, order, saved}.agree()
					requireSame("it gives the right result", c.want, got)
				}
			}); v != nil {
				t.Error(v)
			}
		})
	}
}
