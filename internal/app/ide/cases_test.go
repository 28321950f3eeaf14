package ide

import (
	"strings"
	"testing"

	"poly/internal/base/text/diag"
)

func TestAFixAddsTheMissingCases(t *testing.T) {
	const declared = "type t = A | B of int | C of int * t\n"
	for _, want := range []string{
		"(*ocaml*)" + declared + "let f v = match v with A -> 0⟨ | B _ -> _ | C _ -> _⟩",
		"(*ocaml*)" + declared + "let f = function\n  | C (_, A) -> 0\n  | A -> 1⟨\n  | C (_, B _) -> _\n  | C (_, C _) -> _\n  | B _ -> _⟩\nlet g = 1",
		"(*ocaml*) let f v = (match v with Some 1 -> (0)⟨ | Some _ -> _ | None -> _⟩) + 1",
		"(*ocaml*) let f v = match v with Some n when n > 0 -> n | None -> 0⟨ | Some _ -> _⟩",
		"(*ocaml*) let f v w = match v with None -> let z = 1 in ⟨(⟩match w with _ -> z⟨) | Some _ -> _⟩",
		"(*ocaml*) let f v w = match v with None -> (match w with _ -> 1)⟨ | Some _ -> _⟩",
		"let f a b = match (a, b) with (True, True) -> 1⟨ | (True, False) -> _ | (False, _) -> _⟩",
		"type t = A | B Int t\nlet f v = match v with [A] -> 0⟨ | A :: _ :: _ -> _ | B _ _ :: _ -> _ | [] -> _⟩",
		"module M = struct type t = A | B end\nlet f v = match v with M.A -> 0⟨ | M.B -> _⟩",
	} {
		var plain, fixed string
		for i, piece := range strings.FieldsFunc(want, func(r rune) bool { return r == '⟨' || r == '⟩' }) {
			if fixed += piece; i%2 == 0 {
				plain += piece
			}
		}
		f := open(t, plain)
		if len(f.found) != 1 || len(f.found[0].Fixes) != 1 {
			t.Errorf("%s has no one fix:\n%s", plain, rendered(f.found))
			continue
		}
		if got := diag.Edited(f.File().Whole(), f.found[0].Fixes[0].Edits); got != fixed {
			t.Errorf(" got: %s\nwant: %s", got, fixed)
		}
		if after := update(t, f.Document, fixed); len(after) != 1 || !strings.Contains(after[0].Message, "hole") {
			t.Errorf("more than holes is left:\n%s", rendered(after))
		}
	}
}
