package repl

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"poly/infer"
	"poly/internal/text/diag"
	"poly/internal/text/source"
	"poly/internal/text/token"
	"poly/internal/tree/ir"
	"poly/internal/tree/types"
	"poly/mil"
	"poly/runtime"
)

// This file is what poly does with whole files, of Poly or of MIL.

// maxMILSize is larger than Poly's limit, since lowering spells out every type.
const maxMILSize = 2 * source.MaxSize

func isMIL(path string) bool { return strings.EqualFold(filepath.Ext(path), ".mil") }

// read returns the text of a file; the path - is standard input.
func (s *session) read(ctx context.Context, path string) (*source.File, error) {
	file, limit := &source.File{Name: path}, int64(source.MaxSize)
	if isMIL(path) {
		limit = maxMILSize
	}
	if path == "-" {
		file.Name = "<stdin>"
	}
	data, err := s.readBytes(ctx, path, limit+1)
	switch {
	case ctx.Err() != nil:
		return nil, context.Cause(ctx)
	case err != nil:
		return nil, fmt.Errorf("cannot read %s: %w", file.Name, cause(err))
	case int64(len(data)) > limit:
		return nil, fmt.Errorf("%s is too large: the limit is %d MiB", file.Name, limit>>20)
	}
	if file.Text, err = source.Decode(data); err != nil {
		return nil, undecodable(err, file.Name, 0)
	}
	return file, nil
}

// readBytes gives up when ctx ends, since a pipe or a device may never answer.
func (s *session) readBytes(ctx context.Context, path string, limit int64) ([]byte, error) {
	var data []byte
	done := make(chan error, 1)
	go func() {
		in := s.in
		if path != "-" {
			file, err := os.Open(path)
			if err != nil {
				done <- err
				return
			}
			defer file.Close()
			if info, err := file.Stat(); err == nil && info.IsDir() {
				done <- errors.New("it is a folder")
				return
			}
			in = file
		}
		var err error
		data, err = io.ReadAll(io.LimitReader(in, limit))
		done <- err
	}()
	select {
	case err := <-done:
		return data, err
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

// undecodable places a decoding error, after some lines of a stream.
func undecodable(err error, name string, skipped int) error {
	bad, ok := errors.AsType[*source.DecodeError](err)
	if !ok {
		return err
	}
	return diag.Errorf(source.Span{File: &source.File{Name: name, Skipped: skipped + bad.Line - 1}}, "%v", err)
}

// load runs a file. Its definitions replace those from the last time that it
// was loaded; if it fails, those stay.
func (s *session) load(ctx context.Context, path string) error {
	file, err := s.read(ctx, path)
	if err != nil {
		return err
	}
	if isMIL(path) {
		return s.runMIL(ctx, file)
	}
	key, _ := filepath.Abs(path)
	mark := s.env.Mark()
	if old := s.loaded[key]; old != nil {
		s.env.Drop(old.Span(0, len(old.Text)))
	}
	if err := s.evaluate(ctx, file, script); err != nil {
		s.env.Forget(mark)
		return err
	}
	s.loaded[key] = file
	return nil
}

// checkMIL parses and checks a MIL file.
func checkMIL(ctx context.Context, file *source.File) (*ir.Program, []*diag.Diagnostic, error) {
	program, found, err := mil.Parse(ctx, file)
	if program == nil {
		return nil, found, err
	}
	more, err := mil.Check(ctx, program)
	found = append(found, more...)
	slices.SortStableFunc(found, func(a, b *diag.Diagnostic) int { return int(a.Span.Start - b.Span.Start) })
	return program, found, err
}

// readMIL returns the checked program in a file. --stack overrides its order.
func (s *session) readMIL(ctx context.Context, file *source.File, optimise bool) (*ir.Program, error) {
	program, found, err := checkMIL(ctx, file)
	if s.report(found...); err != nil {
		return nil, err
	} else if len(found) > 0 {
		return nil, errReported
	}
	if program.Order != nil && s.options.order != nil {
		program.Order = s.options.order
	}
	if optimise {
		err = s.optimise(ctx, program)
	}
	return program, err
}

func (s *session) runMIL(ctx context.Context, file *source.File) error {
	program, err := s.readMIL(ctx, file, !s.options.unoptimised)
	if err != nil {
		return err
	}
	defer func(m *runtime.Machine) { s.machine = m }(s.machine)
	s.machine = runtime.New(s.console, s.options.maxMemory)
	if program.Order != nil {
		if err := s.runAll(ctx, program.Defs, program.Order, script); err != nil {
			return err
		}
	}
	outcomes := s.outcomes(func(value string, isUnit bool) {
		if !isUnit {
			s.result(value)
		}
	})
	return outcomes.end(s.machine.RunMain(ctx, program, program.Order, outcomes.add), true, program.Main.Span)
}

// printProgram prints a file as a complete MIL program.
func (s *session) printProgram(ctx context.Context, path string, optimised bool) error {
	file, err := s.read(ctx, path)
	if err != nil {
		return err
	}
	translate := s.link
	if isMIL(path) {
		translate = s.readMIL
	}
	program, err := translate(ctx, file, optimised)
	if err != nil {
		return err
	}
	return s.printMIL(ctx, program, optimised)
}

// link lowers a Poly file. Its items run as definitions, so main has nothing
// left to do.
func (s *session) link(ctx context.Context, file *source.File, optimised bool) (*ir.Program, error) {
	items, err := s.typeCheck(ctx, file)
	if err != nil {
		return nil, err
	}
	defs, err := s.compile(ctx, items, true, optimised)
	if err != nil {
		return nil, err
	}
	main := &ir.Def{Value: &ir.Lit{Type: ir.Unit}}
	main.Var = &ir.Var{Name: "main", Type: ir.Unit, Def: main}
	program := ir.Link(s.order, append(slices.Concat(defs...), main), optimised)
	program.Main = main
	return program, nil
}

func (s *session) printMIL(ctx context.Context, program *ir.Program, optimised bool) error {
	text, err := mil.Print(ctx, program, optimised)
	s.print(paintMIL(s.out.palette, text))
	return err
}

type definitionJSON struct {
	Name string `json:"name"`
	Type string `json:"type"`
}

// check prints the types of a file's definitions, and runs nothing.
func (s *session) check(ctx context.Context, path string, asJSON bool) error {
	defined, found, err := s.survey(ctx, path)
	if err != nil {
		found = append(found, asDiagnostic(err))
	}
	if !asJSON {
		for _, d := range defined {
			s.result(token.Standalone(d.Name) + " : " + d.Type)
		}
		s.report(found...)
		return nil
	}
	report := struct {
		Definitions []definitionJSON `json:"definitions"`
		Diagnostics []diag.JSON      `json:"diagnostics"`
	}{append([]definitionJSON{}, defined...), []diag.JSON{}}
	for _, d := range found {
		report.Diagnostics = append(report.Diagnostics, d.JSON())
	}
	s.failed = diag.Failed(found)
	encoder := json.NewEncoder(s.console)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(report)
}

// survey returns the definitions of a file that are well typed, and its
// diagnostics.
func (s *session) survey(ctx context.Context, path string) (defined []definitionJSON, found []*diag.Diagnostic, err error) {
	file, err := s.read(ctx, path)
	if err != nil {
		return nil, nil, err
	}
	if isMIL(path) {
		program, found, err := checkMIL(ctx, file)
		if err == nil && len(found) == 0 {
			for _, def := range program.Defs {
				defined = append(defined, definitionJSON{def.Var.Name, mil.PrintType(def.Var.Type)})
			}
		}
		return defined, found, err
	}
	written, err := s.parser.Parse(ctx, file, 0)
	if err != nil {
		return nil, nil, err
	}
	items, found, err := infer.Check(ctx, s.env, written, s.options.inference)
	for _, item := range items {
		for _, b := range definitions(item) {
			if !b.Faulty {
				defined = append(defined, definitionJSON{b.Name, types.Show(b.Scheme.Type)})
			}
		}
	}
	return defined, found, err
}
