package infer_test

import (
	"slices"
	"testing"

	"poly/infer"
	"poly/internal/app/library"
	"poly/internal/base/dialect"
	"poly/internal/base/text/source"
	"poly/syntax"
)

func searched(t testing.TB, env *infer.Env, parser *syntax.Parser, query string) (names []string, narrower bool) {
	written, err := parser.ParseType(t.Context(), &source.File{Text: query, Dialect: dialect.OCaml}, 0)
	if err != nil {
		t.Fatal(err)
	}
	found, narrower, err := infer.Search(t.Context(), env, written, infer.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for _, e := range found {
		names = append(names, e.Name)
	}
	return names, narrower
}

func TestSearchPutsTheNearestTypeFirst(t *testing.T) {
	parser := syntax.NewParser()
	env := infer.NewEnvWith(library.New(parser))
	for query, want := range map[string]string{
		"'x list -> 'x list -> 'x list":                   "(@)",
		"'a * 'b -> 'b":                                   "snd",
		"string list -> int":                              "List.length",
		"string list -> string -> string":                 "String.concat",
		"int * char -> string":                            "String.make",
		"('x -> 's -> 's) -> 'x list -> 's -> 's":         "List.fold_right",
		"('x -> 's -> 's) -> 's -> 'x array -> 's":        "Array.fold_left",
		"'e -> 'a option -> ('a, 'e) result":              "Option.to_result",
		"int -> ('k, 'v) Hashtbl.t":                       "Hashtbl.create",
		"'a list -> f:('a -> 'b option) -> 'b list":       "ListLabels.filter_map",
		"(_ -> bool) -> _ list -> _ list * _ list":        "List.partition",
		"('a * 'b -> 'c) -> 'a list * 'b list -> 'c list": "List.map2",
	} {
		if got, narrower := searched(t, env, parser, query); narrower || len(got) == 0 || got[0] != want {
			t.Errorf("%s finds %q, want %s first", query, got, want)
		}
	}
	if got, _ := searched(t, env, parser, "'a -> 'a"); slices.Contains(got, "succ") {
		t.Errorf("succ is less general than 'a -> 'a, but is among %q", got)
	}
	if got, narrower := searched(t, env, parser, "'a list -> 'a -> string -> 'b"); len(got) > 0 && !narrower {
		t.Errorf("no function makes a 'b from those, but found %q", got)
	}
	if got, narrower := searched(t, env, parser, "'a -> 'a list -> string"); !narrower || !slices.Contains(got, "String.concat") {
		t.Errorf("String.concat is a special case, but found %q", got)
	}
}

func BenchmarkSearch(b *testing.B) {
	const query = "'a list -> ('a -> bool) -> 'a list"
	parser := syntax.NewParser()
	b.Run("first", func(b *testing.B) {
		for b.Loop() {
			searched(b, infer.NewEnvWith(library.New(parser)), parser, query)
		}
	})
	b.Run("later", func(b *testing.B) {
		env := infer.NewEnvWith(library.New(parser))
		searched(b, env, parser, query)
		for b.Loop() {
			searched(b, env, parser, query)
		}
	})
}
