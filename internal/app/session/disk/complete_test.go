package disk

import (
	"os"
	"path/filepath"
	"slices"
	"testing"
)

func TestComplete(t *testing.T) {
	root := t.TempDir()
	for _, name := range []string{"main.ml", ".hidden", "my files/a b.ml"} {
		path := filepath.Join(root, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, nil, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	t.Chdir(root)
	t.Setenv("HOME", root)
	t.Setenv("USERPROFILE", root)

	for partial, want := range map[string][]string{
		"":           {"main.ml", "my files/"},
		".":          {".hidden"},
		"..":         {"../"},
		"./ma":       {"./main.ml"},
		"my f":       {"my files/"},
		"my files/":  {"my files/a b.ml"},
		"~":          {"~/"},
		"~/m":        {"~/main.ml", "~/my files/"},
		root + "/ma": {root + "/main.ml"},
		"missing/":   nil,
	} {
		if got := (Files{}).Complete(partial); !slices.Equal(got, want) {
			t.Errorf("Complete(%q) = %q, want %q", partial, got, want)
		}
	}
}
