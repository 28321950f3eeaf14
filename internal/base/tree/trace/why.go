package trace

import (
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
