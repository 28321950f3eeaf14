//go:build !js

package work

// InBrowser reports whether long work has to call Breathe.
const InBrowser = false

const pollEvery = 1024 // steps

// Breathe does nothing here, since Go preempts goroutines and grows stacks.
func Breathe() {}
