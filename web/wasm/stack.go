//go:build js && wasm

package main

import _ "unsafe" // for go:linkname

// This file keeps deep recursion off the browser's stack.
//
// Go's stack grows as needed, but each call also takes a frame of the engine's
// own. That overflows after a few thousand, and Go cannot recover. A switch of
// goroutines empties it. So the builder has the compiler call countCall on
// entry to each of poly's functions, and no pass can forget to switch.

// callsPerSwitch is well under the depth that a worker's stack allows.
const callsPerSwitch = 512

var calls uint32

// countCall runs before its caller has a frame, so it may not grow the stack.
//
//go:nosplit
func countCall() {
	if calls++; calls%callsPerSwitch == 0 {
		preempt()
	}
}

// preempt makes the check of the stack that follows switch goroutines.
//
//go:linkname preempt runtime.mayMoreStackPreempt
func preempt()
