// Package calls is the record that `:trace` shows: the calls of a user's
// functions, and how each one ended. Both interpreters write it.
package calls

import (
	"slices"
	"strings"

	"poly/internal/base/text/token"
	"poly/internal/base/tree/ir"
	"poly/runtime/internal/form"
	"poly/runtime/internal/value"
)

// A Call is one line of a trace.
type Call struct {
	Depth   int    // how many calls it is inside
	Text    string // the function and its arguments
	Tail    bool   // it replaced the call before it at this depth
	Resumed bool   // it is the rest of a call that was suspended
	Ending  Ending
	Value   string // the result, or the exception
}

// An Ending is what became of a call.
type Ending uint8

// The endings.
const (
	Unfinished Ending = iota // the run ended first
	Returned
	Raised
	Suspended // it became part of a continuation
	Abandoned // by a jump, a handler or a failed branch
)

// A Trace is the calls that have started, in order.
type Trace struct {
	Calls []*Call
	Cut   bool // there were more
}

// valueSize is how many bytes of a value a trace shows.
const valueSize = 40

// A Recorder adds calls to a trace, until it has no room for more.
type Recorder struct {
	Trace   *Trace
	Room    int
	Runtime *value.Runtime
	// NameOf returns the name of a function value, or "" if it has none. The
	// interpreter sets it, since only that knows the layout of functions.
	NameOf func(function value.Value) string
}

// Begin adds a line for a call that starts inside caller, which may be nil. It
// returns the line, for the call's ending, or nil if the trace is full.
func (r *Recorder) Begin(call Call, caller *Call) *Call {
	if r.Room == 0 {
		r.Trace.Cut = true
		return nil
	}
	if call.Tail {
		call.Depth = caller.Depth
	} else if caller != nil {
		call.Depth = caller.Depth + 1
	}
	r.Trace.Calls, r.Room = append(r.Trace.Calls, &call), r.Room-1
	return &call
}

// End notes that a call has returned or raised a value, whose type may be nil.
func (r *Recorder) End(call *Call, ending Ending, v value.Value, t ir.Type) {
	call.Ending, call.Value = ending, r.text(v, t, r.Runtime.Print)
}

// CallText returns a function's name and its arguments, as in `f (-1) [2]`.
func (r *Recorder) CallText(name string, params []*ir.Var, args []value.Value) string {
	words := []string{token.Standalone(name)}
	for i, param := range params {
		words = append(words, r.text(args[i], param.Type, r.Runtime.PrintArgument))
	}
	return strings.Join(words, " ")
}

// text shows a function by its name, and any other value as print does.
func (r *Recorder) text(v value.Value, t ir.Type, print func(value.Value, ir.Type, int) string) string {
	if v.Kind() != value.FunctionKind || value.IsAbstract(ir.Shown(t)) {
		return print(v, t, valueSize)
	}
	if name := r.NameOf(v); name != "" {
		return token.Standalone(name)
	}
	return "<fun>"
}

// HasName reports whether a function that is bound to v goes by v's name. The
// variables that lowering invents would mean nothing to the user.
func HasName(v *ir.Var) bool { return v.Written || v.Def != nil }

// WrappedName returns "f" for the parameters and body of `\x -> return (f x)`,
// which lowering writes where the source passes f itself. Otherwise it returns "".
func WrappedName(params []*ir.Var, body ir.Expr) string {
	body = form.Unlifted(body)
	if ret, ok := body.(*ir.Return); ok {
		body = ret.Value
	}
	head, args := ir.Spine(body)
	if ref, ok := head.(*ir.Ref); ok && HasName(ref.Var) && slices.EqualFunc(args, params, form.IsRefTo) {
		return ref.Var.Name
	}
	return ""
}

// ResultType returns the type of what a named function gives after so many
// steps, each of which takes an argument or runs a computation. It returns nil
// if the type is not known.
func ResultType(name *ir.Var, steps int) (t ir.Type) {
	if name != nil {
		t = name.Type
	}
	for range steps {
		switch whole := ir.Unfold(ir.Unquantified(t)).(type) {
		case *ir.Fun:
			t = whole.Result
		case *ir.Comp:
			t = whole.Result
		default:
			return nil
		}
	}
	return t
}
