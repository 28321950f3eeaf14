package session

import (
	"context"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"poly/internal/base/text"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/text/style"
	"poly/internal/base/tree/ir"
)

// This file is the table of the shell's commands, and how one is read.

// A command takes an operand, which is optional if it ends in a bracket. The
// words EXPR and FILE in it say how it is read and completed.
type command struct {
	name, operand, summary, example string
	run                             func(*Session, context.Context, *request) error
	flags                           []string // such as "--w", or "--html OUT" for one with a value
}

func (c command) takesTerm() bool { return strings.Contains(c.operand, "EXPR") }

// A group is the commands that serve one purpose.
type group struct {
	purpose  string
	commands []command
}

// groups lists the commands as :help does.
func groups() []group {
	return []group{
		{"Look up types and names", []command{
			{"type", "EXPR", "show a type, and run nothing", `\x -> x`, (*Session).showType, nil},
			{"types", "EXPR", "list each part of a term with its type", `\f -> f 1 && True`, (*Session).typesCommand, []string{"--rows"}},
			{"effects", "EXPR", "show a type with its effect variables", "map", (*Session).showEffects, nil},
			{"info", "NAME", "describe a name, a type or a module", "foldl", (*Session).info, nil},
			{"search", "[--all] TYPE", "list the names that fit a type", "string -> int", (*Session).searchCommand, []string{"--all"}},
			{"browse", "[MODULE]", "list your definitions, a module, or `prelude`", "prelude", (*Session).browse, nil},
			{"inhabit", "TYPE", "find a total term of a type, or say why there is none", "(a, b) -> (b, a)", (*Session).inhabitCommand, nil},
		}},
		{"See how a type is inferred", []command{
			{"explain", "[--brief] [EXPR]", "show each step of inference, or the quiz's", `\f x -> f x`, (*Session).explainCommand, explainFlags()},
			{"derive", "[--latex] EXPR", "draw the typing derivation", `--constraints f : a -> b |- f 1`, (*Session).deriveCommand, explainFlags()},
			{"unify", "[--latex] T ~ T, …", "solve equations between types, step by step", "'a -> 'b ~ int -> 'a list", (*Session).unifyCommand, []string{"--latex"}},
			{"why", "[PART in] EXPR", "give the reason for each part of a type", `x in \x -> x + 1`, (*Session).whyCommand, nil},
			{"rules", "[all | mil] [NAME]", "show the core typing rules, others, or one", "T-App", (*Session).rulesCommand, nil},
		}},
		{"Practise", []command{
			{"quiz", "[--kind K] [EXPR]", "pose a question, or one of --level 1, 2 or 3", "--kind term --level 2", (*Session).quizCommand, []string{"--kind K", "--level N"}},
			{"answer", "ANSWER", "answer the quiz; `none` says that there is no answer", "a -> a", (*Session).answerCommand, nil},
			{"hint", "", "give the next step towards the answer", "", (*Session).hintCommand, nil},
			{"exercises", "[--kind K,…]", "make a sheet of exercises, with a key", "--level 2 --count 5", (*Session).exercisesCommand, exercisesFlags()},
		}},
		{"Work on a file", []command{
			{"load", "FILE", "run a .ml or .mil file", "test.ml", (*Session).loadCommand, nil},
			{"load!", "FILE", "load it, and keep every definition that checks", "test.ml", (*Session).loadPartlyCommand, nil},
			{"edit", "[NAME|FILE]", "open your editor, and load the result", "test.ml", (*Session).editCommand, nil},
			{"reload", "", "load the last file again", "", (*Session).reloadCommand, nil},
		}},
		{"Run and watch a program", []command{
			{"step", "[--calls] EXPR", "evaluate, one reduction at a time", `(\x -> x * x) (1 + 2)`, (*Session).stepCommand, stepFlags()},
			{"trace", "EXPR", "run, and show the calls of your functions", "let f x = x * x in f (f 2)", (*Session).trace, nil},
			{"time", "EXPR", "run, and time each phase", "sum (range 1 99)", (*Session).time, nil},
			{"mil", "[--all] EXPR", "show the MIL of a term or a name", "incr", (*Session).showMIL, []string{"--all"}},
			{"opt", "[--all] [--steps] EXPR", "show it optimised, and what changed", "--steps succ 1", (*Session).showOptimised, []string{"--all", "--steps"}},
		}},
		{"Control the session", []command{
			{"set", "[SETTING]", "ocaml, poly, mil, interpreter NAME, value-restriction on|off", "interpreter monadic", (*Session).set, nil},
			{"stack", "[LAYERS]", "show or set the order of the layers", "State Error Cont NonDet", (*Session).stack, nil},
			{"reset", "", "forget all that you have defined", "", (*Session).resetCommand, nil},
			{"help", "[COMMAND]", "show this, or one command", "load", (*Session).help, nil},
			{"quit", "", "leave; so does Ctrl-D", "", (*Session).quit, nil},
		}},
	}
}

func commands() (all []command) {
	for _, g := range groups() {
		all = append(all, g.commands...)
	}
	return all
}

// shortest gives some commands a prefix that is theirs, with every longer one,
// whatever other commands start the same way. So `:q` and `:qui` are `:quit`, and
// never `:quiz`. This lets a command be added without spoiling anyone's habits; a new
// command needs no entry, and answers to the prefixes that are left.
var shortest = map[string]string{
	"answer": "a", "browse": "b", "derive": "d", "effects": "ef", "exercises": "exe", "explain": "ex", "help": "h",
	"info": "i", "load": "l", "mil": "m", "opt": "o", "quit": "q", "reload": "r", "reset": "res", "rules": "ru",
	"set": "se", "stack": "s", "time": "ti", "trace": "tr", "type": "t", "why": "w",
}

func (c command) owns(prefix string) bool {
	least, ok := shortest[c.name]
	return ok && strings.HasPrefix(prefix, least) && strings.HasPrefix(c.name, prefix)
}

// A request is a command as typed. Its span is that of the operand.
type request struct {
	source.Span
	name  source.Span
	flags map[string]string // by name, without the dashes; a switch has the value ""
}

func (r *request) has(flag string) bool {
	_, given := r.flags[flag]
	return given
}

// Flags returns those of a command, such as "--w" and "--html OUT".
func Flags(name string) []string {
	c, _ := findCommand(name, source.Span{})
	return c.flags
}

// Command carries out a command that comes in parts, as from a command line.
// The flags are keyed by their names without the dashes.
func (s *Session) Command(ctx context.Context, name string, flags map[string]string, operand *source.File) (ok bool) {
	return s.attempt(ctx, operand.Text, func(ctx context.Context) error {
		c, err := findCommand(name, source.Span{})
		if err != nil {
			return err
		}
		return c.run(s, ctx, &request{Span: operand.Whole(), flags: flags})
	})
}

func isCommand(line string) bool {
	rest, ok := strings.CutPrefix(strings.TrimLeftFunc(line, unicode.IsSpace), ":")
	return ok && !strings.HasPrefix(rest, ":") && !strings.HasPrefix(rest, "=") && !strings.HasPrefix(rest, " ")
}

func parseRequest(file *source.File) *request {
	line := strings.TrimRightFunc(strings.TrimSuffix(strings.TrimRightFunc(file.Text, unicode.IsSpace), ";;"), unicode.IsSpace)
	start := strings.Index(line, ":")
	operand := strings.TrimLeftFunc(line[start+1:], func(r rune) bool { return unicode.IsLetter(r) || r == '?' })
	if name := line[start+1 : len(line)-len(operand)]; name != "" && strings.HasPrefix("load", name) {
		operand = strings.TrimPrefix(operand, "!") // but in `:type!r`, it belongs to the term
	}
	return &request{
		Span: file.Span(len(line)-len(strings.TrimLeftFunc(operand, unicode.IsSpace)), len(line)),
		name: file.Span(start, len(line)-len(operand)),
	}
}

// firstWord matches up to a space that is not between quotes.
var firstWord = regexp.MustCompile(`^("[^"\n]*"|'[^'\n]*'|[^\s\pZ]*)`)

// takeWord moves the first word out of the operand.
func (r *request) takeWord() source.Span {
	word := r.Span
	word.End = r.Start + int32(len(firstWord.FindString(r.Source())))
	r.Start = word.End
	r.Start = r.End - int32(len(strings.TrimLeftFunc(r.Source(), unicode.IsSpace)))
	return word
}

// takeFlags moves the flags out of the operand. If they stayed, the parser would
// read `--brief` as a comment.
func (r *request) takeFlags(known []string) error {
	r.flags = map[string]string{}
	for known != nil && strings.HasPrefix(r.Source(), "--") {
		at := r.takeWord()
		flag := at.Source()
		i := slices.IndexFunc(known, func(k string) bool { return strings.HasPrefix(k+" ", flag+" ") })
		switch {
		case i < 0:
			return diag.Errorf(at, "unknown flag; the flags are %s", listed(known))
		case known[i] == flag:
			r.flags[flag[2:]] = ""
		case r.Source() == "":
			return diag.Errorf(at, "this flag needs a value: %s", known[i])
		default:
			r.flags[flag[2:]] = r.takeWord().Source()
		}
	}
	return nil
}

// listed returns "a, b and c".
func listed(words []string) string {
	last := len(words) - 1
	if last == 0 {
		return words[0]
	}
	return strings.Join(words[:last], ", ") + " and " + words[last]
}

func findCommand(name string, at source.Span) (command, error) { return choose(commands(), name, at) }

// choose returns the command that a name or a prefix means.
func choose(all []command, name string, at source.Span) (command, error) {
	var matches []command
	var names []string
	if stem, ok := strings.CutSuffix(name, "!"); ok && stem != "" && strings.HasPrefix("load", stem) {
		name = "load!"
	}
	for _, c := range all {
		if c.name == name || name == "?" && c.name == "help" {
			return c, nil
		}
		names = append(names, c.name)
		if name != "" && strings.HasPrefix(c.name, name) {
			matches = append(matches, c)
		}
	}
	if i := slices.IndexFunc(matches, func(c command) bool { return c.owns(name) }); i >= 0 {
		return matches[i], nil
	}
	switch near := text.Similar(name, slices.Values(names)); {
	case len(matches) == 1:
		return matches[0], nil
	case len(matches) > 1:
		var could []string
		for _, c := range matches {
			could = append(could, "`:"+c.name+"`")
		}
		last := len(could) - 1
		return command{}, diag.Errorf(at, "`:%s` could be %s or %s", name, strings.Join(could[:last], ", "), could[last])
	case len(near) > 0:
		return command{}, diag.Errorf(at, "unknown command `:%s`", name).Hint("did you mean `:%s`?", near[0])
	case name == "exit":
		return command{}, diag.Errorf(at, "unknown command `:exit`").Hint("did you mean `:quit`?")
	}
	return command{}, diag.Errorf(at, "unknown command `:%s`", name).Hint("`:help` lists the commands")
}

func (s *Session) command(ctx context.Context, file *source.File) error {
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
	if err := r.takeFlags(c.flags); err != nil {
		return err
	}
	if r.has("html") { // a system's shell would have done this
		r.flags["html"] = s.typedPath(r.flags["html"])
	}
	if s.mil.on {
		return s.milCommand(ctx, c, r)
	}
	return c.run(s, ctx, r)
}

func (s *Session) help(_ context.Context, r *request) error {
	name := strings.TrimPrefix(r.Source(), ":")
	if name == "" {
		s.show(Drawing(s.overview))
		return nil
	}
	c, err := findCommand(name, r.Span)
	if err == nil {
		s.show(Drawing(c.help))
	}
	return err
}

func (c command) help(palette *style.Palette, columns int) string {
	flags := ""
	if len(c.flags) > 1 {
		flags = text.Wrap("  its flags are "+listed(c.flags), columns, "    ") + "\n"
	}
	return palette.Paint(style.Keyword, ":"+c.name) + strings.TrimRight(" "+c.operand, " ") + "\n  " + c.summary + "\n" + flags +
		strings.TrimRight("  for example, :"+c.name+" "+c.example, " ") + "\n"
}

func (s *Session) overview(palette *style.Palette, _ int) string {
	var table strings.Builder
	for _, g := range groups() {
		table.WriteString("\n" + palette.Paint(style.Strong, g.purpose) + "\n")
		for _, c := range g.commands {
			table.WriteString("  " + palette.Paint(style.Keyword, text.Pad(":"+c.name+" "+c.operand, 28)) + c.summary + "\n")
		}
	}
	return "Type an expression or a definition, or a command. A unique prefix will do.\n" + table.String() + `
For example:
  let twice f x = f (f x)
  twice (\n -> n * 2) 5
  :explain twice

An unfinished line opens a block, which ends at ;; or an empty line.
` + strings.TrimPrefix(s.options.Keys+"\n", "\n")
}

func (s *Session) quit(context.Context, *request) error {
	s.done = true
	return nil
}

func (s *Session) resetCommand(context.Context, *request) error {
	s.reset()
	return nil
}

func (s *Session) stack(_ context.Context, r *request) error {
	if r.Source() != "" {
		order, err := ParseOrder(r.Source())
		if err != nil {
			return diag.Errorf(r.Span, "%v", err)
		}
		s.order = order
	}
	s.say(style.Effect, s.order.String())
	return nil
}

// ParseOrder reads the names of the layers, between spaces or commas.
func ParseOrder(s string) (ir.Order, error) {
	return ir.ParseOrder(strings.FieldsFunc(s, func(r rune) bool { return r == ' ' || r == ',' || r == '\t' }))
}
