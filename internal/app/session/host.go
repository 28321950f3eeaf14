package session

import (
	"context"
	"io"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strings"
)

// This file is all that a session needs from the world.

// A Host is the front end that a session serves.
type Host interface {
	// Write takes what the running program prints. An error stops the program.
	io.Writer
	// WriteError takes what it prints on standard error.
	WriteError(text string) error
	// ReadLine gives it the next line without its end, or io.EOF.
	ReadLine(ctx context.Context) (string, error)
	// Show presents something of poly's own, from the start of a line.
	Show(Output)
}

// Files is a file system. An error says what is wrong, without the path.
type Files interface {
	// Read returns at most limit bytes of a file.
	Read(ctx context.Context, path string, limit int64) ([]byte, error)
	Write(path string, data []byte) error
	// Real returns the one absolute name of a file or a folder that exists,
	// with every link followed.
	Real(path string) (string, error)
	// Expand reads a path as people type it, in which ~ is their home.
	Expand(path string) string
	// Complete returns, sorted, the paths that start with partial.
	Complete(partial string) []string
}

// An Editor is the user's own text editor. Its methods return when the user leaves it.
type Editor interface {
	// EditFile opens a file, at a line unless that is 0.
	EditFile(path string, line int) error
	// EditText returns the text as it was last saved, even with an error.
	EditText(text string) (string, error)
}

// A Transcript is a host with no input. It keeps all output as plain text.
type Transcript struct{ strings.Builder }

// WriteError is the same as Write.
func (t *Transcript) WriteError(text string) error {
	_, err := t.WriteString(text)
	return err
}

// ReadLine returns io.EOF.
func (*Transcript) ReadLine(context.Context) (string, error) { return "", io.EOF }

// Show appends an output, with no colour and no wrapping.
func (t *Transcript) Show(o Output) {
	if t.Len() > 0 && !strings.HasSuffix(t.String(), "\n") {
		t.WriteByte('\n')
	}
	t.WriteString(o.Render(nil, 0))
}

// Memory is a file system of texts by their paths, such as "lib/util.ml".
type Memory map[string]string

func rooted(name string) string { return path.Join("/", name) }

// Read returns the start of a text.
func (m Memory) Read(_ context.Context, name string, limit int64) ([]byte, error) {
	text, ok := m[rooted(name)[1:]]
	if !ok {
		return nil, fs.ErrNotExist
	}
	return []byte(text[:min(int64(len(text)), limit)]), nil
}

// Write adds or replaces a text.
func (m Memory) Write(name string, data []byte) error {
	m[rooted(name)[1:]] = string(data)
	return nil
}

// Real returns a path from the root.
func (m Memory) Real(name string) (string, error) {
	name = rooted(name)
	for file := range m {
		if name == "/" || strings.HasPrefix(rooted(file)+"/", name+"/") {
			return name, nil
		}
	}
	return "", fs.ErrNotExist
}

// Expand changes nothing.
func (Memory) Expand(name string) string { return name }

// Complete returns whole paths.
func (m Memory) Complete(partial string) []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(m)), func(name string) bool { return !strings.HasPrefix(name, partial) })
}
