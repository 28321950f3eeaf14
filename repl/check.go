package repl

import (
	"context"
	"encoding/json"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"poly/internal/app/session"
	"poly/internal/app/session/disk"
	"poly/internal/base/limit/heap"
	"poly/internal/base/text"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/style"
)

// This file is `poly check`, which prints the types of definitions and runs nothing.

func (s *shell) check(ctx context.Context, o *options) {
	heap.Thrift()
	if len(o.others) == 0 && !isFolder(o.operand) {
		s.checkFile(ctx, o, o.operand, "")
		return
	}
	var files, faulty, warned int
	for _, path := range s.filesIn(append([]string{o.operand}, o.others...)) {
		if ctx.Err() != nil || s.flush() != nil {
			break
		}
		files++
		if found := s.checkFile(ctx, o, path, path); diag.Failed(found) {
			faulty++
		} else if len(found) > 0 {
			warned++
		}
	}
	if !o.has("json") && files > 0 {
		s.print(fmt.Sprintf("%s checked: %d with errors, %d with only warnings\n", text.Count(files, "file"), faulty, warned))
	}
}

// checkFile shows what checking a file finds, under a title unless that is "".
func (s *shell) checkFile(ctx context.Context, o *options, path, title string) []*diag.Diagnostic {
	checked := s.CheckPath(ctx, path)
	if o.has("against") {
		s.Against(ctx, checked, o.own["against"])
	}
	if o.has("json") {
		s.printJSON(title, checked)
		return checked.Diagnostics
	}
	if title != "" {
		s.Show(session.Line{Role: style.Strong, Text: text.Visible(title) + ":"})
	}
	for _, d := range checked.Definitions {
		s.Show(d)
	}
	for _, d := range checked.Diagnostics {
		s.Show(d)
	}
	return checked.Diagnostics
}

func (s *shell) printJSON(file string, checked *session.CheckResult) {
	report := struct {
		File        string               `json:"file,omitempty"`
		Definitions []session.Definition `json:"definitions"`
		Diagnostics []diag.JSON          `json:"diagnostics"`
	}{file, append([]session.Definition{}, checked.Definitions...), []diag.JSON{}}
	for _, d := range checked.Diagnostics {
		report.Diagnostics = append(report.Diagnostics, d.JSON())
	}
	s.failed = s.failed || diag.Failed(checked.Diagnostics)
	encoder := json.NewEncoder(s.console)
	encoder.SetEscapeHTML(false)
	encoder.Encode(report) // a failure shows when the console closes
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir() && path != "-"
}

// filesIn replaces each folder among some paths by the programs in it.
func (s *shell) filesIn(paths []string) (files []string) {
	for _, path := range paths {
		if !isFolder(path) {
			files = append(files, path)
			continue
		}
		found := s.programsIn(path)
		if len(found) == 0 {
			s.Fail(fmt.Errorf("there is no .ml file in %s", path))
		}
		files = append(files, found...)
	}
	return files
}

// programsIn returns the .ml files in a folder or below, and each .mli that has no .ml.
func (s *shell) programsIn(folder string) (files []string) {
	s.walk(folder, func(path string, entry fs.DirEntry) {
		switch extension := filepath.Ext(path); {
		case !entry.Type().IsRegular():
		case extension == ".ml", extension == ".mli" && !exists(strings.TrimSuffix(path, "i")):
			files = append(files, path)
		}
	})
	return files
}

// walk visits the files in a folder or below. It passes over names such as .git and
// _build. It follows no link, because one in a student's folder could lead anywhere.
func (s *shell) walk(folder string, visit func(path string, entry fs.DirEntry)) {
	fs.WalkDir(os.DirFS(folder), ".", func(name string, entry fs.DirEntry, err error) error { // it never returns an error
		switch path := filepath.Join(folder, name); {
		case err != nil:
			s.Fail(fmt.Errorf("cannot read %s: %w", path, disk.Cause(err)))
		case entry.IsDir() && name != "." && strings.ContainsAny(entry.Name()[:1], "._"):
			return fs.SkipDir
		case !entry.IsDir() && entry.Name()[0] != '.':
			visit(path, entry)
		}
		return nil
	})
}
