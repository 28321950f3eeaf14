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

const legend = "Γ holds the types of the names in scope. τ is a type, and σ a scheme: a type that may start with ∀. " +
	"α and β are fresh variables, and τ₁ ~ τ₂ is a constraint that two types be equal. " +
	"p : τ ⊣ Δ says that the pattern p matches a τ and binds the names in Δ. θ is a substitution."

// inOCaml respells what the two notations write differently.
var inOCaml = strings.NewReplacer(
	`\x`, "fun x", "(τ₁, …, τₙ)", "τ₁ * … * τₙ", "[e₁, …, eₙ]", "[e₁; …; eₙ]", "[|e₁, …, eₙ|]", "[|e₁; …; eₙ|]",
	"List τ₁", "τ₁ list", "Array τ₁", "τ₁ array", "Lazy τ", "τ lazy_t",
	"format (τ₁ -> … -> τₙ -> α) β α", "(τ₁ -> … -> τₙ -> α, β, α) format", "C τ₁ … τₙ", "(τ₁, …, τₙ) C", "C τ₁′ … τₙ′", "(τ₁′, …, τₙ′) C",
	"Int", "int", "Float", "float", "Char", "char", "String", "string", "Bool", "bool", "Unit", "unit", "Exn", "exn",
	"True", "true", "False", "false", "forall ᾱ.", "ᾱ.",
)

// All returns every rule, in Poly's notation or in OCaml's.
func All(ocaml bool) []Rule {
	all := slices.Concat(core, literals, data, mutation, control, others, unification)
	if !ocaml {
		return all
	}
	for i, r := range all {
		all[i].Premises, all[i].Conclusion = nil, inOCaml.Replace(r.Conclusion)
		for _, premise := range r.Premises {
			all[i].Premises = append(all[i].Premises, inOCaml.Replace(premise))
		}
	}
	return all
}

// Find returns the rule with a name, in any case and with or without its prefix.
func Find(name string, ocaml bool) (Rule, bool) {
	for _, r := range All(ocaml) {
		if _, bare, _ := strings.Cut(r.Name, "-"); strings.EqualFold(name, r.Name) || strings.EqualFold(name, bare) {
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

// Chart draws all the rules, as many to a row as fit, and explains their signs.
func Chart(ocaml bool, palette *style.Palette, columns int) string {
	var rows []figure
	for _, r := range All(ocaml) {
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
