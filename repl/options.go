package repl

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"poly/internal/app/cli"
	"poly/internal/app/session"
	"poly/internal/base/dialect"
	"poly/internal/base/text"
)

// This file reads the command line, by the table in internal/app/cli.

type options struct {
	command, operand string
	others           []string // the operands after the first, which only `poly check` and `poly mark` take
	help, version    bool
	own              map[string]string // the flags that only some commands take
	color            string
	session.Options
}

// programName is what the user must type to run this program. The .deb gives it
// another name, and there advice to type `poly` would start another program.
func programName() string {
	if filepath.Base(os.Args[0]) == cli.DebianName {
		return cli.DebianName
	}
	return "poly"
}

// wrongUsage reports a mistake in the command line, and returns the exit status.
func wrongUsage(stderr io.Writer, message string) int {
	message = "error: " + text.Visible(message) + "\nRun `poly --help` for the commands and flags.\n"
	io.WriteString(stderr, strings.ReplaceAll(message, "`poly ", "`"+programName()+" "))
	return exitUsage
}

// subcommands lists each command with the flags that only it takes.
var subcommands = func() map[string][]cli.Flag {
	all := map[string][]cli.Flag{}
	for _, command := range cli.Commands() {
		all[command.Name] = command.Flags
	}
	return all
}()

func (o *options) has(flag string) bool {
	_, given := o.own[flag]
	return given
}

func (o *options) flags() *flag.FlagSet {
	flags := flag.NewFlagSet("poly", flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	flags.BoolVar(&o.help, "help", false, "")
	flags.BoolVar(&o.help, "h", false, "")
	flags.BoolVar(&o.version, "version", false, "")
	flags.BoolFunc("ocaml", "", func(value string) error {
		on, err := strconv.ParseBool(value)
		if o.Dialect = nil; on {
			o.Dialect = dialect.OCaml
		}
		if err != nil {
			return errors.New("parse error") // as package flag says of the other switches
		}
		return nil
	})
	flags.BoolVar(&o.Unoptimised, "no-opt", false, "")
	flags.BoolVar(&o.ValueRestriction, "value-restriction", false, "")
	flags.BoolVar(&o.NoSignatureRestriction, "disable-signature-restriction", false, "")
	for _, own := range subcommands {
		for _, f := range own {
			o.addOwn(flags, f)
		}
	}
	flags.Func("e", "", func(s string) error {
		if o.command != "" {
			return errors.New("-e may be given once")
		}
		o.command, o.operand = "-e", s
		return nil
	})
	flags.Func("stack", "", func(s string) (err error) { o.Order, err = session.ParseOrder(s); return err })
	flags.Func("interpreter", "", func(s string) (err error) { o.Interpreter, err = session.ParseInterpreter(s); return err })
	flags.Func("max-memory", "", func(s string) (err error) { o.MaxMemory, err = parseSize(s); return err })
	flags.Func("timeout", "", func(s string) (err error) { o.Timeout, err = parseTime(s); return err })
	flags.Func("color", "", func(s string) error {
		if o.color = s; s != "auto" && s != "always" && s != "never" {
			return errors.New("it takes auto, always or never")
		}
		return nil
	})
	return flags
}

// addOwn defines a flag such as "--opt" or "--html OUT".
func (o *options) addOwn(flags *flag.FlagSet, f cli.Flag) {
	switch name := f.Name; {
	case flags.Lookup(name) != nil: // another command has it too
	case f.Value != "":
		flags.Func(name, "", func(value string) error { o.own[name] = value; return nil })
	default:
		flags.BoolFunc(name, "", func(value string) error {
			on, err := strconv.ParseBool(value)
			if delete(o.own, name); on {
				o.own[name] = ""
			}
			if err != nil {
				return errors.New("it takes true or false")
			}
			return nil
		})
	}
}

// commandsWithFlag returns the commands that have a flag of their own with this name.
func commandsWithFlag(name string) (commands []string) {
	for _, command := range slices.Sorted(maps.Keys(subcommands)) {
		if slices.ContainsFunc(subcommands[command], func(own cli.Flag) bool { return own.Name == name }) {
			commands = append(commands, command)
		}
	}
	return commands
}

// longFlag matches one of package flag's errors up to the name in it, if that
// has several letters.
var longFlag = regexp.MustCompile(`^(flag [a-z ]+: |invalid [a-z ]+ "(?:[^"\\]|\\.)*" for )(?:flag )?-([^:]{2})`)

// reworded spells a flag in an error as the usage does.
func reworded(err error) error {
	message := longFlag.ReplaceAllString(err.Error(), "$1--$2")
	if name, unknown := strings.CutPrefix(message, "flag provided but not defined: "); unknown {
		message = "unknown flag " + name
	}
	return errors.New(message)
}

func parseArguments(args []string) (*options, error) {
	o := &options{color: "auto", own: map[string]string{}}
	o.MaxMemory = session.DefaultMemory
	flags := o.flags()
	var words []string
	for len(args) > 0 { // flags may come before or after the other words
		if err := flags.Parse(args); err != nil {
			return nil, reworded(err)
		}
		rest := flags.Args()
		if used := len(args) - len(rest); len(rest) == 0 || used > 0 && args[used-1] == "--" {
			words = append(words, rest...)
			break
		}
		words, args = append(words, rest[0]), rest[1:]
	}
	if o.help = o.help || slices.Equal(words, []string{"help"}); o.help || o.version {
		return o, nil
	}
	if err := o.setCommand(words); err != nil {
		return nil, err
	}
	var misplaced error
	flags.Visit(func(f *flag.Flag) {
		if commands := commandsWithFlag(f.Name); commands != nil && !slices.Contains(commands, o.command) {
			misplaced = fmt.Errorf("--%s goes with `poly %s`", f.Name, strings.Join(commands, "` or `poly "))
		}
	})
	return o, misplaced
}

func (o *options) setCommand(words []string) error {
	if len(words) == 0 {
		return nil
	}
	first, rest := words[0], words[1:]
	_, isCommand := subcommands[first]
	takesTerm := first == "explain" || first == "step"
	takesNoWords := first == "exercises" || first == "lsp"
	switch {
	case o.command != "":
		return fmt.Errorf("-e takes one argument, but `%s` follows it; put the text in quotes", first)
	case takesTerm && len(rest) == 0:
		return fmt.Errorf("`poly %s` needs an expression", first)
	case first == "unify" && len(rest) == 0:
		return errors.New("`poly unify` needs equations, such as 'a -> b ~ Int -> a'")
	case takesTerm, first == "unify":
		o.command, o.operand = first, strings.Join(rest, " ")
	case takesNoWords && len(rest) > 0:
		return fmt.Errorf("`poly %s` takes only flags", first)
	case takesNoWords:
		o.command = first
	case first == "check" && len(rest) == 0:
		return errors.New("`poly check` needs a file or a folder")
	case first == "mark" && len(rest) < 2:
		return errors.New("`poly mark` needs a sheet, and then a file or a folder of answers")
	case first == "check", first == "mark":
		o.command, o.operand, o.others = first, rest[0], rest[1:]
	case isCommand && len(rest) != 1:
		return fmt.Errorf("`poly %s` takes one file", first)
	case isCommand:
		o.command, o.operand = first, rest[0]
	case len(rest) == 0 && (strings.ContainsAny(first, `./\`) || exists(first)):
		o.operand = first
	default:
		if near := text.Similar(first, maps.Keys(subcommands)); len(near) > 0 {
			return fmt.Errorf("`%s` is not a command; did you mean `%s`?", first, near[0])
		}
		return fmt.Errorf("`%s` is not a command, and the shell loads one file that exists", first)
	}
	return nil
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// sizeUnits gives the bytes in each unit. A bare number counts megabytes.
var sizeUnits = map[string]float64{
	"": 1 << 20, "B": 1,
	"K": 1 << 10, "KB": 1 << 10, "KI": 1 << 10, "KIB": 1 << 10,
	"M": 1 << 20, "MB": 1 << 20, "MI": 1 << 20, "MIB": 1 << 20,
	"G": 1 << 30, "GB": 1 << 30, "GI": 1 << 30, "GIB": 1 << 30,
}

// parseSize reads 512M or 2GB.
func parseSize(s string) (int64, error) {
	s = strings.ToUpper(s)
	digits := strings.TrimRight(s, "KMGIB")
	unit, known := sizeUnits[s[len(digits):]]
	n, err := strconv.ParseFloat(digits, 64)
	if size := n * unit; known && err == nil && size >= 16<<20 && size <= 1<<40 {
		return int64(size), nil
	}
	return 0, errors.New("give a size from 16M to 1024G, such as 500M or 2G")
}

// parseTime reads 500ms or 2m. A bare number counts seconds.
func parseTime(s string) (time.Duration, error) {
	for _, text := range []string{s, s + "s"} {
		if d, err := time.ParseDuration(text); err == nil && d > 0 {
			return d, nil
		}
	}
	return 0, errors.New("give a time such as 5s or 500ms")
}
