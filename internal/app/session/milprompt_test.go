package session

import (
	"io"
	"slices"
	"strings"
	"testing"

	"poly/internal/base/text/source"
	"poly/internal/base/text/style"
)

// pipe gives a text to the session as standard input would, and returns all that it shows.
func (u *user) pipe(text string) string {
	u.t.Helper()
	u.screen.Reset()
	for lines := source.NewLines(strings.NewReader(text)); ; {
		input, err := u.NextInput(u.t.Context(), lines)
		if err == io.EOF {
			return u.screen.String()
		} else if err != nil {
			u.t.Fatal(err)
		}
		u.Enter(u.t.Context(), input)
	}
}

func TestPrintedMILCanBePastedBack(t *testing.T) {
	const definitions = `let rec fib n = if n < 2 then n else fib (n - 1) + fib (n - 2)
let rec even n = if n = 0 then True else odd (n - 1) and odd n = if n = 0 then False else even (n - 1)
let rec a n = if n = 0 then 9 else b (n - 1) and b n = c n and c n = a n
type shape = Dot | Square of Int
exception Stop of Int
effect ask : Int => Int
let base = 1
let base = base + 1`
	for _, c := range []struct {
		term, use, want string
		layers          bool
	}{
		{`\x -> x + 1`, "it 2", "3 : Int", false},
		{`\f x -> x`, "it [Int] [Char] 1 'c'", "'c' : Char", false},
		{"fib", "fib 10", "55 : Int", true},
		{"even", "even 7", "False : Bool", true},
		{"a", "a 2", "9 : Int", true},
		{"base", "base", "2 : Int", false},
		{"function Dot -> 0 | Square n -> n * n", "it (Square 3)", "9 : Int", false},
		{"let r = ref 1 in (incr r; !r * 10)", "it", "20 : Int", true},
		{`map (\x -> x * x) [1, 2]`, "it", "[1, 4] : List Int", true},
		{"try raise (Stop 4) with Stop n -> n", "it", "4 : Int", true},
		{"handle ask 1 + 1 with { ask x k -> k (x * 5) }", "it", "6 : Int", true},
		{`--all Printf.sprintf "%d!" 7`, "it", `"7!" : String`, true},
	} {
		for _, interpreter := range []Interpreter{Machine, Monadic} {
			u := newUser(t, Options{Interpreter: interpreter})
			u.ask(definitions)
			lowered, optimised := u.ask(":mil "+c.term), u.ask(":opt "+c.term)
			if strings.HasPrefix(lowered, "layers ") != c.layers {
				t.Errorf("%s needs layers: %v, but shows:\n%s", c.term, c.layers, lowered)
			}
			u.ask(":set mil")
			for _, printed := range []string{lowered, optimised} {
				for _, enter := range []func(string) string{u.ask, u.pipe} {
					u.ask(":reset")
					if shown := enter(printed); strings.Contains(shown, "error") {
						t.Errorf("%s\nshows:\n%s", printed, shown)
					}
					u.want(c.use, c.want+"\n")
				}
			}
		}
	}
}

func TestLongSupportIsLeftOut(t *testing.T) {
	newUser(t, Options{}).wantSome(`:mil Printf.sprintf "%d!" 7`, "With --all it is printed too")
}

func TestMILIsCutIntoInputs(t *testing.T) {
	u := newUser(t, Options{})
	got := u.pipe(`:set mil
type T
  = A U  # U is still to come
  | B;
type U = C;
a : Int =
  let rec (x : Int) <- 1;
    (y : Int) <- 2 in
add_int y b;

b : Int = 3
a
add_int
  a b
c : Int = nope;
d : Int = 4;
:type return [IO]
  d
`)
	const want = "type T = A U | B;\ntype U = C;\na : Int\nb : Int\n5 : Int\n8 : Int\n" +
		"<stdin>:15:11: error: T-Var: Not in scope: `nope`\n  15 | c : Int = nope;\n     |           ^^^^\nd : Int\n"
	if !strings.HasPrefix(got, want) || !strings.HasSuffix(got, " : IO Int\n") {
		t.Errorf("shows:\n%s\nwant:\n%s", got, want)
	}
	u.want("add_int a 1\nadd_int a 2", "6 : Int\n7 : Int\n")
	for block, ends := range map[string]bool{"e : Int =\n  d;": true, "e : Int =\n  later;": false, "e : Int =\n  later;;": true, "e : Int =\n": true} {
		if u.EndsBlock(block) != ends {
			t.Errorf("%q ends a block: want %v", block, ends)
		}
	}
}

func TestLoadingMILDefinesItsNames(t *testing.T) {
	u := newUser(t, Options{})
	u.files["lib.mil"] = "one : Int = 1; old : Int = 0;"
	if checked := u.CheckPath(t.Context(), "lib.mil"); len(checked.Diagnostics) > 0 || len(checked.Definitions) != 2 {
		t.Errorf("checking a file with no main gives %+v", checked)
	}
	u.files["empty.mil"] = "# nothing yet"
	if found := u.CheckPath(t.Context(), "empty.mil").Diagnostics; len(found) != 1 || !strings.HasPrefix(found[0].Message, "Program") {
		t.Errorf("checking an empty file gives %v", found)
	}
	u.wantSome(":load lib.mil", "`main` is not defined")
	u.want(":set mil\n:load lib\ntwo : Int = add_int one one;", "two : Int\n")
	u.files["lib.mil"] = "one : Int = 'c';"
	u.wantSome(":reload", "FunDef")
	u.want("{one, old}", "{1, 0} : {Int, Int}\n")
	u.files["lib.mil"] = "layers Error Cont State NonDet; one : Int = 10; main : Int = add_int one two;"
	u.want(":reload", "12\n")
	u.want(":browse", "main : Int\none : Int\ntwo : Int\n")
}

func TestCheckingMILWithNoMainAppliesTheRulesForAWholeProgram(t *testing.T) {
	u := newUser(t, Options{})
	u.files["p.mil"] = "layers Error Cont State NonDet; x : Unit = keep_promise [Int] 1 2;"
	if found := u.CheckPath(t.Context(), "p.mil").Diagnostics; len(found) != 1 || !strings.HasPrefix(found[0].Message, "T-Promise") {
		t.Errorf("found %v", found)
	}
}

func TestMILIsCompleted(t *testing.T) {
	u := newUser(t, Options{})
	u.ask(":set mil\ntype Liquid = Lime; add_two : Int -> Int = add_int 2;")
	for before, want := range map[string][]string{
		"f (add_": {"add_float", "add_int", "add_two"}, ":type Li": {"Lime", "Liquid"}, "li": {"lift"},
		":rules T-Lif": {"T-Lift"}, ":set m": {"mil"},
	} {
		if _, got, isCode := u.CompleteCommand(before); isCode || !slices.Equal(got, want) {
			t.Errorf("%q completes to %v, want %v", before, got, want)
		}
	}
}

func TestMILIsColoured(t *testing.T) {
	u, palette := newUser(t, Options{}), style.NewPalette()
	u.ask(":set mil")
	want := palette.Paint(style.Keyword, "lift") + " " + palette.Paint(style.Comment, "# up")
	for _, command := range []string{"", ":type "} {
		if got := u.PaintInput(palette, command+"lift # up"); !strings.HasSuffix(got, want) {
			t.Errorf("got %q, want it to end in %q", got, want)
		}
	}
}

// A replacer is an editor that makes some replacements in a text.
type replacer struct {
	Editor
	*strings.Replacer
}

func (r replacer) EditText(text string) (string, error) { return r.Replace(text), nil }

func TestEditFindsTheDefinitionOfMIL(t *testing.T) {
	u := newUser(t, Options{Editor: replacer{Replacer: strings.NewReplacer("1", "7")}})
	u.ask("let x = 1\n:set mil\nx : Int = add_int 1 2;")
	u.want(":edit x", "x : Int\n")
	u.want("x", "9 : Int\n")
}
