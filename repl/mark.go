package repl

import (
	"context"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"poly/internal/app/session"
	"poly/internal/app/teach/marking"
	"poly/internal/base/dialect"
	"poly/internal/base/limit/heap"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
)

// This file is `poly mark`. It finds the files and the judges, and package marking
// does the rest.

const (
	answerMemory   = 256 << 20 // what one answer may use, unless --max-memory is given
	maxAnswersSize = 64 << 20  // of one file
)

func (s *shell) mark(ctx context.Context, o *options) {
	file, err := readText(ctx, o.Files, o.operand)
	if err != nil {
		s.Fail(err)
		return
	}
	sheet, problem := marking.ReadSheet(file)
	if problem != nil {
		s.Show(problem)
		return
	}
	class := marking.NewClass(sheet)
	problems := s.readAnswers(ctx, class, o)
	judges := s.judges(ctx, sheet, o.Options)
	if judges == nil {
		return
	}
	line := progressLine{stream: s.err}
	marks, err := class.Mark(ctx, judges, s.Dialect().Name, line.show)
	if line.erase(); err != nil {
		s.Fail(err)
		return
	}
	var report marking.Report = marks
	if o.has("totals") {
		totals, warnings := marks.Totals()
		report, problems = totals, append(problems, warnings...)
	}
	if o.has("json") {
		s.print(report.JSON())
	} else {
		s.printCSV(report.CSV())
	}
	for _, problem := range problems { // last, or the rows would push them off the screen
		s.Show(problem)
	}
}

// printCSV puts a byte-order mark before text that Excel would otherwise misread.
func (s *shell) printCSV(table string) {
	if s.out.terminal == nil && utf8.RuneCountInString(table) < len(table) {
		table = "\ufeff" + table
	}
	s.print(table)
}

// judges returns the judges of a sheet, or shows why it cannot be marked and returns nil.
func (s *shell) judges(ctx context.Context, sheet *marking.Sheet, options session.Options) marking.Judges {
	judges, problems := pose(ctx, sheet, options)
	if ctx.Err() != nil {
		s.Fail(context.Cause(ctx))
		return nil
	}
	if problems == nil {
		return judges
	}
	const mostShown = 3
	for _, problem := range problems[:min(len(problems), mostShown)] {
		s.Show(problem)
	}
	refusal := diag.Errorf(source.Span{}, "nothing was marked, because of %d of the sheet's %d questions", len(problems), len(sheet.Questions))
	s.Show(refusal.Hint("%s", adviceOnFlags(ctx, sheet, options)))
	return nil
}

// adviceOnFlags looks for the flags that a sheet was made with.
func adviceOnFlags(ctx context.Context, sheet *marking.Sheet, options session.Options) string {
	for _, other := range []struct {
		flags      string
		dialect    *dialect.Dialect
		restricted bool
	}{
		{"with --ocaml", dialect.OCaml, false},
		{"with neither --ocaml nor --value-restriction", nil, false},
		{"with --value-restriction, and without --ocaml", nil, true},
	} {
		options.Dialect, options.ValueRestriction = other.dialect, other.restricted
		if _, problems := pose(ctx, sheet, options); problems == nil {
			return "the whole sheet is right " + other.flags
		}
	}
	return "give the flags that the sheet was made with, or correct the sheet"
}

// pose sets a sheet's questions in a session of their own. That has no files and no
// terminal, so an answer can reach neither.
func pose(ctx context.Context, sheet *marking.Sheet, options session.Options) (marking.Judges, []*diag.Diagnostic) {
	options.Files, options.Editor = nil, nil
	if options.MaxMemory == session.DefaultMemory {
		held, _ := heap.InUse() // the limit is on the whole process, which also holds the class and its marks
		options.MaxMemory = 2*held + answerMemory
	}
	examiner := session.New(new(session.Transcript), options)
	return sheet.Pose(ctx, func(ctx context.Context, q *marking.Question) (marking.Judge, error) {
		posed, err := examiner.Problem(ctx, q.Kind, q.Text)
		if err != nil {
			return nil, err
		}
		return posed.Judge, nil
	})
}

// readAnswers gives a class the files on the command line, and those in its folders.
func (s *shell) readAnswers(ctx context.Context, class *marking.Class, o *options) (problems []*diag.Diagnostic) {
	var paths []string
	for _, path := range o.others {
		if !isFolder(path) {
			paths = append(paths, path)
			continue
		}
		found, passedOver := s.answersIn(path, o.operand)
		paths, problems = append(paths, found...), append(problems, passedOver...)
	}
	for i, student := range studentNames(paths) {
		if hasExtension(paths[i], ".xlsx", ".xls", ".ods", ".numbers") {
			problems = append(problems, diag.Errorf(source.Span{}, "cannot read the workbook %s", paths[i]).Hint("save it as CSV"))
		} else if file, err := readText(ctx, o.Files, paths[i]); err == nil {
			problems = append(problems, class.Read(file, student)...)
		} else if ctx.Err() == nil {
			s.Fail(err)
		}
	}
	return problems
}

func hasExtension(path string, extensions ...string) bool {
	return slices.Contains(extensions, strings.ToLower(filepath.Ext(path)))
}

// readText reads a sheet, or a file of answers.
func readText(ctx context.Context, files session.Files, path string) (*source.File, error) {
	data, err := files.Read(ctx, path, maxAnswersSize+1)
	if path == "-" {
		path = "<stdin>"
	}
	switch {
	case ctx.Err() != nil:
		return nil, context.Cause(ctx)
	case err != nil:
		return nil, fmt.Errorf("cannot read %s: %w", path, err)
	case len(data) > maxAnswersSize:
		return nil, fmt.Errorf("%s is too large: the limit is %d MiB", path, maxAnswersSize>>20)
	}
	text, err := marking.Decode(data)
	return &source.File{Name: path, Text: text}, session.Undecodable(err, path, 0)
}

// answersIn returns the files of answers in a folder or below, where the sheet may lie
// too. It warns of any other file, since that may be a student's work.
func (s *shell) answersIn(folder, sheet string) (files []string, problems []*diag.Diagnostic) {
	sheetInfo, _ := os.Stat(sheet)
	s.walk(folder, func(path string, entry fs.DirEntry) {
		switch info, _ := entry.Info(); {
		case os.SameFile(info, sheetInfo):
		case !entry.Type().IsRegular():
			problems = append(problems, diag.Warnf(source.Span{}, "%s is left out, since it is not a plain file", path))
		case !hasExtension(path, ".csv", ".tsv", ".json"):
			problems = append(problems, diag.Warnf(source.Span{}, "%s is left out, since it is not a .csv, .tsv or .json file", path))
		default:
			files = append(files, path)
		}
	})
	if files == nil {
		problems = append(problems, diag.Errorf(source.Span{}, "there is no .csv, .tsv or .json file of answers in %s", folder))
	}
	return files, problems
}

// studentNames returns the name of each file without its extension. Where two would
// be the same, as for ann/answers.json and bob/answers.json, they keep their folders.
func studentNames(paths []string) (names []string) {
	uses := map[string]int{}
	for _, path := range paths {
		name := strings.TrimSuffix(path, filepath.Ext(path))
		names = append(names, filepath.ToSlash(name))
		uses[filepath.Base(name)]++
	}
	for i, name := range names {
		if base := filepath.Base(name); uses[base] == 1 {
			names[i] = base
		}
	}
	return names
}

// A progressLine counts the answers on a terminal, and writes nothing anywhere else.
type progressLine struct {
	stream
	shown string
	due   time.Time
}

func (p *progressLine) show(done, total int) {
	if p.terminal != nil && time.Now().After(p.due) {
		p.shown, p.due = fmt.Sprintf("marked %d of %d", done, total), time.Now().Add(100*time.Millisecond)
		fmt.Fprint(p, "\r", p.shown)
	}
}

func (p *progressLine) erase() {
	if p.shown != "" {
		fmt.Fprint(p, "\r", strings.Repeat(" ", len(p.shown)), "\r")
	}
}
