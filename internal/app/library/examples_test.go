package library_test

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"poly/internal/app/library"
	"poly/internal/app/session"
	"poly/internal/base/dialect"
	"poly/internal/base/text/token"
	"poly/internal/base/tree/ast"
	"poly/syntax"
)

// A user types at a session's prompt, and reads what it shows.
type user struct {
	*session.Session
	screen *keyboard
}

func newUser(options session.Options, input ...string) user {
	screen := &keyboard{lines: input}
	return user{session.New(screen, options), screen}
}

func (u user) ask(t *testing.T, text string) string {
	u.screen.Reset()
	if u.Submit(t.Context(), text); u.Done() {
		u.Finish(t.Context())
	}
	return strings.TrimSuffix(u.screen.String(), "\n")
}

// values returns the names that some items define for users, inside modules too.
func values(items []ast.Item) (names []ast.Name) {
	for _, item := range items {
		switch item := item.(type) {
		case *ast.External:
			names = append(names, item.Name)
		case *ast.LetDecl:
			for _, b := range item.Group.Bindings {
				v := b.Pattern.(*ast.VarPat)
				names = append(names, ast.Name{Span: v.Span, Text: v.Name})
			}
		case *ast.ModuleDecl:
			names = append(names, values(body(item.Module))...)
		}
	}
	return slices.DeleteFunc(names, func(name ast.Name) bool { return strings.HasPrefix(name.Text, "_") })
}

func body(m ast.ModuleExpr) []ast.Item {
	switch m := m.(type) {
	case *ast.Structure:
		return m.Items
	case *ast.Functor:
		return body(m.Body)
	case *ast.Sealed:
		return body(m.Module)
	}
	return nil
}

func TestEveryValueHasAnExampleThatGivesItsResult(t *testing.T) {
	files, _ := filepath.Glob("*.ml")
	lib := library.New(syntax.NewParser())
	for _, file := range files {
		if strings.HasSuffix(file, "_.ml") {
			continue
		}
		t.Run(file, func(t *testing.T) {
			u := newUser(session.Options{Dialect: dialect.Of(file == "ocaml.ml")})
			for _, name := range values(lib.Items(file)) {
				doc := library.Describe(name.Span)
				if doc == (library.Doc{}) && name.File.Line(name.Start).Source() == "let "+name.Text+" = "+name.Text {
					if got := u.ask(t, ":info "+name.File.Module+"."+name.Text); !strings.Contains(got, "\n  -- ") {
						t.Errorf("`%s` does not get the top level's description:\n%s", name.Text, got)
					}
				} else if doc.Description == "" || !strings.Contains(doc.Example, name.Text) {
					t.Errorf("`%s` needs a description, and an example that uses it; it has %+v", name.Text, doc)
				} else if got := u.ask(t, doc.Example); !slices.Contains(strings.Split(got, "\n"), doc.Result) {
					t.Errorf("%s\nshows:\n%s\nwant:\n%s", doc.Example, got, doc.Result)
				}
			}
		})
	}
}

func TestEveryExampleThatInfoShowsInOCamlGivesItsResult(t *testing.T) {
	lister := newUser(session.Options{Dialect: dialect.OCaml})
	byModule := map[string][]string{}
	for line := range strings.Lines(lister.ask(t, ":browse prelude")) {
		if name, _, ok := strings.Cut(line, " : "); ok && !strings.HasPrefix(line, " ") {
			module, _ := token.CutPath(name)
			byModule[module] = append(byModule[module], name)
		}
	}
	if len(byModule["List."]) == 0 {
		t.Fatal("the prelude lists nothing of List")
	}
	for _, names := range byModule {
		u := newUser(session.Options{Dialect: dialect.OCaml})
		for _, name := range names {
			_, example, ok := strings.Cut(u.ask(t, ":info "+name), "\n  Poly> ")
			if !ok { // it is a constructor
				continue
			}
			lines := strings.Split(example, "\n")
			input, want := lines[0], strings.TrimPrefix(lines[1], "  ")
			got := u.ask(t, input)
			if !strings.HasSuffix(input, ";;") || !strings.Contains(got, want) {
				t.Errorf("%s\nshows:\n%s\nwant:\n%s", input, got, want)
			}
		}
	}
}
