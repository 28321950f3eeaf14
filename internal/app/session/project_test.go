package session

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"poly/internal/app/session/disk"
)

func TestAModuleIsTheFileBesideTheScript(t *testing.T) {
	u := newUser(t, Options{})
	u.files["hw/main.ml"] = "let n = Util.twice Count.start\nlet m = Util.twice 1"
	u.files["hw/util.ml"] = "print_string \"once\\n\"\nlet factor = 2\nlet twice x = factor * x"
	u.files["hw/util.mli"] = "val twice : int -> int"
	u.files["hw/Count.ml"] = "let start = Util.twice 10"
	u.want(":load hw/main.ml\n(n, m, Util.twice 3)", "once\n(40, 2, 6) : (Int, Int, Int)\n")
	u.wantSome("Util.factor", "error")
	u.want(":browse", "m : Int\nn : Int\n")

	u.files["hw/Count.ml"] = "let start = 1"
	u.want("Count.start", "20 : Int\n")
	u.want(":reload\n(n, Count.start)", "once\n(2, 1) : (Int, Int)\n")

	u.files["hw/util.mli"] = "val twice : int -> bool"
	u.wantSome(":reload", "hw/util.mli:1:")
	u.want("(n, Util.twice 4)", "(2, 8) : (Int, Int)\n")
}

func TestAModuleMayStartWithAnyCapital(t *testing.T) {
	u := newUser(t, Options{})
	u.files["λόγος.ml"] = "let n = 1"
	u.want("Λόγος.n", "1 : Int\n")
}

func TestCommandsLookIntoAFileWithoutRunningIt(t *testing.T) {
	u := newUser(t, Options{})
	u.files["util.ml"], u.files["bad.ml"] = "print_string \"ran\"\nlet inc x = x + 1", "let f x = x + 'c'"
	u.want(":browse Util", "Util.inc : Int -> Int\n")
	u.wantSome(":info Util.inc", "defined at util.ml:2:1")
	u.wantSome(":mil Util.inc", "add_int x 1")
	u.wantSome(":explain Bad.f", "T-BinOp")
	u.want("Util.inc 1", "ran\n2 : Int\n")
}

func TestUseReadsItsFileEachTime(t *testing.T) {
	u := newUser(t, Options{})
	u.files["lib/a.ml"], u.files["lib/b.ml"] = "#use \"b.ml\"\nlet a = b + 1", "let b = 1"
	u.want(`#use "lib/a.ml"`, "b : Int = 1\na : Int = 2\n")
	u.files["lib/b.ml"] = "let b = 10"
	u.want(`#use "lib/a.ml"`, "b : Int = 10\na : Int = 11\n")
}

func TestACycleOfFilesIsNamed(t *testing.T) {
	u := newUser(t, Options{})
	u.files["a.ml"], u.files["b.ml"], u.files["c.ml"] = "let x = B.x", "let x = A.x", `#use "./c.ml"`
	u.wantSome(":load a.ml", "a.ml -> b.ml -> a.ml")
	u.wantSome(":load c.ml", "c.ml -> c.ml")
}

func TestAProgramReadsOnlySourceInItsOwnFolder(t *testing.T) {
	top := t.TempDir()
	t.Chdir(top)
	os.MkdirAll("hw/sub", 0o700) // a failure shows below
	os.MkdirAll("other/deep", 0o700)
	for name, text := range map[string]string{
		"answers.ml": "private )", "other/x.ml": "private )", "hw/notes.txt": "private )", "hw/x.ml": "let x = 1",
		"hw/sub/in.ml": `#use "../x.ml"`, "hw/sub/out.ml": `#use "../../answers.ml"`, "hw/sealed.ml": "let x = 1",
	} {
		if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for link, target := range map[string]string{
		"hw/leak.ml": "../answers.ml", "hw/notes.ml": "notes.txt", "hw/door": "../other/deep",
		"hw/sealed.mli": "../answers.ml", "hw/alias.ml": "x.ml", "linked": "hw",
	} {
		if err := os.Symlink(target, link); err != nil {
			t.Skip(err)
		}
	}
	const fine, outside, other = "", "outside the program's own folder", "only .ml and .mli"
	for program, want := range map[string]string{
		`#use "sub/in.ml"`: fine, `#use "sub/../alias.ml"`: fine, "let y = Alias.x": fine,
		`#use "` + filepath.ToSlash(top) + `/hw/x.ml"`: fine, `#use "` + filepath.ToSlash(top) + `/answers.ml"`: outside,
		`#use "../answers.ml"`: outside, `#use "../absent.ml"`: outside, `#use "sub/out.ml"`: outside, `#use "door/../x.ml"`: outside,
		`#use "leak.ml"`: outside, "Leak.x": outside, "Sealed.x": outside,
		`#use "notes.txt"`: other, `#use "notes.ml"`: other, "Notes.x": other, "Answers.x": "`Answers`",
	} {
		for _, script := range []string{"hw/main.ml", "linked/main.ml"} {
			var screen Transcript
			s := New(&screen, Options{Files: disk.Files{}})
			ok := s.Run(t.Context(), s.File(script, program))
			if got := screen.String(); ok != (want == fine) || !strings.Contains(got, want) || strings.Contains(got, "private") {
				t.Errorf("%s in %s shows:\n%s", program, script, got)
			}
		}
	}
}
