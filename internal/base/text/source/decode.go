package source

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// A DecodeError says why bytes are not text, and on which line that shows.
type DecodeError struct {
	Line   int
	Reason string
}

func (e *DecodeError) Error() string { return e.Reason }

const binaryReason = "this is a binary file, not program text"

// Decode returns data as UTF-8 with \n line ends and no byte-order mark. It
// reads UTF-8, UTF-16, UTF-32 and Windows-1252. Its error is a *DecodeError.
func Decode(data []byte) (string, error) {
	if wide := wideEncoding(data); wide != nil {
		decoded, err := wide.NewDecoder().Bytes(data)
		if err != nil || bytes.ContainsRune(decoded, utf8.RuneError) {
			return "", &DecodeError{1, "this looks like UTF-16 or UTF-32 text, but it is damaged; save it as UTF-8"}
		}
		data = decoded
	}
	text := strings.TrimPrefix(string(data), "\ufeff")
	text = strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
	text = strings.TrimSuffix(text, "\x1a") // the end-of-file mark of DOS
	if at := strings.IndexByte(text, 0); at >= 0 {
		return "", &DecodeError{lineAt(text, at), binaryReason + " (it holds a NUL byte)"}
	}
	if utf8.ValidString(text) {
		return text, nil
	}
	return decodeLegacy(text)
}

// wideEncoding recognises UTF-16 and UTF-32 from the first bytes: by a
// byte-order mark, or by the zero bytes that pad ASCII characters.
func wideEncoding(head []byte) encoding.Encoding {
	switch {
	case bytes.HasPrefix(head, []byte("\xff\xfe\x00\x00")):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case bytes.HasPrefix(head, []byte("\x00\x00\xfe\xff")):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case bytes.HasPrefix(head, []byte("\xff\xfe")), padded(head, 1):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case bytes.HasPrefix(head, []byte("\xfe\xff")), padded(head, 0):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// padded reports whether most of the first pairs of bytes are a zero, on the
// given side, and a printable ASCII character.
func padded(head []byte, side int) bool {
	pairs, ascii := min(len(head)/2, 64), 0
	for i := range pairs {
		if c := head[2*i+1-side]; head[2*i+side] == 0 && c >= '\t' && c <= '~' {
			ascii++
		}
	}
	return 2*ascii > pairs
}

// decodeLegacy reads text that is not UTF-8 as Windows-1252. It refuses text that
// looks binary, that mixes the two encodings, or that seems to be in another code
// page.
func decodeLegacy(text string) (string, error) {
	var out strings.Builder
	stray, multibyte, run := -1, -1, 0
	for i := 0; i < len(text); {
		r, size := utf8.DecodeRuneInString(text[i:])
		if run++; r < utf8.RuneSelf {
			run = 0
		}
		switch {
		case size > 1:
			multibyte = i
		case r == utf8.RuneError:
			r = charmap.Windows1252.DecodeByte(text[i])
			if stray < 0 {
				stray = i
			}
			// Western languages never have this many accented letters in a row.
			if r == utf8.RuneError || run > 4 {
				return "", &DecodeError{lineAt(text, i), "this text is neither UTF-8 nor Windows-1252; save it as UTF-8"}
			}
		case r < '\t':
			return "", &DecodeError{lineAt(text, i), binaryReason}
		}
		out.WriteRune(r)
		i += size
	}
	if multibyte >= 0 {
		return "", &DecodeError{lineAt(text, stray), fmt.Sprintf(
			"this text mixes encodings: byte 0x%02X here is not UTF-8, but line %d is; save it as UTF-8",
			text[stray], lineAt(text, multibyte))}
	}
	return out.String(), nil
}

func lineAt(text string, offset int) int { return strings.Count(text[:offset], "\n") + 1 }

// Skippable reports whether an error is only about the encoding of one line, so
// that it makes sense to go on to the next. It does not if the data is binary.
func Skippable(err error) bool {
	bad, ok := errors.AsType[*DecodeError](err)
	return ok && !strings.HasPrefix(bad.Reason, binaryReason)
}
