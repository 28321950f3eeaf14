package library_test

import (
	"context"
	"io"
	"regexp"
	"strings"
	"testing"

	"poly/internal/app/session"
)

// A keyboard is a transcript with some lines of input.
type keyboard struct {
	session.Transcript
	lines []string
}

func (k *keyboard) ReadLine(context.Context) (string, error) {
	if len(k.lines) == 0 {
		return "", io.EOF
	}
	line := k.lines[0]
	k.lines = k.lines[1:]
	return line, nil
}

func (u user) want(t *testing.T, text, want string) {
	t.Helper()
	if got := u.ask(t, text); got != want {
		t.Errorf("%s\nshows:\n%s\nwant:\n%s", text, got, want)
	}
}

func TestInput(t *testing.T) {
	for _, c := range []struct{ text, input, want string }{
		{"(read_line (), input_line stdin)", "a b\nc", `("a b", "c") : (String, String)`},
		{"(read_int (), read_float ())", " 12 \n1.5", "(12, 1.5) : (Int, Float)"},
		{"(read_int_opt (), read_int_opt (), read_float_opt ())", "x\n3\n2", "(None, Some 3, Some 2.0) : (Option Int, Option Int, Option Float)"},
		{"(input_char stdin, input_byte stdin, read_line ())", "λAbc", `('λ', 65, "bc") : (Char, Int, String)`},
		{"really_input_string stdin 4", "ab\ncd", `"ab\nc" : String`},
		{"let b = Bytes.make 4 '.' in really_input stdin b 1 2; Bytes.to_string b", "abc", `".ab." : String`},
		{"let b = Bytes.make 6 '.' in (input stdin b 1 5, Bytes.to_string b)", "ab\ncd", `(3, ".ab\n..") : (Int, String)`},
		{"let b = Buffer.create 1 in (try Buffer.add_channel b stdin 9 with End_of_file -> ()); Buffer.contents b", "ab", `"ab\n" : String`},
	} {
		newUser(session.Options{}, strings.Split(c.input, "\n")...).want(t, c.text, c.want)
	}
}

func TestEffectsAreOnlyThoseThatUsersCanObserve(t *testing.T) {
	u := newUser(session.Options{})
	impure := regexp.MustCompile(` : .*(State|Any)`)
	u.ask(t, "module M = Map.Make (String)")
	u.ask(t, "module S = Set.Make (Int)")
	for _, module := range []string{"List", "Seq", "Option", "Result", "Either", "Char", "M", "S"} {
		if listing := u.ask(t, ":browse "+module); !strings.Contains(listing, " : ") || impure.MatchString(listing) {
			t.Errorf("%s is not pure:\n%s", module, listing)
		}
	}
	for _, typing := range []string{
		"String.map : (Char -> Char) -> String -> String",
		"String.split_on_char : Char -> String -> List String",
		"M.cardinal : forall a. M.t a -> Int",
		"Array.to_list : forall a. Array a -> <State> List a",
		"Hashtbl.find_opt : forall a b. Hashtbl.t a b -> a -> <State> Option b",
		`Format.asprintf "%a" Format.pp_print_int : Int -> String`,
	} {
		term, _, _ := strings.Cut(typing, " : ")
		u.want(t, ":type "+term, typing)
	}
}

func TestTheLayersUndoEveryContainer(t *testing.T) {
	u := newUser(session.Options{})
	u.ask(t, ":stack State Error Cont NonDet")
	u.want(t, `let t = Hashtbl.create 1 and q = Queue.create () and s = Stack.create () and b = Buffer.create 1 in
	  let fill n = for i = 1 to n do Hashtbl.add t i i; Queue.add i q; Stack.push i s; Buffer.add_char b 'x' done in
	  fill 2;
	  (try (Hashtbl.remove t 1; ignore (Queue.pop q); Buffer.clear b; fill 100; raise Exit) with Exit -> ());
	  (Hashtbl.fold (\k _ n -> n + k) t 0, List.of_seq (Queue.to_seq q), List.of_seq (Stack.to_seq s), Buffer.contents b)`,
		`(3, [1, 2], [2, 1], "xx") : (Int, List Int, List Int, String)`)
}

func TestLongListsFitInLittleMemory(t *testing.T) {
	u := newUser(session.Options{MaxMemory: 100 << 20})
	u.ask(t, "let xs = List.init 300000 id")
	for _, term := range []string{
		"List.map succ xs", "List.mapi (+) xs", "List.map2 (+) xs xs", "List.filter (const True) xs", "List.filteri (==) xs",
		"List.filter_map Option.some xs", "xs @ []", "List.concat [xs]", "List.fold_right List.cons xs []", "List.merge compare xs []",
		"List.sort compare xs", "List.of_seq (List.to_seq xs)", "List.combine xs xs", "let r = ref 0 in List.map (\\x -> (incr r; x)) xs",
	} {
		u.want(t, "length ("+term+")", "300000 : Int")
	}
}

func TestHugeSizesGetTheMemoryError(t *testing.T) {
	u := newUser(session.Options{})
	for _, term := range []string{
		"Array.make (1 lsl 50) 0", "String.make (1 lsl 50) 'a'", "Bytes.create (1 lsl 50)", "Hashtbl.create max_int",
		`Printf.sprintf "%*d" (1 lsl 70) 1`, `Printf.sprintf "%.*f" max_int 1.0`, `Printf.sprintf "%.*d" max_int 1`,
	} {
		if got := u.ask(t, term); !strings.Contains(got, "out of memory") {
			t.Errorf("%s shows:\n%.300s", term, got)
		}
	}
}
