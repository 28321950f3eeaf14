package trace

import (
	"strings"

	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
)

// A Why is the reasons for the type of a variable or of an expression.
type Why struct {
	Subject source.Span
	Type    string
	Answers []Answer
	More    bool     // the type has more parts than were explained
	Free    []string // its variables, which nothing solved
}

// An Answer is the chain of reasons for one constructor or one effect.
type Answer struct {
	What    string // such as "List _" or "State"
	Where   string // such as "its first argument"; "" for the whole type
	Reasons []diag.Label
}

// Title returns a heading for a, such as "Why Int, as its first argument".
func (a Answer) Title() string {
	if a.Where == "" {
		return "Why " + a.What
	}
	return "Why " + a.What + ", as " + a.Where
}

// Remark says what the answers leave out, or is "".
func (w *Why) Remark() string {
	switch {
	case w.More:
		return "The type has more parts; ask of a variable, as in `:why x in EXPR`."
	case len(w.Free) == 1:
		return "No constraint settles " + w.Free[0] + ", so it stays a variable."
	case len(w.Free) > 1:
		return "No constraint settles " + strings.Join(w.Free, " or ") + ", so they stay variables."
	}
	return ""
}
