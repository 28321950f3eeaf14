package tex_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"poly/internal/app/session"
	"poly/internal/app/teach/quiz"
	"poly/internal/base/dialect"
)

// answer returns what a session shows for the last of some inputs.
func answer(t *testing.T, ocaml bool, inputs ...string) string {
	screen := &session.Transcript{}
	s := session.New(screen, session.Options{Dialect: dialect.Of(ocaml)})
	for _, input := range inputs {
		screen.Reset()
		if s.Submit(t.Context(), input); strings.Contains(screen.String(), "error: ") {
			t.Fatal(screen)
		}
	}
	return screen.String()
}

var complaint = regexp.MustCompile(`(?m)^(!|Overfull \\hbox|Missing character|LaTeX Warning|LaTeX Font Warning).*(\n.*)?`)

// compile fails unless pdflatex sets a document with nothing missing or too wide.
func compile(t *testing.T, document string) {
	if _, err := exec.LookPath("pdflatex"); err != nil {
		t.Skip("no pdflatex on PATH")
	}
	if strings.Contains(document, "bussproofs") && exec.Command("kpsewhich", "bussproofs.sty").Run() != nil {
		t.Skip("LaTeX lacks bussproofs")
	}
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, "test.tex"), []byte(document), 0o666); err != nil {
		t.Fatal(err)
	}
	run := exec.CommandContext(t.Context(), "pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "-draftmode", "test.tex")
	run.Dir = folder
	output, err := run.CombinedOutput()
	log, _ := os.ReadFile(filepath.Join(folder, "test.log")) // if there is none, the output says why
	if found := complaint.FindAll(log, -1); err != nil || found != nil {
		t.Errorf("%v\n%s\n%s", err, found, output[max(0, len(output)-300):])
	}
}

func TestDerivationsCompile(t *testing.T) {
	document := "\\documentclass{article}\\usepackage{bussproofs}\\begin{document}\n"
	for _, term := range []string{
		`let id = \x -> x in (id 1, id True)`,
		`let rec map f xs = match xs with [] -> [] | h :: t -> f h :: map f t`,
		`let rec foldr f z xs = match xs with [] -> z | h :: t -> f h (foldr f z t)`,
		`let rec insert x t = match t with Leaf -> Node Leaf x Leaf | Node l v r -> if x < v then Node (insert x l) v r else t`,
		`(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11)`,
		`\x_1' x'y' é_ ψό -> ()`,
		`"} \\input{x} $ & # ^ _ ~ % 😀"`,
		`let ( %$^ ) a b = a mod b in 1 %$^ 2 ≤ 0x1_f`,
		`--constraints f : ∀τ₁. τ₁ → β, y : X |- \x -> f (x + 1) :: [f y]`,
		`let id = \x -> x in match id (1, 2) with (a, _) -> a`,
		`--rows let r = ref [] in print r; r`,
	} {
		document += answer(t, false, "type Tree a = Leaf | Node (Tree a) a (Tree a)", ":derive --latex "+term)
	}
	document += answer(t, true, ":derive --latex let swap (a, b) = (b, [a; a]) in swap;;")
	for _, equations := range []string{`a -> β ~ Int -> c', c' ~ List a`, `'x_1 ~ List 'x_1`, `é ~ é`, `Int ~ Bool`} {
		document += answer(t, false, ":unify --latex "+equations)
	}
	compile(t, document+"\\end{document}\n")
}

func TestStepsCompile(t *testing.T) {
	document := "\\documentclass{article}\\begin{document}\n"
	for _, term := range []string{
		`let r = ref 0 in r := !r + 1; print "a"; map (\x -> x + !r) [1, 2]`,
		`let rec sum xs = match xs with [] -> 0 | first_one :: others -> first_one + sum others in sum [1, 2, 3]`,
		`print ("} \\input{x} $ & # ^ _ ~ % 😀" ^ "` + strings.Repeat("W", 150) + `")`,
		`let ( %$^ ) a b = a * b in ` + strings.Repeat("9", 120) + ` %$^ 2`,
		`try [|1|].(2) with Invalid_argument _ -> 0`,
		`let r = ref 0 in r := amb [1, 2]; !r`,
		`--limit 30 let rec up n = 1 + up (n + 1) in up 0`,
		`--mil let r = ref 0 in r := !r + 1; print "a_%"; map (\x -> x + !r) [1]`,
		`--calls length [1, 2]`,
		`--strategy normal (\x -> x x) (\y -> \z -> y z)`,
	} {
		document += answer(t, false, ":step --latex "+term)
	}
	document += answer(t, true, ":step --latex List.fold_left (fun a b -> a +. b) 0. [1.5; 2.];;")
	compile(t, document+"\\end{document}\n")
}

func TestSheetsCompile(t *testing.T) {
	compile(t, answer(t, false, ":exercises --latex --level 3 --count 30"))
	compile(t, answer(t, true, ":exercises --latex --level 2 --count 10;;"))
	var kinds []string
	for _, kind := range quiz.Kinds() {
		kinds = append(kinds, kind.Name)
	}
	compile(t, answer(t, false, ":exercises --latex --level 3 --count 24 --kind "+strings.Join(kinds, ",")))
	compile(t, answer(t, true, ":exercises --latex --key-only --level 2 --count 16 --kind "+strings.Join(kinds, ",")))
}
