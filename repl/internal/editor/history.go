package editor

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
)

const (
	historyLimit = 5000    // entries kept in memory
	historyTail  = 8 << 20 // bytes read from the end of the file
)

// A history is the inputs entered so far, oldest first.
//
// The format of its file is fixed for all releases: UTF-8 text with one entry
// a line, each a JSON string, oldest first.
//
//	"1 + 1"
//	"let f x =\n\tx + 1;;"
//
// Any other line is skipped, so damage costs only the line that it is on. The
// file is never rewritten. Each entry is appended by a single write, so several
// shells can share the file without locks.
type history struct {
	entries []string
	path    string
	warn    func(message string) // nil once it has been used
}

// DefaultHistoryPath returns the place of the history file in the user's state
// folder: $XDG_STATE_HOME if that is an absolute path, else %LocalAppData% on
// Windows and ~/.local/state elsewhere.
func DefaultHistoryPath() (string, error) {
	state, err := stateFolder()
	if err != nil {
		return "", err
	}
	return filepath.Join(state, "poly", "history"), nil
}

func stateFolder() (string, error) {
	if state := os.Getenv("XDG_STATE_HOME"); filepath.IsAbs(state) {
		return state, nil
	}
	if runtime.GOOS == "windows" {
		return os.UserCacheDir()
	}
	home, err := os.UserHomeDir()
	return filepath.Join(home, ".local", "state"), err
}

// loadHistory reads the latest entries of the file at path, if there is one.
func loadHistory(path string, warn func(message string)) *history {
	h := &history{path: path, warn: warn}
	if path == "" {
		return h
	}
	data, err := readTail(path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		h.warnOnce("cannot read the history", err)
	}
	for _, line := range slices.Backward(bytes.Split(data, []byte("\n"))) {
		var entry string
		if json.Unmarshal(line, &entry) == nil && !isBlank(entry) {
			h.entries = append(h.entries, entry)
		}
		if len(h.entries) == historyLimit {
			break
		}
	}
	slices.Reverse(h.entries)
	return h
}

// add records an input, unless it is blank or repeats the one before.
func (h *history) add(entry string) {
	if isBlank(entry) || len(h.entries) > 0 && h.entries[len(h.entries)-1] == entry {
		return
	}
	h.entries = append(h.entries, entry)
	h.entries = h.entries[max(0, len(h.entries)-historyLimit):]
	if h.path == "" {
		return
	}
	if err := appendEntry(h.path, entry); err != nil {
		h.warnOnce("cannot save the history", err)
	}
}

func (h *history) warnOnce(problem string, err error) {
	if h.warn != nil {
		h.warn(fmt.Sprintf("%s: %v", problem, err))
		h.warn = nil
	}
}

// readTail returns at most the last historyTail bytes of a file. A line that
// this cuts is skipped like any damaged one.
func readTail(path string) ([]byte, error) {
	info, err := os.Stat(path)
	if err != nil || info.Size() == 0 {
		return nil, err
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	data := make([]byte, min(info.Size(), historyTail))
	n, err := file.ReadAt(data, info.Size()-int64(len(data)))
	return data[:n], err
}

// appendEntry adds an entry to the file and keeps the file private.
func appendEntry(path, entry string) (err error) {
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return err
	}
	file, err := os.OpenFile(path, os.O_RDWR|os.O_APPEND|os.O_CREATE, 0o600)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, file.Close()) }()
	info, err := file.Stat()
	if err != nil {
		return err
	}
	if info.Mode().IsRegular() && info.Mode().Perm()&0o077 != 0 {
		// Some file systems have no modes, and history should still work there.
		_ = file.Chmod(0o600)
	}

	var line bytes.Buffer
	if endsMidLine(file, info.Size()) {
		line.WriteByte('\n')
	}
	encoder := json.NewEncoder(&line)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(entry); err != nil {
		return err
	}
	_, err = file.Write(line.Bytes())
	return err
}

// endsMidLine reports whether the last write to file was cut short.
func endsMidLine(file *os.File, size int64) bool {
	var last [1]byte
	_, err := file.ReadAt(last[:], size-1)
	return err == nil && last[0] != '\n'
}
