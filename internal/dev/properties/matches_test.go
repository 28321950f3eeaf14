package properties

import (
	"fmt"
	"strings"
	"testing"
)

// Both interpreters start from MIL, so they cannot tell whether a decision tree
// picks the right case. Here each match is set against one that has no tree to
// speak of, because it tries one case at a time.

// matchedTwice returns two programs that must run the same.
func matchedTwice(d dice) (programs [2]string) {
	start, g := generator{dice: d}.preamble(0)
	t, wide := named(product, g.someType(2), g.someType(2)), d.oneIn(8)
	together, inTurn := "match subject with", ""
	for row := range wideRows {
		p, inner := g.pattern(t, 4, true)
		if wide {
			p, inner = g.widePattern(row)
		}
		shown := fmt.Sprint(row)
		for _, b := range inner.scope[len(g.scope):] {
			shown += ", " + b.text
		}
		if d.oneIn(3) {
			p += fmt.Sprintf(" when (print (%s); incr counter; even !counter)", shown)
		}
		arm := fmt.Sprintf(" | %s -> print (%s)", p, shown)
		together, inTurn = together+arm, inTurn+"match subject with"+arm+" | _ -> "
	}
	var calls strings.Builder
	for g.size = 4; calls.Len() < 600; {
		subject := g.construction(t)
		if wide {
			subject = g.wideSubject()
		}
		fmt.Fprintf(&calls, "test %s;;\n", subject)
	}
	for i, match := range []string{together + " | _ -> ", inTurn} {
		programs[i] = fmt.Sprintf("%slet test subject = %s();;\n%s", start, match, &calls)
	}
	return programs
}

func TestMatchPicksTheFirstCaseThatFits(t *testing.T) {
	forEach(t, 60, matchedTwice, func(texts [2]string) error {
		if v := violated(func() {
			together, inTurn := lowered(texts[0], orders[0]), lowered(texts[1], orders[0])
			if want := definition.run(inTurn); want.finished {
				requireSame("a match tries its cases in turn", want.shown, way{}.run(together).shown)
			}
		}); v != nil {
			return fmt.Errorf("%w\n\n%s", v, texts[0])
		}
		return nil
	})
}
