package explain

import "testing"

func TestTypewriter(t *testing.T) {
	for text, want := range map[string]string{
		`\a_b -> "50%"`: `\texttt{\symbol{92}a\symbol{95}b -> "50\%"}`,
		"λx → é":        `\texttt{$\lambda$x $\to$ é}`,
		"😀ð":            `\texttt{<U+1F600><U+00F0>}`,
	} {
		if got := typewriter(text); got != want {
			t.Errorf("typewriter(%q) = %s, want %s", text, got, want)
		}
	}
}
