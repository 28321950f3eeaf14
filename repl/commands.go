package repl

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"poly/internal/text"
	"poly/internal/text/diag"
	"poly/internal/text/source"
	"poly/internal/text/style"
	"poly/internal/tree/typed"
)

// This file is the table of the shell's commands, and those that manage the
// session. inspect.go has those that look at a term.

type command struct {
	name, operand, summary, example string
	run                             func(*session, context.Context, *request) error
}

// commands lists them in the order in which a prefix chooses.
func commands() []command {
	return []command{
		{"type", "EXPR", "show a type, and run nothing", `\x -> x`, (*session).showType},
		{"load", "FILE", "run a .ml or .mil file", "test.ml", (*session).loadCommand},
		{"browse", "[prelude]", "list your definitions, or the prelude", "prelude", (*session).browse},
		{"quit", "", "leave; so does Ctrl-D", "", (*session).quit},
		{"reload", "", "load the last file again", "", (*session).reloadCommand},
		{"effects", "EXPR", "show a type with its effect variables", "map", (*session).showEffects},
		{"explain", "[--w] EXPR", "show each step of inference", `\f x -> f x`, (*session).explainCommand},
		{"derive", "[--latex] EXPR", "draw the typing derivation", `\x -> x + 1`, (*session).deriveCommand},
		{"mil", "EXPR", "show the MIL of a term or a name", "incr", (*session).showMIL},
		{"opt", "EXPR", "show it optimised, and what changed", "succ 1", (*session).showOptimised},
		{"info", "NAME", "describe a name or a type", "foldl", (*session).info},
		{"stack", "[LAYERS]", "show or set the order of the layers", "State Error Cont NonDet", (*session).stack},
		{"time", "EXPR", "run, and time each phase", "sum (range 1 99)", (*session).time},
		{"reset", "", "forget all that you have defined", "", (*session).resetCommand},
		{"help", "[COMMAND]", "show this, or one command", "load", (*session).help},
	}
}

// alwaysFirst is how many commands a one-letter prefix means, whatever others
// start the same.
const alwaysFirst = 5

// A request is a command as typed. Its span is that of the operand.
type request struct {
	source.Span
	name source.Span
}

func isCommand(line string) bool {
	rest, ok := strings.CutPrefix(strings.TrimLeftFunc(line, unicode.IsSpace), ":")
	return ok && !strings.HasPrefix(rest, ":") && !strings.HasPrefix(rest, "=") && !strings.HasPrefix(rest, " ")
}

func parseRequest(file *source.File) *request {
	line := strings.TrimRightFunc(strings.TrimSuffix(strings.TrimRightFunc(file.Text, unicode.IsSpace), ";;"), unicode.IsSpace)
	start := strings.Index(line, ":")
	operand := strings.TrimLeftFunc(line[start+1:], func(r rune) bool { return unicode.IsLetter(r) || r == '?' })
	return &request{
		file.Span(len(line)-len(strings.TrimLeftFunc(operand, unicode.IsSpace)), len(line)),
		file.Span(start, len(line)-len(operand)),
	}
}

func findCommand(name string, at source.Span) (command, error) {
	var matches []command
	var names []string
	for i, c := range commands() {
		if c.name == name || name == c.name[:1] && i < alwaysFirst || name == "?" && c.name == "help" {
			return c, nil
		}
		if names = append(names, c.name); name != "" && strings.HasPrefix(c.name, name) {
			matches = append(matches, c)
		}
	}
	switch near := text.Similar(name, slices.Values(names)); {
	case len(matches) == 1:
		return matches[0], nil
	case len(matches) > 1:
		return command{}, diag.Errorf(at, "`:%s` could be `:%s` or `:%s`", name, matches[0].name, matches[1].name)
	case len(near) > 0:
		return command{}, diag.Errorf(at, "unknown command `:%s`", name).Hint("did you mean `:%s`?", near[0])
	case name == "exit":
		return command{}, diag.Errorf(at, "unknown command `:exit`").Hint("did you mean `:quit`?")
	}
	return command{}, diag.Errorf(at, "unknown command `:%s`", name).Hint("`:help` lists the commands")
}

func (s *session) command(ctx context.Context, file *source.File) error {
	r := parseRequest(file)
	c, err := findCommand(r.name.Source()[1:], r.name)
	switch {
	case err != nil:
		return err
	case c.operand == "" && r.Source() != "":
		return diag.Errorf(r.Span, "`:%s` takes nothing after it", c.name)
	case c.operand != "" && !strings.HasSuffix(c.operand, "]") && r.Source() == "":
		return diag.Errorf(r.name, "`:%s` needs %s", c.name, c.operand).Hint("for example, `:%s %s`", c.name, c.example)
	}
	return c.run(s, ctx, r)
}

func (s *session) help(_ context.Context, r *request) error {
	listed := commands()
	if name := strings.TrimPrefix(r.Source(), ":"); name != "" {
		c, err := findCommand(name, r.Span)
		if err != nil {
			return err
		}
		s.println(s.out.palette.Paint(style.Keyword, ":"+c.name) + strings.TrimRight(" "+c.operand, " ") + "\n  " + c.summary)
		s.println(strings.TrimRight("  for example, :"+c.name+" "+c.example, " "))
		return nil
	}
	s.println("Type an expression or a definition, or a command. A unique prefix will do.\n")
	for _, c := range listed {
		usage := text.Pad(":"+c.name+" "+c.operand, 24)
		s.println("  " + s.out.palette.Paint(style.Keyword, usage) + c.summary)
	}
	s.print(`
For example:
  let twice f x = f (f x)
  twice (\n -> n * 2) 5
  :explain twice

An unfinished line opens a block, which ends at ;; or an empty line.
Tab completes, Ctrl-R searches the history, and Ctrl-C stops a program.
`)
	return nil
}

func (s *session) quit(context.Context, *request) error {
	s.done = true
	return nil
}

func (s *session) resetCommand(context.Context, *request) error {
	s.reset()
	return nil
}

// expandPath reads a path as people type it: maybe in quotes, or from ~.
func expandPath(path string) string {
	if n := len(path); n > 1 && path[0] == path[n-1] && (path[0] == '"' || path[0] == '\'') {
		path = path[1 : n-1]
	}
	if home, err := os.UserHomeDir(); err == nil && (path == "~" || strings.HasPrefix(path, "~/")) {
		path = filepath.Join(home, path[1:])
	}
	for _, other := range []string{strings.ReplaceAll(path, `\ `, " "), path + ".ml"} {
		if !exists(path) && exists(other) {
			path = other
		}
	}
	if path == "-" { // the shell's own input is not a file to load
		return "./-"
	}
	return path
}

func (s *session) loadCommand(ctx context.Context, r *request) error {
	s.reload = expandPath(r.Source())
	return s.reloadCommand(ctx, r)
}

func (s *session) reloadCommand(ctx context.Context, r *request) error {
	if s.reload == "" {
		return diag.Errorf(r.name, "no file has been loaded yet").Hint("use `:load FILE` first")
	}
	err := s.load(ctx, s.reload)
	if err == nil && s.interactive {
		s.println(s.out.palette.Paint(style.Faint, fmt.Sprintf("Loaded %s.", text.Visible(s.reload))))
	}
	return err
}

func (s *session) browse(_ context.Context, r *request) error {
	library := strings.EqualFold(r.Source(), "prelude")
	if !library && r.Source() != "" {
		return diag.Errorf(r.Span, "`:browse` takes `prelude` or nothing")
	}
	var listed []*typed.Binding
	for b := range s.env.Values() {
		if library && b.InLibrary() || !library && !b.InLibrary() && slices.Contains(definitions(b.Item), b) {
			listed = append(listed, b)
		}
	}
	slices.SortFunc(listed, func(a, b *typed.Binding) int { return strings.Compare(a.Name, b.Name) })
	for _, b := range listed {
		s.result(signature(b))
	}
	return nil
}

func (s *session) stack(_ context.Context, r *request) error {
	if r.Source() != "" {
		order, err := parseOrder(r.Source())
		if err != nil {
			return diag.Errorf(r.Span, "%v", err)
		}
		s.order = order
	}
	s.println(s.out.palette.Paint(style.Effect, s.order.String()))
	return nil
}
