package repl

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

func permutations(words []string) (all [][]string) {
	if len(words) == 1 {
		return [][]string{words}
	}
	for i, first := range words {
		for _, rest := range permutations(slices.Concat(words[:i], words[i+1:])) {
			all = append(all, append([]string{first}, rest...))
		}
	}
	return all
}

func TestEachPairOfLayersUnderEveryOrder(t *testing.T) {
	pairs := []struct{ first, second, above, below string }{
		{"State", "Error", `"undone" : String`, `"kept" : String`},
		{"State", "Cont", `"undone" : String`, `"kept" : String`},
		{"State", "NonDet", "[1, 2, 3] : List Int", "[1, 3, 6] : List Int"},
		{"Error", "NonDet", "[10, 5] : List Int", "[] : List Int"},
		{"Cont", "NonDet", "[1, 2, 3] : List Int", "[1] : List Int"},
	}
	for _, order := range permutations([]string{"Error", "Cont", "State", "NonDet"}) {
		want := ""
		for _, pair := range pairs {
			if slices.Index(order, pair.first) < slices.Index(order, pair.second) {
				want += pair.above + "\n"
			} else {
				want += pair.below + "\n"
			}
		}
		stack := strings.Join(order, " ")
		poly(t, "", "run", "--stack", stack, "../examples/orders.ml").wantOutput(t, want)
		lowered := poly(t, "", "mil", "--opt", "--stack", stack, "../examples/orders.ml").out
		poly(t, "", "run", saved(t, "p.mil", lowered)).wantOutput(t, want)
	}
}

func TestSavedMILPrintsWhatItsSourcePrints(t *testing.T) {
	examples, _ := filepath.Glob("../examples/*.ml")
	transcript, err := os.ReadFile("../testdata/transcripts/examples.txt")
	if err != nil || len(examples) == 0 {
		t.Fatal(err)
	}
	for _, path := range append(examples, "../test.ml") {
		if !strings.Contains(string(transcript)+"test.ml", strings.TrimPrefix(filepath.ToSlash(path), "../")) {
			t.Errorf("no transcript pins the output of %s", path)
		}
		want := poly(t, "", "run", path).out
		for _, flag := range []string{"--opt", "--opt=false"} {
			lowered := poly(t, "", "mil", flag, path).out
			file := saved(t, "p.mil", lowered)
			poly(t, "", "run", file).wantOutput(t, want)
			poly(t, "", "mil", file).wantOutput(t, lowered)
		}
	}
}

func TestSavedMILHasOnlyThePreludeThatItNeeds(t *testing.T) {
	lowered := poly(t, "", "mil", saved(t, "p.ml", "let main = reverse []\nlet unused = ref []")).out
	got := regexp.MustCompile(`(?m)^\w+ : [^=<]*`).FindAllString(lowered, -1)
	want := []string{
		"list_rev_append : forall A . List A -> List A -> List A ", "reverse : forall A . List A -> List A ",
		"main2 : forall A . List A ", "unused : Ref (List Unit) ", "main : Unit ",
	}
	if !slices.Equal(got, want) {
		t.Errorf("the definitions are %q", got)
	}
}
