package session_test

import (
	"encoding/json"
	"regexp"
	"slices"
	"strings"
	"testing"

	"poly/internal/app/session"
	"poly/internal/app/teach/evaluate"
	"poly/internal/base/dialect"
)

// marked returns a line for each step: its rule, and its term with the redex between « and ».
func marked(steps []evaluate.StepJSON) string {
	var lines []string
	for _, step := range steps {
		line := step.Term
		if runes := []rune(line); step.Redex != nil {
			line = string(runes[:step.Redex[0]]) + "«" + string(runes[step.Redex[0]:step.Redex[1]]) + "»" + string(runes[step.Redex[1]:])
		}
		if step.Rule != nil {
			line = *step.Rule + ": " + line
		}
		lines = append(lines, line)
	}
	return strings.Join(lines, "\n")
}

// submitted returns what the last of some inputs shows.
func submitted(t *testing.T, options session.Options, inputs ...string) string {
	host := &session.Transcript{}
	s, before := session.New(host, options), 0
	for _, input := range inputs {
		before = len(host.String())
		s.Submit(t.Context(), input)
	}
	return host.String()[before:]
}

const layers = "layers Error Cont State NonDet;"

// Each step is worked out by hand from the equations in docs/mil.md.
func TestStepsOfMIL(t *testing.T) {
	for _, row := range []struct{ definitions, term, want string }{
		{"", `let (r : Ref Int) <- new_ref [Int] 1 in read_ref [Int] r`, `
			let r <- «new_ref 1» in read_ref r
			new_ref: «let r <- return ℓ1 in read_ref r»
			left identity: «read_ref ℓ1»
			read_ref: return 1`},
		{`two : Int = add_int 1 1; twice : (Int -> Int) -> Int = \(f : Int -> Int) -> f (f two);`, `twice (mul_int 3)`, `
			«twice (mul_int 3)»
			β: mul_int 3 (mul_int 3 «two»)
			definition: mul_int 3 (mul_int 3 («add_int 1 1»))
			add_int: mul_int 3 («mul_int 3 2»)
			mul_int: «mul_int 3 6»
			mul_int: 18`},
		{"", `catch_error [Int] [Int] (let (x : Int) <- throw_error [Int] [Int] 5 in return [Error Int] 0) (\(e : Int) -> return [Error Int] e)`, `
			catch_error (let x <- «throw_error 5» in return 0) (\e -> return e)
			throw_error: return 5`},
		{"", `let (x : Int) <- throw_error [Int] [Int] 5 in return [Error Int] 0`, `
			let x <- «throw_error 5» in return 0
			throw_error: throw_error 5`},
		{layers, `let (x : Int) <- choose [Int] (Cons [Int] 1 (Cons [Int] 2 (Nil [Int]))) in return [NonDet] x`, `
			let x <- «choose (Cons 1 (Cons 2 Nil))» in return x
			choose: mplus («let x <- return 1 in return x») (let x <- return 2 in return x)
			left identity: «mplus (return 1) (let x <- return 2 in return x)»
			backtrack: mplus (return 1) («let x <- return 2 in return x»)
			left identity: mplus (return 1) (return 2)`},
		{layers + "effect ask : Unit => Int;", `handle [Id] ask unit with | ask (u : Unit) (k : Int -> Id Int) => k 7 end`, `
			handle «ask unit» with | ask u k => k 7 end
			ask: «(\v -> handle return v with | ask u k => k 7 end) 7»
			resume: «handle return 7 with | ask u k => k 7 end»
			handle of return: return 7`},
		// The inner x must not capture the name of the definition.
		{`x : Int -> Int = \(n : Int) -> n;`, `(\(f : Int -> Int) -> \(x : Int) -> f x) x`, `
			«(\f -> \x2 -> f x2) x»
			β: \x2 -> x x2`},
	} {
		printed := submitted(t, session.Options{}, ":set mil", row.definitions, ":step --json "+row.term)
		if got, want := marked(decoded(t, printed)), strings.TrimSpace(strings.ReplaceAll(row.want, "\t", "")); got != want {
			t.Errorf("got\n%s\nwant\n%s", got, want)
		}
	}
}

// Stepping sets the optimiser's code aside, and works on a copy of the session's data.
func TestStepsOfMILAreUnoptimisedAndChangeNothing(t *testing.T) {
	const definitions = "let r = ref 1;; let f x = r := (2 + 3) * x;; f 1;;"
	got := marked(stepped(t, dialect.Poly, definitions, "--mil f 2"))
	if !strings.Contains(got, "write_ref r (mul_int («add_int 2 3») 2)") {
		t.Errorf("got\n%s", got)
	}
	if got := submitted(t, session.Options{}, definitions, ":step --mil f 2", "let a = !r in (f 3; (a, !r))"); !strings.HasPrefix(got, "(5, 15)") {
		t.Errorf("got %s", got)
	}
}

func TestStepsOfMILNameTheLayers(t *testing.T) {
	const term = `:step --mil let r = ref 0 in try (r := 1; raise Not_found) with _ -> !r`
	for _, row := range []struct{ order, answer, last string }{
		{"Error Cont State NonDet", "State answers, lifted through Error, Cont.", "return 1"},
		{"State Error Cont NonDet", "State is above that layer, so the store is put back.", "return 0"},
	} {
		got := strings.Join(strings.Fields(submitted(t, session.Options{}, ":stack "+row.order, term)), " ")
		if !strings.Contains(got, row.answer) || !strings.Contains(got, "→ "+row.last+" read_ref") {
			t.Errorf("under %s: %s", row.order, got)
		}
	}
}

func TestStepsInAFileOfMIL(t *testing.T) {
	options := session.Options{Files: session.Memory{
		"a.mil": `main : Int = add_int 1 2;`, "none.mil": `x : Int = 1;`,
		"items.mil": layers + `r : Ref Int <- new_ref [Int] 1; u : Unit <- write_ref [Int] r 4; it : Int <- read_ref [Int] r => "Int"; main : Unit = unit;`,
	}}
	for path, want := range map[string]string{"a.mil": "«add_int 1 2»\nadd_int: 3", "items.mil": "«read_ref r»\nread_ref: return 4"} {
		if got := marked(decoded(t, submitted(t, options, ":step --mil --json "+path))); got != want {
			t.Errorf("%s: got\n%s", path, got)
		}
	}
	if got := submitted(t, options, ":step --mil none.mil"); !strings.Contains(got, "has no `main`") {
		t.Errorf("got %s", got)
	}
}

func TestRewritesAreShownWithTheirLaws(t *testing.T) {
	for term, want := range map[string]string{
		`\(m : IO Int) -> let (x : Int) <- m in return [IO] x`:                 "1. right identity let x <- m in return x → m The second monad law",
		`\(m : IO Int) -> let (y : Int) <- let (x : Int) <- m in m in m`:       "1. associativity let y <- (let x <- m in m) in m → let x <- m in let y <- m in m The third monad law",
		`(\(x : Int) -> add_int x 1) 2`:                                        `1. beta (\x -> add_int x 1) 2 → add_int 2 1`,
		`(/\A . \(x : A) -> x) [Int]`:                                          `1. beta (/\A . \(x : A) -> x) [Int] →`,
		`\(y : Int) -> case {y, 2} of | {a : Int, b : Int} => sub_int b a end`: "case {y, 2} of | {a, b} => sub_int b a end → sub_int 2 y",
		`\(y : Int) -> y`: "No rewrite applies.",
	} {
		if got := strings.Join(strings.Fields(submitted(t, session.Options{}, ":set mil", ":opt --steps "+term)), " "); !strings.Contains(got, want) {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}

func decoded(t *testing.T, printed string) []evaluate.StepJSON {
	t.Helper()
	var whole struct{ Steps []evaluate.StepJSON }
	if err := json.NewDecoder(strings.NewReader(printed)).Decode(&whole); err != nil {
		t.Fatalf("%v in %s", err, printed)
	}
	return whole.Steps
}

// The page has each step's MIL in three parts, of which the second is the redex.
func TestMILBesideTheSource(t *testing.T) {
	files := session.Memory{}
	submitted(t, session.Options{Files: files}, ":step --html page.html let r = ref 1 in r := !r + 2")
	var got []string
	for _, found := range regexp.MustCompile(`"mil":(\[".*?"\])`).FindAllStringSubmatch(files["page.html"], -1) {
		var parts [3]string
		if err := json.Unmarshal([]byte(found[1]), &parts); err != nil {
			t.Fatal(err)
		}
		got = append(got, strings.ReplaceAll(parts[0]+"«"+parts[1]+"»"+parts[2], "\n", " "))
	}
	want := []string{
		"let r <- «new_ref 1» in let v <- read_ref r in write_ref r (add_int v 2)",
		"«let r = ℓ1 in let v <- read_ref r in write_ref r (add_int v 2)»",
		"let v <- «read_ref ℓ1» in write_ref ℓ1 (add_int v 2)",
		"write_ref ℓ1 («add_int 1 2»)",
		"«write_ref ℓ1 3»",
		"«»return unit",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got\n%s", strings.Join(got, "\n"))
	}
}

func BenchmarkStepsOfMIL(b *testing.B) {
	s := session.New(&session.Transcript{}, session.Options{})
	s.Submit(b.Context(), "let rec sum n = if n == 0 then 0 else n + sum (n - 1)")
	for b.Loop() {
		s.Submit(b.Context(), ":step --mil sum 1000")
	}
}
