package library_test

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"poly/internal/app/session"
)

// onBoth runs a test on each interpreter.
func onBoth(t *testing.T, options session.Options, test func(*testing.T, user)) {
	for _, options.Interpreter = range []session.Interpreter{session.Machine, session.Monadic} {
		t.Run(options.Interpreter.String(), func(t *testing.T) { test(t, newUser(options)) })
	}
}

// define submits declarations that must be accepted.
func (u user) define(t *testing.T, texts ...string) {
	t.Helper()
	for _, text := range texts {
		if got := u.ask(t, text); strings.Contains(got, "error") {
			t.Fatalf("%s\nshows:\n%s", text, got)
		}
	}
}

// constructors has, for each kind of container, a function that gives its contents
// as a list of integers, and terms that build one that holds 1, 2 and n.
var constructors = []struct {
	contents string
	terms    []string
}{
	{"Array.to_list", []string{
		"[|1, 2, n|]", "Array.of_list [1, 2, n]", "Array.of_seq (seq n)", "Array.init 3 (\\i -> nth i n)",
		"Array.copy [|1, 2, n|]", "Array.sub [|0, 1, 2, n|] 1 3", "Array.append [|1|] [|2, n|]", "Array.concat [[||], [|1|], [|2, n|]]",
		"Array.map (\\i -> nth i n) [|0, 1, 2|]", "Array.mapi (\\i _ -> nth i n) [|0, 0, 0|]", "Array.map2 nth [|0, 1, 2|] [|n, n, n|]",
		"snd (Array.fold_left_map (\\i _ -> (i + 1, nth i n)) 0 [|0, 0, 0|])", "fst (Array.split [|(1, 0), (2, 0), (n, 0)|])",
		"ArrayLabels.init 3 ~f:(\\i -> nth i n)", "Float.Array.map_to_array truncate [|1.0, 2.0, float n|]",
	}},
	{"\\a -> map snd (Array.to_list a)", []string{"Array.combine [|0, 0, 0|] [|1, 2, n|]"}},
	{"\\a -> map truncate (Array.to_list a)", []string{"Float.Array.map_from_array float [|1, 2, n|]"}},
	{"\\a -> [1, 2, a.(2)]", []string{"Array.make 3 n", "Array.create 3 n"}},
	{"\\m -> [1, (if List.memq m.(0) [m.(1)] then 0 else 2), m.(1).(1)]", []string{"Array.make_matrix 2 2 n", "Array.create_matrix 2 2 n"}},
	{"\\b -> map Char.code (List.of_seq (Bytes.to_seq b))", []string{
		"Bytes.of_string (text n)", "Bytes.of_seq (chars n)", "Bytes.init 3 (\\i -> Char.chr (nth i n))", "Bytes.copy (bytes n)",
		"Bytes.sub (bytes n) 0 3", "Bytes.extend (Bytes.cat (bytes n) (bytes n)) 0 (-3)", "Bytes.cat (Bytes.sub (bytes n) 0 1) (Bytes.sub (bytes n) 1 2)",
		"Bytes.concat Bytes.empty [bytes n]", "List.hd (Bytes.split_on_char ' ' (bytes n))", "Bytes.map id (bytes n)", "Bytes.mapi (\\_ c -> c) (bytes n)",
		"Bytes.trim (bytes n)", "Bytes.uppercase_ascii (bytes n)", "Buffer.to_bytes (Buffer.of_seq (chars n))",
	}},
	{"\\b -> map Char.code (List.of_seq (Buffer.to_seq b))", []string{"Buffer.of_seq (chars n)"}},
	{"\\b -> map (\\i -> Char.code (Buffer.nth b i)) [0, 1, 200]", []string{"Buffer.of_seq (List.to_seq (concat_map (\\_ -> List.of_seq (chars n)) (range 1 67)))"}},
	{"\\q -> take (Queue.length q) (List.of_seq (Queue.to_seq q))", []string{"Queue.of_seq (seq n)", "Queue.copy (Queue.of_seq (seq n))"}},
	{"\\s -> reverse (take (Stack.length s) (List.of_seq (Stack.to_seq s)))", []string{"Stack.of_seq (seq n)", "Stack.copy (Stack.of_seq (seq n))"}},
	{"\\t -> map (Hashtbl.find t) (range 1 (Hashtbl.length t))", []string{
		"Hashtbl.of_seq (pairs n)", "Hashtbl.copy (Hashtbl.of_seq (pairs n))", "Hashtbl.rebuild (Hashtbl.of_seq (pairs n))",
	}},
	{"\\t -> map (H.find t) (range 1 (H.length t))", []string{"H.of_seq (pairs n)"}},
	{"\\s -> [1, 2, s.Hashtbl.bucket_histogram.(1)]", []string{"H.stats (H.of_seq (List.to_seq (map (\\i -> (i, i)) (range 1 n))))"}},
}

// undoings has the ways to undo the store. Each calls make 3, and perhaps make 4,
// and gives the containers once that has been undone.
var undoings = []struct{ stack, term, want string }{
	{"Error Cont State NonDet", "solutions (\\() -> let n = amb [3, 4, 0] in if n = 0 then amb [] else make n)", "[[1, 2, 3], [1, 2, 4]]"},
	{"State Error Cont NonDet", "try raise (Made (make 3)) with Made c -> [c]", "[[1, 2, 3]]"},
	{"State Error Cont NonDet", "[callcc (\\k -> k (make 3))]", "[[1, 2, 3]]"},
	{"State Error Cont NonDet", "callcc (\\k -> k (handle [make (select [3, 4])] with { select xs k -> concat_map k xs }))", "[[1, 2, 3], [1, 2, 4]]"},
}

const undoHelpers = `effect select : List Int => Int
module H = Hashtbl.Make (struct type t = int let equal (a : Int) b = a = b let hash (n : Int) = n end)
let nth i n = List.nth [1, 2, n] i
let seq n = List.to_seq [1, 2, n]
let pairs n = List.to_seq [(1, 1), (2, 2), (3, n)]
let chars n = Seq.map Char.chr (seq n)
let text n = String.of_seq (chars n)
let bytes n = Bytes.of_string (text n)`

func TestUndoingTheStoreLeavesANewContainerAsItWasMade(t *testing.T) {
	onBoth(t, session.Options{}, func(t *testing.T, u user) {
		u.define(t, strings.Split(undoHelpers, "\n")...)
		for _, kind := range constructors {
			for _, term := range kind.terms {
				u.define(t, "let make n = "+term)
				typeOfResult := regexp.MustCompile(`.* : `).ReplaceAllString(u.ask(t, ":type make 3"), "")
				u.define(t, "exception Made of ("+typeOfResult+")")
				for _, undo := range undoings {
					u.ask(t, ":stack "+undo.stack)
					if got := u.ask(t, fmt.Sprintf("map (%s) (%s)", kind.contents, undo.term)); got != undo.want+" : List (List Int)" {
						t.Errorf("with make n = %s\n%s\nshows:\n%s\nwant: %s", term, undo.term, got, undo.want)
					}
				}
			}
		}
	})
}

func TestAConstructorsFunctionMayCaptureItsContinuation(t *testing.T) {
	const all = "[[0, 0, 0], [0, 0, 1], [0, 1, 0], [0, 1, 1], [1, 0, 0], [1, 0, 1], [1, 1, 0], [1, 1, 1]] : List (List Int)"
	// Each of these builds a container of three results of bit (), and reads it later.
	builders := []struct{ contents, term string }{
		{"Array.to_list", "Array.init 3 (\\_ -> bit ())"},
		{"Array.to_list", "Array.map bit [|(), (), ()|]"},
		{"Array.to_list", "Array.mapi (\\_ -> bit) [|(), (), ()|]"},
		{"Array.to_list", "Array.map2 (\\_ -> bit) [|1, 2, 3|] [|(), (), ()|]"},
		{"Array.to_list", "Array.of_seq (Seq.map bit three)"},
		{"\\b -> map Char.code (List.of_seq (Bytes.to_seq b))", "Bytes.init 3 (\\_ -> Char.chr (bit ()))"},
		{"\\b -> map Char.code (List.of_seq (Buffer.to_seq b))", "Buffer.of_seq (Seq.map (\\u -> Char.chr (bit u)) three)"},
		{"\\q -> List.of_seq (Queue.to_seq q)", "Queue.of_seq (Seq.map bit three)"},
		{"\\s -> reverse (List.of_seq (Stack.to_seq s))", "Stack.of_seq (Seq.map bit three)"},
		{"\\t -> map (Hashtbl.find t) [1, 2, 3]", "Hashtbl.of_seq (Seq.map (\\i -> (i, bit ())) (List.to_seq [1, 2, 3]))"},
	}
	drivers := []string{
		"solutions (\\() -> make (\\() -> amb [0, 1]))",
		"handle [make (\\() -> select [0, 1])] with { select xs k -> concat_map k xs }",
		// Breadth first, so that the resumptions take turns.
		"let rec turns ts = concat_map (\\t -> match t with Done c -> [Done c] | Fork k -> [k 0, k 1]) ts in " +
			"let first = handle Done (make (\\() -> select [])) with { select _ k -> Fork k } in " +
			"concat_map (\\t -> match t with Done c -> [c] | Fork _ -> []) (turns (turns (turns [first])))",
		"let found = ref [] and later = ref [] in " +
			"let c = make (\\() -> callcc (\\k -> (later := (\\() -> k 1) :: !later; 0))) in found := c :: !found; " +
			"match !later with [] -> reverse !found | go :: rest -> (later := rest; go ())",
	}
	onBoth(t, session.Options{}, func(t *testing.T, u user) {
		u.define(t, "effect select : List Int => Int", "type Tree a = Done a | Fork (Int -> Tree a)", "let three = List.to_seq [(), (), ()]")
		for _, b := range builders {
			u.define(t, "let make bit = "+b.term)
			for _, driver := range drivers {
				u.want(t, fmt.Sprintf("map (%s) (%s)", b.contents, driver), all)
			}
		}
		// A write to one resumption's array does not reach the next.
		u.want(t, `handle (let a = Array.init 3 (\i -> if i = 2 then select [5, 6] else i) in a.(1) <- a.(1) + 10; [a]) with { select xs k -> concat_map k xs }`,
			"[[|0, 11, 5|], [|0, 11, 6|]] : List (Array Int)")
	})
}

func TestFormatAgreesWithItsOutput(t *testing.T) {
	onBoth(t, session.Options{}, func(t *testing.T, u user) {
		u.define(t, "effect select : List Int => Int", "let saved = ref Format.std_formatter")
		u.want(t, `ignore (solutions (\() -> let x = amb [1, 2] in Format.printf "@[x=%d@]" x; Format.printf "@[;")); Format.printf "@."`, "x=1;x=2;\n() : Unit")
		u.want(t, `Format.asprintf "%t" (\f -> Format.fprintf f "<%s>" (Format.asprintf "%t" (\g -> (Format.fprintf f "O"; Format.fprintf g "I"))))`, `"O<I>" : String`)
		u.want(t, `Format.asprintf "a%t" (\f -> saved := f)`, `"a" : String`)
		u.want(t, `Format.asprintf "b%t" (\_ -> Format.fprintf !saved "lost")`, `"b" : String`)
		u.want(t, `solutions (\() -> Format.asprintf "a%tc" (\f -> Format.fprintf f "%d" (amb [1, 2])))`, `["a1c", "a2c"] : List String`)
		u.want(t, `handle [Format.asprintf "a%tc" (\f -> Format.fprintf f "%d" (select [1, 2]))] with { select xs k -> concat_map k xs }`, `["a1c", "a2c"] : List String`)
		u.ask(t, ":stack State Error Cont NonDet")
		for _, out := range []string{"Format.std_formatter", "Format.formatter_of_out_channel stdout"} {
			u.want(t, "let f = "+out+` in Format.fprintf f "@[a"; (try (Format.fprintf f "b@]@."; raise Exit) with _ -> ()); Format.fprintf f "c@."`, "ab\nc\n() : Unit")
		}
		u.want(t, `let b = Buffer.create 1 in let f = Format.formatter_of_buffer b in
		  Format.fprintf f "@[a"; (try (Format.fprintf f "b@]@."; raise Exit) with _ -> ()); Format.fprintf f "c@?"; Buffer.contents b`, `"ac" : String`)
	})
}

func TestALazyValueIsUndefinedOnlyInsideItself(t *testing.T) {
	onBoth(t, session.Options{}, func(t *testing.T, u user) {
		u.define(t, "effect ask : Unit => Int")
		u.want(t, "let l = lazy (ask () + 1) in (handle Lazy.force l with { ask _ _ -> 0 }, handle Lazy.force l with { ask _ k -> k 6 }, Lazy.is_val l)", "(0, 7, True) : (Int, Int, Bool)")
		u.want(t, "let leave = ref ignore in let l = lazy (!leave (); 5) in callcc (\\k -> (leave := k; ignore (Lazy.force l))); leave := ignore; Lazy.force l", "5 : Int")
		u.want(t, "let rec l = lazy (ask () + Lazy.force l) in try (handle Lazy.force l with { ask _ k -> 1 + k 1 }) with Lazy.Undefined -> -1", "-1 : Int")
		u.define(t, "let unhandled = lazy (ask ())")
		if got := u.ask(t, "Lazy.force unhandled"); !slices.Contains(strings.Fields(got), "error:") {
			t.Errorf("an operation with no handler shows:\n%s", got)
		}
		u.want(t, "handle Lazy.force unhandled with { ask _ k -> k 3 }", "3 : Int")
	})
}
