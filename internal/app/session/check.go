package session

import (
	"context"
	"errors"
	"slices"

	"poly/infer"
	"poly/internal/base/limit/work"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/text/style"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/mil"
)

// This file checks a file without running it, for `poly check` and editors.

// A Survey is what checking a file found. A file of MIL has no items.
type Survey struct {
	Written     []ast.Item
	Items       []typed.Item
	Diagnostics []*diag.Diagnostic

	// Definitions are those that are well typed, in order, and with them those
	// of its modules. Only CheckPath lists them for Poly.
	Definitions []Definition

	stopped error
}

// A Definition is a name that a file defines, with its type.
type Definition struct {
	Name string `json:"name"`
	Type string `json:"type"`

	title string // the name, with an operator in brackets
}

// Render returns `name : type`.
func (d Definition) Render(palette *style.Palette, columns int) string {
	return Result{Name: d.title, Type: d.Type}.Render(palette, columns)
}

// Check infers a file, shows nothing and runs nothing. The file's definitions
// stay in scope to be looked at, until the session checks or runs anything
// else. Adjust, unless it is nil, may change the options of inference.
func (s *Session) Check(ctx context.Context, file *source.File, adjust func(*infer.Options)) *Survey {
	s.endSurvey()
	survey := &Survey{}
	return survey.stop(s.Guard(ctx, file.Name, func(ctx context.Context) (err error) {
		if isMIL(file.Name) {
			return survey.ofMIL(ctx, file)
		}
		if survey.Written, err = s.parser.Parse(ctx, file, 0); err != nil {
			return err
		}
		options := s.Inference()
		if adjust != nil {
			adjust(&options)
		}
		before, takeBack := s.env.Snapshot(), s.readAfresh(file)
		s.undoSurvey = func() {
			s.env.Restore(before)
			takeBack()
		}
		survey.Items, survey.Diagnostics, err = infer.Check(ctx, s.env, survey.Written, options)
		s.SuggestOCaml(ctx, file, survey.Diagnostics)
		if err == nil && options.OnlyNames {
			survey.Definitions, err = s.definitions(ctx, survey.Items)
		}
		return err
	}))
}

// CheckPath reads a file and checks it. The survey tells only its definitions
// and diagnostics, since the trees of a large file take most of the memory.
func (s *Session) CheckPath(ctx context.Context, path string) *Survey {
	return s.checkPath(ctx, path, func(options *infer.Options) { options.OnlyNames = true })
}

func (s *Session) checkPath(ctx context.Context, path string, adjust func(*infer.Options)) *Survey {
	var file *source.File
	if err := s.Guard(ctx, path, func(ctx context.Context) (err error) {
		file, err = s.read(ctx, path)
		return err
	}); err != nil {
		return new(Survey).stop(err)
	}
	return s.Check(ctx, file, adjust)
}

// Against adds to the survey that has just been made each way in which the
// file falls short of the signature at a path.
func (s *Session) Against(ctx context.Context, survey *Survey, path string) {
	if survey.stopped != nil {
		return
	}
	survey.stop(s.Guard(ctx, path, func(ctx context.Context) error {
		if s.undoSurvey == nil {
			return errors.New("a signature cannot describe a file of MIL")
		}
		file, err := s.read(ctx, path)
		if err != nil {
			return err
		}
		signature, err := s.parseInterface(ctx, file)
		if err != nil {
			return err
		}
		found, err := infer.Against(ctx, s.env, signature, s.Inference())
		survey.Diagnostics = append(survey.Diagnostics, found...)
		return err
	}))
}

// Consult checks a file so that commands can look at its definitions, faulty or
// not. It shows an error only if the file cannot be checked at all.
func (s *Session) Consult(ctx context.Context, path string) (ok bool) {
	survey := s.checkPath(ctx, path, nil)
	s.Fail(survey.stopped)
	return survey.stopped == nil
}

// stop records why checking did not get to the end, unless err is nil.
func (survey *Survey) stop(err error) *Survey {
	survey.stopped = err
	if err != nil {
		survey.Diagnostics = append(survey.Diagnostics, asDiagnostic(err))
	}
	return survey
}

// endSurvey forgets what Check has defined, since none of it has a value.
func (s *Session) endSurvey() {
	if s.undoSurvey != nil {
		s.undoSurvey()
		s.undoSurvey = nil
	}
}

func (survey *Survey) ofMIL(ctx context.Context, file *source.File) error {
	program, found, err := checkMIL(ctx, file)
	survey.Diagnostics = found
	if err == nil && len(found) == 0 {
		for _, def := range program.Defs {
			survey.Definitions = append(survey.Definitions, Definition{def.Var.Name, mil.PrintType(def.Var.Type), def.Var.Name})
		}
	}
	return err
}

// longType is the length of a type after which the limits are looked at.
const longType = 1000

func (s *Session) definitions(ctx context.Context, items []typed.Item) (defined []Definition, err error) {
	for _, item := range items {
		for l := range flatten("", slices.Values(definedBy(item))) {
			if !l.isVariable() {
				continue
			}
			result := s.typing(l)
			defined = append(defined, Definition{l.path + l.Name, result.Type, result.Name})
			if len(result.Type) > longType {
				if err := work.Check(ctx); err != nil {
					return nil, err
				}
			}
		}
	}
	return defined, nil
}
