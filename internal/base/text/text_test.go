package text

import "testing"

const family = "👩\u200d👩\u200d👧"

func TestWidthCountsWhatAReaderSees(t *testing.T) {
	for s, want := range map[string]int{"": 0, "abc": 3, "世界": 4, "e\u0301e": 2, family: 2, "🇸🇪": 2, "❤\ufe0f": 2, "Γ ⊢ x": 5} {
		if got := Width(s); got != want {
			t.Errorf("%q takes %d columns, want %d", s, got, want)
		}
	}
}

func TestShortenKeepsCharactersWhole(t *testing.T) {
	for s, want := range map[string]string{
		"abcd": "abcd", "abcde": "abc…", "abe\u0301de": "abe\u0301…", "世界人": "世…", "a" + family + "bc": "a" + family + "…",
	} {
		if got := Shorten(s, 4); got != want {
			t.Errorf("%q is cut to %q, want %q", s, got, want)
		}
	}
}

func TestExcerptKeepsTheBlanksOfLiterals(t *testing.T) {
	for s, want := range map[string]string{
		" f\n\t x  y ":       "f x y",
		`f   "a  b"  "\"  "`: `f "a  b" "\"  "`,
		`g  ' '  '"'   x`:    `g ' ' '"' x`,
		"\"a\nb\"":           `"a\nb"`,
	} {
		if got := Excerpt(s, 40); got != want {
			t.Errorf("%q gives %q, want %q", s, got, want)
		}
	}
}

func TestWrapNeverBreaksALiteral(t *testing.T) {
	if got, want := Wrap(`one "a b c" two three`, 9, " "), "one\n \"a b c\"\n two\n three"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
