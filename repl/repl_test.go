package repl

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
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
