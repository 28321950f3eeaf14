package notices

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"
)

func TestABundle(t *testing.T) {
	folder := t.TempDir()
	err := os.CopyFS(folder, fstest.MapFS{
		"package-lock.json": {Data: []byte(`{"packages": {"": {}, "node_modules/tool": {"version": "9", "dev": true},
			"node_modules/@s/a": {"version": "1"}, "node_modules/@s/a/node_modules/b": {"version": "2"}}}`)},
		"node_modules/@s/a/License.txt":            {Data: []byte("A's terms\r\n")},
		"node_modules/@s/a/thirdpartynotices.txt":  {Data: []byte("A's debts")},
		"node_modules/@s/a/node_modules/b/COPYING": {Data: []byte("B's terms\n")},
	})
	if err != nil {
		t.Fatal(err)
	}
	got, err := Text(t.Context(), Product{Bundle: folder})
	if want := preface + "\n==== @s/a 1\n\nA's terms\n\nA's debts\n\n==== b 2\n\nB's terms\n"; string(got) != want {
		t.Errorf("the notices are %q, %v", got, err)
	}
	os.Remove(filepath.Join(folder, "node_modules/@s/a/License.txt"))
	if _, err := Text(t.Context(), Product{Bundle: folder}); err == nil || !strings.Contains(err.Error(), "the licence of @s/a 1") {
		t.Errorf("a package with no licence gives %v", err)
	}
}

func TestAProgram(t *testing.T) {
	got, err := Text(t.Context(), Product{Root: "../../..", Main: ".", Targets: []string{"linux/amd64"}})
	if err != nil {
		t.Fatal(err)
	}
	for text, want := range map[string]bool{
		"==== The Go runtime":                        true,
		"==== github.com/alecthomas/participle/v2 v": true,
		"Alec Thomas":                                true,  // its licence is called COPYING
		"==== github.com/mattn/go-isatty v":          true,  // only another module imports it
		"chromedp":                                   false, // only tests import it
		"==== poly":                                  false,
	} {
		if strings.Contains(string(got), text) != want {
			t.Errorf("whether the notices have %q should be %v", text, want)
		}
	}
}
