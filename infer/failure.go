package infer

import (
	"poly/internal/text/diag"
	"poly/internal/text/source"
	"poly/internal/tree/ast"
	"poly/internal/tree/types"
)

// A failure ends the inference of an item, by a panic that catch recovers.
// It holds the facts; diagnose chooses the words.
type failure interface{ failure() }

type (
	// A conflict is a constraint that has no solution.
	conflict struct {
		constraint
		*clash
	}
	// An unbound is a variable that is not in scope.
	unbound struct {
		name     *ast.Var
		locals   []string
		defining []*ast.Group
	}
	// A refusal is any other error, already worded.
	refusal struct{ *diag.Diagnostic }
	// An aftermath is the use of a declaration that had an error.
	aftermath struct{}
)

func (conflict) failure()  {}
func (unbound) failure()   {}
func (refusal) failure()   {}
func (aftermath) failure() {}

// A clash is the innermost pair of types that could not be unified.
type clash struct {
	reason      reason
	left, right types.Type
}

type reason uint8

const (
	different reason = iota
	infinite         // left is a variable that occurs in right
	escaping         // right is the type variable of a clause, and left lives outside it
)

func catch(f func()) (caught failure) {
	defer func() {
		switch r := recover().(type) {
		case nil:
		case failure:
			caught = r
		default:
			panic(r)
		}
	}()
	f()
	return nil
}

func refuse(at source.Span, format string, args ...any) refusal {
	return refusal{diag.Errorf(at, format, args...)}
}

// Hindley-Milner types can be doubly exponential in the size of a program.
const (
	maxTypeSize = 1_000_000  // nodes in one generalised type
	itemSteps   = 60_000_000 // nodes visited for one item: about half a second
	copyCost    = 8          // copying a node takes memory too
)

// step counts work on types.
func (in *inferencer) step(cost int) {
	for range cost {
		in.meter.Step()
	}
	if in.meter.Steps > in.deadline {
		panic(in.tooLarge())
	}
}

func (in *inferencer) tooLarge() refusal {
	if in.probe == nil {
		in.allowance = max(in.allowance/2, itemSteps/100) // a file full of these still ends soon
	}
	r := refuse(in.at, "a type here is too large to work with")
	r.Note("a type can double in size with each definition that uses another twice; the limit is %d parts", maxTypeSize)
	return r
}
