package editor

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"
)

func historyFile(t *testing.T, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "history")
	if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

func mustLoad(t *testing.T, path string) *history {
	return loadHistory(path, func(message string) { t.Error("warning:", message) })
}

// Users keep their files, so this text must open in every release.
func TestHistoryFormat(t *testing.T) {
	const file = `"1 + 1"
"let f x =\n\tx < 1;;"
"\\x -> \"日本\u001b\""
`
	entries := []string{"1 + 1", "let f x =\n\tx < 1;;", "\\x -> \"日本\x1b\""}
	if got := mustLoad(t, historyFile(t, file)).entries; !slices.Equal(got, entries) {
		t.Errorf("loaded %q, want %q", got, entries)
	}

	h := mustLoad(t, historyFile(t, ""))
	for _, entry := range entries {
		h.add(entry)
		h.add(entry)
		h.add(" ")
	}
	if got, err := os.ReadFile(h.path); string(got) != file {
		t.Errorf("wrote %q (%v), want %q", got, err, file)
	}
}

func TestDamagedHistory(t *testing.T) {
	path := historyFile(t, "\"a\"\n\x00\xff junk\nnull\n\n\"b\"\r\n\"cut sho")
	mustLoad(t, path).add("c")
	if got, want := mustLoad(t, path).entries, []string{"a", "b", "c"}; !slices.Equal(got, want) {
		t.Errorf("loaded %q, want %q", got, want)
	}
}

func TestOnlyTheLatestEntriesLoad(t *testing.T) {
	var file strings.Builder
	for i := range historyLimit + 10 {
		fmt.Fprintf(&file, "\"%d\"\n", i)
	}
	got := mustLoad(t, historyFile(t, file.String())).entries
	if len(got) != historyLimit || got[0] != "10" {
		t.Errorf("loaded %d entries from %q on, want %d from \"10\" on", len(got), got[0], historyLimit)
	}
}

func TestSharedHistory(t *testing.T) {
	const shells, each = 4, 50
	path := historyFile(t, "")
	var group sync.WaitGroup
	for shell := range shells {
		h := mustLoad(t, path)
		group.Go(func() {
			for i := range each {
				h.add(fmt.Sprint(shell, i))
			}
		})
	}
	group.Wait()
	if got := len(mustLoad(t, path).entries); got != shells*each {
		t.Errorf("%d entries survive, want %d", got, shells*each)
	}
}

func TestHistoryIsPrivate(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows has no file modes")
	}
	folder := filepath.Join(t.TempDir(), "state", "poly")
	created, existing := filepath.Join(folder, "history"), historyFile(t, "")
	mustLoad(t, created).add("a")
	mustLoad(t, existing).add("a")
	for path, want := range map[string]os.FileMode{folder: 0o700, created: 0o600, existing: 0o600} {
		info, err := os.Stat(path)
		if err != nil {
			t.Fatal(err)
		}
		if got := info.Mode().Perm(); got != want {
			t.Errorf("%s has mode %v, want %v", path, got, want)
		}
	}
}

func TestDefaultHistoryPath(t *testing.T) {
	home, state := t.TempDir(), t.TempDir()
	fallback := filepath.Join(home, ".local", "state")
	t.Setenv("HOME", home)
	t.Setenv("LocalAppData", fallback)
	for variable, folder := range map[string]string{state: state, "": fallback, "relative": fallback} {
		t.Setenv("XDG_STATE_HOME", variable)
		want := filepath.Join(folder, "poly", "history")
		if got, err := DefaultHistoryPath(); got != want || err != nil {
			t.Errorf("with XDG_STATE_HOME=%q: got %q, %v; want %q", variable, got, err, want)
		}
	}
}
