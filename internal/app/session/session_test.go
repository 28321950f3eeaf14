package session

import (
	"context"
	"slices"
	"strings"
	"testing"

	"poly/internal/app/library"
	"poly/internal/base/dialect"
	"poly/internal/base/text/token"
	"poly/internal/base/tree/typed"
)

// A user types at a session whose files are in memory.
type user struct {
	*Session
	t      *testing.T
	screen *Transcript
	files  Memory
}

func newUser(t *testing.T, options Options) *user {
	u := &user{t: t, screen: &Transcript{}, files: Memory{}}
	options.Files = u.files
	u.Session = New(u.screen, options)
	return u
}

// ask submits a text, and returns all that it shows.
func (u *user) ask(text string) string {
	u.t.Helper()
	u.screen.Reset()
	if u.Submit(u.t.Context(), text); strings.Contains(u.screen.String(), "internal error") {
		u.t.Fatalf("a fault in poly: %s", u.screen)
	}
	return u.screen.String()
}

// want checks all that a text shows.
func (u *user) want(text, want string) {
	u.t.Helper()
	if got := u.ask(text); got != want {
		u.t.Errorf("%s\nshows:\n%s\nwant:\n%s", text, got, want)
	}
}

// wantSome checks a part of what a text shows.
func (u *user) wantSome(text, want string) {
	u.t.Helper()
	if got := u.ask(text); !strings.Contains(got, want) {
		u.t.Errorf("%s\nshows:\n%s\nwithout:\n%s", text, got, want)
	}
}

func TestReload(t *testing.T) {
	u := newUser(t, Options{})
	step := func(content, input, want string) {
		t.Helper()
		u.files["my file.ml"] = content
		u.wantSome(input, want)
	}
	step("let a = 1\nlet length = 2", ":load my file.ml\nlet mine = a\n:browse", "a : Int\nlength : Int\nmine : Int\n")
	step("let a = True + 1", ":reload\n(a, length)", "(1, 2) : (Int, Int)\n")
	step("let a = 5\nlet b = 1 / 0", ":reload\n(a, length)", "(1, 2) : (Int, Int)\n")
	step("let b = length [7]", ":reload\n:browse\n(b, mine)", "b : Int\nmine : Int\n(1, 1) : (Int, Int)\n")
}

func TestReloadTriesAFileThatFailedToLoad(t *testing.T) {
	u := newUser(t, Options{})
	u.files["x.ml"] = "let x = "
	u.wantSome(":load x", "x.ml:1:8: error")
	u.files["x.ml"] = "let x = 3"
	u.want(":reload\nx", "3 : Int\n")
}

func TestAFaultInPolyLeavesTheSessionAlive(t *testing.T) {
	u := newUser(t, Options{})
	u.ask("let x = 1")
	u.attempt(t.Context(), "the input", func(context.Context) error { panic("a bug") })
	if got := u.screen.String(); !strings.Contains(got, "internal error: a bug") || !strings.Contains(got, "the input") {
		t.Error(got)
	}
	u.want("x", "1 : Int\n")
}

func TestEveryPhaseStopsWhenItsContextEnds(t *testing.T) {
	for _, phase := range []string{"", "parse", "infer", "lower", "check MIL", "optimise"} {
		u := newUser(t, Options{})
		ctx, cancel := context.WithCancelCause(context.Background())
		var after []string
		u.lap = func(ended string) {
			if ctx.Err() != nil {
				after = append(after, ended)
			} else if ended == phase {
				cancel(ErrInterrupted)
			}
		}
		if phase == "" {
			cancel(ErrInterrupted)
		}
		err := u.evaluate(ctx, u.File("f.ml", "let f x = x"+strings.Repeat(" + x", 3000)), prompt)
		if cancel(nil); err != ErrInterrupted || len(after) > 1 || u.env.Value("f") != nil {
			t.Errorf("cancelled after %q: error %v, and then %v ended", phase, err, after)
		}
	}
}

func TestItIsTheLastResult(t *testing.T) {
	u := newUser(t, Options{})
	u.want("1\n'a'\namb [] + 1\namb [] ^ \"\"", "1 : Int\n'a' : Char\nno results\nno results\n")
	u.want("it", "'a' : Char\n")
	u.want("module M : sig val it : int end = struct let it = 7 end\nopen M", "module M : sig val it : Int end\n")
	u.want("it", "7 : Int\n")
}

func TestExitEndsAnInputWithItsStatus(t *testing.T) {
	u := newUser(t, Options{})
	u.want("at_exit (\\() -> print_string \"bye\"); prerr_string \"oh \"; exit 3\n:type 1", "oh ")
	if !u.Done() {
		t.Error("the session goes on")
	}
	if status, exited := u.Finish(t.Context()); status != 3 || !exited || u.screen.String() != "oh bye" {
		t.Errorf("status %d, %v, after %q", status, exited, u.screen)
	}
}

func TestWhatIsOnlyCheckedNeverRuns(t *testing.T) {
	u := newUser(t, Options{})
	u.ask("let x = 1")
	checked := u.Check(t.Context(), u.File("f.ml", "let x = print 0; True\nlet y = 1 + x"), nil)
	if len(checked.Diagnostics) == 0 || u.screen.String() != "x : Int = 1\n" {
		t.Errorf("found %v, and showed %q", checked.Diagnostics, u.screen)
	}
	u.want("x", "1 : Int\n")
}

func TestTheExampleOfEachCommandWorks(t *testing.T) {
	for _, c := range commands() {
		u := newUser(t, Options{Editor: &scriptedEditor{}})
		u.files["test.ml"] = "let x = 1"
		if got := u.ask(":load test.ml\n:quiz 1\n:" + c.name + " " + c.example); strings.Contains(got, ": error: ") || strings.HasPrefix(got, "error: ") {
			t.Errorf("the example of :%s fails: %s", c.name, got)
		}
	}
}

func TestCompletion(t *testing.T) {
	u := newUser(t, Options{})
	u.files["test.ml"], u.files["other.ml"] = "", ""
	for before, want := range map[string]string{
		":re": "reload reset", ":browse Cha": "Char", ":set o": "ocaml", ":set i": "interpreter", ":set interpreter m": "machine monadic",
		":stack No": "NonDet", ":help exp": "explain", ":l tes": "test.ml", "1 + ": "",
	} {
		if _, got, _ := u.CompleteCommand(before); strings.Join(got, " ") != want {
			t.Errorf("%q completes to %q, want %q", before, got, want)
		}
	}
}

func TestEveryPreludeNameIsDescribedAndLowers(t *testing.T) {
	u := newUser(t, Options{})
	for _, b := range slices.Collect(u.env.Values()) {
		if b.Item != nil && Description(b) == "" {
			t.Errorf("`%s` has no description", b.Name)
		}
		u.want("ignore "+token.Standalone(b.Name), "() : Unit\n")
	}
}

func TestEveryLibraryValueShowsAnExample(t *testing.T) {
	u := newUser(t, Options{})
	u.wantSome(":info Float.sqrt", "Poly> sqrt ")
	members := slices.Collect(u.visible())
	for _, name := range library.New(u.parser).Modules() {
		if m := u.find(typed.ModuleSpace, name); m != nil && !slices.Contains(members, m) {
			members = append(members, m)
		}
	}
	values := 0
	for l := range flatten("", slices.Values(members)) {
		if l.isVariable() {
			values++
			u.wantSome(":info "+l.title(), "\n  Poly> ")
		}
	}
	if values < 500 {
		t.Errorf("only %d values were found", values)
	}
}

func TestInfoKnowsTheConstructorsThatAreLiterals(t *testing.T) {
	const builtIn = "\n  -- A built-in constructor.\n"
	u := newUser(t, Options{})
	u.want(":info ()", "() : Unit"+builtIn)
	u.want(":info true", "true : Bool"+builtIn)
	u.want(":info False", "False : Bool"+builtIn)
	u = newUser(t, Options{Dialect: dialect.OCaml})
	u.want(":info false", "false : bool"+builtIn)
	u.wantSome(":info True", "Not in scope")
}
