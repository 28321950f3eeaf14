package session

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"poly/infer"
	"poly/internal/app/library"
	"poly/internal/base/dialect"
	"poly/internal/base/text/source"
	"poly/internal/base/text/token"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
)

// This file finds the other files of a program. A program can make poly read
// only .ml and .mli files in its own folder or below, so that it is safe to run
// someone else's. Paths are judged with every link followed.

// A project is the files that have been read for one script, and for what is
// typed after it. It reads each module once.
type project struct {
	folder string                 // the script's, where the prompt looks first
	units  map[string]*infer.Unit // by real path
	roots  map[string]string      // for each file read, by name, the folder that bounds it
	// siblings remembers the search for a file that hides a module of the library,
	// because each use of a name such as List.map asks for one.
	siblings map[moduleUse]*infer.Unit
}

// A moduleUse is the name of a module, and of a file that mentions it.
type moduleUse struct {
	module, file string
}

func newProject(script string) *project {
	return &project{filepath.Dir(script), map[string]*infer.Unit{}, map[string]string{}, map[moduleUse]*infer.Unit{}}
}

// readAfresh starts the project of a script, and returns a function that goes
// back to the one before.
func (s *Session) readAfresh(script *source.File) (takeBack func()) {
	old := s.project
	s.project = newProject(script.Name)
	return func() { s.project = old }
}

// forget has the module that a file has become read again when it is next needed.
func (p *project) forget(file *source.File) {
	maps.DeleteFunc(p.units, func(_ string, unit *infer.Unit) bool { return unit.File == file })
	clear(p.siblings)
}

// A finder is the session as infer.Files.
type finder struct{ *Session }

// A searchPath is a folder in which to look for a file, and the root folder that
// the file must be inside.
type searchPath struct{ folder, root string }

// searchPathOf returns where to look for the files that a file names. For the
// prompt that is the current folder.
func (f finder) searchPathOf(file *source.File) searchPath {
	folder := filepath.Dir(file.Name)
	if root, needed := f.project.roots[file.Name]; needed {
		return searchPath{folder, root}
	}
	return searchPath{folder, folder}
}

// Unit finds util.ml or Util.ml beside the file that names Util, or else beside
// the script. Failing that, it finds a util.mli that stands alone.
func (f finder) Unit(module string, from source.Span) (*infer.Unit, error) {
	use := moduleUse{module, from.File.Name}
	if unit, known := f.project.siblings[use]; known {
		return unit, nil
	}
	unit, err := f.search(module, from)
	if err == nil && slices.Contains(library.New(f.parser).Modules(), module) {
		f.project.siblings[use] = unit
	}
	return unit, err
}

func (f finder) search(module string, from source.Span) (*infer.Unit, error) {
	own := f.searchPathOf(from.File)
	paths := []searchPath{own, {own.root, own.root}}
	if strings.HasPrefix(from.File.Name, "<") {
		paths = []searchPath{{f.project.folder, f.project.folder}, own}
	}
	_, size := utf8.DecodeRuneInString(module)
	lower := strings.ToLower(module[:size]) + module[size:]
	for _, p := range slices.Compact(paths) {
		for _, name := range []string{lower + ".ml", module + ".ml", lower + ".mli", module + ".mli"} {
			switch real, err := f.options.Files.Real(filepath.Join(p.folder, name)); {
			case err != nil:
			case real == f.identity(from.File.Name), real+"i" == f.identity(from.File.Name):
				return nil, nil
			case f.project.units[real] != nil:
				return f.project.units[real], nil
			default:
				return f.readUnit(p, name, real, from.Dialect())
			}
		}
	}
	return nil, nil
}

func (f finder) readUnit(p searchPath, name, real string, d *dialect.Dialect) (*infer.Unit, error) {
	defer func(inScope func(string) bool) { f.parser.InScope = inScope }(f.parser.InScope)
	f.parser.InScope = nil // a module sees nothing of the files that use it
	unit := &infer.Unit{}
	if filepath.Ext(name) == ".ml" {
		var err error
		if unit, err = f.readItems(p, name, d); err != nil {
			return nil, err
		}
		name += "i"
	}
	if f.exists(filepath.Join(p.folder, name)) {
		file, err := f.readWithin(p, name, d)
		if err == nil {
			unit.Interface, err = f.parseInterface(f.ctx, file)
		}
		if err != nil {
			return nil, err
		}
		unit.File, unit.Warnings = cmp.Or(unit.File, file), append(unit.Warnings, f.parser.Warnings()...)
	}
	f.project.units[real] = unit
	return unit, nil
}

// Use reads its file afresh each time, as OCaml's toplevel does.
func (f finder) Use(path string, from source.Span) (*infer.Unit, error) {
	unit, err := f.readItems(f.searchPathOf(from.File), path, from.Dialect())
	if err == nil && from.Dialect().ShowsDiscarded {
		showDiscarded(unit.Items)
	}
	return unit, err
}

func (f finder) readItems(p searchPath, path string, d *dialect.Dialect) (*infer.Unit, error) {
	file, err := f.readWithin(p, path, d)
	if err != nil {
		return nil, err
	}
	items, err := f.parser.Parse(f.ctx, file, 0)
	return &infer.Unit{File: file, Items: items, Warnings: f.parser.Warnings()}, err
}

// readWithin reads a file if the program may. The file gets the same name by
// whatever path it is reached, and the dialect d unless it has its own.
func (f finder) readWithin(p searchPath, path string, d *dialect.Dialect) (*source.File, error) {
	full := path
	if !filepath.IsAbs(path) {
		full = p.folder + string(filepath.Separator) + path // Join would drop a .. that follows a link
	}
	real, missing := f.options.Files.Real(full)
	inside, within := below(f.identity(p.root), real)
	if missing != nil { // the answer must not tell what exists elsewhere
		inside, within = below(p.root, full)
	}
	switch {
	case !isSource(path) || within && !isSource(inside):
		return nil, fmt.Errorf("cannot read %s: a program may read only .ml and .mli files", path)
	case !within:
		return nil, fmt.Errorf("cannot read %s: it is outside the program's own folder", path)
	case missing != nil:
		return nil, fmt.Errorf("cannot read %s: %w", path, missing)
	}
	name := filepath.Join(p.root, inside)
	file := &source.File{Name: name, Dialect: f.options.Dialects.Of(name, d)}
	f.project.roots[file.Name] = p.root
	return file, f.fill(f.ctx, file, real)
}

// reach loads the file that the first module of a path names, if nothing has
// needed that file yet. So `:type Util.f` works before any program has used Util.
// The caller must restore the scope.
func (s *Session) reach(ctx context.Context, at source.Span, path string) error {
	module, _, _ := strings.Cut(path, ".")
	if (&token.Lexer{Text: module}).Next().Kind != token.Upper || s.find(typed.ModuleSpace, module) != nil {
		return nil
	}
	if unit, err := (finder{s}).Unit(module, at); unit == nil {
		return err
	}
	name := ast.Name{Span: at, Text: module}
	_, err := s.infer(ctx, []ast.Item{&ast.ModuleDecl{Span: at, Name: name, Module: &ast.ModulePath{Name: name}}})
	return err
}

// below returns a path relative to a folder, and whether it lies inside that
// folder.
func below(folder, path string) (string, bool) {
	way, err := filepath.Rel(folder, path)
	return way, err == nil && filepath.IsLocal(way)
}

func isSource(path string) bool { return filepath.Ext(path) == ".ml" || filepath.Ext(path) == ".mli" }

func (s *Session) parseInterface(ctx context.Context, file *source.File) (*ast.Signature, error) {
	items, err := s.parser.ParseInterface(ctx, file)
	return &ast.Signature{Span: file.Whole(), Items: items}, err
}
