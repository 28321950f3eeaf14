package main

import (
	"bytes"
	"encoding/binary"
	"errors"
	"slices"
)

// This file makes the WebAssembly module compress better. Go's linker leaves out
// each run of zeros in the module's data, which cuts that into 100,000 segments.
// With gzip, their addresses take more room than the zeros would.

const (
	moduleHeader = 8  // bytes, before the first section
	dataSection  = 11 // its ID
)

// A segment is written as segmentStart, its address, segmentEnd, its length and its bytes.
// The three signs mean "in memory 0, at i32.const" and "end".
var segmentStart, segmentEnd = []byte{0x00, 0x41}, []byte{0x0b}

var errUnknownLayout = errors.New("the WebAssembly module is not laid out as expected")

// joinSegments returns a module that means the same, with all its data in one segment.
func joinSegments(module []byte) ([]byte, error) {
	r := &moduleReader{rest: module}
	r.take(moduleHeader)
	for !r.failed {
		before := module[:len(module)-len(r.rest)]
		id := r.number()
		contents := r.take(r.number())
		if id != dataSection {
			continue
		}
		memory, err := initialMemory(contents)
		if err != nil {
			return nil, err
		}
		const count, address = 1, 0
		joined := slices.Concat([]byte{count}, segmentStart, []byte{address}, segmentEnd, withLength(memory))
		return slices.Concat(before, []byte{dataSection}, withLength(joined), r.rest), nil
	}
	return nil, errUnknownLayout
}

// initialMemory returns what the segments of a data section put in memory, from address 0 on.
func initialMemory(section []byte) (memory []byte, _ error) {
	r := &moduleReader{rest: section}
	for range r.number() {
		r.expect(segmentStart)
		address := r.number()
		r.expect(segmentEnd)
		data := r.take(r.number())
		if r.failed {
			break
		}
		memory = append(memory, make([]byte, max(0, address+len(data)-len(memory)))...)
		copy(memory[address:], data)
	}
	if r.failed || len(r.rest) > 0 {
		return nil, errUnknownLayout
	}
	return memory, nil
}

func withLength(data []byte) []byte {
	return append(binary.AppendUvarint(nil, uint64(len(data))), data...)
}

// A moduleReader notes a failure and goes on, so that its user can ask once.
type moduleReader struct {
	rest   []byte
	failed bool
}

func (r *moduleReader) take(n int) (taken []byte) {
	if r.failed = r.failed || n > len(r.rest); !r.failed {
		taken, r.rest = r.rest[:n], r.rest[n:]
	}
	return taken
}

// number reads one that is not negative. WebAssembly writes it as a varint.
func (r *moduleReader) number() int {
	value, size := binary.Uvarint(r.rest)
	if r.failed = r.failed || size <= 0 || value >= 1<<31; r.failed {
		return 0
	}
	r.take(size)
	return int(value)
}

func (r *moduleReader) expect(signs []byte) {
	r.failed = !bytes.Equal(r.take(len(signs)), signs)
}
