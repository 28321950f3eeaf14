// Package disk gives a session the files of the operating system.
package disk

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
)

// Files implements session.Files.
type Files struct {
	Stdin io.Reader // if set, is the file with the path -
}

// Read gives up when ctx ends, since a pipe or a device may never answer.
func (f Files) Read(ctx context.Context, path string, limit int64) ([]byte, error) {
	var data []byte
	done := make(chan error, 1)
	go func() {
		var err error
		data, err = f.read(path, limit)
		done <- err
	}()
	select {
	case err := <-done:
		return data, Cause(err)
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

func (f Files) read(path string, limit int64) ([]byte, error) {
	if path == "-" && f.Stdin != nil {
		return io.ReadAll(io.LimitReader(f.Stdin, limit))
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	if info, err := file.Stat(); err == nil && info.IsDir() {
		return nil, errors.New("it is a folder")
	}
	return io.ReadAll(io.LimitReader(file, limit))
}

// Write creates or replaces a file.
func (Files) Write(path string, data []byte) error { return Cause(os.WriteFile(path, data, 0o666)) }

// Real returns the absolute path of a file, with no symbolic link in it.
func (Files) Real(path string) (string, error) {
	if !filepath.IsAbs(path) {
		here, err := os.Getwd()
		if err != nil {
			return "", err
		}
		path = here + string(filepath.Separator) + path // Join would drop a .. that follows a link
	}
	path, err := filepath.EvalSymlinks(path)
	return path, Cause(err)
}

// Expand replaces a leading ~ with the home folder.
func (Files) Expand(path string) string {
	if path == "~" {
		path = "~/"
	}
	return expandHome(path)
}

// Cause strips the operation and the path from an error of the system.
func Cause(err error) error {
	if pathError, ok := errors.AsType[*os.PathError](err); ok {
		return pathError.Err
	}
	return err
}
