package infer_test

import (
	"testing"

	"poly/internal/base/tree/typed"
)

func (s *scope) want(name, want string) {
	s.t.Helper()
	if got := s.typeOf(name); got != want {
		s.t.Errorf("%s : %s, want %s", name, got, want)
	}
}

func TestSnapshotsGoBackAndForth(t *testing.T) {
	s := newScope(t, poly)
	s.define("let x = 1")
	first := s.Snapshot()
	s.define("let x = True;; let y = 'c'")
	second := s.Snapshot()
	s.Restore(first)
	s.want("x", "Int")
	s.want("y", "nothing")
	s.define("let z = ()")
	s.Restore(second)
	s.want("x", "Bool")
	s.want("z", "nothing")
}

func TestWeakVariablesStaySolvedOnceCommitted(t *testing.T) {
	s := newScope(t, poly)
	s.define("let r = ref []")
	before := s.Snapshot()
	s.define("r := [1]")
	s.Restore(before)
	s.want("r", "Ref (List _a)")
	s.define("r := [True]")
	s.Commit()
	s.Restore(before)
	s.want("r", "Ref (List Bool)")
}

func TestWithoutUncoversWhatWasShadowed(t *testing.T) {
	s := newScope(t, poly)
	s.define("let x = 1")
	items, _ := s.check("let x = True;; open List")
	s.define("let y = x")
	s.Restore(s.Snapshot().Without(items[0].Where().To(items[1].Where())))
	s.want("x", "Int")
	s.want("y", "Bool")
	s.want("hd", "nothing")
}

func TestBeforeIsTheScopeOfAnItem(t *testing.T) {
	s := newScope(t, poly)
	items, _ := s.check("let x = 1;; let x = [x];; let y = 2")
	s.Restore(s.Snapshot().Before(items[1]))
	s.want("x", "Int")
	s.want("y", "nothing")
}

func TestAFaultyItemHasATree(t *testing.T) {
	s := newScope(t, poly)
	s.options.KeepFaulty = true
	items, found := s.check("let f n = (n * 2, (if 1 then True else False), missing, match n with Nope k -> k);; let ( = ;; let g = f")
	if len(found) != 2 || len(items) != 2 {
		t.Fatalf("%d items and the errors %q, want two of each", len(items), describe(found))
	}
	define := items[0].(*typed.Define)
	want := "forall a b. Int -> (Int, Bool, a, b)"
	if got := s.Printer(poly).Principal(define.Group.Defs[0].Value.Info().Type); !define.Faulty || got != want {
		t.Errorf("the faulty tree has type %s, want %s", got, want)
	}
}
