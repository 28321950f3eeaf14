package editor

import (
	"bytes"
	"context"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/chzyer/readline"
)

const (
	pollInterval = 50 * time.Millisecond  // between checks for a resize or a cancellation
	burstGap     = 30 * time.Millisecond  // the silence that ends a burst
	sequenceGap  = 250 * time.Millisecond // the silence that ends an unfinished key
	pasteGap     = 3 * time.Second        // the silence that ends an unfinished paste

	// longBurst is more bytes than anyone types between two reads.
	longBurst = 256
)

// A keyboard is the one queue of everything read from the terminal and not yet
// used. The prompt takes events from it, and a running program takes lines.
type keyboard struct {
	terminal *terminal
	queue    []queued
}

type queued struct {
	event
	echoed bool // the terminal showed it as it was typed
}

// enterRaw puts the terminal in raw mode, and queues what was typed ahead so
// that it is not taken for a paste.
func (k *keyboard) enterRaw() error {
	// A Ctrl-D that is waiting would not survive the change of mode.
	for k.terminal.hasFinishedLine() {
		if !k.readCooked(0) {
			break
		}
	}
	if err := k.terminal.makeRaw(); err != nil {
		return err
	}
	rest, _ := k.terminal.read(0)
	k.enqueue(rest, true)
	return nil
}

func (k *keyboard) hasInput() bool {
	return len(k.queue) > 0
}

// next removes the first event from the queue, which must have one.
func (k *keyboard) next() event {
	ev := k.queue[0].event
	k.queue = k.queue[1:]
	return ev
}

// wait queues what arrives, in raw mode, within one poll interval.
func (k *keyboard) wait() error {
	data, err := k.terminal.read(pollInterval)
	if err != nil {
		return err
	}
	if isPlain(data) && (len(data) >= longBurst || bytes.ContainsAny(bytes.TrimSpace(data), "\t\r\n")) {
		data = k.readBurst(data)
	}
	if isPlain(data) && looksPasted(data) {
		k.queue = append(k.queue, queued{event: event{keyPaste, unifyNewlines(data)}})
	} else {
		k.enqueue(data, false)
	}
	return nil
}

// readBurst extends data until the terminal falls silent.
func (k *keyboard) readBurst(data []byte) []byte {
	for {
		more, _ := k.terminal.read(burstGap)
		if len(more) == 0 {
			return data
		}
		data = append(data, more...)
	}
}

// enqueue decodes data, and reads on if it stops in the middle of an event.
func (k *keyboard) enqueue(data []byte, echoed bool) {
	for len(data) > 0 {
		ev, length := decode(data)
		if length == 0 {
			data = k.finishEvent(data)
			continue
		}
		if echoed && ev.key == readline.CharTab {
			// With no prompt in sight, the user did not ask for a completion.
			ev = event{keyText, "\t"}
		}
		k.queue = append(k.queue, queued{ev, echoed})
		data = data[length:]
	}
}

// finishEvent extends the start of an event. If nothing more comes, it closes
// a paste, and turns anything else, such as the Escape key, into a key with no
// meaning.
func (k *keyboard) finishEvent(data []byte) []byte {
	if bytes.HasPrefix(data, []byte(pasteStart)) {
		more, _ := k.terminal.read(pasteGap)
		if len(more) == 0 {
			more = []byte(pasteEnd)
		}
		return append(data, more...)
	}
	if more, _ := k.terminal.read(sequenceGap); len(more) > 0 {
		return append(data, more...)
	}
	return []byte{keyUnused}
}

// readCooked queues what the terminal hands over in its normal mode, where
// Ctrl-D shows as the end of a file. It reports whether the file goes on.
func (k *keyboard) readCooked(timeout time.Duration) bool {
	data, err := k.terminal.read(timeout)
	k.enqueue(data, true)
	if err != nil {
		k.queue = append(k.queue, queued{event{key: readline.CharDelete}, true})
	}
	return err == nil
}

// readLine takes the next line from the queue, once all of it is there.
func (k *keyboard) readLine(ctx context.Context) (string, error) {
	for {
		if err := ctx.Err(); err != nil {
			return "", err
		}
		k.splitFirstPaste()
		end := slices.IndexFunc(k.queue, endsLine)
		if end >= 0 {
			return k.takeLine(end)
		}
		k.echo(k.queue)
		k.readCooked(pollInterval)
	}
}

func endsLine(q queued) bool {
	return q.key == readline.CharEnter || q.key == readline.CharDelete
}

// splitFirstPaste gives the first line in the queue an Enter of its own, if it
// ends inside a paste. The rest stays a paste.
func (k *keyboard) splitFirstPaste() {
	for i, q := range k.queue {
		if endsLine(q) {
			return
		}
		if line, rest, found := strings.Cut(q.text, "\n"); found {
			k.queue = slices.Replace(k.queue, i, i+1,
				queued{event{keyText, line}, q.echoed},
				queued{event{key: readline.CharEnter}, q.echoed},
				queued{event{keyPaste, rest}, q.echoed})
			return
		}
	}
}

// takeLine removes the events up to and including the one at end.
func (k *keyboard) takeLine(end int) (string, error) {
	events := k.queue[:end+1]
	k.queue = k.queue[end+1:]
	k.echo(events)
	var line []rune
	for _, q := range events {
		switch q.key {
		case keyText, keyPaste:
			line = append(line, []rune(q.text)...)
		case readline.CharTab:
			line = append(line, '\t')
		case readline.CharBackspace:
			line = line[:max(0, len(line)-1)]
		}
	}
	if len(line) == 0 && events[end].key == readline.CharDelete {
		return "", io.EOF
	}
	return string(line), nil
}

// echo shows the events that were read in raw mode, as the terminal would have.
func (k *keyboard) echo(events []queued) {
	for i, q := range events {
		switch {
		case q.echoed:
		case q.key == readline.CharEnter:
			k.terminal.write("\n")
		case q.key == readline.CharTab:
			k.terminal.write("\t")
		default:
			k.terminal.write(visible(q.text))
		}
		events[i].echoed = true
	}
}
