package work

import (
	"runtime"
	"time"
)

// InBrowser reports whether long work has to call Yield.
const InBrowser = true

// Slowness is how many times longer a step of a pass takes than on a desktop.
const Slowness = 8

const pollEvery = 128 // steps

// stretch is how long a message to the worker may have to wait.
const stretch = 40 * time.Millisecond

var rested time.Time // there is only one thread

// Yield does what WebAssembly lacks. A switch of goroutines lets timers fire,
// and empties the engine's own stack, which overflows after a few thousand
// frames. Sleeping returns to the event loop, which delivers messages.
func Yield() {
	if time.Since(rested) < stretch {
		runtime.Gosched()
		return
	}
	time.Sleep(time.Millisecond)
	rested = time.Now()
}
