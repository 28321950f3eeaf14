package session

import (
	"context"
	"errors"
	"path/filepath"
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

// A CheckResult is what checking a file found. For a file of MIL it has no items.
type CheckResult struct {
	Written     []ast.Item
	Items       []typed.Item
	Diagnostics []*diag.Diagnostic

	// Definitions are the well-typed definitions, in order, including those inside
	// modules. For a file of Poly, only CheckPath fills this in.
	Definitions []Definition

	stopped      error
	ownInterface string // the real path of the .mli that it has been compared with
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
func (s *Session) Check(ctx context.Context, file *source.File, adjust func(*infer.Options)) *CheckResult {
	s.endCheck()
	checked := &CheckResult{}
	return checked.stop(s.Guard(ctx, file.Name, func(ctx context.Context) (err error) {
		if isMIL(file.Name) {
			return checked.ofMIL(ctx, file)
		}
		if checked.Written, err = s.parseAny(ctx, file); err != nil {
			return err
		}
		warnings := s.parser.Warnings()
		options := s.Inference()
		if adjust != nil {
			adjust(&options)
		}
		before, takeBack := s.env.Snapshot(), s.readAfresh(file)
		s.undoCheck = func() {
			s.env.Restore(before)
			takeBack()
		}
		checked.Items, checked.Diagnostics, err = infer.Check(ctx, s.env, checked.Written, options)
		checked.Diagnostics = append(warnings, checked.Diagnostics...)
		s.SuggestOCaml(ctx, file, checked.Diagnostics)
		if err == nil && options.OnlyNames {
			checked.Definitions, err = s.definitions(ctx, checked.Items)
		}
		return err
	}))
}

// parseAny parses a program, or a .mli file as the declaration of one signature.
func (s *Session) parseAny(ctx context.Context, file *source.File) ([]ast.Item, error) {
	if filepath.Ext(file.Name) != ".mli" {
		return s.parser.Parse(ctx, file, 0)
	}
	signature, err := s.parseInterface(ctx, file)
	name := ast.Name{Span: file.Span(0, 0), Text: filepath.Base(file.Name)}
	return []ast.Item{&ast.SignatureDecl{Span: file.Whole(), Name: name, Signature: signature}}, err
}

// CheckPath reads a file and checks it. The result has only the definitions and
// the diagnostics. It drops the trees, which for a large file would take most of
// the memory. In OCaml's dialect, hw.ml must also fit hw.mli, if that exists.
func (s *Session) CheckPath(ctx context.Context, path string) *CheckResult {
	checked := s.checkPath(ctx, path, func(options *infer.Options) { options.OnlyNames = true })
	if s.Dialect().SiblingsFirst && filepath.Ext(path) == ".ml" && s.exists(path+"i") {
		checked.ownInterface = s.identity(path + "i")
		s.compare(ctx, checked, path+"i", func(context.Context) (*source.File, error) { return s.readInterface(path) })
	}
	return checked
}

// InterfaceOf returns the signature in the .mli of the .ml file at a path, or nil if
// there is none. Call it inside Guard.
func (s *Session) InterfaceOf(ctx context.Context, path string) (*ast.Signature, error) {
	if !s.exists(path + "i") {
		return nil, nil
	}
	file, err := s.readInterface(path)
	if err != nil {
		return nil, err
	}
	return s.parseInterface(ctx, file)
}

func (s *Session) readInterface(path string) (*source.File, error) {
	folder := filepath.Dir(path)
	return finder{s}.readWithin(searchPath{folder, folder}, filepath.Base(path)+"i", s.Dialect())
}

func (s *Session) checkPath(ctx context.Context, path string, adjust func(*infer.Options)) *CheckResult {
	var file *source.File
	if err := s.Guard(ctx, path, func(ctx context.Context) (err error) {
		file, err = s.read(ctx, path)
		return err
	}); err != nil {
		return new(CheckResult).stop(err)
	}
	return s.Check(ctx, file, adjust)
}

// Against compares the file that has just been checked with the signature in the
// file at a path. It adds an error to the result for each difference.
func (s *Session) Against(ctx context.Context, checked *CheckResult, path string) {
	if checked.ownInterface == "" || checked.ownInterface != s.identity(path) {
		s.compare(ctx, checked, path, func(ctx context.Context) (*source.File, error) { return s.read(ctx, path) })
	}
}

func (s *Session) compare(ctx context.Context, checked *CheckResult, path string, read func(context.Context) (*source.File, error)) {
	if checked.stopped != nil {
		return
	}
	checked.stop(s.Guard(ctx, path, func(ctx context.Context) error {
		if s.undoCheck == nil {
			return errors.New("a signature cannot describe a file of MIL")
		}
		file, err := read(ctx)
		if err != nil {
			return err
		}
		signature, err := s.parseInterface(ctx, file)
		if err != nil {
			return err
		}
		if checked.ownInterface == s.identity(path) { // a specification is not the student's to mend
			checked.Diagnostics = append(checked.Diagnostics, s.parser.Warnings()...)
		}
		found, err := infer.Against(ctx, s.env, signature, s.Inference())
		checked.Diagnostics = append(checked.Diagnostics, found...)
		return err
	}))
}

// Consult checks a file so that commands can look at its definitions, faulty or
// not. It shows an error only if the file cannot be checked at all.
func (s *Session) Consult(ctx context.Context, path string) (ok bool) {
	checked := s.checkPath(ctx, path, nil)
	s.Fail(checked.stopped)
	return checked.stopped == nil
}

// stop records why checking did not get to the end, unless err is nil.
func (checked *CheckResult) stop(err error) *CheckResult {
	checked.stopped = err
	if err != nil {
		checked.Diagnostics = append(checked.Diagnostics, asDiagnostic(err))
	}
	return checked
}

// endCheck removes what Check has defined from the scope. Those definitions have
// not been run, so a program that used one would find no value.
func (s *Session) endCheck() {
	if s.undoCheck != nil {
		s.undoCheck()
		s.undoCheck = nil
	}
}

func (checked *CheckResult) ofMIL(ctx context.Context, file *source.File) error {
	program, found, err := new(mil.Scope).ReadFile(ctx, file)
	checked.Diagnostics = found
	if err == nil && len(found) == 0 {
		for _, def := range program.Defs {
			checked.Definitions = append(checked.Definitions, Definition{def.Var.Name, mil.PrintType(def.Var.Type), def.Var.Name})
		}
	}
	return err
}

// After printing a type longer than longType, definitions checks the limits on
// time and memory.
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
