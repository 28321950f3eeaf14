package worker

import "testing"

func TestNotationOfASheet(t *testing.T) {
	p := newPage(t)
	for _, c := range []struct{ question, own, want string }{
		{`\f x' -> f x' 'c'`, "ocaml", "poly"},
		{`a -> Int ~ List b`, "ocaml", "poly"},
		{`fun x -> x`, "poly", "ocaml"},
		{`'a -> 'b ~ 'b -> 'c`, "poly", "ocaml"},
		{`1 + 2`, "poly", "poly"},
		{`1 + 2`, "ocaml", "ocaml"},
	} {
		sheet := marshal([]map[string]string{{"question": c.question}})
		rows := result[[]sheetRow](p, "sheet", "", arguments{Bytes: sheet, question: question{Notation: c.own}})
		if want := (sheetRow{"1", question{"type", c.question, c.want}}); len(rows) != 1 || rows[0] != want {
			t.Errorf("got %+v, want %+v", rows, want)
		}
	}
}

// Only OCaml's exercises have the value restriction, so f has one type there.
func TestAQuestionKeepsItsNotation(t *testing.T) {
	const term = `let f = (fun x -> x) (fun y -> y) in (f 1, f true)`
	p := newPage(t)
	for notation, want := range map[string]string{"poly": "(Int, Bool)", "ocaml": "none"} {
		if got := result[solution](p, "solve", "", arguments{question: question{"type", term, notation}}); got.Key != want {
			t.Errorf("in %s the key is %s", notation, got.Key)
		}
	}
}
