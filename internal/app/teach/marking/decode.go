package marking

import (
	"bytes"
	"strings"
	"unicode/utf8"

	"poly/internal/base/text/source"
)

// Decode is source.Decode for a file that many people wrote in. Where that would refuse
// it for one student's NUL byte, or for a row pasted from a file in another encoding,
// this reads it line by line.
func Decode(data []byte) (string, error) {
	text, refusal := source.Decode(data)
	first, _, _ := bytes.Cut(data, []byte("\n"))
	if refusal == nil || bytes.IndexByte(first, 0) >= 0 || !utf8.Valid(first) {
		return text, refusal
	}
	var out strings.Builder
	for line := range bytes.Lines(data) {
		text, err := source.Decode(bytes.ReplaceAll(line, []byte{0}, []byte("\ufffd")))
		if err != nil {
			return "", refusal
		}
		out.WriteString(text)
	}
	return out.String(), nil
}
