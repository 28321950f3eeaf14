package repl

import (
	"strings"
	"testing"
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
