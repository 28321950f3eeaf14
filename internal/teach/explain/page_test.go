package explain_test

import (
	"encoding/json"
	"html"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"poly/repl"
)

const (
	letPolymorphism = `let id = \x -> x in (id 1, id True)`
	illTyped        = `\f -> (f 1, f True)`
	hostile         = `("é😀</script><!--<script>", "'\"&amp;<img src=x>", not True)`
)

// writePage runs `poly explain --html` with more arguments, and returns the
// path of the page.
func writePage(t *testing.T, args ...string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "page.html")
	var output strings.Builder
	repl.Main(append([]string{"explain", "--html", path}, args...), strings.NewReader(""), &output, &output)
	if _, err := os.Stat(path); err != nil {
		t.Fatalf("no page for %q:\n%s", args, &output)
	}
	return path
}

// A page is a written page, and its film as the script reads it.
type page struct {
	html   string
	Source string
	Frames []struct {
		Phase, Rule string
		Caption     []string
		Lit         *struct{ Start, End int }
	}
	Constraints  []struct{ Text string }
	Substitution []struct {
		Variable string
		Type     history
	}
	Assumptions map[int]struct{ Scheme history }
	Roots       []claim
}

type claim struct {
	From     int
	Rule     string
	Type     history
	Premises []claim
}

type history []struct{ Text string }

func (h history) String() string {
	var texts []string
	for _, revision := range h {
		texts = append(texts, revision.Text)
	}
	return strings.Join(texts, "; ")
}

func readPage(t *testing.T, args ...string) page {
	t.Helper()
	content, err := os.ReadFile(writePage(t, args...))
	if err != nil {
		t.Fatal(err)
	}
	p := page{html: string(content)}
	if err := json.Unmarshal([]byte(p.between(`type="application/json">`, "</script>")), &p); err != nil {
		t.Fatal(err)
	}
	return p
}

func (p page) between(before, after string) string {
	_, rest, _ := strings.Cut(p.html, before)
	inside, _, _ := strings.Cut(rest, after)
	return inside
}

func (p page) listing() string { return html.UnescapeString(p.between(`id="listing">`, "</pre>")) }

// phases returns the phases of the frames, with each run of one shortened.
func (p page) phases() string {
	var phases []string
	for _, f := range p.Frames {
		phases = append(phases, f.Phase)
	}
	return strings.Join(slices.Compact(phases), " ")
}

// shape returns the rules of a tree, each followed by its premises.
func (c claim) shape() string {
	var premises []string
	for _, premise := range c.Premises {
		premises = append(premises, premise.shape())
	}
	if premises == nil {
		return c.Rule
	}
	return c.Rule + "(" + strings.Join(premises, " ") + ")"
}

func expect[T comparable](t *testing.T, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func expectIn(t *testing.T, what, got, part string) {
	t.Helper()
	if !strings.Contains(got, part) {
		t.Errorf("%s: no %q in %q", what, part, got)
	}
}

func TestPagePhases(t *testing.T) {
	for _, test := range []struct {
		args            []string
		phases, listing string
	}{
		{[]string{letPolymorphism}, "start generate generalise generate solve type mil", "True"},
		{[]string{"--w", "not (not True)"}, "start generate solve generate solve generate type mil", "True"},
		{[]string{illTyped}, "start generate solve fail error", "Cannot unify types"},
		{[]string{`\x -> x x`}, "start generate solve fail error", "infinite type"},
		{[]string{"1 + nowhere"}, "start generate error", "Not in scope"},
		{[]string{"not _"}, "start generate solve error", "Bool"},
		{[]string{`\f -> try (print "a"; f 1) with Not_found -> 0`}, "start generate solve type mil", "Not_found"},
	} {
		t.Run(strings.Join(test.args, " "), func(t *testing.T) {
			p := readPage(t, test.args...)
			expect(t, "phases", p.phases(), test.phases)
			expectIn(t, "listing", p.listing(), test.listing)
		})
	}
}

func TestPageDerivation(t *testing.T) {
	p := readPage(t, letPolymorphism)
	root := p.Roots[0]
	expect(t, "tree", root.shape(), "T-Let(T-Gen(T-Lam(T-Var)) T-Tuple(T-App(T-Inst(T-Var) T-Int) T-App(T-Inst(T-Var) T-True)))")
	expect(t, "type of the root", root.Type.String(), "(c, e); (Int, e); (Int, Bool)")
	expect(t, "first constraint", p.Constraints[0].Text, "b -> b ~ Int -> c")
	general, instance := root.Premises[0], root.Premises[1].Premises[0].Premises[0]
	expect(t, "the step at which T-Gen appears", p.Frames[general.From].Rule, "T-Gen")
	expect(t, "the step at which T-Inst appears", p.Frames[instance.From].Rule, "T-Inst")
	expect(t, "type of the instance", instance.Type.String(), "b -> b; Int -> Int")
}

func TestPageRefinesContextsAndSubstitution(t *testing.T) {
	p := readPage(t, `\f -> not (f 1)`)
	expect(t, "type of f", p.Assumptions[1].Scheme.String(), "a; Int -> b; Int -> Bool")
	expect(t, "first variable solved", p.Substitution[0].Variable, "a")
	expect(t, "its solution", p.Substitution[0].Type.String(), "Int -> b; Int -> Bool")
}

func TestPageKeepsTextAsText(t *testing.T) {
	p := readPage(t, hostile)
	expect(t, "source", p.Source, hostile)
	for _, p := range []page{p, readPage(t, "1 + "+hostile)} {
		expectIn(t, "listing", p.listing(), "</script><!--")
		for markup, want := range map[string]int{"<script": 2, "</script": 2, "<!--": 0, "<img": 0} {
			expect(t, "count of "+markup, strings.Count(p.html, markup), want)
		}
	}
}

func TestPageCountsSpansInUTF16(t *testing.T) {
	p := readPage(t, "  "+hostile)
	units := utf16.Encode([]rune(p.Source))
	var lit []string
	for _, f := range p.Frames {
		if f.Rule == "T-True" {
			lit = append(lit, string(utf16.Decode(units[f.Lit.Start:f.Lit.End])))
		}
	}
	expect(t, "lit by T-True", strings.Join(lit, ","), "True")
}

func TestPageIsSelfContained(t *testing.T) {
	p := readPage(t, letPolymorphism)
	expect(t, "reference", regexp.MustCompile(`https?:|src=|href="[^d]|url\(|@import`).FindString(p.html), "")
	expectIn(t, "policy", p.between("Content-Security-Policy", ">"), "default-src 'none'")
}
