package ide

import (
	"context"
	"iter"
	"path/filepath"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"poly/internal/app/session"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/typed"
)

// A project is a document, and those of the files beside it that share some
// name with it.
type project struct {
	files     session.Files
	documents []*Document // the first is the one that was asked
	paths     map[*source.File]string
}

func newProject(d *Document) *project {
	p := &project{files: d.options.Files, documents: []*Document{d}, paths: map[*source.File]string{}}
	p.files = Overlay{p.files, map[string]string{p.path(d.file): d.file.Text}}
	return p
}

func (p *project) path(file *source.File) string {
	path, known := p.paths[file]
	if !known && file != nil {
		path = "\x00" + file.Name
		if !file.Library {
			path = Canonical(p.files, file.Name)
		}
		p.paths[file] = path
	}
	return path
}

func (p *project) location(at source.Span) location { return location{p.path(at.File), at.Start} }

func (p *project) references() iter.Seq[typed.Reference] {
	return func(yield func(typed.Reference) bool) {
		for _, d := range p.documents {
			for _, part := range d.known() {
				for _, r := range part.references {
					if !yield(r) {
						return
					}
				}
			}
		}
	}
}

// add checks one more text, as the first document is checked.
func (p *project) add(ctx context.Context, options Options, text string) error {
	options.Files = p.files
	d := NewDocument(options)
	p.documents = append(p.documents, d)
	_, err := d.Update(ctx, text)
	return err
}

// stem returns the name of a file without its folder or extension.
func stem(path string) string { return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)) }

func moduleOf(path string) string {
	first, size := utf8.DecodeRuneInString(stem(path))
	return string(unicode.ToUpper(first)) + stem(path)[size:]
}

// beside returns the programs in the first document's folder, itself included.
func (p *project) beside(ctx context.Context) (files []*source.File) {
	folder, _ := filepath.Split(p.documents[0].options.Name)
	for _, path := range p.files.Complete(folder) {
		if extension := filepath.Ext(path); extension != ".ml" && extension != ".mli" {
			continue
		}
		if data, err := p.files.Read(ctx, path, source.MaxSize); err == nil {
			if text, err := source.Decode(data); err == nil {
				files = append(files, &source.File{Name: path, Text: text})
			}
		}
	}
	return files
}

// gather adds the files that hold one of some words, and that may see a
// declaration of a name: directly, or through other files.
func (p *project) gather(ctx context.Context, name typed.Reference, words ...string) error {
	home := p.documents[0]
	waiting, reached := p.beside(ctx), []string{home.options.Name}
	for grew := true; grew; {
		for _, at := range p.declarations(name) {
			if at.File != nil && !at.InLibrary() {
				reached = append(reached, at.File.Name)
			}
		}
		var next []*source.File
		waiting = slices.DeleteFunc(waiting, func(f *source.File) bool {
			sees := slices.ContainsFunc(reached, func(path string) bool {
				return stem(path) == stem(f.Name) || strings.Contains(f.Text, moduleOf(path)) || strings.Contains(f.Text, filepath.Base(path))
			})
			if sees {
				next = append(next, f)
			}
			return sees
		})
		for _, f := range next {
			reached = append(reached, f.Name)
			if !slices.ContainsFunc(words, func(word string) bool { return strings.Contains(f.Text, word) }) {
				continue
			}
			if err := p.include(ctx, f); err != nil {
				return err
			}
		}
		grew = len(next) > 0
	}
	return context.Cause(ctx)
}

func (p *project) include(ctx context.Context, f *source.File) error {
	home := p.documents[0]
	options := home.options
	options.Name = f.Name
	if p.path(f) != p.path(home.file) {
		if err := p.add(ctx, options, f.Text); err != nil {
			return err
		}
	}
	if filepath.Ext(f.Name) != ".mli" {
		return nil
	}
	// An interface meets its implementation only when something uses the module.
	options.Name = filepath.Join(filepath.Dir(f.Name), "user of "+stem(f.Name)+".ml")
	return p.add(ctx, options, "module User = "+moduleOf(f.Name))
}
