package editor

import (
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/chzyer/readline"
)

// A slow connection can cut an event anywhere.
func TestDecodeWaitsForTheWholeEvent(t *testing.T) {
	for data, want := range map[string]event{
		"日":                              {keyText, "日"},
		"\x1b[1;5D":                      {key: alt + 'b'},
		"\x1b\x1b[D":                     {key: alt + 'b'},
		"\x1b[[A":                        {key: keyNone},
		"\x1b[3$":                        {key: keyDelete},
		"\x1b[M !!":                      {key: keyNone},
		"\x1bé":                          {key: keyNone},
		"\x1b]11;rgb:0/0/0\x1b\\":        {key: keyNone},
		pasteStart + "a\r\nb" + pasteEnd: {keyPaste, "a\nb"},
	} {
		for cut := 1; cut < len(data); cut++ {
			if got, length := decode([]byte(data[:cut])); length != 0 {
				t.Errorf("decode(%q) = %v, want to wait", data[:cut], got)
			}
		}
		if got, length := decode([]byte(data)); got != want || length != len(data) {
			t.Errorf("decode(%q) = %v, %d; want %v, %d", data, got, length, want, len(data))
		}
	}
}

// Each key in a terminal's terminfo entry is one event, which takes nothing from
// the text after it. The usual keys have their meaning, and the others have none.
func TestKeysOfTerminfo(t *testing.T) {
	meanings := map[string]rune{}
	for key, capabilities := range map[rune]string{
		keyUp:                  "kcuu1 kUP kUP+ kri",
		keyDown:                "kcud1 kDN kDN+ kind",
		readline.CharBackward:  "kcub1 kLFT",
		readline.CharForward:   "kcuf1 kRIT",
		alt + 'b':              "kLFT+",
		alt + 'f':              "kRIT+",
		readline.CharLineStart: "khome kHOM kHOM+ kfnd kFND kFND+", // Find sends what Home does elsewhere
		readline.CharLineEnd:   "kend kEND kEND+ kel kslt",
		keyDelete:              "kdch1 kDC",
		alt + 'd':              "kDC+",
		readline.CharBackspace: "kbs",
		readline.CharEnter:     "kent",
		readline.CharCtrlZ:     "kspd",
		keyBackTab:             "kcbt kcbt2",
	} {
		for _, capability := range strings.Fields(capabilities) {
			if name, modified := strings.CutSuffix(capability, "+"); modified {
				for _, digit := range "34567" { // with Alt or Ctrl
					meanings[name+string(digit)] = key
				}
			} else {
				meanings[name] = key
			}
		}
	}
	table, err := os.ReadFile("testdata/terminfo.txt")
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(table)) {
		if line[0] == '#' {
			continue
		}
		terminal, keys, _ := strings.Cut(line, " ")
		for _, field := range strings.Fields(keys) {
			capability, escaped, _ := strings.Cut(field, "=")
			sequence, err := strconv.Unquote(`"` + strings.ReplaceAll(escaped, `\E`, `\x1b`) + `"`)
			if err != nil {
				t.Fatal(field, err)
			}
			want, usual := meanings[capability]
			switch {
			case terminal == "rxvt" && capability == "kLFT6": // the same as the plain arrows of xterm
				want = readline.CharBackward
			case terminal == "rxvt" && capability == "kRIT6":
				want = readline.CharForward
			case !usual:
				want = keyNone
			}
			if got, length := decode([]byte(sequence + "abc")); got.key != want || length != len(sequence) {
				t.Errorf("%s %s: got key %d of %d bytes, want %d of %d", terminal, field, got.key, length, want, len(sequence))
			}
		}
	}
}
