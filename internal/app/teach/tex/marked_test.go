package tex_test

import (
	"strings"
	"testing"

	"poly/internal/app/teach/tex"
)

func TestTheRedexIsUnderlined(t *testing.T) {
	plain := strings.NewReplacer(`\allowbreak `, "", `\allowbreak`, "", `\mathstrut `, "", `\mathstrut`, "")
	for _, row := range []struct{ got, want string }{
		{new(tex.Setter).Marked(`f (1 + 2) ℓ1`, 3, 8), `f\;(\underline{1+2})\;\ell_{1}`},
		{new(tex.Setter).Marked(`(\x -> x) 3`, 0, 11), `\underline{(\lambda x.\,x)\;3}`},
		{new(tex.Setter).Marked(`3`, 0, 0), `3`},
		{tex.Verbatim(`a%b c`, 4, 5), `\texttt{a\%b\ }\underline{\texttt{c}}`},
		{tex.Prose("`f_1` has --limit"), `$\texttt{f\symbol{95}1}$ has -{}-limit`},
	} {
		if got := plain.Replace(row.got); got != row.want {
			t.Errorf("got  %s\nwant %s", got, row.want)
		}
	}
}
