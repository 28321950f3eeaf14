package syntax_test

import (
	"fmt"
	"strings"
	"testing"

	"poly/internal/base/text/token"
	"poly/syntax"
)

// completeAfter returns the numbers of the lines after which an input is whole.
func completeAfter(ocaml bool) func(text string) string {
	return func(text string) string {
		input, whole := syntax.NewParser().NewInput(), []int{}
		input.OCaml = ocaml
		for i, line := range strings.Split(text, "\n") {
			if input.Add(line); input.Complete() {
				whole = append(whole, i+1)
			}
		}
		return fmt.Sprint(whole)
	}
}

func TestAnInputWaitsForItsBrackets(t *testing.T) {
	eachRow(t, `
	module M¶= struct¶let x = 1;;¶let y = begin 2 end¶end ==> [5]
	module M : sig¶val x : int¶end¶= struct let x = 1 end ==> [4]
	module F (X : S) =¶functor (Y : S) ->¶X ==> [3]
	for i = 1¶to 3 do¶print i¶done ==> [4]
	let f () = while c do¶x¶done ==> [3]
	let open List in¶length ==> [2]
	let module M = struct end¶in 1 ==> [2]
	let* x = y¶in x ==> [2]
	[|1;¶2|] ==> [2]
	{|a¶b|} ==> [2]
	λx.¶x ==> [2]
	type t ==> [1]
	type e = | ==> [1]
	let x = 1¶and y¶= 2 ==> [1 3]
	let for x = x in for y ==> [1]
	1 + ) ==> [1]`, completeAfter(false))
}

func TestOCamlsPromptWaitsForTwoSemicolons(t *testing.T) {
	eachRow(t, `
	let x = 1¶;; ==> [2]
	module M = struct let x = 1;;¶end¶;; ==> [3]
	(* ";;¶" *) 1 ;; ==> [2]`, completeAfter(true))
}

func TestTheNextInputStartsAtAnUnindentedLine(t *testing.T) {
	eachRow(t, `
	let x = 1¶module M = N ==> true
	let x = 1¶for i = 1 to 2 do ==> true
	let x = 1¶and y = 2 ==> false
	let x = 1¶  f x ==> false
	module M = struct¶let x = 1 ==> false
	type t¶| A ==> false`, func(text string) string {
		first, next, _ := strings.Cut(text, "\n")
		input := syntax.NewParser().NewInput()
		input.Add(first)
		return fmt.Sprint(input.EndsBefore(next))
	})
}

func TestTokensShowWhichWordsAreKeywords(t *testing.T) {
	eachRow(t, `
	module M = struct (* do *) let f to = while to do () done end ==> module struct let while do done end
	f struct done val ==> none`, func(text string) string {
		var keywords []string
		for _, t := range syntax.Tokens(text, false) {
			if t.Kind == token.Keyword {
				keywords = append(keywords, t.Text)
			}
		}
		if keywords == nil {
			return "none"
		}
		return strings.Join(keywords, " ")
	})
}
