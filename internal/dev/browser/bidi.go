package browser

import (
	"context"
	"encoding/json"
	"fmt"
	"strings"
	"sync"

	"github.com/coder/websocket"
	"github.com/coder/websocket/wsjson"
)

// This file is a connection in WebDriver BiDi (https://www.w3.org/TR/webdriver-bidi/).

// An object is the parameters of a command.
type object = map[string]any

// A message is the answer to the command with its ID, or else an event.
type message struct {
	ID             int
	Error, Message string
	Result         json.RawMessage
	Method         string
	Params         struct {
		Type, Text string
		Request    struct{ URL string }
	}
}

type connection struct {
	socket  *websocket.Conn
	ended   chan struct{}
	mutex   sync.Mutex
	last    int
	waiting map[int]chan message
}

func connect(ctx context.Context, address string, w *watcher) (*connection, error) {
	socket, _, err := websocket.Dial(ctx, address, nil)
	if err != nil {
		return nil, err
	}
	socket.SetReadLimit(-1)
	c := &connection{socket: socket, ended: make(chan struct{}), waiting: map[int]chan message{}}
	go c.listen(w)
	return c, nil
}

func (c *connection) listen(w *watcher) {
	defer close(c.ended)
	for {
		var m message
		if wsjson.Read(context.Background(), c.socket, &m) != nil {
			return
		}
		switch {
		case strings.Contains(m.Params.Text, "A ServiceWorker intercepted the request"):
			// Firefox logs a load that fails, as when its page is left, as if a script had thrown.
		case m.Method == "log.entryAdded" && m.Params.Type == "javascript":
			w.fault("script error: " + m.Params.Text)
		case m.Method == "network.beforeRequestSent":
			w.request(m.Params.Request.URL)
		case m.ID != 0:
			c.mutex.Lock()
			c.waiting[m.ID] <- m
			delete(c.waiting, m.ID)
			c.mutex.Unlock()
		}
	}
}

// call sends a command, and returns its result.
func call[Result any](c *connection, method string, params object) (result Result, err error) {
	ctx, cancel := context.WithTimeout(context.Background(), Patience)
	defer cancel()
	answer := make(chan message, 1)
	c.mutex.Lock()
	c.last++
	id := c.last
	c.waiting[id] = answer
	c.mutex.Unlock()
	if err := wsjson.Write(ctx, c.socket, object{"id": id, "method": method, "params": params}); err != nil {
		return result, err
	}
	select {
	case m := <-answer:
		if m.Error != "" {
			return result, fmt.Errorf("%s: %s: %s", method, m.Error, m.Message)
		}
		err = json.Unmarshal(m.Result, &result)
		return result, err
	case <-c.ended:
		return result, fmt.Errorf("%s: the browser has gone", method)
	case <-ctx.Done():
		return result, fmt.Errorf("%s: %w", method, ctx.Err())
	}
}

// send is call for a command whose result is not wanted.
func (c *connection) send(method string, params object) error {
	_, err := call[struct{}](c, method, params)
	return err
}
