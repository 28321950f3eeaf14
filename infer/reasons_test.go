package infer_test

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"poly/infer"
	"poly/internal/base/text/diag"
	"poly/internal/base/tree/ast"
)

// chainOf returns the reasons for the first error of a text, each as `place: sentence`.
func (s *scope) chainOf(text string) (chain []string) {
	_, found := s.check(text)
	if !diag.Failed(found) {
		s.t.Fatalf("%s\nhas no error", text)
	}
	for _, r := range found[diag.FirstError(found)].Reasons {
		chain = append(chain, r.Span.Source()+": "+r.Text)
	}
	return chain
}

// Each row has a program, the number of its reasons, and some of them in either order.
func TestChainsOfReasons(t *testing.T) {
	for _, row := range []struct {
		program string
		steps   int
		want    []string
	}{
		{`1 + true`, 1, []string{"`true` has type bool."}},
		{`[1; "a"]`, 1, []string{"The elements of a list have one type."}},
		{`Printf.printf "%d" "a"`, 1, []string{"In a format, `%d` takes int."}},
		{`fun x -> (x + 1, not x)`, 3, []string{
			"x: `x` must have type int, since it is the left operand of `+`.",
			"x: `x` must have type bool, since it is passed to `not` as its argument."}},
		{`let rec least l = match l with [] -> "none" | [x] -> x | h :: t -> min h (least t);; least [3]`, 4, []string{
			"3: `3` has type int.", `"none": `, "The branches of a `match` have one type."}},
		{`let half x = x /. 2.;; let all l = List.map half l;; let f a b = all b;; f () [1]`, 4, []string{
			"passed to `f` as its second argument", "x: `x` must have type float, since it is the left operand of `/.`."}},
		{`let g n = let label k = "#" ^ k in let next = n + 1 in label next`, 4, []string{"`+` returns int.", "the right operand of `^`"}},
		{`type r = {price : int};; let cost i = i.price;; fun i -> cost i *. 2.`, 4, []string{"price: The field `price` is declared with the type int."}},
		{`type t = N of int;; fun (N n) -> n ^ ""`, 3, []string{"N: The constructor is declared as `N of int`."}},
		{`module M : sig val f : int -> int end = struct let f x = x end;; M.f 'a'`, 2, []string{"f: The signature gives `f` the type int -> int."}},
		{`let r = ref [];; r := [1];; List.mem 'a' !r`, 4, []string{"r := [1]: `r` is not polymorphic, and this earlier use put int in its type."}},
		{`let say n = if n > 0 then print_int n;; "" ^ say 1`, 3, []string{"its `if` has no `else`"}},
		{`let both f = (f 1, f "a")`, 3, []string{"f: `f` is a parameter"}},
		{`let rec size l = List.length l and total () = size [1] + size ["a"]`, 4, []string{"Inside its `let rec`, `size` has one type"}},
		{`let rec rev l = match l with [] -> [] | h :: t -> rev t :: h`, 4, []string{"rev t: The left of `::`, here `rev t`, is one element", "is a recursive call"}},
	} {
		for _, onlyNames := range []bool{false, true} { // with it, an earlier definition has to be parsed again
			s := newScope(t, ocaml)
			s.options.OnlyNames = onlyNames
			got := s.chainOf(row.program)
			lacks := func(want string) bool {
				return !slices.ContainsFunc(got, func(reason string) bool { return strings.Contains(reason, want) })
			}
			if len(got) != row.steps || slices.ContainsFunc(row.want, lacks) {
				t.Errorf("%s\n got: %s\nwant %d, with: %q", row.program, strings.Join(got, "\n      "), row.steps, row.want)
			}
		}
	}
}

func TestAChainGoesIntoAnotherFile(t *testing.T) {
	s := newScope(t, ocaml).withFiles(map[string]string{"Util": "let double x = x * 2"})
	_, found := s.check(`Util.double "a"`)
	if reasons := found[0].JSON().Reasons; len(reasons) != 2 || reasons[0].File != "" || reasons[1].File == "" || !strings.Contains(reasons[1].Text, "`*`") {
		t.Errorf("the reasons are %+v", reasons)
	}
}

// claim matches a sentence that gives a type to the code that it quotes.
var claim = regexp.MustCompile("^(?:The pattern )?`([^`]+)` (?:has|must have) type (.*?)(?:\\.$| here\\.$|, since |, so |, which |, but |, and is )")

// TestEachClaimedTypeIsTrue asks why of every definition in some programs. Where a
// sentence gives a type to the span that it marks, it writes that type there as an
// annotation, and the program must still pass.
func TestEachClaimedTypeIsTrue(t *testing.T) {
	paths, _ := filepath.Glob("../testdata/bench/[p-t]*.ml")
	claims := 0
	for _, path := range paths {
		data, _ := os.ReadFile(path)
		s := newScope(t, ocaml)
		_, items := s.parse("main.ml", string(data))
		var annotations []diag.Label
		for i, item := range items {
			names, _ := ast.DefinedNames(item)
			if _, isLet := item.(*ast.LetDecl); isLet && len(names) > 0 {
				why, problem, _ := infer.Why(t.Context(), s.Env, item, names[0].Span, s.options)
				if why == nil {
					t.Fatalf("%s: there are no reasons for %s: %v", path, names[0].Text, problem)
				}
				for _, answer := range why.Answers {
					for _, r := range answer.Reasons {
						if m := claim.FindStringSubmatch(r.Text); m != nil && m[1] == r.Span.Source() {
							annotations = append(annotations, diag.Label{Span: r.Span, Text: regexp.MustCompile(`'\w+`).ReplaceAllString(m[2], "_")})
						}
					}
				}
			}
			infer.Check(t.Context(), s.Env, items[i:i+1], s.options)
		}
		for _, a := range annotations[:min(len(annotations), 15)] {
			code := a.Span.Source()
			if strings.Trim(code, "+-*/.<>=:@^!&|") == "" || code[0] >= 'A' && code[0] <= 'Z' && !strings.Contains(code, ".") && strings.Contains(a.Text, "->") {
				continue // an operator or a constructor cannot be annotated where it stands
			}
			claims++
			annotated := string(data[:a.Span.Start]) + "((" + code + ") : " + a.Text + ")" + string(data[a.Span.End:])
			if errors := newScope(t, ocaml).errors(annotated); errors != nil {
				t.Errorf("%s: `%s` is said to have the type %s, but: %s", diag.Location(a.Span), code, a.Text, errors[0])
			}
		}
	}
	if claims < 40 {
		t.Errorf("only %d sentences were checked", claims)
	}
}
