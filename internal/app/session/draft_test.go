package session

import (
	"strings"
	"testing"

	"poly/internal/base/dialect"
)

// try runs a draft, and checks a part of what it shows.
func (u *user) try(name, text, want string) {
	u.t.Helper()
	u.screen.Reset()
	if u.Try(u.t.Context(), u.File(name, text)); !strings.Contains(u.screen.String(), want) {
		u.t.Errorf("%s\nshows:\n%s\nwithout:\n%s", text, u.screen, want)
	}
}

func TestTryReplacesTheLastDraft(t *testing.T) {
	u := newUser(t, Options{})
	u.try("a.ml", "let length = 1", "length : Int = 1")
	u.try("b.ml", "let n = length [7]", "n : Int = 1")
	u.try("b.ml", "let m = 1 / 0", "still has the definitions of an earlier run")
	u.want(":browse", "n : Int\n")
	u.wantSome(":reload", "b.ml:1:9: error")
	u.files["b.ml"] = "let m = 2"
	u.want(":reload\n:browse", "m : Int = 2\nm : Int\n")
}

func TestADraftSeesNothingOfThePrompt(t *testing.T) {
	u := newUser(t, Options{})
	u.files["loaded.ml"] = "let two = 2"
	u.ask("let mine = 5\nlet succ n = 0\nmodule M = struct let m = 1 end\n:load loaded.ml")
	u.try("a.ml", "mine + 1", "the prompt has a `mine`")
	u.try("a.ml", "M.m", "the prompt has a `M`")
	u.try("a.ml", "two", "Not in scope: `two`")
	u.try("a.ml", "let three = succ 2\nlet two = 22", "three : Int = 3")
	u.want("(mine, succ 1, two, three)", "(5, 0, 22, 3) : (Int, Int, Int, Int)\n")
	u.try("a.ml", "", "")
	u.want("two", "2 : Int\n")
}

func TestAFailedDraftKeepsWhatItShowed(t *testing.T) {
	for _, failing := range []string{"let b = 1 / 0", "1 / 0", "module B = struct let b = 1 / 0 end", "let b = Bad.b"} {
		u := newUser(t, Options{})
		u.files["good.ml"] = "type T = A\nlet one = 1"
		u.files["bad.ml"] = "let b = 1 / 0"
		u.files["late.ml"] = "let () = print_string \"late\"\nlet four = 4"
		u.try("a.ml", "let old = 7", "")
		u.try("a.ml", "let a = Good.one\nlet f Good.A = 2\n"+failing+"\nlet a = 9\nlet c = Late.four", "The definitions shown above are kept")
		u.want("(a, f Good.A, Late.four, old)", "late\n(1, 2, 4, 7) : (Int, Int, Int, Int)\n")
		u.wantSome("c", "Not in scope")
		u.wantSome("B.b", "Not in scope")
		u.wantSome("Bad.b", "error")
		u.wantSome(":explain --brief c", "Principal type")
		u.try("a.ml", "let z = 0", "")
		u.wantSome("a", "Not in scope")
		u.wantSome("old", "Not in scope")
	}
}

func TestAFailedInputSaysThatItsEchoIsNotKept(t *testing.T) {
	u := newUser(t, Options{Interactive: true})
	u.wantSome("let a = 1\nlet b = 1 / 0", "its definitions are not kept")
	u.wantSome("a", "Not in scope")
}

// `[1, 2, 3]` has three elements in Poly, and one in OCaml.
func TestEachFileHasItsOwnDialect(t *testing.T) {
	u := newUser(t, Options{Dialect: dialect.OCaml, Dialects: Dialects{"p.ml": dialect.Poly, "o.ml": dialect.OCaml}})
	for _, name := range []string{"p.ml", "o.ml", "any.ml"} {
		u.files[name] = "let n = List.length [1, 2, 3]"
	}
	u.wantSome("P.n, O.n, Any.n;;", "(3, 1, 1)")
	u.wantSome(":load ./p.ml\nn;;", "int = 3")
	u.SetDialect(dialect.Poly)
	u.try("main.ml", "(P.n, O.n, Any.n)", "(3, 1, 3)")
	u.try("main.ml", "#use \"o.ml\"", "n : Int = 1")
}
