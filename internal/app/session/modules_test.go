package session

import (
	"strings"
	"testing"

	"poly/internal/base/dialect"
)

const counter = `module Counter : sig
  type t
  exception Stuck of int
  val start : t
  val next : t -> t
  module Ops : sig val ( +! ) : int -> int -> int end
end = struct
  type t = int
  exception Stuck of int
  let start = 0
  (* One more. *)
  let next n = n + 1
  module Ops = struct let ( +! ) a b = a + b end
end`

func TestAModuleIsEchoedAsItsSignature(t *testing.T) {
	u := newUser(t, Options{Dialect: dialect.OCaml}) // the lines are those of OCaml's toplevel
	u.want("module M = struct let x = 1 type t = A end;;", "module M : sig val x : int type t = A end\n")
	u.want("module type S = sig val x : int end;;", "module type S = sig val x : int end\n")
	u.want("module L = List;;", "module L = List\n")
	u.want("module F (X : S) = struct let a_long_name = X.x let another_long_name = 'c' let a_third_one = 1.5 end;;", `module F :
  functor (X : S) ->
    sig
      val a_long_name : int
      val another_long_name : char
      val a_third_one : float
    end
`)
	u.want("module Short = struct let a_long_name = 1 let another_long_name_also = 'c' end;;",
		"module Short :\n  sig val a_long_name : int val another_long_name_also : char end\n")
	u.want("open M;;", "")
	u.want("include struct let y = x end;;", "val y : int = 1\n")
	u.want("module N = struct 1 + 1 end;;", "module N : sig end\n")
}

func TestBrowsingModules(t *testing.T) {
	u := newUser(t, Options{})
	u.ask(counter + "\nmodule L = List\nlet z = 1\nopen Counter")
	u.want(":browse Counter", "type Counter.t\nexception Counter.Stuck Int\nCounter.start : Counter.t\nCounter.next : Counter.t -> Counter.t\n"+
		"Counter.Ops.(+!) : Int -> Int -> Int\n")
	u.want(":browse", "Counter.Ops.(+!) : Int -> Int -> Int\nCounter.next : Counter.t -> Counter.t\nCounter.start : Counter.t\nz : Int\n")
	u.wantSome(":browse L", "L.length : forall a. List a -> Int\n")
	u.ask("module type S = sig val x : int end")
	u.want(":browse S", "module type S = sig val x : Int end\n")
	u.wantSome(":browse Lsit", "Not in scope: module `Lsit`")
	u.wantSome(":browse Countre", "did you mean `Counter`?")
	all := "\n" + u.ask(":browse prelude")
	for _, name := range []string{"map", "List.map", "String.length", "(+)", "Some"} {
		if strings.Count(all, "\n"+name+" : ") != 1 {
			t.Errorf("the prelude does not list %s once", name)
		}
	}
}

func TestLookingAtAMember(t *testing.T) {
	u := newUser(t, Options{})
	u.ask(counter)
	u.want(":info Counter.next", "Counter.next : Counter.t -> Counter.t\n  (* One more. *)\n  let next n = n + 1\n  defined at <prompt>:12:3\n")
	u.wantSome(":info Counter", "module Counter :\n  sig\n    type t\n")
	u.wantSome(":info Counter.Ops.( +! )", "Counter.Ops.(+!) : Int -> Int -> Int\n")
	u.wantSome(":info Counter.nxet", "did you mean `Counter.next`?")
	u.wantSome(":explain Counter.next", "n + 1")
	u.wantSome(":mil Counter.next", "add_int n 1")
	u.wantSome(":explain List.map", "T-App")
	u.wantSome(":mil List.map", "case")

	u.ask("module Bad = struct let one = 1 let f x = one ^ x end")
	u.wantSome(":explain Bad.f", "T-BinOp")
}

func TestATermThatFailsAtOnceShowsOnlyItsError(t *testing.T) {
	u := newUser(t, Options{})
	u.ask("module F (X : sig end) = struct let x = 1 end")
	for _, command := range []string{":explain ", ":explain --brief ", ":explain --w "} {
		for _, term := range []string{"F.y", "missing", "let y = F.x", "(1 : missing)", "{missing = 1}", "missing 1", "(missing, 1)"} {
			if got := u.ask(command + term); !strings.HasPrefix(got, "<prompt>:1:") {
				t.Errorf("%s%s shows:\n%s", command, term, got)
			}
		}
		u.wantSome(command+`\y -> F.x`, "y : a")
	}
}

func TestCheckListsWhatModulesDefine(t *testing.T) {
	u := newUser(t, Options{})
	var got []string
	u.files["f.ml"] = counter + "\nmodule C = Counter\nlet x = C.start"
	for _, d := range u.CheckPath(t.Context(), "f.ml").Definitions {
		got = append(got, d.Name)
	}
	if want := "Counter.start Counter.next Counter.Ops.+! x"; strings.Join(got, " ") != want {
		t.Errorf("got %q, want %s", got, want)
	}
}

func TestCheckAgainstASignature(t *testing.T) {
	u := newUser(t, Options{})
	u.files["hw.ml"] = "let double x = 2 * x\nlet first (a, _) = a + 0\nlet extra = 1"
	for spec, want := range map[string][]string{
		"val double : int -> int": nil,
		"val double : int -> bool\nval first : 'a * 'b -> 'a\nval absent : int": {"`double`", "`first`", "`absent`"},
	} {
		u.files["spec.mli"] = spec
		checked := u.CheckPath(t.Context(), "hw.ml")
		if u.Against(t.Context(), checked, "spec.mli"); len(checked.Diagnostics) != len(want) {
			t.Fatalf("against %s: %v", spec, checked.Diagnostics)
		}
		for i, d := range checked.Diagnostics {
			if !strings.Contains(d.Message, want[i]) {
				t.Errorf("%q is not about %s", d.Message, want[i])
			}
		}
	}
}
func TestInfoShowsAnExampleThatHolds(t *testing.T) {
	u := newUser(t, Options{})
	_, example, found := strings.Cut(u.ask(":info List.rev"), "\n  Poly> ")
	input, result, _ := strings.Cut(example, "\n  ")
	if !found || !strings.Contains(input, "List.rev") {
		t.Fatalf("the example is %q", example)
	}
	u.want(input, result)
}

func TestJSONNamesTheFileOfEachPlace(t *testing.T) {
	u := newUser(t, Options{})
	u.files["hw.ml"], u.files["spec.mli"] = "let x = 1", "val y : int\nval x : bool"
	checked := u.CheckPath(t.Context(), "hw.ml")
	u.Against(t.Context(), checked, "spec.mli")
	missing, wrong := checked.Diagnostics[0].JSON(), checked.Diagnostics[1].JSON()
	if missing.File != "spec.mli" || wrong.File != "hw.ml" || wrong.Related[0].File != "spec.mli" || wrong.Related[0].Span != [4]int{2, 5, 2, 6} {
		t.Errorf("%+v\n%+v", missing, wrong)
	}
}
