// Package worker is the playground's side of a session: it takes the page's
// messages, as JSON, and posts reports back. It knows nothing of browsers, so
// it runs anywhere; web/wasm puts it in a web worker.
//
// Requests are answered in order, one at a time. A cancellation and a line of
// input are acted on at once, which works because each long pass pauses now and
// then to let messages in. The page starts two workers. It asks one to run
// programs (shell.go), and the other about the text in the editor (document.go).
package worker

import (
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"path"
	"runtime/debug"
	"sync"

	"poly/internal/app/session"
	"poly/internal/base/dialect"
	"poly/internal/base/limit/heap"
)

// maxMemory is what a program may use. A tab may be ended at about twice that.
const maxMemory = 256 << 20

// LimitMemory sets the collector for the whole process. The memory of a
// WebAssembly instance never shrinks, so garbage must not pile up.
func LimitMemory() {
	heap.Tune()
	debug.SetMemoryLimit(maxMemory + maxMemory/4)
}

// A Worker serves one page.
type Worker struct {
	post      func(report)
	console   *console
	workspace workspace
	files     files
	dialects  session.Dialects // of the files; the sessions share it, as they do the files
	session   *session.Session // made on first use
	open      *document        // likewise
	exercises *session.Session // likewise

	mutex   sync.Mutex // guards the rest
	arrived *sync.Cond
	queue   []request // the first is being answered
}

type request struct {
	message
	ctx    context.Context
	cancel context.CancelCauseFunc
}

// New returns a worker that gives its reports to post.
func New(post func(report string)) *Worker {
	w := &Worker{post: func(r report) { post(string(marshal(r))) }}
	w.files, w.dialects = files{session.Memory{}, w.post}, session.Dialects{}
	w.console = &console{post: w.post, files: w.files, lines: make(chan input, 1)}
	w.arrived = sync.NewCond(&w.mutex)
	return w
}

// Receive takes a message from the page. It does not wait, since a browser
// delivers nothing else until it has returned.
func (w *Worker) Receive(text string) {
	var m message
	if err := json.Unmarshal([]byte(text), &m); err != nil {
		w.post(report{Kind: "answer", ID: m.ID, Error: err.Error()})
		return
	}
	w.mutex.Lock()
	defer w.mutex.Unlock()
	switch {
	case m.Input != nil:
		select {
		case w.console.lines <- *m.Input:
		default:
		}
	case m.Cancel != 0:
		for _, r := range w.queue {
			if r.ID == m.Cancel {
				r.cancel(session.ErrInterrupted)
			}
		}
	default:
		ctx, cancel := context.WithCancelCause(context.Background())
		w.queue = append(w.queue, request{m, ctx, cancel})
		w.arrived.Signal()
	}
}

// Serve answers requests, and never returns.
func (w *Worker) Serve() {
	w.post(report{Kind: "ready"})
	for {
		w.mutex.Lock()
		for len(w.queue) == 0 {
			w.arrived.Wait()
		}
		r := w.queue[0]
		w.mutex.Unlock()

		answer := report{Kind: "answer", ID: r.ID}
		var err error
		if answer.Result, err = w.answer(r); err != nil {
			answer.Error = err.Error()
		}
		r.cancel(nil)
		w.console.flush()
		w.post(answer)

		w.mutex.Lock()
		w.queue = w.queue[1:]
		w.mutex.Unlock()
	}
}

type method func(*Worker, context.Context, arguments) (json.RawMessage, error)

var methods = map[string]method{
	"run":        inJSON((*Worker).run),
	"submit":     inJSON((*Worker).submit),
	"incomplete": inJSON((*Worker).incomplete),
	"tab":        inJSON((*Worker).tab),
	"check":      inJSON((*Worker).check),
	"hover":      inJSON((*Worker).hover),
	"why":        inJSON((*Worker).why),
	"complete":   inJSON((*Worker).complete),
	"explain":    inJSON((*Worker).explain),
	"steps":      inJSON((*Worker).steps),
	"mil":        inJSON((*Worker).listMIL),
	"rewrites":   inJSON((*Worker).listRewrites),
	"kinds":      inJSON((*Worker).kinds),
	"pose":       inJSON((*Worker).pose),
	"read":       onQuestion((*Worker).read),
	"judge":      onQuestion((*Worker).judge),
	"hints":      onQuestion((*Worker).hints),
	"play":       onQuestion((*Worker).play),
	"solve":      onQuestion((*Worker).solve),
	"sheet":      inJSON((*Worker).sheet),
	"decode":     inJSON((*Worker).decode),
}

func inJSON[Result any](f func(*Worker, context.Context, arguments) (Result, error)) method {
	return func(w *Worker, ctx context.Context, g arguments) (json.RawMessage, error) {
		result, err := f(w, ctx, g)
		return marshal(result), err
	}
}

func marshal[T any](value T) []byte {
	data, err := json.Marshal(value)
	if err != nil {
		panic(err) // the protocol has only plain data
	}
	return data
}

func (w *Worker) answer(r request) (result json.RawMessage, err error) {
	defer func() {
		if fault := recover(); fault != nil {
			w.open, err = nil, fmt.Errorf("internal error: %v", fault)
		}
	}()
	if r.Workspace != nil {
		w.adopt(*r.Workspace)
	}
	do, known := methods[r.Method]
	switch {
	case !known:
		return nil, fmt.Errorf("unknown method %q", r.Method)
	case r.ctx.Err() != nil:
		return nil, context.Cause(r.ctx)
	}
	w.console.stop = r.cancel
	return do(w, r.ctx, r.Arguments)
}

// adopt takes in a workspace that has changed.
func (w *Worker) adopt(changed workspace) {
	if !maps.Equal(w.workspace.InOCaml, changed.InOCaml) {
		w.open = nil // it notices another text in a file that it uses, but not another notation
	} else if w.open != nil {
		w.open.fresh = false
	}
	w.workspace = changed
	clear(w.files.Memory)
	maps.Copy(w.files.Memory, changed.Files)
	clear(w.dialects)
	for name, ocaml := range changed.InOCaml {
		w.dialects[name] = dialect.Of(ocaml)
	}
}

// files are those of the workspace. One that poly writes is a download.
type files struct {
	session.Memory
	post func(report)
}

func (f files) Write(name string, data []byte) error {
	f.post(report{Kind: "file", Name: path.Base(name), Text: string(data)})
	return nil
}
