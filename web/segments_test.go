package main

import "testing"

func TestJoinSegments(t *testing.T) {
	const before, after = "\x00asm\x01\x00\x00\x00" + "\x05\x03\x01\x00\x01", "\x00\x02\x01x" // a memory, and a custom section
	// "ab" at address 5, and "c" at 2.
	const module = before + "\x0b\x0e\x02" + "\x00\x41\x05\x0b\x02ab" + "\x00\x41\x02\x0b\x01c" + after
	const want = before + "\x0b\x0d\x01" + "\x00\x41\x00\x0b\x07\x00\x00c\x00\x00ab" + after
	if got, err := joinSegments([]byte(module)); string(got) != want || err != nil {
		t.Errorf("got %q, %v", got, err)
	}
	const passive = before + "\x0b\x04\x01" + "\x01\x01a"
	for _, bad := range []string{"", before, module[:len(before)+9], passive} {
		if _, err := joinSegments([]byte(bad)); err == nil {
			t.Errorf("%q was taken", bad)
		}
	}
}
