package syntax_test

import (
	"fmt"
	"reflect"
	"strings"
	"testing"

	"poly/internal/base/text/source"
	"poly/internal/base/tree/ast"
	"poly/syntax"
)

// shape writes a tree with a bracket around each node. Calls and operators read
// as they do in source; any other node is its name and the fields that are set.
func shape(v reflect.Value) string {
	switch v.Kind() {
	case reflect.Interface, reflect.Pointer:
		return shape(v.Elem())
	case reflect.Slice:
		parts := make([]string, v.Len())
		for i := range parts {
			parts[i] = shape(v.Index(i))
		}
		return "[" + strings.Join(parts, " ") + "]"
	case reflect.Struct:
		return shapeOfNode(v)
	}
	return fmt.Sprint(v)
}

func shapeOf[T any](node T) string { return shape(reflect.ValueOf(node)) }

func shapeOfNode(v reflect.Value) string {
	switch n := v.Interface().(type) {
	case ast.Name:
		return n.Text
	case ast.Var, ast.VarPat, ast.ModulePath, ast.SignaturePath:
		return shape(v.FieldByName("Name"))
	case ast.Lit, ast.LitPat:
		return shape(v.FieldByName("Constant"))
	case ast.Constant:
		return [...]string{"()", fmt.Sprint(n.Bool), fmt.Sprint(n.Int), fmt.Sprint(n.Float, "f"), fmt.Sprintf("%q", n.Char), fmt.Sprintf("%q", n.String)}[n.Kind]
	case ast.AnyPat:
		return "_"
	case ast.Eval:
		return shapeOf(n.Expr)
	case ast.Group:
		return map[bool]string{true: "rec "}[n.Rec] + strings.Trim(shapeOf(n.Bindings), "[]")
	case ast.Binding:
		return "{" + shapeOf(n.Pattern) + " = " + shapeOf(n.Value) + "}"
	case ast.App:
		return "(" + shapeOf(n.Fun) + " " + strings.TrimPrefix(n.Label.Text+":", ":") + shapeOf(n.Arg) + ")"
	case ast.Binary:
		return "(" + shapeOf(n.Left) + " " + n.Op.Name + " " + shapeOf(n.Right) + ")"
	case ast.Broken:
		return fmt.Sprint("(Broken ", n.Names, ")")
	case ast.TypeName:
		if n.In == nil {
			return n.Name
		}
	}
	parts := []string{v.Type().Name()}
	for i := range v.NumField() {
		switch name, field := v.Type().Field(i).Name, v.Field(i); {
		case name == "Span", name == "Implicit", field.IsZero():
		case field.Kind() == reflect.Bool:
			parts = append(parts, name)
		default:
			parts = append(parts, shape(field))
		}
	}
	return "(" + strings.Join(parts, " ") + ")"
}

func parse(t *testing.T, file *source.File) []ast.Item {
	t.Helper()
	items, err := syntax.NewParser().Parse(t.Context(), file, 0)
	if err != nil {
		t.Fatal(err)
	}
	return items
}

// shapes returns the shapes of some items, with ;; between them.
func shapes(items []ast.Item) string {
	parts := make([]string, len(items))
	for i, item := range items {
		parts[i] = shapeOf(item)
	}
	return strings.Join(parts, " ;; ")
}
