package lsp

import (
	"os"
	"path/filepath"
	"sync"

	"go.lsp.dev/uri"

	"poly/internal/app/ide"
	"poly/internal/app/session/disk"
)

// scratch is a private folder for what an editor can only open as a file: the pages, and
// the source of the library. It is made on first need, and lasts as long as the server.
type scratch struct {
	mutex  sync.Mutex // a signal may call remove at any time
	folder string
	pages  int
}

// write makes a file, unless it has done so before. The file is read-only, so that an
// editor does not invite changes that would be lost.
func (s *scratch) write(name, text string) (uri.URI, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.folder == "" {
		folder, err := os.MkdirTemp("", "poly-")
		if err != nil {
			return "", err
		}
		s.folder = ide.Canonical(disk.Files{}, folder)
	}
	path := filepath.Join(s.folder, name)
	if _, err := os.Stat(path); err == nil {
		return uri.File(path), nil
	}
	return uri.File(path), os.WriteFile(path, []byte(text), 0o400)
}

func (s *scratch) holds(path string) bool { return s.folder != "" && filepath.Dir(path) == s.folder }

func (s *scratch) remove() {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.folder != "" {
		os.RemoveAll(s.folder)
	}
}
