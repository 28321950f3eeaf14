package session

import (
	"context"
	"slices"

	"poly/infer"
	"poly/internal/text/diag"
	"poly/internal/text/source"
	"poly/internal/tree/ast"
	"poly/internal/tree/typed"
	"poly/internal/tree/types"
	"poly/mil"
)

// This file checks a file without running it, for `poly check` and editors.

// A Survey is what checking a file found. A file of MIL has no items.
type Survey struct {
	Written     []ast.Item
	Items       []typed.Item
	Diagnostics []*diag.Diagnostic

	inMIL []Definition
}

// A Definition is a name that a file defines, with its type.
type Definition struct {
	Name string `json:"name"`
	Type string `json:"type"`
}

// Check infers a file, shows nothing and runs nothing. The file's definitions
// stay in scope to be looked at, until the session checks or runs anything
// else. Adjust, unless it is nil, may change the options of inference.
func (s *Session) Check(ctx context.Context, file *source.File, adjust func(*infer.Options)) *Survey {
	s.endSurvey()
	survey := &Survey{}
	if err := s.guard(ctx, file.Name, func(ctx context.Context) (err error) {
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
		s.beforeSurvey = new(s.env.Snapshot())
		survey.Items, survey.Diagnostics, err = infer.Check(ctx, s.env, survey.Written, options)
		return err
	}); err != nil {
		survey.Diagnostics = append(survey.Diagnostics, asDiagnostic(err))
	}
	return survey
}

// CheckPath reads a file and checks it.
func (s *Session) CheckPath(ctx context.Context, path string) *Survey {
	var file *source.File
	if err := s.guard(ctx, path, func(ctx context.Context) (err error) {
		file, err = s.read(ctx, path)
		return err
	}); err != nil {
		return &Survey{Diagnostics: []*diag.Diagnostic{asDiagnostic(err)}}
	}
	return s.Check(ctx, file, nil)
}

// endSurvey forgets what Check has defined, since none of it has a value.
func (s *Session) endSurvey() {
	if s.beforeSurvey != nil {
		s.env.Restore(*s.beforeSurvey)
		s.beforeSurvey = nil
	}
}

func (survey *Survey) ofMIL(ctx context.Context, file *source.File) error {
	program, found, err := checkMIL(ctx, file)
	if survey.Diagnostics = found; err == nil && len(found) == 0 {
		for _, def := range program.Defs {
			survey.inMIL = append(survey.inMIL, Definition{def.Var.Name, mil.PrintType(def.Var.Type)})
		}
	}
	return err
}

// Definitions returns those that are well typed, in order.
func (survey *Survey) Definitions() []Definition {
	defined := slices.Clone(survey.inMIL)
	for _, item := range survey.Items {
		for _, b := range definitions(item) {
			if !b.Faulty {
				defined = append(defined, Definition{b.Name, types.Show(b.Scheme.Type)})
			}
		}
	}
	return defined
}
