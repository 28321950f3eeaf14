//go:build js && wasm

// Wasm is the playground's poly. It runs in a web worker, and only connects
// that worker's messages to the package worker.
package main

import (
	"syscall/js"

	"poly/web/internal/worker"
)

func main() {
	worker.LimitMemory()
	w := worker.New(func(report string) { js.Global().Call("postMessage", report) })
	js.Global().Set("onmessage", js.FuncOf(func(_ js.Value, event []js.Value) any {
		w.Receive(event[0].Get("data").String())
		return nil
	}))
	w.Serve()
}
