package properties

import (
	"fmt"
	"maps"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ir"
	"poly/mil"
)

// This file tests that MIL which passes the checker does not go wrong. Lowering
// writes only a small part of what the checker accepts, so these programs are
// written by hand, made from the table of primitives, or changed at random.

// checked returns a program, or else its first error.
func checked(text string) (*ir.Program, *diag.Diagnostic) {
	program, found, err := mil.Parse(background, &source.File{Name: "test.mil", Text: text})
	if err == nil && len(found) == 0 {
		found, err = mil.Check(background, program)
	}
	if require("checking ends", nil, err); len(found) > 0 {
		return nil, found[0]
	}
	return program, nil
}

// runsSoundly returns what a checked program shows, which must be the same on both
// interpreters, with and without the optimiser.
func runsSoundly(program *ir.Program) string {
	want, finished := run(program)
	if strings.Contains(want, "ill-typed operation") {
		violate("it does not go wrong", "%s", want)
	}
	if optimise(program); !finished {
		return ""
	}
	if got, finished := run(program); finished {
		requireSame("optimised, it runs the same", want, got)
	}
	return want
}

func soundPrograms(t *testing.T) []string {
	text, err := os.ReadFile("testdata/sound.txt")
	if err != nil {
		t.Fatal(err)
	}
	return strings.Split(strings.TrimSpace(strings.ReplaceAll(string(text), "\r", "")), "\n\n")[1:]
}

var (
	comment     = regexp.MustCompile(`(?m)^# .*`)
	unsoundEdit = regexp.MustCompile(`(?m)^# (.*) ⟶ (.*): ([\w-]+)$`)
)

func TestCheckerTellsSoundFromUnsound(t *testing.T) {
	for _, paragraph := range soundPrograms(t) {
		text, want := comment.ReplaceAllString(paragraph, ""), paragraph[strings.LastIndex(paragraph, "# ")+2:]+"\n"
		if v := violated(func() { requireSame("it gives the right result", want, runsSoundly(parsedMIL(text, wellTyped))) }); v != nil {
			t.Errorf("%s\n%v", text, v)
		}
		for _, edit := range unsoundEdit.FindAllStringSubmatch(paragraph, -1) {
			edited := strings.Replace(text, strings.ReplaceAll(edit[1], `\n`, "\n"), edit[2], 1)
			if _, problem := checked(edited); problem == nil || !strings.HasPrefix(problem.Message, edit[3]+":") {
				t.Errorf("%s\ngot %v; want an error from %s", edited, problem, edit[3])
			}
		}
	}
}

// sample returns a value of a primitive's parameter type, often an awkward one.
func sample(d dice, t ir.Type) string {
	text := mil.PrintType(t)
	switch t := t.(type) {
	case *ir.Fun:
		return group(`\(x : %s) -> %s`, mil.PrintType(t.Param), sample(d, t.Result))
	case *ir.Comp:
		return group("return [Id] %s", sample(d, t.Result))
	case *ir.TupleType:
		return fmt.Sprintf("{%s, %s}", sample(d, t.Elems[0]), sample(d, t.Elems[1]))
	case *ir.Named:
		if t.Data == ir.List {
			elem := mil.PrintType(t.Args[0])
			return pick(d, group("Nil [%s]", elem), group("Cons [%s] %s (Nil [%[1]s])", elem, sample(d, t.Args[0])))
		} else if t.Data == ir.Cell {
			return "cell"
		} else if t.Data == ir.Array {
			return pick(d, map[bool]string{true: "chars", false: "array"}[t.Args[0] == ir.Char], group("empty_array [%s] unit", mil.PrintType(t.Args[0])))
		}
	}
	return pick(d, map[string][]string{
		"Int":    {"0", "1", "2", "(-1)", "64", "55296", "9223372036854775807", "(-9223372036854775808)", "99999999999999999999"},
		"Float":  {"0.0", "(-2.5)", "1e999", "(sqrt_float (-1.0))"},
		"String": {`""`, `"é"`, `"d"`, `"+x"`, `"%"`, `"1f"`, `"e"`},
		"Char":   {"'a'", "'é'", "(code_to_char (-1))"},
		"Bool":   {"True", "False"}, "Unit": {"unit"}, "Exn": {`(Failure "a")`, "End_of_file"},
	}[text]...)
}

// The clock, and random numbers that no seed has fixed, differ from run to run.
var unrepeatable = []string{"seconds_running", "random_int"}

// primitiveCall returns a program that calls some primitive with any arguments.
func primitiveCall(d dice) string {
	name := pick(d, slices.DeleteFunc(slices.Sorted(maps.Keys(ir.Primitives)), func(name string) bool { return slices.Contains(unrepeatable, name) })...)
	a := pick[ir.Type](d, ir.Int, ir.Float, ir.Exn, &ir.TupleType{Elems: []ir.Type{ir.String, ir.Unit}}, ir.Function(ir.Int, ir.Int), &ir.Comp{Monad: ir.Pure, Result: ir.Int})
	call, t := name, ir.Primitives[name].Type
	for forall, ok := t.(*ir.Forall); ok; forall, ok = t.(*ir.Forall) {
		arg := a
		if forall.Var.Monad {
			arg = ir.Pure
		}
		call, t = fmt.Sprintf("%s [%s]", call, mil.PrintType(arg)), ir.Substitution{forall.Var: arg}.Apply(forall.Body)
	}
	for range ir.Primitives[name].Arity {
		call, t = call+" "+strings.Replace(sample(d, t.(*ir.Fun).Param), "(x :", fmt.Sprintf("(x%d :", len(call)), 1), t.(*ir.Fun).Result
	}
	if comp, ok := t.(*ir.Comp); ok {
		t = comp.Result
	} else {
		call = group("return [Id] (%s)", call)
	}
	return fmt.Sprintf(`layers Error Cont State NonDet;
cell : Ref (%s) <- new_ref [%[1]s] %[2]s;
array : Array (%[1]s) <- make_array [%[1]s] 2 %[2]s;
chars : Array Char <- string_to_array "aé";
it : %[3]s <- %[4]s => "T";
main : Unit = unit;`, mil.PrintType(a), sample(d, a), mil.PrintType(t), call)
}

// testSoundness tries programs, of which one in so many at least must be well typed.
func testSoundness(t *testing.T, quick, oneIn int, generate func(dice) string) {
	tried, accepted := 0, 0
	forEach(t, quick, generate, func(text string) error {
		tried++
		return holds(text, func(smaller string) {
			if program, _ := checked(smaller); program != nil {
				if runsSoundly(program); smaller == text {
					accepted++
				}
			}
		})
	})
	if t.Logf("the checker passed %d of %d", accepted, tried); accepted < tried/oneIn {
		t.Error("too few programs run")
	}
}

func TestPrimitivesDoNotGoWrong(t *testing.T) { testSoundness(t, 1000, 2, primitiveCall) }

// The words of one class can often stand for each other.
var wordClasses = []*regexp.Regexp{
	regexp.MustCompile(`\b(Int|Char|Bool|Unit|String|Exn|[A-C])\b`),
	regexp.MustCompile(`\b(Id|State|IO|Cont|NonDet|Any|Error \w+|M\d*)\b`),
	regexp.MustCompile(`\b[a-z]\w*_\w+\b|\b(equal|less|divide|memo|try)\b`),
	regexp.MustCompile(`\b[a-z]\d*\b`),
	regexp.MustCompile(`\b\d\b|'.'|"\w*!?"`),
}

// mutate changes a word, in one place or in several; widens a tuple; or replaces a
// bracketed phrase by another.
func mutate(d dice, text string) string {
	somewhere := func(pattern *regexp.Regexp) (from, to int) {
		at := pick(d, append(pattern.FindAllStringIndex(text, -1), []int{0, 0})...)
		return at[0], at[1]
	}
	switch d.below(8) {
	case 0:
		from, _ := somewhere(closingBrace)
		return text[:from] + pick(d, ", 1", ", 'c'", ", add_int") + text[from:]
	case 1, 2:
		from, _ := somewhere(openingBracket)
		other, _ := somewhere(openingBracket)
		return text[:from] + phraseAt(text, other) + text[from+len(phraseAt(text, from)):]
	}
	class := pick(d, wordClasses...)
	from, to := somewhere(class)
	otherFrom, otherTo := somewhere(class)
	return text[:from] + strings.Replace(text[from:], text[from:to], text[otherFrom:otherTo], pick(d, 1, 1, 2, 3, 1000*min(1, to)))
}

var closingBrace, openingBracket = regexp.MustCompile(`\}`), regexp.MustCompile(`\(`)

// mutant makes up to three changes to a program. It gives each a few chances to
// pass the checker, which most changes do not.
func mutant(d dice, text string) string {
	original := text
	for kept, tries := 0, 0; kept < 3 && tries < 12; tries++ {
		changed := mutate(d, text)
		var program *ir.Program
		if violated(func() { program, _ = checked(changed) }) != nil {
			return changed // the test will show how the checker fails
		} else if program != nil && changed != text {
			text, kept = changed, kept+1
		}
	}
	if text == original {
		return ""
	}
	return text
}

func TestMutantsDoNotGoWrong(t *testing.T) {
	written := soundPrograms(t)
	testSoundness(t, 150, 4, func(d dice) string {
		switch d.below(16) {
		case 0, 2:
			return mutant(d, plainProgram(d))
		case 1:
			return mutant(d, printed(lowered(generator{dice: d}.program(), pick(d, orders...)), false))
		}
		return mutant(d, comment.ReplaceAllString(pick(d, written...), ""))
	})
}
