package text

import (
	"cmp"
	"iter"
	"slices"
	"strings"
)

// Similar returns the names that word could be a misspelling of, nearest first.
func Similar(word string, names iter.Seq[string]) []string {
	typed := []rune(strings.ToLower(word))
	if len(typed) > 64 {
		return nil
	}
	allowed := min(len(typed)/3, 3)
	distances := map[string]int{}
	var near []string
	for name := range names {
		if _, seen := distances[name]; seen || name == word || max(len(name)-len(word), len(word)-len(name)) > 2*allowed {
			continue
		}
		if d := distance(typed, []rune(strings.ToLower(name))); d <= allowed {
			distances[name] = d
			near = append(near, name)
		}
	}
	slices.SortFunc(near, func(a, b string) int { return cmp.Or(distances[a]-distances[b], cmp.Compare(a, b)) })
	return near
}

// distance counts the insertions, deletions, replacements and swaps of
// neighbours that turn a into b.
func distance(a, b []rune) int {
	older, old, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		older, old, row = old, row, older
		row[0] = i + 1
		for j := range b {
			replace := old[j]
			if a[i] != b[j] {
				replace++
			}
			row[j+1] = min(replace, old[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
}
