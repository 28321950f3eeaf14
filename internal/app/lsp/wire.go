package lsp

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"sync"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"

	"poly/internal/base/text/source"
)

// This file reads messages as they come, so that a newer one can stop the work
// on an older. Package jsonrpc2's own connection ends at the first malformed
// message, so only its messages are used.

// maxMessage has room for the largest program, even if JSON escapes much of it.
const maxMessage = 4 * source.MaxSize

var errHeader = jsonrpc2.NewError(jsonrpc2.ParseError, "a message needs a Content-Length that is a number, and not too large")

// readFrame returns the body of the next message. It looks for the header
// anywhere in a line, and so finds its place again after rubbish.
func readFrame(in *bufio.Reader) ([]byte, error) {
	const field = "content-length:"
	length := -1
	for started := false; ; started = true {
		line, err := in.ReadSlice('\n')
		if err != nil && err != bufio.ErrBufferFull {
			return nil, err
		}
		line = bytes.ToLower(bytes.TrimSpace(line))
		if at := bytes.LastIndex(line, []byte(field)); at >= 0 {
			if length, err = strconv.Atoi(string(bytes.TrimSpace(line[at+len(field):]))); err != nil {
				length = -1
			}
		}
		if len(line) == 0 && started {
			break
		}
	}
	if length < 0 || length > maxMessage {
		return nil, errHeader
	}
	body := make([]byte, length)
	_, err := io.ReadFull(in, body)
	return body, err
}

// A job is a request or a notification, the client's answer to a request, or the
// error of a malformed message.
type job struct {
	id     jsonrpc2.ID // not valid in a notification
	method string
	params []byte
	answer *jsonrpc2.Response
	err    error

	ctx    context.Context
	cancel context.CancelFunc
}

// A queue holds the jobs that have come, in order.
type queue struct {
	mutex    sync.Mutex
	arrived  sync.Cond
	jobs     []*job
	closed   bool
	requests map[jsonrpc2.ID]*job // those not yet answered
	overtake context.CancelFunc   // stops the check that is under way, if any
}

func newQueue() *queue {
	q := &queue{requests: map[jsonrpc2.ID]*job{}}
	q.arrived.L = &q.mutex
	return q
}

// fill reads messages until the input ends.
func (q *queue) fill(input io.Reader) {
	for in := bufio.NewReaderSize(input, 1<<16); ; {
		body, err := readFrame(in)
		if err != nil && !errors.Is(err, errHeader) {
			break
		}
		var message jsonrpc2.Message
		if err == nil {
			message, err = jsonrpc2.DecodeMessage(body)
		}
		switch m := message.(type) {
		case *jsonrpc2.Call:
			q.push(&job{id: m.ID(), method: m.Method(), params: m.Params()})
		case *jsonrpc2.Notification:
			q.push(&job{method: m.Method(), params: m.Params()})
		case *jsonrpc2.Response:
			q.push(&job{answer: m})
		default:
			q.push(&job{err: err})
		}
	}
	q.mutex.Lock()
	defer q.mutex.Unlock()
	q.closed = true
	q.arrived.Signal()
}

func (q *queue) push(j *job) {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	j.ctx, j.cancel = context.WithCancel(context.Background())
	switch {
	case j.id.IsValid():
		q.requests[j.id] = j
	case j.method == protocol.MethodCancelRequest:
		if request := q.requests[cancelled(j.params)]; request != nil {
			request.cancel()
		}
		return
	case overtakes(j) && q.overtake != nil:
		q.overtake()
	}
	q.jobs = append(q.jobs, j)
	q.arrived.Signal()
}

// pushIfIdle adds a job that is not worth a place behind others.
func (q *queue) pushIfIdle(j *job) {
	q.mutex.Lock()
	idle := len(q.jobs) == 0
	q.mutex.Unlock()
	if idle {
		q.push(j)
	}
}

// abandon stops the work that is under way, and drops what is waiting.
func (q *queue) abandon() {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	for _, request := range q.requests {
		request.cancel()
	}
	if q.overtake != nil {
		q.overtake()
	}
	q.jobs, q.closed = nil, true
	q.arrived.Signal()
}

func overtakes(j *job) bool {
	return j.method == protocol.MethodTextDocumentDidChange || j.method == protocol.MethodTextDocumentDidClose
}

// cancelled returns the request that a $/cancelRequest names.
func cancelled(params []byte) (id jsonrpc2.ID) {
	var p protocol.CancelParams
	if protocol.Unmarshal(params, &p) == nil {
		switch named := p.ID.(type) {
		case protocol.Integer:
			return jsonrpc2.NewNumberID(int64(named))
		case protocol.String:
			return jsonrpc2.NewStringID(string(named))
		}
	}
	return id
}

// next waits for a job. It returns nil once the input has ended.
func (q *queue) next() *job {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	for len(q.jobs) == 0 && !q.closed {
		q.arrived.Wait()
	}
	if len(q.jobs) == 0 {
		return nil
	}
	j := q.jobs[0]
	q.jobs[0], q.jobs = nil, q.jobs[1:]
	return j
}

func (q *queue) finish(j *job) {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	delete(q.requests, j.id)
	j.cancel()
}

// unlessOvertaken does some work if no edit is waiting, and cancels it if one comes.
func (q *queue) unlessOvertaken(work func(context.Context)) {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	q.mutex.Lock()
	q.overtake = cancel
	waiting := slices.ContainsFunc(q.jobs, overtakes)
	q.mutex.Unlock()
	if !waiting {
		work(ctx)
	}
}

// send writes a message. If the client has gone, its input ends too.
func (s *server) send(message jsonrpc2.Message) {
	body := jsonrpc2.AppendMessage(nil, message)
	s.out.Write(append(fmt.Appendf(nil, "Content-Length: %d\r\n\r\n", len(body)), body...))
}

func (s *server) notify(method string, params any) {
	if body, err := protocol.Marshal(params); err == nil {
		s.send(jsonrpc2.NewNotification(method, body))
	}
}

// ask sends a request, and does not wait. If then is not nil, it gets the result when
// that comes, or nil if the client answers with an error.
func (s *server) ask(method string, params any, then func(result []byte)) {
	var body []byte
	if params != nil {
		body, _ = protocol.Marshal(params) // the protocol's own types always encode
	}
	s.asked++
	id := jsonrpc2.NewNumberID(s.asked)
	if then != nil {
		s.awaited[id] = then
	}
	s.send(jsonrpc2.NewCall(id, method, body))
}

func (s *server) answered(answer *jsonrpc2.Response) {
	if then := s.awaited[answer.ID()]; then != nil {
		delete(s.awaited, answer.ID())
		then(answer.Result())
	}
}
