//go:build unix

package editor

import (
	"errors"
	"io"
	"os"
	"os/signal"
	"time"

	"golang.org/x/sys/unix"
)

// read returns the bytes that are available, waiting up to timeout for some.
// In normal mode, they are one line and Ctrl-D gives io.EOF.
func (t *terminal) read(timeout time.Duration) ([]byte, error) {
	if ready, err := t.ready(timeout); !ready {
		return nil, err
	}
	// Ctrl-C can empty the terminal's queue at any moment, so even now the
	// read must not be allowed to block.
	t.mode.Lock()
	defer t.mode.Unlock()
	fd := int(t.in.Fd())
	if err := unix.SetNonblock(fd, true); err != nil {
		return nil, err
	}
	defer unix.SetNonblock(fd, false)

	data := make([]byte, 4096)
	n, err := unix.Read(fd, data)
	switch {
	case errors.Is(err, unix.EAGAIN), errors.Is(err, unix.EINTR):
		return nil, nil
	case err != nil:
		return nil, err
	case n == 0:
		return nil, io.EOF
	}
	return data[:n], nil
}

// ready waits up to timeout for input. It uses select because poll does not
// work on the terminals of macOS.
func (t *terminal) ready(timeout time.Duration) (bool, error) {
	fd := int(t.in.Fd())
	if fd < 0 {
		return false, os.ErrClosed
	}
	deadline := time.Now().Add(timeout)
	for {
		var readable unix.FdSet
		readable.Set(fd)
		left := unix.NsecToTimeval(max(0, time.Until(deadline)).Nanoseconds())
		n, err := unix.Select(fd+1, &readable, nil, nil, &left)
		if !errors.Is(err, unix.EINTR) {
			return n > 0, err
		}
	}
}

// hasFinishedLine reports whether, in normal mode, a line or Ctrl-D is waiting.
func (t *terminal) hasFinishedLine() bool {
	ready, _ := t.ready(0)
	return ready
}

// enableEscapes has nothing to do: these terminals always obey escapes.
func (t *terminal) enableEscapes() {}

// stopJob does what Ctrl-Z does in normal mode, and returns when the job
// resumes. Without a shell to resume it, the system ignores the request.
func stopJob() {
	resumed := make(chan os.Signal, 1)
	signal.Notify(resumed, unix.SIGCONT)
	defer signal.Stop(resumed)
	const ownProcessGroup = 0
	if unix.Kill(ownProcessGroup, unix.SIGTSTP) != nil {
		return
	}
	select {
	case <-resumed:
	case <-time.After(250 * time.Millisecond):
	}
}
