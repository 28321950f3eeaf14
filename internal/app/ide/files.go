package ide

import (
	"context"
	"path/filepath"
	"slices"
	"strings"

	"poly/internal/app/session"
)

// An Overlay is a file system in which some files have the text that an editor
// shows, whether or not it has been saved.
type Overlay struct {
	session.Files
	Texts map[string]string // by Canonical path
}

// Canonical returns the one name of a file, which need not exist yet.
func Canonical(files session.Files, path string) string {
	if name, err := files.Real(path); err == nil {
		return name
	}
	if folder, err := files.Real(filepath.Dir(path)); err == nil {
		return filepath.Join(folder, filepath.Base(path))
	}
	return filepath.Clean(path)
}

// Read returns the start of a text, or else of a file.
func (o Overlay) Read(ctx context.Context, path string, limit int64) ([]byte, error) {
	if text, ok := o.Texts[Canonical(o.Files, path)]; ok {
		return []byte(text[:min(int64(len(text)), limit)]), nil
	}
	return o.Files.Read(ctx, path, limit)
}

// Real knows of the texts that are not on file yet.
func (o Overlay) Real(path string) (string, error) {
	name := Canonical(o.Files, path)
	if _, ok := o.Texts[name]; ok {
		return name, nil
	}
	return o.Files.Real(path)
}

// Complete also lists the texts that have not been saved yet.
func (o Overlay) Complete(partial string) []string {
	paths := o.Files.Complete(partial)
	folder, prefix := filepath.Split(partial)
	for path := range o.Texts {
		if name := filepath.Base(path); strings.HasPrefix(name, prefix) && Canonical(o.Files, folder+name) == path {
			paths = append(paths, folder+name)
		}
	}
	slices.Sort(paths)
	return slices.Compact(paths)
}

// watchedFiles remembers what a file system has answered, so as to tell when
// it would answer differently.
type watchedFiles struct {
	session.Files
	reads map[read]string
	reals map[string]string
}

type read struct {
	path  string
	limit int64
}

func watch(files session.Files) *watchedFiles {
	return &watchedFiles{files, map[read]string{}, map[string]string{}}
}

func (w *watchedFiles) Read(ctx context.Context, path string, limit int64) ([]byte, error) {
	data, err := w.Files.Read(ctx, path, limit)
	w.reads[read{path, limit}] = contents(data, err)
	return data, err
}

func (w *watchedFiles) Real(path string) (string, error) {
	name, err := w.Files.Real(path)
	w.reals[path] = name
	return name, err
}

func contents(data []byte, err error) string {
	if err != nil {
		return "\x00" + err.Error()
	}
	return string(data)
}

func (w *watchedFiles) changed(ctx context.Context) bool {
	for path, old := range w.reals {
		if name, _ := w.Files.Real(path); name != old {
			return true
		}
	}
	for r, old := range w.reads {
		if contents(w.Files.Read(ctx, r.path, r.limit)) != old {
			return ctx.Err() == nil
		}
	}
	return false
}
