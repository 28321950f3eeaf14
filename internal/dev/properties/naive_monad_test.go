package properties

import (
	"slices"

	"poly/internal/base/tree/ir"
)

// This file is the monad of the naive evaluator, after Liang, Hudak and Jones,
// "Monad Transformers and Modular Interpreters". Each layer adds its own
// operations to the monad below it, and lifts those that are there already.
//
// Handlers and searches delimit continuations, which a stack of transformers
// alone cannot do. So the base is a resumption monad: a computation ends, or
// stops with a request that something around it answers.

type computation func() step

// A step is a result, or else a request and what to do with its answer.
type step struct {
	result  value
	request any
	resume  continuation
}

type continuation func(value) computation

func ret(v value) computation { return func() step { return step{result: v} } }

func send(request any) computation {
	return func() step { return step{request: request, resume: ret} }
}

func bind(m computation, f continuation) computation {
	return func() step {
		s := m()
		if s.request == nil {
			return f(s.result)()
		}
		return s.inside(func(rest computation) computation { return bind(rest, f) })
	}
}

func then(first, second computation) computation {
	return bind(first, func(value) computation { return second })
}

// inside passes a request outwards. What resumes will be in the same context.
func (s step) inside(context func(computation) computation) step {
	return step{request: s.request, resume: func(v value) computation { return context(s.resume(v)) }}
}

// The requests.
type (
	raised    struct{ exception value }
	performed struct {
		op  *ir.Effect
		arg value
	}
	// The nearest search answers these.
	chosen       struct{ alternatives []value }
	captured     struct{} // with a jump whose target is the rest of the branch
	searchWanted struct{}
	searchReset  struct{ to search }
	// A jump goes out to its own search, and replaces the current branch.
	jump struct {
		home   *searchID
		target continuation
		arg    computation
	}
)

// A monad is the operations that transformers have to lift. Each is nil until
// its layer has been added.
type monad struct {
	catch  func(body computation, handler continuation) computation
	callcc func(body func(escape func(arg computation) computation) computation) computation
	choose func(alternatives []value) computation
	branch func(computation) computation // what a search makes of each branch
}

func (e *evaluator) assemble(order ir.Order) (m monad) {
	transformers := map[*ir.Effect]func(monad) monad{ir.Error: errorT, ir.Cont: contT, ir.State: e.stateT, ir.NonDet: nonDetT}
	for _, layer := range slices.Backward(order) {
		m = transformers[layer](m)
	}
	return m
}

// A failedBranch is the result of a branch that an exception ended.
type failedBranch struct{ exception value }

// errorT adds catch. To a search below it, an exception is one more result.
func errorT(m monad) monad {
	m.catch = catch
	if m.branch != nil {
		m.branch = func(body computation) computation {
			return catch(body, func(exception value) computation { return ret(failedBranch{exception}) })
		}
	}
	return m
}

func catch(body computation, handler continuation) computation {
	return func() step {
		s := body()
		switch request := s.request.(type) {
		case nil:
			return s
		case raised:
			return handler(request.exception)()
		}
		return s.inside(func(rest computation) computation { return catch(rest, handler) })
	}
}

// contT adds callcc. The continuation is resumed with a computation to run: the
// body at first, and then the argument of each jump.
func contT(m monad) monad {
	m.callcc = func(body func(func(computation) computation) computation) computation {
		return bind(send(captured{}), func(answer value) computation {
			here, isFirst := answer.(jump)
			if !isFirst {
				return answer.(computation)
			}
			return body(func(arg computation) computation { return send(jump{here.home, here.target, arg}) })
		})
	}
	return m
}

// stateT threads the store, which is never changed in place.
func (e *evaluator) stateT(m monad) monad {
	return liftThrough(m, func() step {
		saved := e.store
		return step{result: computation(func() step {
			e.store = saved
			return step{}
		})}
	})
}

// nonDetT adds choice, and threads the state of the nearest search.
func nonDetT(m monad) monad {
	m = liftThrough(m, bind(send(searchWanted{}), func(saved value) computation { return ret(send(searchReset{saved.(search)})) }))
	m.choose = func(alternatives []value) computation { return send(chosen{alternatives}) }
	m.branch = func(body computation) computation { return body }
	return m
}

// liftThrough lifts the operations of a monad through a layer that has state.
// They know nothing of that state, so whatever they run later starts from the
// state in which they began. Save gives the computation that brings it back.
func liftThrough(below monad, save computation) monad {
	saving := func(f func(restore computation) computation) computation {
		return bind(save, func(restore value) computation { return f(restore.(computation)) })
	}
	m := below
	if below.catch != nil {
		m.catch = func(body computation, handler continuation) computation {
			return saving(func(restore computation) computation {
				return below.catch(body, func(exception value) computation { return then(restore, handler(exception)) })
			})
		}
	}
	if below.callcc != nil {
		m.callcc = func(body func(func(computation) computation) computation) computation {
			return saving(func(restore computation) computation {
				return below.callcc(func(escape func(computation) computation) computation {
					return body(func(arg computation) computation { return escape(then(restore, arg)) })
				})
			})
		}
	}
	if below.choose != nil {
		m.choose = func(alternatives []value) computation {
			return saving(func(restore computation) computation {
				return bind(below.choose(alternatives), func(v value) computation { return then(restore, ret(v)) })
			})
		}
	}
	return m
}

// A search is the state of a depth-first search. Its slices are never changed.
type search struct {
	id      *searchID
	pending []computation
	found   []value
}

type searchID struct {
	// ended returns the results so far, when one more branch has ended.
	ended func(found []value, outcome value) []value
}

// explore runs a branch and then those that are pending. It gives the results.
func (m monad) explore(s search, branch computation) computation {
	return func() step {
		s, stopped := s, m.branch(branch)()
		switch request := stopped.request.(type) {
		case nil:
			s.found = s.id.ended(slices.Clip(s.found), stopped.result)
		case chosen:
			var branches []computation
			for _, alternative := range request.alternatives {
				branches = append(branches, stopped.resume(alternative))
			}
			s.pending = append(branches, s.pending...)
		case captured:
			return m.explore(s, stopped.resume(jump{home: s.id, target: stopped.resume}))()
		case searchWanted:
			return m.explore(s, stopped.resume(s))()
		case searchReset:
			if request.to.id == s.id {
				s = request.to
			}
			return m.explore(s, stopped.resume(nil))()
		default:
			if j, ok := request.(jump); ok && j.home == s.id {
				return m.explore(s, j.target(j.arg))()
			}
			return stopped.inside(func(rest computation) computation { return m.explore(s, rest) })
		}
		if len(s.pending) == 0 {
			return step{result: s.found}
		}
		return m.explore(search{s.id, s.pending[1:], s.found}, s.pending[0])()
	}
}

// A clause handles one operation, given its argument and its continuation.
type clause func(arg value, resume continuation) computation

// handle is a deep handler. It is above all the layers, so it saves nothing.
func handle(body computation, finish continuation, clauses map[*ir.Effect]clause) computation {
	return func() step {
		s := body()
		if s.request == nil {
			return finish(s.result)()
		}
		s = s.inside(func(rest computation) computation { return handle(rest, finish, clauses) })
		if request, ok := s.request.(performed); ok && clauses[request.op] != nil {
			return clauses[request.op](request.arg, s.resume)()
		}
		return s
	}
}
