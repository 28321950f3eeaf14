package ide

import (
	"strings"
	"testing"

	"poly/internal/app/session"
)

func noteAt(t *testing.T, name, marked string, files session.Memory) string {
	f := openAmong(t, name, marked, files)
	hover, ok := f.Hover(t.Context(), f.start, f.end)
	if !ok {
		t.Errorf("%s has no hover", marked)
	}
	return strings.Join(hover.Notes, " | ")
}

func TestCommentsOnDefinitions(t *testing.T) {
	for marked, want := range map[string]string{
		"-- One,\n-- and two.\nlet ‸n = 1":                                                        "One,\nand two.",
		"-- Far.\n\nlet ‸n = 1":                                                                   "",
		"let m = 1 -- Of m.\nlet ‸n = 1":                                                          "",
		"(** Adds one\n    to a number:\n      so. *)\nlet ‸f n = n + 1":                          "Adds one\nto a number:\n  so.",
		"(** Of f. *)\nlet f ‸n = n + 1":                                                          "",
		"(** Of f. *)\nlet rec f () = g ()\n(** Of g. *)\nand ‸g () = 1":                          "Of g.",
		"let f () =\n  -- Local.\n  let n = 1 in ‸n":                                              "Local.",
		"(** Of t. *)\ntype 'a ‸t = A | B":                                                        "Of t.",
		"(** Of t. *)\ntype t = A | ‸B":                                                           "",
		"type t =\n  | ‸A (** First. *)\n  | B (** Second. *)":                                    "First.",
		"type t =\n  | A (** First. *)\n  | ‸B":                                                   "",
		"type ‸t =\n  | A\n  | B (** Second. *)":                                                  "",
		"type t =\n  -- First.\n  | ‸A\n  -- Second.\n  | B":                                      "First.",
		"type r = {\n  ‸x : Int; (** Across. *)\n  y : Int (** Up. *)\n}":                         "Across.",
		"type r = {\n  x : Int; (** Across. *)\n  ‸y : Int (** Up. *)\n}":                         "Up.",
		"(** Of M. *)\nmodule ‸M = struct end":                                                    "Of M.",
		"(** Of E. *)\nexception E\nlet e = ‸E":                                                   "Of E.",
		"module M : sig\n  val v : Int\n  (** Of v. *)\nend = struct let v = 1 end\nlet n = M.‸v": "Of v.",
	} {
		if got := noteAt(t, "main.ml", marked, nil); got != want {
			t.Errorf("%s\n got: %q\nwant: %q", marked, got, want)
		}
	}
}

func TestCommentsInAnInterface(t *testing.T) {
	for _, text := range []string{
		"val f : Int\n(** Of f. *)\nval g : Int\n(** Of g. *)\nval h : Int\n",
		"(** Of f. *)\nval f : Int\n(** Of g. *)\nval g : Int\nval h : Int\n",
		"(** The module. *)\n\nval f : Int\n(** Of f. *)\n\n(** Of g. *)\nval g : Int\n\nval h : Int\n",
		"val f : Int -- Of f.\nval g : Int (* Of g. *)\nval h : Int\n",
	} {
		const code = "let f = 1\nlet g = 2\nlet h = 3"
		files := session.Memory{"util.mli": text, "util.ml": code}
		for name, want := range map[string]string{"f": "Of f.", "g": "Of g.", "h": ""} {
			for file, marked := range map[string]string{
				"util.mli": strings.Replace(text, "val "+name, "val ‸"+name, 1),
				"util.ml":  strings.Replace(code, "let "+name, "let ‸"+name, 1),
				"main.ml":  "let n = Util.‸" + name,
			} {
				if got := noteAt(t, file, marked, files); got != want {
					t.Errorf("%s in %s, with\n%s got: %q\nwant: %q", name, file, text, got, want)
				}
			}
		}
	}
}
