package tex

import (
	"strings"
	"testing"
)

func TestTerm(t *testing.T) {
	for term, want := range map[string]string{
		`\f x -> f (g x)`:                   `\lambda f\;x.\,f\;(g\;x)`,
		`\(x : a -> a) -> x`:                `\lambda(x:a\to a).\,x`,
		`let rec go_1 = True in go_1 :: []`: `\mathbf{let}\;\mathbf{rec}\;\mathit{go\_1}=\mathsf{True}\;\mathbf{in}\;\mathit{go\_1}\mathbin{::}[\,]`,
		`match x with | _ -> a <= 2.5`:      `\mathbf{match}\;x\;\mathbf{with}\mid\_\to a\le\mathrm{2.5}`,
		`"50%  {\\" ^ é`:                    `\texttt{"50\%\ \ \symbol{123}\symbol{92}\symbol{92}"}\mathbin{\texttt{\symbol{94}}}\textit{é}`,
		`'😀'`:                               `\texttt{'\texttt{<U+1F600>}'}`,
	} {
		if got := new(Setter).Term(term); got != want {
			t.Errorf("%s\n got: %s\nwant: %s", term, got, want)
		}
	}
}

func TestTypeKeepsEachVariablesLetter(t *testing.T) {
	s := &Setter{IsVariable: func(name string) bool { return strings.Contains(" p q _a e1 ", " "+name+" ") }}
	for _, test := range [][2]string{
		{"forall q p. (q -> p) -> List t", `\forall\alpha\;\beta.\,(\alpha\to\beta)\to\mathsf{List}\;\mathsf{t}`},
		{"p -> <IO | e1> Ref _a", `\beta\to\langle\mathsf{IO}\mid\rho_{1}\rangle\mathsf{Ref}\;\_\gamma`},
	} {
		if got := s.Type(test[0]); got != test[1] {
			t.Errorf("%s\n got: %s\nwant: %s", test[0], got, test[1])
		}
	}
}
