package session

import "testing"

func TestADefinitionThatFailedCanBeExplained(t *testing.T) {
	u := newUser(t, Options{})
	u.ask("let bad x = x + True")
	u.ask("1 + ()")
	u.wantSome(":explain bad", "T-BinOp")
	u.wantSome(":explain bad", "let bad x = x + True")
	u.wantSome("bad", "Not in scope")

	u.ask("let bad x = [x]")
	u.wantSome(":explain bad", "forall a. a -> List a")
	u.ask("let bad x = x ^ 1")
	u.wantSome(":explain bad", "let bad x = x ^ 1")
	u.want("bad 1", "[1] : List Int\n")

	u.ask("let unfinished x = (x +) )")
	u.wantSome(":explain unfinished", "let unfinished x = (x +) )")
}

func TestAFailedDefinitionIsExplainedInTheScopeOfItsFile(t *testing.T) {
	u := newUser(t, Options{})
	u.files["f.ml"] = "let helper = 1\nlet f = helper"
	u.ask(":load f.ml")
	u.files["f.ml"] = "let helper = 'c'\nlet f = helper + 1\nlet helper = 2"
	u.ask(":reload")
	u.wantSome(":explain f", "Cannot unify types: Char with Int")
	u.want("f", "1 : Int\n")

	if u = newUser(t, Options{}); u.Consult(t.Context(), "f.ml") {
		t.Error("a missing file was consulted")
	}
	u.files["f.ml"] = "let helper = 'c'\nlet f = helper + 1\nlet g = print 0"
	u.Consult(t.Context(), "f.ml")
	u.wantSome(":explain f", "Cannot unify types: Char with Int")
}
