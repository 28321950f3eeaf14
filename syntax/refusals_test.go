package syntax_test

import (
	"strings"
	"testing"

	"poly/internal/base/dialect"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ast"
)

// brokenItems returns the items with syntax errors, at any depth of modules.
func brokenItems(items []ast.Item) (all []*ast.Broken) {
	for _, item := range items {
		switch item := item.(type) {
		case *ast.Broken:
			all = append(all, item)
		case *ast.SignatureDecl:
			if s, ok := item.Signature.(*ast.Signature); ok {
				all = append(all, brokenItems(s.Items)...)
			}
		case *ast.ModuleDecl:
			if s, ok := item.Module.(*ast.Structure); ok {
				all = append(all, brokenItems(s.Items)...)
			}
		}
	}
	return all
}

func TestWhatStaysOutIsRefusedByNameAtItsPlace(t *testing.T) {
	table := strings.ReplaceAll(`
	let x = ´Red ==> ´: polymorphic variants
	type t = [ ´A | ´B ] ==> [: polymorphic variants
	let f (x : [> ´A]) = x ==> [: polymorphic variants
	let o = object method m = 1 end ==> object: objects and classes
	class c = object end ==> class: objects and classes
	let f o = o#m ==> #: objects and classes
	type t = < m : int > ==> <: objects and classes
	let f : int -> < m : int > = g ==> <: objects and classes
	type _ e = I : int -> int e ==> :: GADTs
	type t = A | B : t ==> :: GADTs
	type t = .. ==> ..: extensible types
	type exn += A ==> +=: extensible types
	type r = {f : 'a. 'a} ==> 'a.: polymorphic record fields
	module rec A : S = struct end ==> module rec: recursive modules
	let m = (module M : S) ==> module: first-class modules
	let f (module M : S) = 1 ==> module: first-class modules
	type t = (module S) ==> module: first-class modules
	module M = (val m : S) ==> val: first-class modules
	module type S = sig module type T end ==> module type T: abstract module types
	module type S = T with module type U = V ==> module: constraints on module types
	module type S = T with type t = private int ==> private: private types in constraints
	external f : t = "f" ==> external: external declarations
	let%test x = 1 ==> %: extension nodes
	let x = [%e] ==> %: extension nodes
	let x = 1L ==> 1L: Int64 literals
	let x = a.{0} ==> .{: big arrays
	#load "str.cma" ==> #load: toplevel directives`, "´", "`")
	for _, ocaml := range []bool{false, true} {
		eachRow(t, table, func(text string) string {
			broken := brokenItems(parse(t, &source.File{Text: "let a = 1;;\n" + text + "\nlet z = 2", Dialect: dialect.Of(ocaml)}))
			if len(broken) != 1 || strings.Contains(broken[0].Source(), "let z") {
				return "not one broken item"
			}
			feature, _, _ := strings.Cut(broken[0].Error.Message, " are not part of Poly")
			return broken[0].Error.Span.Source() + ": " + feature
		})
	}
}
