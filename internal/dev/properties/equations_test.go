package properties

import (
	"fmt"
	"strings"
	"testing"
)

// OCaml cannot undo its store and has no handlers, and a fault in the library or
// in lowering is the same on both interpreters. So these features are tested by
// equations: two programs that must show the same, under every order of the layers.

// An equation returns the two sides.
type equation func(generator) (left, right string)

// exit returns code that starts something, and then leaves it with a value, in one
// of the ways that may undo the store. The last way is for comparison.
func (g generator) exit(value string) string {
	return group(pick(g.dice,
		`head (solutions (\() -> (let n = amb [1, 2] in %s)))`,
		`head (reverse (solutions (\() -> (let n = amb [2, 1] in %s))))`,
		`let exception Left of Carried in try (let n = 1 in raise (Left %s)) with Left v -> v`,
		`callcc (\k -> (let n = 1 in k %s))`,
		`handle (let n = ask () in %s) with { ask () k -> (let v = k 1 in ignore (k 2); v) }`,
		`let n = 1 in %s`), value)
}

// A container is a type of the library that is kept in the store. In the
// expressions that make one, a word in capitals stands for a smaller container.
type container struct {
	typ, contents  string
	leaves, makers []string
}

var containers = map[string]container{
	"ARRAY": {"Array Int", "Array.to_list",
		[]string{"[|n + 2, n, 7|]", "Array.init 3 (\\i -> i + n)", "Array.of_list [3, n, 2]", "Array.make 2 n", "Array.of_seq (List.to_seq [n, 5])"},
		[]string{"Array.map succ ARRAY", "Array.mapi ( + ) ARRAY", "Array.append ARRAY ARRAY", "Array.concat [ARRAY, [||], ARRAY]",
			"Array.copy ARRAY", "Array.sub ARRAY 0 2", "(let a = ARRAY in Array.map2 ( * ) a a)", "snd (Array.fold_left_map (\\s x -> (s + x, s)) n ARRAY)",
			"(let a = ARRAY in snd (Array.split (Array.combine a a)))", "Array.of_seq (Array.to_seq ARRAY)", "(Array.make_matrix 2 2 n).(1)",
			"ArrayLabels.init 2 ~f:(\\i -> n - i)"}},
	"BYTES": {"Bytes.t", "Bytes.to_string",
		[]string{`Bytes.of_string (" aB\n" ^ show n)`, "Bytes.init 3 (\\i -> Char.chr (97 + i + n))", "Bytes.make 2 'x'", `Bytes.of_seq (String.to_seq "pq")`},
		[]string{"Bytes.cat BYTES BYTES", "Bytes.concat BYTES [BYTES, BYTES]", "Bytes.copy BYTES", "Bytes.sub BYTES 0 2", "Bytes.extend BYTES 0 0",
			"Bytes.map Char.uppercase_ascii BYTES", "Bytes.mapi (\\i c -> if i = 1 then '-' else c) BYTES", "Bytes.trim BYTES", "Bytes.escaped BYTES",
			"Bytes.uppercase_ascii BYTES", "Bytes.lowercase_ascii BYTES", "Bytes.capitalize_ascii BYTES", "Bytes.uncapitalize_ascii BYTES",
			"head (Bytes.split_on_char '?' BYTES)", "Buffer.to_bytes BUFFER"}},
	"BUFFER": {"Buffer.t", "Buffer.contents", []string{`Buffer.of_seq (String.to_seq ("ab" ^ show n))`}, []string{"Buffer.of_seq (Bytes.to_seq BYTES)"}},
	"QUEUE": {"Queue.t Int", "(\\q -> (Queue.length q, List.of_seq (Queue.to_seq q)))",
		[]string{"Queue.of_seq (List.to_seq [n, 2])"}, []string{"Queue.copy QUEUE", "Queue.of_seq (Array.to_seq ARRAY)"}},
	"STACK": {"Stack.t Int", "(\\s -> (Stack.length s, List.of_seq (Stack.to_seq s)))",
		[]string{"Stack.of_seq (List.to_seq [n, 2])"}, []string{"Stack.copy STACK", "Stack.of_seq (Array.to_seq ARRAY)"}},
	"TABLE": {"Hashtbl.t Int Int", "(\\t -> (Hashtbl.length t, Hashtbl.find_opt t 1, List.of_seq (Hashtbl.to_seq t)))",
		[]string{"Hashtbl.of_seq (List.to_seq (List.init 40 (\\i -> (i, n))))"}, []string{"Hashtbl.copy TABLE", "Hashtbl.of_seq (Array.to_seqi ARRAY)"}},
}

var containerNames = []string{"ARRAY", "ARRAY", "ARRAY", "BYTES", "BYTES", "BYTES", "BUFFER", "QUEUE", "STACK", "TABLE"}

func (g generator) container(name string, depth int) string {
	if depth == 0 {
		return group("%s", pick(g.dice, containers[name].leaves...))
	}
	text := pick(g.dice, containers[name].makers...)
	for _, part := range containerNames {
		for strings.Contains(text, part) {
			text = strings.Replace(text, part, g.container(part, g.below(depth)), 1)
		}
	}
	return group("%s", text)
}

// newContainer: undoing the store does not change what a container was made with.
func (g generator) newContainer() (left, right string) {
	name := pick(g.dice, containerNames...)
	c, made := containers[name], g.container(name, g.below(3))
	return c.contents + " " + strings.Replace(g.exit(made), "Carried", c.typ, 1), group("let n = 1 in %s %s", c.contents, made)
}

// abandonedLazy: a lazy value whose computation was abandoned starts it again.
func (g generator) abandonedLazy() (left, right string) {
	body := group("print 1; let n = ask () in print n; n + %s", g.literal(intType))
	abandon := pick(g.dice,
		"handle %s with { ask () k -> 0 }",
		"try (handle %s with { ask () k -> raise Exit }) with Exit -> 0",
		`callcc (\out -> handle %s with { ask () k -> out 0 })`,
		`length (solutions (\() -> handle %s with { ask () k -> amb [] }))`)
	both := func(e string) string {
		return group("print %s; handle %s with { ask () k -> k 7 }", group(abandon, e), e)
	}
	if g.oneIn(3) {
		return group("let inner = lazy %s in let l = lazy (Lazy.force inner) in %s", body, both("(Lazy.force l)")), both(body)
	}
	return group("let l = lazy %s in %s", body, both("(Lazy.force l)")), both(body)
}

// localOperations: a function that declares an operation in a local module behaves
// as if each call had a copy of its text. Each call handles its own operation, and
// passes on a function that performs it as well as those of its callers.
func (g generator) localOperations() (left, right string) {
	module := pick(g.dice,
		"let module M = struct effect op : unit => int end in",
		"let module Outer = struct module Inner = struct effect op : unit => int end end in let module M = Outer.Inner in",
		"let module F (X : sig end) = struct effect op : unit => int end in let module M = F (struct end) in")
	body := module + " handle %s with { M.op u k -> " + pick(g.dice, "k n", "(print n; k (n + 1))", "k n + k 0", "n") + " }"
	passed, depth := pick(g.dice, `(\() -> 10 * g () + M.op ())`, `(\() -> M.op () - g ())`, "g"), 1+g.below(3)
	left = fmt.Sprintf("let rec f n g = %s in f %d (\\() -> 9)", group(body, group("if n = 0 then g () else f (n - 1) %s", passed)), depth)
	right = fmt.Sprintf("let f n g = %s in ", group(body, "g ()"))
	right += strings.Repeat(fmt.Sprintf("let f n g = %s in ", group(body, "f (n - 1) "+passed)), depth)
	return left, fmt.Sprintf("%sf %d (\\() -> 9)", right, depth)
}

// formattedOutput: Format loses and repeats no text, although it holds text back
// until it has laid out a box, and the store may be undone in the meantime.
func (g generator) formattedOutput() (left, right string) {
	var output func(depth int) string
	output = func(depth int) string {
		if depth == 0 {
			return group("say %q %d", pick(g.dice, "%d", "@[%d", "%d@]", "@[%d@]", "%d@?", "%d@."), g.below(10))
		}
		inside := group("%s; %s", output(g.below(depth)), output(g.below(depth)))
		return group("%s; %s", strings.Replace(g.exit(inside), "Carried", "Unit", 1), output(g.below(depth)))
	}
	left = group(`%s; say "@."`, output(2))
	plain := strings.NewReplacer("say", "Printf.printf", "@[", "", "@]", "", "@?", "", "@.", `\n`)
	return strings.ReplaceAll(left, "say", "Format.printf"), plain.Replace(left)
}

func TestEquationsHoldUnderEveryOrder(t *testing.T) {
	for _, c := range []struct {
		name  string
		quick int
		sides equation
	}{
		{"new containers", 100, generator.newContainer}, {"abandoned lazy values", 30, generator.abandonedLazy},
		{"local operations", 20, generator.localOperations}, {"formatted output", 30, generator.formattedOutput},
	} {
		t.Run(c.name, func(t *testing.T) {
			forEach(t, c.quick, func(d dice) [2]trial {
				left, right := c.sides(generator{dice: d})
				order := pick(d, orders...)
				return [2]trial{{text: left, order: order}, {text: right, order: order}}
			}, func(sides [2]trial) error {
				if v := violated(func() {
					want, ran := sides[1].runsFourWays()
					if !ran || strings.Contains(want, "error: ") {
						violate("the right side has a result", "%s", want)
					}
					got, ran := sides[0].runsFourWays()
					if !ran { // Format can be too much for the monadic interpreter's fuel
						got = way{}.run(lowered(sides[0].text, sides[0].order)).shown
					}
					requireSame("the two sides show the same", want, got)
				}); v != nil {
					return fmt.Errorf("under %v: %w\n%s\n\n%s", sides[0].order, v, sides[0].text, sides[1].text)
				}
				return nil
			})
		})
	}
}
