package ir

import "slices"

// The built-in types. String, Exn, List and Array are extensions.
var (
	Unit   = (&Data{Name: "Unit"}).Of()
	Int    = (&Data{Name: "Int"}).Of()
	Float  = (&Data{Name: "Float"}).Of()
	Char   = (&Data{Name: "Char"}).Of()
	Bool   = boolData().Of()
	Cell   = &Data{Name: "Ref", Params: []*TypeVar{{Name: "A"}}}
	String = (&Data{Name: "String"}).Of()
	Exn    = (&Data{Name: "Exn"}).Of()
	List   = listData()
	Array  = &Data{Name: "Array", Params: []*TypeVar{{Name: "A"}}}
)

// The built-in constructors.
var (
	False, True = Bool.Data.Cons[0], Bool.Data.Cons[1]
	Nil, Cons   = List.Cons[0], List.Cons[1]

	Failure         = constructor(Exn.Data, "Failure", String)
	InvalidArgument = constructor(Exn.Data, "Invalid_argument", String)
	MatchFailure    = constructor(Exn.Data, "Match_failure", String)
	AssertFailure   = constructor(Exn.Data, "Assert_failure")
	DivisionByZero  = constructor(Exn.Data, "Division_by_zero")
	EndOfFile       = constructor(Exn.Data, "End_of_file")

	// Exceptions are those that lowered code and primitives raise.
	Exceptions = []*Constructor{Failure, InvalidArgument, MatchFailure, AssertFailure, DivisionByZero, EndOfFile}
)

// Boolean returns True or False.
func Boolean(b bool) *Constructor {
	if b {
		return True
	}
	return False
}

// Failing is the layer of errors in a program with layers.
var Failing = Layer{Error, Exn}

func constructor(data *Data, name string, fields ...Type) *Constructor {
	return &Constructor{Name: name, Data: data, Fields: fields, Shown: Notation{Name: name}}
}

func boolData() *Data {
	data := &Data{Name: "Bool"}
	data.Cons = []*Constructor{constructor(data, "False"), constructor(data, "True")}
	return data
}

func listData() *Data {
	a := &TypeVar{Name: "A"}
	data := &Data{Name: "List", Params: []*TypeVar{a}}
	data.Cons = []*Constructor{constructor(data, "Nil"), constructor(data, "Cons", a, data.Of(a))}
	return data
}

// BuiltinTypes returns the types that a program has without declaring them.
func BuiltinTypes(layered bool) []*Data {
	plain := []*Data{Unit.Data, Int.Data, Float.Data, Char.Data, Bool.Data, Cell}
	if layered {
		return append(plain, String.Data, Exn.Data, List, Array)
	}
	return plain
}

// BuiltinEffects returns the layers that a program has without declaring them.
func BuiltinEffects(layered bool) []*Effect {
	plain := []*Effect{Identity, State, IO, Error}
	if layered {
		return append(plain, Cont, NonDet, Any)
	}
	return plain
}

// BuiltinConstructors returns the constructors of BuiltinTypes.
func BuiltinConstructors(layered bool) []*Constructor {
	if layered {
		return slices.Concat(Bool.Data.Cons, List.Cons, Exceptions)
	}
	return Bool.Data.Cons
}
