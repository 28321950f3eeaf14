//go:build !js

package work

// InBrowser reports whether long work has to call Yield.
const InBrowser = false

// Slowness is how many times longer a step of a pass takes than on a desktop.
const Slowness = 1

const pollEvery = 1024 // steps

// Yield does nothing here, since Go preempts goroutines and grows stacks.
func Yield() {}
