package ide

import "testing"

func TestACursorOutsideADefinition(t *testing.T) {
	for marked, want := range map[string]string{
		"let a = 1;;\n1 + 2;;‸\nlet b = 2;;":                    "1 + 2",
		"let a = 1;;\n1 + 2;‸;\nlet b = 2;;":                    "1 + 2",
		"let a = 1;;\n1 + 2;; ‸ 3;;":                            "1 + 2",
		"let a = 1;;\n1 + 2;;\n‸\nlet b = 2;;":                  "1 + 2",
		"let a = 1;;\n1 + 2«;;\n»\nlet b = 2;;":                 "1 + 2",
		"let a = 1\n1 + 2 -- a sum‸":                            "1 + 2",
		"let a = 1\nlet () = print a\n‸":                        "let () = print a",
		"let a = 1;;\n‸  let b = 2;;":                           "let b = 2",
		"-- At the ‸top.\ntype T = A\nlet a = 1\nlet b = 2":     "let a = 1",
		"let a = 1\ntype T = ‸A\nlet b = 2":                     "",
		"let a = 1\nlet b = (2 +‸":                              "",
		"let a = 1\nmodule ‸M = struct let m = 1 end":           "let m = 1",
		"module M = struct let m = 1 let n = 2 end‸\nlet b = 2": "let n = 2",
	} {
		f := open(t, marked)
		if _, explained, _ := f.Explain(t.Context(), f.start, f.end); explained.Source() != want {
			t.Errorf("%s\nexplains %q, want %q", marked, explained.Source(), want)
		}
	}
}
