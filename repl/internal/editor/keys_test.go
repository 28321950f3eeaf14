package editor

import (
	"testing"

	"github.com/chzyer/readline"
)

// A slow connection can cut an event anywhere.
func TestDecodeWaitsForTheWholeEvent(t *testing.T) {
	for data, want := range map[string]event{
		"日":                              {keyText, "日"},
		"\x1b[1;5D":                      {key: readline.MetaBackward},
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
