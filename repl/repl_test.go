package repl

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"poly/internal/text/token"
)

// asPoly makes the test binary act as poly, for the tests that need a process.
const asPoly = "POLY_TEST_AS_POLY"

func TestMain(m *testing.M) {
	if os.Getenv(asPoly) != "" {
		os.Exit(Main(os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
	}
	os.Exit(m.Run())
}

type outcome struct {
	status   int
	out, err string
}

// poly runs the command in this process.
func poly(t *testing.T, stdin string, args ...string) outcome {
	t.Helper()
	var out, err strings.Builder
	status := Main(args, strings.NewReader(stdin), &out, &err)
	if strings.Contains(err.String(), "internal error") {
		t.Fatalf("a fault in poly: %.500s", err.String())
	}
	return outcome{status, out.String(), err.String()}
}

func (o outcome) wantOutput(t *testing.T, want string) {
	t.Helper()
	if o.status != exitOK || o.out != want {
		t.Errorf("status %d, output %.300q, errors %.300q; want output %.300q", o.status, o.out, o.err, want)
	}
}

func (o outcome) wantError(t *testing.T, want string) {
	t.Helper()
	if o.status != exitError || !strings.Contains(o.err, want) || len(o.err) > 2000 {
		t.Errorf("status %d, errors %.500q; want a short error with %q", o.status, o.err, want)
	}
}

func saved(t *testing.T, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

// testSession returns a shell with no input, and all that it prints.
func testSession(t *testing.T) (*session, func() string) {
	p := &player{t: t}
	p.open()
	return p.shell, func() string {
		defer p.screen.Reset()
		return p.screen.String()
	}
}

func TestPipedTextIsCutIntoInputs(t *testing.T) {
	got := poly(t, `let f x =
  x + 1
let g = f
  2
g +
True
:type f
(* a comment
:type is no command here *)
let rec even n = n = 0 || odd (n - 1)
and odd n = n <> 0 && even (n - 1);;
read_line ()
for the program
(1 + ) +
g`)
	wantOut := "f : Int -> Int\ng : Int = 3\nf : Int -> Int\neven : Int -> Bool\nodd : Int -> Bool\n\"for the program\" : String\n3 : Int\n"
	if got.out != wantOut || got.status != exitError {
		t.Errorf("status %d, output:\n%s", got.status, got.out)
	}
	if !strings.HasPrefix(got.err, "<stdin>:6:1: error: Cannot unify") || !strings.Contains(got.err, "<stdin>:14:6: error: expected an expression") {
		t.Errorf("errors:\n%s", got.err)
	}
}

func TestShellLoadsItsFileFirst(t *testing.T) {
	poly(t, "x + 1\n:quit\nx\n", saved(t, "x.ml", "let x = 41")).wantOutput(t, "42 : Int\n")
}

func TestScriptsReadStandardInput(t *testing.T) {
	sum := "let rec total n = try total (n + read_int ()) with End_of_file -> n in total 0"
	poly(t, "1\r\n 20\r300", "-e", sum).wantOutput(t, "321 : Int\n")
	poly(t, "6 * 7", "run", "-").wantOutput(t, "42 : Int\n")
}

func TestReload(t *testing.T) {
	s, screen := testSession(t)
	path := saved(t, "my file.ml", "let a = 1\nlet length = 2")
	step := func(content, input, want string) {
		t.Helper()
		if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
		if s.submit(input); !strings.HasSuffix(screen(), want) {
			t.Errorf("after %q with the file %q, the output does not end in %q", input, content, want)
		}
	}
	step("let a = 1\nlet length = 2", ":load "+path+"\nlet mine = a\n:browse", "a : Int\nlength : Int\nmine : Int\n")
	step("let a = True + 1", ":reload\n(a, length)", "(1, 2) : (Int, Int)\n")
	step("let a = 5\nlet b = 1 / 0", ":reload\n(a, length)", "(1, 2) : (Int, Int)\n")
	step("let b = length [7]", ":reload\n:browse\n(b, mine)", "b : Int\nmine : Int\n(1, 1) : (Int, Int)\n")
}

func TestReloadTriesAFileThatFailedToLoad(t *testing.T) {
	s, screen := testSession(t)
	path := saved(t, "x.ml", "let x = ")
	s.submit(":load " + path)
	if err := os.WriteFile(path, []byte("let x = 3"), 0o666); err != nil {
		t.Fatal(err)
	}
	if s.submit(":reload\nx"); !strings.HasSuffix(screen(), "3 : Int\n") {
		t.Error("the mended file was not loaded")
	}
}

func TestAFaultInPolyLeavesTheSessionAlive(t *testing.T) {
	s, screen := testSession(t)
	s.submit("let x = 1")
	s.attempt("the input", func(context.Context) error { panic("a bug") })
	s.submit("x")
	if got := screen(); !strings.Contains(got, "internal error: a bug") || !strings.Contains(got, "the input") || !strings.HasSuffix(got, "1 : Int\n") {
		t.Error(got)
	}
}

func TestEveryPhaseStopsWhenItsContextEnds(t *testing.T) {
	for _, phase := range []string{"", "parse", "infer", "lower", "check MIL", "optimise"} {
		s, _ := testSession(t)
		ctx, cancel := context.WithCancelCause(context.Background())
		var after []string
		s.lap = func(ended string) {
			if ctx.Err() != nil {
				after = append(after, ended)
			} else if ended == phase {
				cancel(errInterrupted)
			}
		}
		if phase == "" {
			cancel(errInterrupted)
		}
		err := s.evaluate(ctx, argumentFile("let f x = x"+strings.Repeat(" + x", 3000)), prompt)
		if cancel(nil); err != errInterrupted || len(after) > 1 || s.env.Value("f") != nil {
			t.Errorf("cancelled after %q: error %v, and then %v ended", phase, err, after)
		}
	}
}

func TestTimeShowsEachPhase(t *testing.T) {
	got := poly(t, ":time 6 * 7\n")
	for _, want := range []string{"42 : Int\n", "parse", "infer", "lower", "check MIL", "optimise", "run", " ms\n"} {
		if !strings.Contains(got.out, want) {
			t.Errorf("no %q in\n%s", want, got.out)
		}
	}
}

func TestHelpAndVersion(t *testing.T) {
	if got := poly(t, "", "--version"); got.status != exitOK || !strings.HasPrefix(got.out, "poly ") {
		t.Errorf("%+v", got)
	}
	help := poly(t, "", "--help").out
	for command := range subcommands {
		if !strings.Contains(help, "poly "+command) {
			t.Errorf("--help lacks %s", command)
		}
	}
	t.Chdir("..")
	for _, c := range commands() {
		if got := poly(t, ":load test.ml\n:"+c.name+" "+c.example+"\n"); got.status != exitOK {
			t.Errorf("the example of :%s fails: %s", c.name, got.err)
		}
	}
}

func TestCompletion(t *testing.T) {
	s, _ := testSession(t)
	s.submit("type Shape = Circle; let circumference = 1")
	for before, want := range map[string]string{
		":re": "reload reset", "1 + circ": "circumference", "Cir": "Circle", "matc": "match", ":t List.fold_l": "List.fold_left List.fold_left2",
		":stack No": "NonDet", ":help exp": "explain", ":l ../tes": "../test.ml ../testdata/", "1 + ": "",
	} {
		if _, got := s.complete(before); strings.Join(got, " ") != want {
			t.Errorf("%q completes to %q, want %q", before, got, want)
		}
	}
}

func TestEveryPreludeNameIsDescribedAndLowers(t *testing.T) {
	s, screen := testSession(t)
	for _, b := range slices.Collect(s.env.Values()) {
		if b.Item != nil && description(b) == "" {
			t.Errorf("`%s` has no description", b.Name)
		}
		s.submit("ignore " + token.Standalone(b.Name))
		if got := screen(); got != "() : Unit\n" {
			t.Errorf("using `%s` gives %s", b.Name, got)
		}
	}
}

func polyCommand(t *testing.T, args ...string) *exec.Cmd {
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	command := exec.CommandContext(t.Context(), self, args...)
	command.Env = append(os.Environ(), asPoly+"=1", "TERM=xterm", "NO_COLOR=", "XDG_STATE_HOME="+t.TempDir())
	return command
}

// polyProcess is poly in a process of its own, whose memory is its own.
func polyProcess(t *testing.T, args ...string) outcome {
	var out, err strings.Builder
	command := polyCommand(t, args...)
	command.Stdout, command.Stderr = &out, &err
	command.Run() // the outcome has the status
	return outcome{command.ProcessState.ExitCode(), out.String(), err.String()}
}
