package session

import (
	"cmp"
	"errors"
	"fmt"
	"testing"

	"poly/internal/base/dialect"
)

// A scriptedEditor notes what it was given, and saves a text that the test has chosen.
type scriptedEditor struct {
	files         Memory
	opened, saves string
	failure       error
}

func (e *scriptedEditor) EditFile(path string, line int) error {
	if e.opened = fmt.Sprint(path, ":", line); e.saves != "" {
		e.files[path] = e.saves
	}
	return e.failure
}

func (e *scriptedEditor) EditText(text string) (string, error) {
	e.opened = text
	return cmp.Or(e.saves, text), e.failure
}

func newEditingUser(t *testing.T) (*user, *scriptedEditor, func(input, opens, saves, shows string)) {
	e := &scriptedEditor{}
	u := newUser(t, Options{Editor: e})
	e.files = u.files
	return u, e, func(input, opens, saves, shows string) {
		t.Helper()
		e.opened, e.saves = "nothing", saves
		if u.wantSome(input, shows); e.opened != opens {
			t.Errorf("%s opens %q, want %q", input, e.opened, opens)
		}
	}
}

func TestEditingWhatWasTyped(t *testing.T) {
	u, e, step := newEditingUser(t)
	step(":edit", "", "let a = 1\nlet f x =\n  x + a", "f : Int -> Int")
	step(":edit f", "let f x =\n  x + a", "let f x = x + True", ":edit opens it again")
	step("f 1\n:edit", "let f x = x + True", "let f x = x + 5", "2 : Int\nf : Int -> Int")
	step("f 1\n:edit", "f 1", "f 2", "7 : Int")
	step("let bad = 1 + True\n2\n:edit bad", "let bad = 1 + True", "let bad = 3", "bad : Int = 3")
	step("type T = A | B\n:edit B", "type T = A | B", "", "type T")
	step("module M = struct let m = 1 end\n:edit M.m", "module M = struct let m = 1 end", "", "module M")
	step("let (+++) a b = a\n:edit (+++)", "let (+++) a b = a", "", "(+++) :")
	step(":edit map", "nothing", "", "part of the library")
	step(":edit nonesuch", "nothing", "", "1:7: error: there is no definition or file")

	e.failure = errors.New("it crashed")
	step(":edit a", "let a = 1", "let a = 9", "it crashed")
	u.want("a", "1 : Int\n")
	e.failure = nil
	step(":edit", "let a = 9", "", "a : Int = 9")
}

func TestEditingAFile(t *testing.T) {
	u, _, step := newEditingUser(t)
	u.files["util.ml"] = "\nlet one = 1"
	step(":edit new.ml", "new.ml:0", "", "was not saved")
	step(":edit new.ml", "new.ml:0", "let a = Util.one\n\nlet b = a + True", "nothing was kept")
	step(":edit\nb", "new.ml:3", "let a = Util.one\nlet b = a + 1", "2 : Int")
	step(":edit b", "new.ml:2", "", "")
	step(":edit Util.one\nb", "util.ml:2", "let one = 10", "11 : Int")
	step(":edit new", "new.ml:0", "", "")
}

func TestEditingMIL(t *testing.T) {
	u, _, step := newEditingUser(t)
	u.ask("let n = True\n:set mil\nn : Int = add_int 1 2;")
	step(":edit n\nn", "n : Int = add_int 1 2;", "n : Int = 7;", "7 : Int")
	u.wantSome(":inhabit a -> a", "the prompt is reading MIL")
}

func TestEditingWithNoEditor(t *testing.T) {
	newUser(t, Options{}).wantSome(":edit", "needs a terminal")
	newUser(t, Options{NoEditor: "press Run"}).wantSome(":edit f.ml", "press Run")
}

func TestAFailedLoadSaysThatNothingWasKept(t *testing.T) {
	u := newUser(t, Options{})
	u.files["f.ml"] = "let a = 1\nlet b = 1 / 0"
	u.wantSome(":load f.ml", "nothing was kept from f.ml\n  hint: `:load! f.ml`")
	u.want(":browse", "")
	u.ask(":l! f.ml")
	u.wantSome(":load f.ml", "its last load are still in place")
	u.want("let r = ref 1\n:t!r", "r : Ref Int = ref 1\n!r : Int\n")
}

func TestLoadingWhatChecks(t *testing.T) {
	for _, d := range dialect.All {
		u := newUser(t, Options{Dialect: d})
		u.files["util.ml"] = "let one = 1"
		u.files["f.ml"] = `let good = 1
let succ x = x + Util.one + "one"
let two = succ good
let four = two * 2
let own succ = succ + Util.one
type shape = Dot of nonesuch
let dot = Dot 1
let area (s : shape) = 0
module M = struct let m = 1 + "" end
let m = M.m
let broken = (1 + ) * 2
let mended = broken
let () = assert (good = 2)
let succ x = x + 100
let last = print_string "ran"; succ (own good)
`
		u.wantSome(":load! f.ml", "Loaded f.ml, but left out:\n  line 2: `succ` has an error\n  line 3: `two` uses `succ`\n  line 4: `four` uses `two`\n"+
			"  line 6: `shape` has an error\n  line 7: `dot` uses `Dot`\n  line 8: `area` uses `shape`\n  line 9: `M` has an error\n  line 10: `m` uses `M`\n"+
			"  line 11: `broken` has an error\n  line 12: `mended` uses `broken`\n  line 13: `let () = assert (good = 2)` failed when it ran\n")
		u.wantSome("succ (own good);;", "102")
		u.wantSome("two;;", "error")
		u.files["f.ml"] = "let fresh = 5\nlet bad = fresh fresh"
		u.wantSome(":reload", "line 2: `bad` has an error")
		u.wantSome(":explain --brief bad", "fresh fresh")
		u.wantSome("fresh + 1;;", "6")
		u.wantSome("good;;", "error")
	}
}
