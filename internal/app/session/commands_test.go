package session

import (
	"slices"
	"strings"
	"testing"

	"poly/internal/base/text/source"
)

// released has each command of the last release. The dash comes after the shortest
// prefix that the release accepted for it.
const released = `t-ype l-oad b-rowse q-uit r-eload ef-fects ex-plain d-erive types- ru-les quiz- a-nswer exe-rcises
	m-il o-pt i-nfo s-tack se-t ti-me tr-ace res-et h-elp`

// Each prefix is also tried against a rival, which is a new command that starts with it.
func TestReleasedPrefixesKeepTheirMeaning(t *testing.T) {
	for entry := range strings.FieldsSeq(released) {
		least, rest, _ := strings.Cut(entry, "-")
		name := least + rest
		for n := len(least); n <= len(name); n++ {
			rival := []command{{name: name[:n] + "zzz"}}
			for _, all := range [][]command{commands(), slices.Concat(rival, commands()), slices.Concat(commands(), rival)} {
				if c, err := choose(all, name[:n], source.Span{}); c.name != name {
					t.Errorf(":%s means %q, and not %q (%v)", name[:n], c.name, name, err)
				}
			}
		}
	}
}

func TestEveryCommandAnswersToItsName(t *testing.T) {
	for _, want := range commands() {
		if c, err := findCommand(want.name, source.Span{}); c.summary != want.summary {
			t.Errorf(":%s means %q (%v)", want.name, c.name, err)
		}
	}
}
