package ide

import (
	"strings"
	"testing"
)

func TestHoverInMIL(t *testing.T) {
	const program = `type T = A Int | B Char;
# Gives a number.
size : T -> Int = \(t : T) -> case t of | A (x : Int) => add_int x 1 | B (x : Char) => 0 end;
wrong : Int = size 'c';`
	for marked, want := range map[string]string{
		"‸size :": "size : T -> Int | Gives a number.", "size‸ 'c'": "size : T -> Int | Gives a number.",
		"(‸t :": "t : T", "case ‸t": "t : T", "(‸x : Int": "x : Int", "(‸x : Char": "x : Char", "add_int ‸x": "x : Int",
		"‸add_int": "add_int : Int -> Int -> Int", "| ‸B (": "B : Char -> T", "= ‸A": "A : Int -> T", "‸case": "", "a ‸number": "",
	} {
		f := openAmong(t, "a.mil", strings.Replace(program, strings.Replace(marked, "‸", "", 1), marked, 1), nil)
		hover, ok := f.Hover(t.Context(), f.start, f.end)
		if got := strings.Join(append([]string{hover.Signature}, hover.Notes...), " | "); got != want || ok != (want != "") {
			t.Errorf("%s\n got: %s\nwant: %s", marked, got, want)
		}
	}
	f := openAmong(t, "a.mil", program, nil)
	if at, _ := f.Definition(strings.LastIndex(program, "size")); int(at.Start) != strings.Index(program, "size") {
		t.Errorf("size is defined at %d", at.Start)
	}
}
