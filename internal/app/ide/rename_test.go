package ide

import (
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"
	"testing"

	"poly/internal/app/session"
	"poly/internal/base/text/diag"
)

// applied returns the texts that some edits change, by their names.
func applied(edits []diag.Edit) map[string]string {
	texts := map[string]string{}
	for _, edit := range slices.Backward(edits) {
		name := path.Base(edit.Span.File.Name)
		text, ok := texts[name]
		if !ok {
			text = edit.Span.File.Text
		}
		texts[name] = text[:edit.Span.Start] + edit.Text + text[edit.Span.End:]
	}
	return texts
}

// In these, @ is the old name x that must become z, and § is X that must become Z.
var (
	before = strings.NewReplacer("@", "x", "§", "X")
	after  = strings.NewReplacer("@", "z", "§", "Z")
)

func TestRenameFromEveryOccurrence(t *testing.T) {
	for _, text := range []string{
		"let x = 1\nlet @ = x + 1\nlet y = @ + (fun x -> x) @",
		"let rec @ n = if n = 0 then 0 else y n and y n = @ (n - 1)",
		"let f = function (@, 0) | (0, @) -> @ | (x, _) -> x",
		"let f = function [_] as @ when @ <> [] -> @ | x -> x",
		"let f () = for @ = 1 to 2 do print @ done",
		"type @ = A | B of @\nlet x (x : @) = x",
		"type t = § of Int | Y\nlet f = function § n -> § n | Y -> Y",
		"exception §\nlet f () = try raise § with § -> 1",
		"effect @ : Int => Int\nlet n = handle @ 1 with { return x -> x | @ x k -> k x }",
		"type r = {mutable @ : Int}\nlet f x = (x.@ <- 1; {x with @ = x.@})",
		"module § = struct let x = 1 type t = A end\nopen §\nlet y : §.t = §.(A)\nmodule Y = §",
		"module M = struct let @ = 1 end\nlet x = M.@\nmodule N = struct include M end\nopen N\nlet y = @ + N.@",
		"module type § = sig end\nmodule M : § = struct end",
		"module type S = sig val @ : Int end\nmodule A : S = struct let x = 0 let @ = x end\nmodule B : S = struct let @ = A.@ end",
		"module F (P : sig val @ : Int end) = struct let x = P.@ end\nmodule A = F (struct let @ = 1 end)\nlet y = A.x",
		"module F (§ : sig type t end) = struct type t = §.t end",
		"module M : sig type @ val v : @ end = struct type @ = Int let v = 1 end\nlet w : M.@ = M.v",
		"module type S = sig type @ end\nmodule M : S with type @ = Int = struct type @ = Int end",
		"let f @ = (@ + True, @)\nlet g = (",
		"let @ = 1\nlet f ~x:y = y + @\nlet n = f ~x:@",
	} {
		to := "z"
		if strings.Contains(text, "§") {
			to = "Z"
		}
		for at, r := range text {
			if r != '@' && r != '§' {
				continue
			}
			f := open(t, before.Replace(text[:at]+"‸"+text[at:]))
			edits, err := f.Rename(t.Context(), f.start, to)
			if got := applied(edits)["main.ml"]; err != nil || got != after.Replace(text) {
				t.Errorf("%s‸%s\n got: %s (%v)", text[:at], text[at:], got, err)
				break
			}
		}
	}
}

func TestRenameSpellsOutPuns(t *testing.T) {
	for marked, want := range map[string]string{
		"type r = {x : Int}\nlet f {x} = {x = ‸x}":                   "type r = {x : Int}\nlet f {x = z} = {x = z}",
		"type r = {x : Int}\nlet f ‸x = {x}":                         "type r = {x : Int}\nlet f z = {x = z}",
		"type r = {‸x : Int}\nlet f {x} = {x}":                       "type r = {z : Int}\nlet f {z = x} = {z = x}",
		"module M = struct type r = {x : Int} end\nlet f ‸x = {M.x}": "module M = struct type r = {x : Int} end\nlet f z = {M.x = z}",
		"let f ~x = ‸x + 1\nlet n = f ~x:1":                          "let f ~x:z = z + 1\nlet n = f ~x:1",
		"let f ?(x = 1) () = ‸x":                                     "let f ?x:(z = 1) () = z",
		"let f ~(x : Int) = ‸x":                                      "let f ~x:(z : Int) = z",
		"let f ?x () = x\nlet g ‸x = f ?x ()":                        "let f ?x () = x\nlet g z = f ?x:z ()",
	} {
		f := open(t, marked)
		if edits, err := f.Rename(t.Context(), f.start, "z"); err != nil || applied(edits)["main.ml"] != want {
			t.Errorf("%s\n got: %s (%v)", marked, applied(edits)["main.ml"], err)
		}
	}
}

func TestRenameRefuses(t *testing.T) {
	for _, c := range []struct{ marked, to, reason string }{
		{"let ‸x = 1\nlet f z = x + z", "z", "change what is meant at main.ml:2:11"},
		{"let z = 1\nlet f ‸x = x + z", "z", "change what is meant at main.ml:2:15"},
		{"let ‸f n = n + 1\nlet m = succ 1", "succ", "change what is meant"},
		{"module M = struct let ‸x = 1 end\nlet z = 2\nopen M\nlet n = z", "z", "change what is meant"},
		{"let f (‸x, z) = x", "z", "would cause an error"},
		{"let ‸x = 1\nlet y = z", "z", "change what is meant"},
		{"let ‸x = 1", "then", "cannot be a name"},
		{"let ‸x = 1", "a b", "cannot be a name"},
		{"let ‸x = 1", "", "cannot be a name"},
		{"type t = ‸A | B", "a", "would cause an error"},
		{"let n = ‸succ 1", "z", "belongs to the library"},
		{"module S = Set.Make (struct type t = Int let ‸compare a b = a - b end)", "z", "to the library"},
		{"let ( +‸+ ) a b = a", "z", "operator"},
		{"let ‸x = 1\nlet y = (x +", "z", "an error hides what `x` means at main.ml:2:10"},
		{"type t = {f : M.t}\nlet ‸x = 1\nlet y = {f = x}", "z", "an error hides what `x` means at main.ml:3:14"},
		{"let x = ‸1", "z", "there is no variable"},
	} {
		f := open(t, c.marked)
		if _, err := f.Rename(t.Context(), f.start, c.to); err == nil || !strings.Contains(err.Error(), c.reason) {
			t.Errorf("%s to %q: got %v, want %q", c.marked, c.to, err, c.reason)
		}
	}
}

var folder = map[string]string{
	"util.ml":  "let x = 0\nlet @ = x + 1",
	"util.mli": "val @ : int",
	"main.ml":  "let x = Util.@",
	"more.ml":  "include Util",
	"last.ml":  "let y = More.@",
	"other.ml": "let x = 1",
}

func TestRenameInOtherFiles(t *testing.T) {
	files, want := session.Memory{}, map[string]string{}
	for name, text := range folder {
		if files[name] = before.Replace(text); strings.Contains(text, "@") {
			want[name] = after.Replace(text)
		}
	}
	for name := range want {
		f := openAmong(t, name, strings.Replace(folder[name], "@", "‸x", 1), files)
		if edits, err := f.Rename(t.Context(), f.start, "z"); err != nil || !maps.Equal(applied(edits), want) {
			t.Errorf("from %s: got %q (%v)", name, applied(edits), err)
		}
	}
	f := openAmong(t, "main.ml", "let x = ‸Util.x", files)
	if _, err := f.Rename(t.Context(), f.start, "Z"); err == nil || !strings.Contains(err.Error(), "named after its file") {
		t.Errorf("renaming a file's module: %v", err)
	}
}

func TestDefinitionAndReferences(t *testing.T) {
	files := session.Memory{"util.ml": "let x = 0\nlet x = x + 1", "lib.ml": "let y = Util.x", "main.ml": "stale"}
	f := openAmong(t, "main.ml", "let x = Util.‸x + Util.x\nlet y = x", files)
	if at, ok := f.Definition(f.start); !ok || path.Base(diag.Location(at)) != "util.ml:2:5" {
		t.Errorf("the definition is at %v", at)
	}
	found, _ := f.References(t.Context(), f.start)
	var got []string
	for _, o := range found {
		got = append(got, fmt.Sprint(path.Base(diag.Location(o.Span)), " ", o.Declares))
	}
	if want := []string{"lib.ml:1:14 false", "main.ml:1:14 false", "main.ml:1:23 false", "util.ml:2:5 true"}; !slices.Equal(got, want) {
		t.Errorf("the references are %q", got)
	}
	if here := f.Occurrences(f.start); len(here) != 2 {
		t.Errorf("the occurrences are %v", here)
	}
}

func TestRenameKeepsTheTypeOfAPun(t *testing.T) {
	for marked, want := range map[string]string{
		"type t = {‸x : int} let f {x : int} = x": "type t = {z : int} let f {z : int = x} = x",
		"type t = {x : int} let f {x : int} = ‸x": "type t = {x : int} let f {x : int = z} = z",
		"type t = {x : int} let f ‸x = {x : int}": "type t = {x : int} let f z = {x : int = z}",
		"type t = {x : int} let f ({x} : t) = ‸x": "type t = {x : int} let f ({x = z} : t) = z",
	} {
		f := open(t, "(*ocaml*)"+marked)
		edits, err := f.Rename(t.Context(), f.start, "z")
		if got := diag.Edited(f.File().Whole(), edits); got != "(*ocaml*)"+want {
			t.Errorf("%s (%v)\n got: %s\nwant: %s", marked, err, got, want)
		}
	}
}
