package properties

import (
	"flag"
	"fmt"
	"math/bits"
	"os"
	"os/exec"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

var (
	programs  = flag.Int("programs", 0, "how many programs each property tries; 0 is a quick run")
	firstSeed = flag.Int("seed", 1, "the seed of the first program; the others count up from it")
	workers   = flag.Int("workers", runtime.NumCPU(), "how many processes share a long run")
)

// TestMain trades memory for time: the tests make much garbage and keep little.
func TestMain(m *testing.M) {
	debug.SetGCPercent(800)
	if flag.Parse(); *programs >= 100 && *workers > 1 {
		os.Exit(share())
	}
	m.Run()
}

// share runs this test binary again for each worker's part of the seeds, and
// returns the exit code. Processes share no session and no collector.
func share() (code int) {
	var running []*exec.Cmd
	for i := range *workers {
		from, to := *programs*i / *workers, *programs*(i+1) / *workers
		own := []string{"-workers=1", fmt.Sprint("-seed=", *firstSeed+from), fmt.Sprint("-programs=", to-from)}
		worker := exec.Command(os.Args[0], slices.Concat(os.Args[1:], own)...)
		worker.Env, worker.Stdout, worker.Stderr = append(os.Environ(), "GOMAXPROCS=1"), os.Stdout, os.Stderr
		if err := worker.Start(); err != nil {
			fmt.Println(err)
			code = 1
			break
		}
		running = append(running, worker)
	}
	for _, worker := range running {
		if worker.Wait() != nil {
			code = 1
		}
	}
	return code
}

// forEach tests what generate makes of each seed, up to the third failure.
// Quick is the number of seeds in an ordinary run.
func forEach[T any](t *testing.T, quick int, generate func(dice) T, test func(T) error) {
	t.Helper()
	generator := rapid.Custom(func(t *rapid.T) T { return generate(dice{t}) })
	count, failures := quick, 0
	if *programs > 0 {
		count = *programs
	}
	for seed := *firstSeed; seed < *firstSeed+count && failures < 3; seed++ {
		if err := test(generator.Example(seed)); err != nil {
			t.Errorf("-seed %d -programs 1: %v", seed, err)
			failures++
		}
	}
}

// dice makes a generator's choices.
type dice struct{ source *rapid.T }

var coin = rapid.Bool()

// below returns a number from 0 up to n, all equally likely. It tosses coins
// because rapid's integers favour small values, which would starve the last
// rules of a grammar.
func (d dice) below(n int) int {
	for {
		number := 0
		for range bits.Len(uint(n - 1)) {
			if number *= 2; coin.Draw(d.source, "") {
				number++
			}
		}
		if number < n {
			return number
		}
	}
}

func (d dice) oneIn(n int) bool { return d.below(n) == 0 }

func pick[T any](d dice, options ...T) T { return options[d.below(len(options))] }

// A weighted is an option that is picked in proportion to its weight.
type weighted[T any] struct {
	weight int
	option T
}

func pickWeighted[T any](d dice, options []weighted[T]) T {
	total := 0
	for _, o := range options {
		total += o.weight
	}
	i := 0
	for n := d.below(total); n >= options[i].weight; i++ {
		n -= options[i].weight
	}
	return options[i].option
}

// group formats a phrase in brackets. Generators bracket every phrase, which
// also shows shrink where it may cut.
func group(format string, args ...any) string { return "(" + fmt.Sprintf(format, args...) + ")" }

// A violation is a property that does not hold of some program.
type violation struct{ property, detail string }

func (v *violation) Error() string { return v.property + "\n" + v.detail }

// violate abandons the test of one program.
func violate(property, format string, args ...any) {
	panic(&violation{property, fmt.Sprintf(format, args...)})
}

// violated returns how a test fails, or nil. Any other panic is poly's own.
func violated(test func()) (v *violation) {
	defer func() {
		switch r := recover().(type) {
		case nil:
		case *violation:
			v = r
		default:
			v = &violation{fmt.Sprint("panic: ", r), string(debug.Stack())}
		}
	}()
	test()
	return nil
}

// holds tests a program. Its error shows the smallest one found that violates
// the same property.
func holds(program string, test func(program string)) error {
	first := violated(func() { test(program) })
	if first == nil {
		return nil
	}
	last := first
	if first.property != wellTyped { // nearly every cut would violate that one too
		defer debug.SetGCPercent(debug.SetGCPercent(100)) // the sessions keep the code of every cut
		program = shrink(program, func(smaller string) bool {
			v := violated(func() { test(smaller) })
			if v == nil || v.property != first.property {
				return false
			}
			last = v
			return true
		})
	}
	return fmt.Errorf("%w\n\n%s", last, strings.TrimSpace(program))
}
