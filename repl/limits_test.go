package repl

import (
	"fmt"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"poly/internal/base/text/source"
)

func TestFilesAsPeopleSaveThem(t *testing.T) {
	encoded := func(e encoding.Encoding) func(string) string {
		return func(s string) string {
			s, _ = e.NewEncoder().String(s)
			return s
		}
	}
	replaced := func(pairs ...string) func(string) string { return strings.NewReplacer(pairs...).Replace }
	variants := map[string]func(string) string{
		"clean":            strings.Clone,
		"byte-order mark":  func(s string) string { return "\ufeff" + s },
		"#! line":          func(s string) string { return "#!/usr/bin/env poly\n" + s },
		"no final newline": strings.TrimSpace,
		"CRLF":             replaced("\n", "\r\n"),
		"CR":               replaced("\n", "\r"),
		"tabs":             replaced("  ", "\t"),
		"no-break spaces":  replaced(" ", "\u00a0"),
		"from a slide":     replaced(`\`, "λ", "->", "→"),
		"decomposed é":     func(s string) string { return strings.Replace(s, "é", "e\u0301", 1) },
		"UTF-16":           encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"UTF-16BE, no BOM": encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)),
		"UTF-32":           encoded(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)),
		"Windows-1252":     encoded(charmap.Windows1252),
	}
	const program = "let café =\n  (\\x -> x + 1) 37\ncafé + str_len \"café\"\n"
	const inMIL = "café : Int -> Int =\n  \\(x : Int) -> add_int x 1;\nmain : Int = café 41;\n"
	for name, vary := range variants {
		t.Run(name, func(t *testing.T) {
			poly(t, "", "run", saved(t, "p.ml", vary(program))).wantOutput(t, "42 : Int\n")
			poly(t, vary(program)).wantOutput(t, "café : Int = 38\n42 : Int\n")
			poly(t, "", "run", saved(t, "p.mil", vary(inMIL))).wantOutput(t, "42\n")
		})
	}
}

func TestTextThatCannotBeRead(t *testing.T) {
	for content, want := range map[string]string{
		"1\n\x00\x01\x02":                     "p.ml:2:1: error: this is a binary file",
		"\"é\"\n\"\xe9\"":                     "p.ml:2:1: error: this text mixes encodings",
		"\"\xef\xf0\xe8\xe2\xe5\xf2\"":        "neither UTF-8 nor Windows-1252",
		"\xff\xfe1\x00\x00\xd8":               "damaged",
		"1 – 2":                               "p.ml:1:3: error: typographic dash",
		strings.Repeat(" ", source.MaxSize+1): "too large",
	} {
		poly(t, "", "run", saved(t, "p.ml", content)).wantError(t, want)
	}
	poly(t, "\x7fELF\x00\x01\n\x00\n1 +\n").wantError(t, "<stdin>:1:1: error: this is a binary file")
}

func TestControlCharactersNeverReachTheTerminal(t *testing.T) {
	got := poly(t, "\"\x1b[2J\u202e\"\n\"\x1b[2J\" + 1\n1 \x1b 2\nfailwith \"\\x1b\\x9b\"\n:type \"\x07\"\n:explain \"\x1b\" ^ \"\"\n:derive \"\x1b\"\n:mil \"\x1b\"\n:load \x1b\n:\x1b\n")
	if all := got.out + got.err; strings.ContainsAny(all, "\x1b\x07\u009b\u202e") || !strings.HasPrefix(got.out, `"\x1b[2J\u{202e}" : String`) {
		t.Errorf("%q", all)
	}
}

func TestUnderlinesFollowTabsAndWideCharacters(t *testing.T) {
	poly(t, "", "-e", "(\t\"世界\",\t1 + True)").wantError(t, "1 | (    \"世界\",    1 + True)\n    |                     ^^^^ ")
}

func numbered(n int, format string) string {
	var out strings.Builder
	for i := range n {
		fmt.Fprintf(&out, format, i, i+1)
	}
	return out.String()
}

func TestLargePrograms(t *testing.T) {
	for name, program := range map[string]string{
		"brackets":   strings.Repeat("(1 * ", 2000) + "42" + strings.Repeat(")", 2000),
		"lets":       "let x0 = id 42 in\n" + numbered(5000, "let x%[2]d = x%[1]d in\n") + "x5000",
		"terms":      "let z = id 0 in 42" + strings.Repeat(" + z", 100_000),
		"elements":   "length [" + strings.Repeat("0, ", 100_041) + "0] - 100000",
		"big frame":  "effect e : unit => int;; handle sum [" + strings.Repeat("e (), ", 400) + "0] with { e _ k -> max (k 0) 42 }",
		"captures":   numbered(200, "let x%d = id %d in ") + "(\\() -> 42" + numbered(200, " + x%d - %d") + ") |> id |> \\f -> f ()",
		"or-pattern": "match (" + strings.Repeat("2, ", 39) + "2) with (" + strings.Repeat("(1 | 2), ", 39) + "(1 | 2)) -> 42 | _ -> 0",
		"deep value": "type t = Z | S t Int;; let v = foldl S Z (range 1 1000000);; if v = v && str_len (show v) > 0 then 42 else 0",
		"long lists": "let xs = range 1 1000000;; if foldr (+) 0 (map succ xs @ filter odd xs) > length (List.combine xs xs) then 42 else 0",
	} {
		t.Run(name, func(t *testing.T) { poly(t, "", "run", saved(t, "p.ml", program)).wantOutput(t, "42 : Int\n") })
	}
}

func TestProgramsPastTheLimits(t *testing.T) {
	for program, want := range map[string]string{
		strings.Repeat("(", 30_000) + "1":                                                                               "nested too deeply",
		strings.Repeat(`\x -> `, 30_000) + "x":                                                                          "nested too deeply",
		"0" + strings.Repeat("+0", 300_000):                                                                             "too long",
		"let f0 x = (x, x) in " + numbered(40, "let f%[2]d x = f%[1]d (f%[1]d x) in ") + "f40":                          "too large to work with",
		"let p x = (x, x) in ignore " + strings.Repeat("(p ", 40) + "1" + strings.Repeat(")", 40):                       "too large to work with",
		`(\x40 ` + numbered(40, "x%[1]d ") + "-> " + numbered(40, "x%d = (x%d, x%[2]d); ") + "0); 1":                    "too large to work with",
		"type t = L | N t t;; let rec mk n = if n = 0 then L else let t = mk (n - 1) in N t t;; str_len (show (mk 60))": "too large to print",
	} {
		poly(t, "", "run", "--max-memory", "300M", saved(t, "p.ml", program)).wantError(t, want)
	}
}

// Each of these would need gigabytes if a step kept anything.
func TestLoopsRunInConstantSpace(t *testing.T) {
	const operations = "effect tick : unit => unit;; let rec loop n = if n = 0 then 42 else (tick (); loop (n - 1));; "
	for _, program := range []string{
		"let rec loop n = if n = 0 then 42 else (\\f -> f (n - 1)) loop in loop 5000000",
		operations + "handle loop 5000000 with { tick _ k -> k () }",
		operations + "(handle loop 3000000 with { return x -> (\\_ -> x) | tick _ k -> (\\s -> k () s) }) 0",
		"let rec loop n = if n = 0 then 42 else try failwith \"\" with _ -> loop (n - 1) in loop 5000000",
		"let rec loop n = let rec down m = if m = n then m - 1 else down n in if n = 0 then 42 else loop (down 0) in loop 3000000",
		"let rec loop n = let again m = loop m in let rec up m = if m = n then m else up n in if n = 0 then 42 else if up 0 = 7 then again 6 else again (n - 1) in loop 3000000",
		"let rec loop n = if n = 0 then 42 else callcc (\\_ -> loop (n - 1)) in loop 3000000",
	} {
		for _, flag := range []string{"--no-opt", "--no-opt=false"} {
			got := polyProcess(t, "--max-memory", "40M", flag, "-e", program)
			got.wantOutput(t, "42 : Int\n")
		}
	}
}

// The limit is on the whole process, so this session has one to itself.
func TestSessionOutlivesExhaustedMemory(t *testing.T) {
	var out, problems strings.Builder
	command := polyCommand(t, "--max-memory", "100M")
	command.Stdout, command.Stderr = &out, &problems
	command.Stdin = strings.NewReader(`let kept = 1
let rec f n = f (n lsl 1000000) in f 1 + 1
let rec f x = 1 + f x in f 0
let rec f xs = f (0 :: xs) in f [] + 1
let rec f s = f (s ^ s) in f "a" + 1
let rec f ks = callcc (\k -> f (k :: ks)) in f [] + 1
kept
`)
	command.Run() // it fails, since its inputs do
	for message, want := range map[string]int{
		"error: this integer is too large":                                        1,
		"error: stack overflow: this recursion is too deep for 100 MiB of memory": 1,
		"error: out of memory: the limit is 100 MiB":                              3,
	} {
		if got := strings.Count(problems.String(), message); got != want {
			t.Errorf("%q comes %d times; want %d, in\n%s", message, got, want, &problems)
		}
	}
	if want := "kept : Int = 1\n1 : Int\n"; out.String() != want {
		t.Errorf("output %q; want %q", &out, want)
	}
}
