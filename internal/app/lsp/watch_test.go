package lsp

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"go.lsp.dev/uri"
)

func TestAFileThatChangesOnDiskIsNoticed(t *testing.T) {
	c := start(t, `"capabilities": {"workspace": {"inlayHint": {"refreshSupport": true}, "didChangeWatchedFiles": {"dynamicRegistration": true}}}`)
	c.write(notice("initialized", `{}`))
	c.want(c.await("client/registerCapability").Params,
		`{"registrations": [{"method": "workspace/didChangeWatchedFiles", "registerOptions": {"watchers": [{"globPattern": "**/*.{ml,mli}"}]}}]}`)
	c.want(c.open("main.ml", "poly", "let two = Util.one + 1"), `{"diagnostics": [{"message": "…Util"}]}`)
	c.save("util.ml", "let one = 1") // and the client does not say so
	c.want(c.published(), `{"diagnostics": []}`)
	c.await("workspace/inlayHint/refresh")
}

// save writes a file in one step, so that the server never sees half of it.
func (c *client) save(name, text string) {
	path := filepath.Join(c.folder, name)
	if err := errors.Join(os.WriteFile(path+"~", []byte(text), 0o600), os.Rename(path+"~", path)); err != nil {
		c.Fatal(err)
	}
}

func TestTheServerEndsWithItsEditor(t *testing.T) {
	editor := exec.Command("sleep", "60")
	if err := editor.Start(); err != nil {
		t.Skip(err)
	}
	named := connect(t, nil)
	named.ask("initialize", fmt.Sprintf(`{"processId": %d, %s}`, editor.Process.Pid, bare))
	flagged := connect(t, func(s *server) { s.options.ClientProcess = editor.Process.Pid })
	flagged.ask("initialize", `{`+bare+`}`)
	editor.Process.Kill()
	editor.Wait()
	if <-named.orderly || <-flagged.orderly {
		t.Error("that is no orderly end")
	}
}

func TestASignalLeavesNoFiles(t *testing.T) {
	cleanUps := make(chan func(), 1)
	c := connect(t, func(s *server) {
		s.options.BeforeTermination = func(cleanUp func()) func() {
			cleanUps <- cleanUp
			return func() {}
		}
	})
	c.ask("initialize", `{`+bare+`}`)
	c.open("a.ml", "poly", "let n = List.length []")
	var library struct{ URI uri.URI }
	json.Unmarshal(c.about("a.ml", "definition", at(0, 15)), &library)
	folder := filepath.Dir(library.URI.FsPath())
	if _, err := os.Stat(folder); err != nil {
		t.Fatal(err)
	}
	(<-cleanUps)()
	if _, err := os.Stat(folder); !errors.Is(err, fs.ErrNotExist) {
		t.Error("the folder is still there")
	}
}
