package runtime_test

import (
	"fmt"
	"math"
	"math/big"
	"strings"
	"testing"

	"poly/internal/app/session"
)

// Each operator meets numbers at the edges of a word, as variables and as
// constants, since those compile to different steps.
func TestArithmeticAgainstBigIntegers(t *testing.T) {
	var edges []*big.Int
	for _, n := range []int64{0, 1, -1, 2, 7, -8, 8, -9, 1 << 30, math.MaxInt32, 1 << 32, 3037000500, math.MaxInt64, math.MinInt64} {
		edges = append(edges, big.NewInt(n))
	}
	edges = append(edges, new(big.Int).Lsh(big.NewInt(1), 63))
	var examples []example
	for _, b := range edges {
		var inputs, wants []string
		for _, a := range edges {
			z := func() *big.Int { return new(big.Int) }
			results := []*big.Int{z().Add(a, b), z().Sub(a, b), z().Mul(a, b), z().And(a, b), z().Xor(a, b), big.NewInt(int64(a.Cmp(b)))}
			for _, holds := range []bool{a.Cmp(b) < 0, a.Cmp(b) <= 0, a.Cmp(b) == 0, a.Cmp(b) > 0} {
				results = append(results, big.NewInt(map[bool]int64{true: 1}[holds]))
			}
			if b.Sign() == 0 {
				results = append(results, b, b)
			} else {
				results = append(results, z().Quo(a, b), z().Rem(a, b))
			}
			inputs, wants = append(inputs, a.String()), append(wants, strings.ReplaceAll(fmt.Sprint(results), " ", ", "))
		}
		body := `[a + B, a - B, a * B, a land B, a lxor B, compare a B, bit (a < B), bit (a <= B), bit (a = B), bit (a > B),
			(try a / B with _ -> 0), (try a mod B with _ -> 0)]`
		for _, operand := range []string{"b", fmt.Sprintf("(%v)", b)} {
			examples = append(examples, example{fmt.Sprint(b, " as ", operand),
				fmt.Sprintf("let bit c = if c then 1 else 0 in concat_map (\\b -> map (\\a -> %s) [%s]) [%v]",
					strings.ReplaceAll(body, "B", operand), strings.Join(inputs, ", "), b),
				"[" + strings.Join(wants, ", ") + "]"})
		}
	}
	check(t, session.Options{}, append(examples, []example{
		{"a sum that is returned", "let rec f n = if n = 0 then 9223372036854775807 else 1 + f (n - 1) in f 2", "9223372036854775809"},
		{"a sum that is passed", "let rec f n x = if n = 0 then x else 0 * f (n - 1) (x + 1) + f (n - 1) (x + 1)\nf 2 9223372036854775806", "9223372036854775808"},
		{"shifts", "map (\\(a, n) -> (a lsl n, a asr n)) [(3, 62), (-5, 1), (8, -2), (-1, 64)]",
			"[(13835058055282163712, 0), (-10, -3), (2, 32), (-18446744073709551616, -1)]"},
		{"NaN is unordered", "map (\\x -> [x < 1., x <= 1., x > 1., x >= 1., x = x, x <> x]) [nan, 1.]",
			"[[False, False, False, False, False, True], [False, True, False, True, True, False]]"},
		{"floats", "map (\\x -> (x +. 2., x -. 2., x *. 2., x /. 2.)) [3.]", "[(5.0, 1.0, 6.0, 1.5)]"},
	}...))
}

func TestCalls(t *testing.T) {
	check(t, session.Options{}, []example{
		{"a tail call swaps", "let rec f n a b = if n = 0 then (a, b) else f (n - 1) b a in f 3 1 2", "(2, 1)"},
		{"it rotates five", "let rec f n a b c d = if n = 0 then [a, b, c, d] else f (n - 1) b c d a\nf 1 1 2 3 4", "[2, 3, 4, 1]"},
		{"a later argument needs an old value", "let rec f n s = if n = 0 then s else f (n - 1) (s + n)\nf 4 0", "10"},
		{"so does an earlier one", "let rec f p n = if n = 3 then p else f n (n + 1)\nf 9 0", "2"},
		{"or a local function", "let rec f n s = let g y = if y > 0 then y + n else 0 - n in if n = 0 then s else f (n - 1) (g s)\nf 3 1", "7"},
		{"too few arguments", "let f a b c d = [a, b, c, d]\nmap (\\g -> g 4) (map (\\g -> g 2 3) (map f [1]))", "[[1, 2, 3, 4]]"},
		{"too few for a known function", "let rec s f a b () = if a > 9 then Seq.Nil else Seq.Cons (f a, s f b (a + b))\nList.of_seq (s (\\n -> 2 * n) 1 2)", "[2, 4, 6, 10, 16]"},
		{"too many", "let f a = let t = reverse a in \\b c -> c :: b :: t\nmap (\\g -> g [1, 2] 3 4) [f]", "[[4, 3, 2, 1]]"},
		{"one site, two shapes", "map (\\g -> g 5 3) [(\\a b -> a - b), (\\a -> let d = length (range 1 a) in \\b -> d * b), (\\a b -> a + b)]", "[2, 15, 8]"},
		{"a recursive closure keeps what it captured", "let f k = let rec g n = if n = 0 then k else k + g (n - 1) in g 3\nmap f [1, 2]", "[4, 8]"},
		{"a pair is taken apart", "let rec s n = if n = 0 then (0, 1) else let (a, b) = s (n - 1) in (b, a + b)\ns 10", "(55, 89)"},
		{"so is a constructor", "let rec s n = if n = 0 then None else match s (n - 1) with None -> Some 1 | Some x -> if x > 4 then None else Some (2 * x)\nmap s [3, 4, 5, 6]",
			"[Some 4, Some 8, None, Some 1]"},
		{"but not another", "type e = A Int Int | B Int Int\nlet rec s n = if n = 0 then B 1 2 else match s (n - 1) with A x y -> B y x | _ -> A n 0\nmap s [1, 2, 3]",
			"[A 1 0, B 0 1, A 3 0]"},
		{"nor the other case", "let rec s n = if n = 0 then Error 5 else match s (n - 1) with Ok x -> Error (x + 1) | Error e -> Ok (2 * e)\nmap s [1, 2, 3]", "[Ok 10, Error 11, Ok 22]"},
		{"one of three", "type v = I Int | P Int Int | U\nlet rec s n = if n = 0 then U else match s (n - 1) with U -> I 1 | I x -> P x n | P x y -> I (10 * x + y)\nmap s [2, 3, 4]",
			"[P 1 2, I 12, P 12 4]"},
		{"nor one whose first field is unused", "let rec s n = if n = 0 then [] else match s (n - 1) with _ :: t -> n :: n :: t | [] -> [n]\ns 3", "[3, 3, 2]"},
		{"and also kept", "let rec s n = if n = 0 then (0, 1) else let p = s (n - 1) in let (a, b) = p in (b, a + snd p)\ns 10", "(55, 89)"},
		{"a local function with two callers", "let f c = let g x = if x > c then x * 2 else x + c in g 1 + g 10\nmap f [5]", "[26]"},
		{"two loops that call each other", "let f n = let rec a i = if i = 0 then 1 else b (i - 1) and b i = if i = 0 then 2 else a (i - 1) in 10 * a n\nmap f [4, 5]", "[10, 20]"},
		{"closed functions are not ordered", "map (\\(f, g) -> f < g) [((\\x -> x + 1), (\\x -> x + 2))]", "error: cannot compare functions"},
		{"each turn has its own index", "let fs = ref [] in (for i = 1 to 3 do fs := (\\() -> i) :: !fs done; map (\\f -> f ()) !fs)", "[3, 2, 1]"},
	})
}

func TestCases(t *testing.T) {
	check(t, session.Options{}, []example{
		{"a known record", "type r = {mutable n : int; k : int}\nlet g = {n = 1; k = 10}\nlet f x = g.n <- g.n + g.k + x; g.n\nmap f [1, 2]", "[12, 24]"},
		{"an unknown one", "let f r = let old = r.n in r.n <- old + 1; (old, r.n, r.k)\nmap f [{n = 3; k = 4}]", "[(3, 4, 4)]"},
		{"a known constructor", "let g = reverse [1, 2]\nlet f x = match g with [] -> 0 | [a] -> a | a :: b :: _ -> 100 * a + 10 * b + x\nmap f [3]", "[213]"},
		{"that only the default matches", "let f x = match g with [] -> [] | other -> x :: other\nmap f [3]", "[[3, 2, 1]]"},
		{"fields in the subject's slot", "let f xs = match reverse xs with a :: b :: _ -> a - b | rest -> length rest\nmap f [[1, 5], [7], []]", "[4, 1, 0]"},
		{"constructors are unequal", "let f a = (a = None, a = Some 1, a <> Some 2)\nmap f [None, Some 1, Some 2]",
			"[(True, False, True), (False, True, True), (False, False, False)]"},
		{"lists are ordered", "map (compare [1, 2, 3]) [[1, 2, 3], [1, 2], [1, 2, 3, 0], [1, 3], [1, 1, 9], []]", "[0, 1, -1, -1, 1, 1]"},
		{"with any elements", "let f a = let b = [('a', 1.), ('b', nan)] in (a = b, compare a b)\nmap f [[('a', 1.), ('b', nan)], [('a', 2.)]]", "[(False, 0), (False, 1)]"},
		{"and before their tails", "map (\\a -> a < [Some 1, None]) [[Some 0, Some 1], [Some 1, Some 0], [None]]", "[True, False, True]"},
		{"keys are ordered", "let f a = let b = (2, \"b\") in (a < b, a <= b, a > b, compare a b)\nmap f [(1, \"z\"), (2, \"b\"), (2, \"c\")]",
			"[(True, True, False, -1), (False, True, False, 0), (False, False, True, 1)]"},
	})
}

func TestLocalReferences(t *testing.T) {
	const operations = "effect flip : unit => bool\n"
	check(t, session.Options{}, []example{
		{"a read outlives a write", "let f n = let r = ref n in let old = !r in (r := old + 1; (old, !r))\nmap f [1]", "[(1, 2)]"},
		{"and a loop's writes", "let f n = let r = ref n in (while !r < 0 do incr r done; let old = !r in while !r < 9 do r := !r + old done; !r)\nmap f [2]", "[10]"},
		{"a swap", "let f n = let a = ref 0 and b = ref 1 in (for _ = 1 to n do let t = !a in a := !b; b := t + !b done; !a)\nmap f [10]", "[55]"},
		{"a closure shares it", "let f n = let r = ref n in (iter (\\x -> r := !r + x) [1, 2]; !r)\nmap f [4]", "[7]"},
		{"two resumptions share it", operations + "let f n = let r = ref n in (ignore (flip ()); incr r; !r)\nhandle [f 0] with { flip _ k -> k True @ k False }", "[1, 2]"},
		{"a loop is resumed twice", "let f n = let r = ref 0 in (for i = 1 to n do if flip () then r := !r + i done; !r)\nhandle [f 2] with { flip _ k -> k True @ k False }",
			"[3, 3, 5, 5]"},
	})
	const caught = "let f n = let r = ref n in ((try (r := 5; failwith \"\") with _ -> ()); !r)\nmap f [1]"
	check(t, session.Options{}, []example{{"a write stays", caught, "[5]"}})
	check(t, inOrder(t, "State Error Cont NonDet"), []example{{"a write is undone", caught, "[1]"}})
}

func TestRecursionUnderAConstructor(t *testing.T) {
	check(t, session.Options{MaxMemory: 1 << 30}, []example{
		{"across batches", "let rec up a b = if a > b then [] else a :: up (a + 1) b\nup 1 30 = range 1 30", "True"},
		{"with skips and a last call", "let rec f xs = match xs with [] -> reverse [8, 9] | x :: r -> if odd x then x :: f r else f r\nf [1, 2, 3, 4]", "[1, 3, 9, 8]"},
		{"in any field", "type t = L | N t Int t\nlet rec add x t = match t with L -> N L x L | N l y r -> if x < y then N (add x l) y r else N l y (add x r)\n" +
			"foldr add L [2, 1, 3]", "N (N L 1 (N L 2 L)) 3 L"},
		{"resumed twice", "let rec f n = if n = 0 then [] else let x = if n = 2 then choose [7, 8] else n in x :: f (n - 1)\nsolutions (\\() -> f 4)",
			"[[4, 3, 7, 1], [4, 3, 8, 1]]"},
	})
}

func TestControl(t *testing.T) {
	check(t, session.Options{}, []example{
		{"a try is back when it resumes", "effect ask : unit => int\nlet inner () = 10 / ask ()\nlet f n = n + (try 1 + inner () with _ -> n)\n" +
			"handle [f 100] with { ask _ k -> k 0 @ k 5 }", "[200, 103]"},
		{"a clause is outside the try", "try (handle (try ask () with _ -> 1) with { ask _ k -> k (failwith \"\") }) with _ -> 2", "2"},
		{"the inner try comes first", "let f n = try (try 1 / n with Not_found -> 5) with Division_by_zero -> 6\nmap f [0, 1]", "[6, 1]"},
		{"a try as a condition", "let f n = if (try 4 / n > 1 with _ -> True) then 1 else 2\nmap f [0, 1, 4]", "[1, 1, 2]"},
		{"callcc", "1 + callcc (\\k -> 10 + k 2)", "3"},
		{"a deep continuation", "let rec f n = if n = 0 then ask () else 1 + f (n - 1)\nhandle f 50000 with { ask _ k -> k 1 + k 2 }", "100003"},
	})
}

func TestLimits(t *testing.T) {
	check(t, session.Options{}, []example{
		{"a million deep", "let rec f n = if n = 0 then 0 else n + f (n - 1)\nf 1000000", "500000500000"},
		{"an exception from deep down", "let rec f n = if n = 0 then raise Exit else 1 + f (n - 1)\ntry f 100000 with Exit -> 7", "7"},
		{"a huge array", "Array.make 1000000000000 0", "error: out of memory"},
	})
	// Recursion may take 62.5 MiB of this. Each call of f takes two slots of 16
	// bytes, which count twice, and each of up takes a cell of two.
	checkOne(t, session.Options{MaxMemory: 100 << 20}, []example{
		{"runaway", "let helper x = length [x]\nlet rec f x = 1 + f (helper x)\nf 0", "error: it was in `f`, about 1,000,000 calls deep"},
		{"runaway under a constructor", "let rec up n = n :: up (n + 1)\nup 0", "error: it was in `up`, about 2,000,000 calls deep"},
	})
}
