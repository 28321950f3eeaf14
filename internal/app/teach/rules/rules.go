// Package rules states the rules of typing and of unification. The shell's
// :rules, the page and the manual all show this one table.
//
// A typing rule is stated as inference applies it. A finished derivation is an
// instance of it in which both sides of each ~ are the same type, so the
// equations are not drawn there. Effects are left out.
package rules

import (
	"slices"
	"strings"

	"poly/internal/base/dialect"
	"poly/internal/base/text"
	"poly/internal/base/text/style"
)

// A Rule concludes a judgement from some premises.
type Rule struct {
	Name       string   `json:"name"`
	Premises   []string `json:"premises,omitempty"`
	Conclusion string   `json:"conclusion"`
	Gist       string   `json:"gist"` // what it says, in one sentence
	Note       string   `json:"-"`    // what the statement leaves out, if anything
}

// The legends explain the signs in the rules of Core and of All.
const (
	CoreLegend = "Γ holds the types of the names in scope. τ is a type, and σ a scheme: a type that may start with ∀. " +
		"α and β are fresh variables, and τ₁ ~ τ₂ is a constraint that two types be equal."
	Legend = CoreLegend + " p : τ ⊣ Δ says that the pattern p matches a τ and binds the names in Δ. θ is a substitution."
)

// respelling returns what turns the statement of a rule, which the table has in
// Poly's notation, into a dialect's.
func respelling(d *dialect.Dialect) *strings.Replacer {
	name := func(poly, lowercase string) string {
		if d.LowercaseTypes {
			return lowercase
		}
		return poly
	}
	applied := func(name string, args ...string) string { return d.Application(name, len(args)).Around(args...) }
	pairs := []string{
		`\x`, d.Lambda + "x", "True", d.True, "False", d.False, "forall ", d.Forall,
		"[e₁, …, eₙ]", d.List("e₁", "…", "eₙ"),
		"[|e₁, …, eₙ|]", d.Array("e₁", "…", "eₙ"),
		"(τ₁, …, τₙ)", d.Product.Around("τ₁", "…", "τₙ"),
		"List τ₁", applied(name("List", "list"), "τ₁"),
		"Array τ₁", applied(name("Array", "array"), "τ₁"),
		"Lazy τ", applied(name("Lazy", "lazy_t"), "τ"),
		"C τ₁ … τₙ", applied("C", "τ₁", "…", "τₙ"),
		"C τ₁′ … τₙ′", applied("C", "τ₁′", "…", "τₙ′"),
	}
	if d.PostfixTypes { // the first argument also loses its own brackets
		pairs = append(pairs, "format (τ₁ -> … -> τₙ -> α) β α", applied("format", "τ₁ -> … -> τₙ -> α", "β", "α"))
	}
	for _, base := range []string{"Int", "Float", "Char", "String", "Bool", "Unit", "Exn"} {
		pairs = append(pairs, base, name(base, strings.ToLower(base)))
	}
	return strings.NewReplacer(pairs...)
}

// All returns every rule, in the notation of a dialect.
func All(d *dialect.Dialect) []Rule {
	all := slices.Concat(core, literals, data, mutation, control, others, unification)
	respell := respelling(d)
	for i, r := range all {
		all[i].Premises, all[i].Conclusion = nil, respell.Replace(r.Conclusion)
		for _, premise := range r.Premises {
			all[i].Premises = append(all[i].Premises, respell.Replace(premise))
		}
	}
	return all
}

// Find returns the rule with a name, in any case and with or without its prefix.
func Find(name string, d *dialect.Dialect) (Rule, bool) { return find(name, All(d)) }

// Core returns the rules of the language of Diehl's chapter: functions, let, if,
// integers and Booleans.
func Core(d *dialect.Dialect) []Rule { return All(d)[:len(core)+coreLiterals] }

func find(name string, among []Rule) (Rule, bool) {
	for _, r := range among {
		if _, bare, _ := strings.Cut(r.Name, "-"); strings.EqualFold(name, r.Name) || bare != "" && strings.EqualFold(name, bare) {
			return r, true
		}
	}
	return Rule{}, false
}

const gap = "   "

// A figure is a drawn rule, or a row of them. Its lines have one width.
type figure struct {
	lines []string
	width int
}

// draw sets the premises over the conclusion, on as few lines as fit.
func (r Rule) draw(palette *style.Palette, columns int) figure {
	var above []string
	for _, premise := range r.Premises {
		if last := len(above) - 1; last >= 0 && text.Width(above[last]+gap+premise+" "+r.Name) <= columns {
			above[last] += gap + premise
		} else {
			above = append(above, premise)
		}
	}
	bar := text.Width(r.Conclusion)
	for _, line := range above {
		bar = max(bar, text.Width(line))
	}
	f := figure{width: bar + 1 + len(r.Name)}
	centred := func(line string) string {
		return text.Pad(strings.Repeat(" ", (bar-text.Width(line))/2)+line, f.width)
	}
	for _, line := range above {
		f.lines = append(f.lines, centred(line))
	}
	f.lines = append(f.lines, strings.Repeat("─", bar)+" "+palette.Paint(style.Keyword, r.Name), centred(r.Conclusion))
	return f
}

// beside sets next after f, with their conclusions level.
func (f figure) beside(next figure) figure {
	height := max(len(f.lines), len(next.lines))
	raised := func(f figure) []string {
		return append(slices.Repeat([]string{strings.Repeat(" ", f.width)}, height-len(f.lines)), f.lines...)
	}
	both := figure{raised(f), f.width + len(gap) + next.width}
	for i, line := range raised(next) {
		both.lines[i] += gap + line
	}
	return both
}

func (f figure) String() string {
	var out strings.Builder
	for _, line := range f.lines {
		out.WriteString(strings.TrimRight(line, " ") + "\n")
	}
	return out.String()
}

// Describe draws the rule within some columns, and says what it means.
func (r Rule) Describe(palette *style.Palette, columns int) string {
	return r.draw(palette, columns).String() + "\n" + text.Wrap(strings.TrimSpace(r.Gist+" "+r.Note), columns, "") + "\n"
}

// Chart draws some rules, as many to a row as fit, and then a legend.
func Chart(some []Rule, legend string, palette *style.Palette, columns int) string {
	var rows []figure
	for _, r := range some {
		f := r.draw(palette, columns)
		if last := len(rows) - 1; last >= 0 && rows[last].width+len(gap)+f.width <= columns {
			rows[last] = rows[last].beside(f)
		} else {
			rows = append(rows, f)
		}
	}
	var out strings.Builder
	for _, row := range rows {
		out.WriteString(row.String() + "\n")
	}
	return out.String() + text.Wrap(legend, columns, "") + "\n"
}
