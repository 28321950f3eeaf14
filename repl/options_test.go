package repl

import (
	"flag"
	"os"
	"slices"
	"strings"
	"testing"

	"poly/internal/app/cli"
	"poly/internal/app/session"
)

func TestSizes(t *testing.T) {
	const refused = 0
	for text, want := range map[string]int64{
		"100": 100 << 20, "100M": 100 << 20, "100mb": 100 << 20, "1.5GiB": 3 << 29, "20480k": 20 << 20, "20000000B": 20_000_000,
		"100B": refused, "100I": refused, "100MM": refused, "1M": refused, "2000G": refused, "G": refused, "NaN": refused,
	} {
		if got, err := parseSize(text); got != want || (err != nil) != (want == refused) {
			t.Errorf("%s is %d, %v; want %d", text, got, err, want)
		}
	}
}

func TestAnErrorSpellsAFlagAsTheUsageDoes(t *testing.T) {
	for args, want := range map[string]string{
		"-jsn":          "unknown flag --jsn",
		"explain|-1":    "unknown flag -1",
		"--timeout":     "flag needs an argument: --timeout",
		"-e":            "flag needs an argument: -e",
		"-e|1|-e|2":     `invalid value "2" for flag -e: -e may be given once`,
		"--json=maybe":  `invalid boolean value "maybe" for --json: it takes true or false`,
		`--color|": -b`: `invalid value "\": -b" for --color: it takes auto, always or never`,
		"--=x":          "bad flag syntax: --=x",
	} {
		if _, err := parseArguments(strings.Split(args, "|")); err == nil || err.Error() != want {
			t.Errorf("%s gives %v; want %s", args, err, want)
		}
	}
}

func TestFlagsHaveOneDashOrTwoAndStandAnywhere(t *testing.T) {
	for _, args := range [][]string{
		{"check", "--json", "--timeout", "2s", "f.ml"},
		{"-json", "check", "f.ml", "-timeout=2"},
		{"check", "-json=true", "--timeout=2s", "--", "f.ml"},
	} {
		o, err := parseArguments(args)
		if err != nil || o.command != "check" || o.operand != "f.ml" || !o.has("json") || o.Timeout.Seconds() != 2 {
			t.Errorf("%q gives %+v, %v", args, o, err)
		}
	}
}

func TestTheTableHasEveryFlag(t *testing.T) {
	listed := []string{"e", "h"}
	for _, f := range cli.Common() {
		listed = append(listed, f.Name)
		for _, choice := range f.Choices {
			if f.List {
				choice = strings.Join(f.Choices, ",")
			}
			if _, err := parseArguments([]string{"--" + f.Name, choice}); err != nil {
				t.Error(err)
			}
		}
	}
	var defined []string
	new(options).flags().VisitAll(func(f *flag.Flag) {
		if commandsWithFlag(f.Name) == nil {
			defined = append(defined, f.Name)
		}
	})
	if slices.Sort(listed); !slices.Equal(listed, defined) {
		t.Errorf("the table has %q, but the flags are %q", listed, defined)
	}
	for _, command := range []string{"explain", "unify", "step", "exercises"} { // the shell has these too
		var own []string
		for _, f := range subcommands[command] {
			if f.Name != "file" {
				own = append(own, strings.TrimSpace("--"+f.Name+" "+f.Value))
			}
		}
		if want := session.Flags(command); !slices.Equal(own, want) {
			t.Errorf("the table gives %s %q, but the shell gives it %q", command, own, want)
		}
	}
}

func TestAdviceUsesDebiansName(t *testing.T) {
	defer func(name string) { os.Args[0] = name }(os.Args[0])
	os.Args[0] = "/usr/bin/poly-repl"
	var out strings.Builder
	Main([]string{"run"}, strings.NewReader(""), &out, &out)
	if want := "error: `poly-repl run` takes one file\nRun `poly-repl --help` for the commands and flags.\n"; out.String() != want {
		t.Errorf("the error is %q", out.String())
	}
	if help := cli.Usage(programName()); strings.Contains(help, "poly ") || !strings.Contains(help, "poly-repl run FILE") {
		t.Errorf("the help is\n%s", help)
	}
}
