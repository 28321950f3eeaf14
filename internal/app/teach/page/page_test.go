package page_test

import (
	"encoding/json"
	"html"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"poly/internal/app/session"
)

const (
	letPolymorphism = `let id = \x -> x in (id 1, id True)`
	illTyped        = `\f -> (f 1, f True)`
	hostile         = `("é😀</script><!--<script>", "'\"&amp;<img src=x>", not True)`
)

// Functions of the size that a lecture has.
const (
	mapSource    = "let rec map f xs = match xs with\n  | [] -> []\n  | h :: t -> f h :: map f t"
	foldrSource  = "let rec foldr f z xs =\n  match xs with\n  | [] -> z\n  | h :: t -> f h (foldr f z t)"
	insertSource = `let rec insert x t = match t with
  | Leaf -> Node Leaf x Leaf
  | Node l v r ->
    if x < v then Node (insert x l) v r
    else if x > v then Node l v (insert x r)
    else t`
)

// pageOf returns the page that `:explain --html` writes for some flags and a term.
func pageOf(t testing.TB, request string) string {
	t.Helper()
	screen, files := &session.Transcript{}, session.Memory{}
	s := session.New(screen, session.Options{Files: files})
	s.Submit(t.Context(), "type Tree a = Leaf | Node (Tree a) a (Tree a)")
	if s.Submit(t.Context(), ":explain --html page.html "+request); files["page.html"] == "" {
		t.Fatalf("no page for %q:\n%s", request, screen)
	}
	return files["page.html"]
}

// A page is a written page, and its data as the script reads it.
type page struct {
	html         string
	Source       string
	Brief, Full  frames
	Constraints  []struct{ Text string }
	Substitution []struct {
		Variable string
		Type     history
	}
	Assumptions []struct{ Scheme history }
	Roots       []claim
}

type frames []struct {
	Now         int
	Phase, Rule string
	Caption     []string
	Lit         *struct{ Start, End int }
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

func readPage(t testing.TB, request string) page {
	t.Helper()
	p := page{html: pageOf(t, request)}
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

func (p page) listing() string {
	return html.UnescapeString(p.between(`id="listing" class="scroller" tabindex="0">`, "</pre>"))
}

// phases returns the phases of the frames, with each run of one shortened.
func (all frames) phases() string {
	var phases []string
	for _, f := range all {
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

func expect[T comparable](t testing.TB, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func expectIn(t testing.TB, what, got, part string) {
	t.Helper()
	if !strings.Contains(got, part) {
		t.Errorf("%s: no %q in %q", what, part, got)
	}
}

func TestPagePhases(t *testing.T) {
	for _, test := range []struct{ request, full, brief, listing string }{
		{letPolymorphism, "start generate generalise generate solve type", "start generate generalise generate solve type", "True"},
		{"--w not (not True)", "start generate solve generate solve generate type", "start solve type", "True"},
		{illTyped, "start generate solve fail error", "start generate solve fail error", "Cannot unify types"},
		{`\x -> x x`, "start generate solve fail error", "start generate fail error", "infinite type"},
		{"1 + nowhere", "start generate error", "start error", "Not in scope"},
		{"not _", "start generate solve error", "start generate solve error", "Bool"},
		{`--rows \f -> try (assert (f 1); 1) with Not_found -> 0`, "start generate solve type", "start generate solve type", "Not_found"},
	} {
		t.Run(test.request, func(t *testing.T) {
			p := readPage(t, test.request)
			expect(t, "phases in full", p.Full.phases(), test.full)
			expect(t, "phases in brief", p.Brief.phases(), test.brief)
			expectIn(t, "listing", p.listing(), test.listing)
		})
	}
}

func TestBriefPageHasAStepForEachConstraintThatSolvesSomething(t *testing.T) {
	var captions []string
	for _, f := range readPage(t, `\x -> if x then x else 1 == 2`).Brief[1:] {
		captions = append(captions, f.Rule+": "+strings.Join(f.Caption, "`"))
	}
	expect(t, "steps", strings.Join(captions, "\n"), strings.Join([]string{
		": Walking the term assumes `x : a`, and generates 3 constraints.",
		"T-BinOp: `1 == 2` needs `Int -> Int -> b ~ Int -> Int -> Bool`, so `b := Bool`.",
		"T-If: `x` needs `a ~ Bool`, so `a := Bool`.",
		"T-Gen: Apply the substitution and generalise: the principal type is `Bool -> Bool`.",
	}, "\n"))
	if steps := len(readPage(t, insertSource).Brief); steps < 20 || steps > 35 {
		t.Errorf("insert takes %d steps, want about 30", steps)
	}
}

func TestBriefPageSaysWhyEachUseHasItsOwnType(t *testing.T) {
	var captions []string
	for _, f := range readPage(t, letPolymorphism).Brief {
		if f.Rule == "T-Inst" {
			captions = append(captions, strings.Join(f.Caption, "`"))
		}
	}
	expect(t, "uses", strings.Join(captions, "\n"),
		"`id` was generalised to `forall a. a -> a`, so each use gets a fresh copy: here `b -> b`.\n"+
			"This use of `id` gets another fresh copy, `d -> d`, so it need not agree with the earlier one.")
}

func TestPageDerivation(t *testing.T) {
	p := readPage(t, letPolymorphism)
	root := p.Roots[0]
	expect(t, "tree", root.shape(), "T-Let(T-Gen(T-Lam(T-Var)) T-Tuple(T-App(T-Inst(T-Var) T-Int) T-App(T-Inst(T-Var) T-True)))")
	expect(t, "type of the root", root.Type.String(), "(c, e); (Int, e); (Int, Bool)")
	expect(t, "first constraint", p.Constraints[0].Text, "b -> b ~ Int -> c")
	general, instance := root.Premises[0], root.Premises[1].Premises[0].Premises[0]
	firstToShow := func(c claim) string {
		for _, f := range p.Full {
			if f.Now >= c.From {
				return f.Rule
			}
		}
		return ""
	}
	expect(t, "the step at which T-Gen appears", firstToShow(general), "T-Gen")
	expect(t, "the step at which T-Inst appears", firstToShow(instance), "T-Inst")
	expect(t, "type of the instance", instance.Type.String(), "b -> b; Int -> Int")
}

func TestPageRefinesContextsAndSubstitution(t *testing.T) {
	p := readPage(t, `\f -> not (f 1)`)
	expect(t, "type of f", p.Assumptions[0].Scheme.String(), "a; Int -> b; Int -> Bool")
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
	for _, f := range p.Full {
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
