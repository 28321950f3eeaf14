// Package cli is the table of poly's commands and flags. Package repl reads the
// command line by it and prints it for --help, and internal/dev/release makes the
// man page and the shells' completions from it.
package cli

import (
	"strings"

	"poly/internal/app/teach/quiz"
	"poly/internal/base/tree/ir"
)

// DebianName is what the .deb calls the program, since there `poly` is Poly/ML,
// a compiler of Standard ML.
const DebianName = "poly-repl"

// Summary says what the program is.
const Summary = "a small ML that shows why a type is what it is"

// A Command is a word that can follow the program's name, such as `check`.
type Command struct {
	Name, Summary string
	Forms         []Form
	Flags         []Flag   // those that only it takes
	Extensions    []string // of the files that it takes, if it takes any
}

// A Form is one way to call the program, such as "run FILE". A long synopsis has several lines.
type Form struct{ Synopsis, Help string }

// A Flag is a switch such as --opt, or has a value, as --html OUT does.
type Flag struct {
	Name    string
	Value   string // what the help calls its value, if it has one
	Help    string
	Choices []string // the words that the value can be
	List    bool     // the value is several of those, with commas between them
	File    bool     // the value is a path
}

// Spelling returns the flag as the help shows it: "--html OUT" or "--color=auto|always|never".
func (f Flag) Spelling() string {
	if f.Choices != nil && !f.List {
		return "--" + f.Name + "=" + strings.Join(f.Choices, "|")
	}
	return strings.TrimSpace("--" + f.Name + " " + f.Value)
}

// Bare lists the ways to call the program with no command.
var Bare = []Form{
	{"[FILE]", "open the shell, with FILE loaded"},
	{"< FILE", "run the same session from a file or a pipe"},
	{"-e TEXT", "run a script"},
}

// Examples lists the arguments of some calls.
var Examples = []string{
	`-e 'map (\x -> x * x) [1, 2, 3]'`,
	`explain '\f g x -> f (g x)'`,
	`run --timeout 5s --max-memory 200M homework.ml`,
}

// The flags that several commands have.
var (
	asJSON   = Flag{Name: "json", Help: "print JSON, for a program to read"}
	asLaTeX  = Flag{Name: "latex", Help: "print LaTeX"}
	asPage   = Flag{Name: "html", Value: "OUT", File: true, Help: "write a web page that goes through the steps"}
	fromFile = Flag{Name: "file", Value: "FILE", File: true, Help: "take definitions from FILE"}
)

// Commands returns the commands, in the order of the help.
func Commands() []Command {
	var kinds []string
	for _, kind := range quiz.Kinds() {
		kinds = append(kinds, kind.Name)
	}
	programs := []string{"ml", "mil"}
	return []Command{{
		Name: "run", Summary: "run a file", Extensions: programs,
		Forms: []Form{{"run FILE", "run a .ml or .mil file; - is standard input"}},
	}, {
		Name: "test", Summary: "load a file, then list its definitions", Extensions: programs,
		Forms: []Form{{"test FILE", "load FILE, then list its definitions"}},
	}, {
		Name: "check", Summary: "print the type of each definition", Extensions: []string{"ml", "mli", "mil"},
		Forms: []Form{
			{"check [--json] FILE", "print the type of each definition; run nothing"},
			{"check [--json] PATH...", "the same for several files or folders, with a count"},
			{"check --against SPEC.mli FILE", "also report each name or type that differs from SPEC"},
		},
		Flags: []Flag{asJSON, {Name: "against", Value: "SPEC", File: true, Help: "compare the definitions with an interface"}},
	}, {
		Name: "mil", Summary: "print a complete MIL program", Extensions: programs,
		Forms: []Form{{"mil [--opt] FILE", "print a complete MIL program"}},
		Flags: []Flag{{Name: "opt", Help: "optimise it first"}},
	}, {
		Name: "explain", Summary: "show how a type is inferred",
		Forms: []Form{
			{"explain [--brief] [--w] [--rows] [--constraints] [--latex] [--html OUT] EXPR", "show how the type of EXPR is inferred"},
			{"explain --file FILE NAME", "the same for a definition in FILE, even a faulty one"},
		},
		Flags: []Flag{
			{Name: "brief", Help: "show one step for each constraint"},
			{Name: "w", Help: "follow the order of Algorithm W"},
			{Name: "rows", Help: "show the rows of effects"},
			{Name: "constraints", Help: "draw the tree of constraints"},
			asLaTeX, asPage, fromFile,
		},
	}, {
		Name: "unify", Summary: "solve equations between types",
		Forms: []Form{{"unify [--latex] 'T ~ T, …'", "solve equations between types, step by step"}},
		Flags: []Flag{asLaTeX},
	}, {
		Name: "step", Summary: "evaluate one reduction at a time", Extensions: []string{"mil"},
		Forms: []Form{
			{"step [--file FILE] [--limit N] [--calls] [--json | --latex | --html OUT]\n" +
				"[--mil | --untyped [--strategy value|name|normal]] EXPR", "show EXPR evaluated, one reduction at a time"},
			{"step --mil FILE.mil", "the same for the main of a MIL program"},
		},
		Flags: []Flag{
			{Name: "limit", Value: "N", Help: "stop after N steps"},
			{Name: "calls", Help: "show only calls and their results"},
			{Name: "mil", Help: "step through the MIL"},
			{Name: "untyped", Help: "reduce a term that need have no type"},
			{Name: "strategy", Value: "NAME", Choices: []string{"value", "name", "normal"}, Help: "choose the order of reduction of an untyped term"},
			asJSON, asLaTeX, asPage, fromFile,
		},
	}, {
		Name: "exercises", Summary: "make a sheet of exercises",
		Forms: []Form{{"exercises [--kind K,…] [--level N] [--count N] [--seed S]\n" +
			"[--from FILE] [--no-key | --key-only] [--latex | --json]", "make a sheet of exercises, with an answer key"}},
		Flags: []Flag{
			{Name: "kind", Value: "K,…", Choices: kinds, List: true, Help: "choose the kinds of question"},
			{Name: "level", Value: "N", Help: "choose how hard they are, from 1 to 3"},
			{Name: "count", Value: "N", Help: "make N questions"},
			{Name: "seed", Value: "S", Help: "make the sheet that belongs to the number S"},
			{Name: "from", Value: "FILE", File: true, Help: "take your own questions from FILE"},
			{Name: "no-key", Help: "leave out the answers"},
			{Name: "key-only", Help: "print only the answers"},
			asLaTeX, asJSON,
		},
	}, {
		Name: "mark", Summary: "mark a class's answers", Extensions: []string{"json", "csv"},
		Forms: []Form{{"mark [--totals] [--json] SHEET.json ANSWERS...", "mark a class's answers: CSV, saved files or folders"}},
		Flags: []Flag{{Name: "totals", Help: "give a row for each student, and the commonest wrong answers"}, asJSON},
	}, {
		Name: "lsp", Summary: "serve an editor",
		Forms: []Form{{"lsp", "serve an editor, as a language server"}},
		Flags: []Flag{
			{Name: "stdio", Help: "change nothing; some editors pass it"},
			{Name: "clientProcessId", Value: "PID", Help: "end when that process does"},
		},
	}}
}

// Common returns the flags that any command takes.
func Common() []Flag {
	order := ir.DefaultOrder().String()
	return []Flag{
		{Name: "ocaml", Help: "read, run and print as OCaml does"},
		{Name: "stack", Value: "LAYERS", Choices: strings.Fields(order), List: true, Help: `order the layers; the default is "` + order + `"`},
		{Name: "value-restriction", Help: "generalise by OCaml's rule, and not by Tofte's"},
		{Name: "disable-signature-restriction", Help: "accept operations that can defeat the type system"},
		{Name: "max-memory", Value: "SIZE", Help: "stop a program that needs more; the default is 1536M"},
		{Name: "timeout", Value: "TIME", Help: "stop a script, or an input of the shell, after TIME"},
		{Name: "interpreter", Value: "NAME", Choices: []string{"machine", "monadic"}, Help: "run on the fast machine, or on the definition of MIL"},
		{Name: "no-opt", Help: "run MIL without optimising it"},
		{Name: "color", Value: "WHEN", Choices: []string{"auto", "always", "never"}, Help: "colour the output"},
		{Name: "help", Help: "list the commands and flags"},
		{Name: "version", Help: "print the version"},
	}
}
