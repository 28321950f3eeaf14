package lsp

import (
	"context"
	"errors"
	"os"
	"runtime"
	"syscall"
	"time"

	"go.lsp.dev/protocol"
)

// This file notices what happens outside the conversation: a file changes on disk, or
// the editor's process ends.

// initialized asks the client to say when a file changes, if it can.
func (s *server) initialized(context.Context, []byte) ([]byte, error) {
	if !s.can.watchFiles {
		return nil, nil
	}
	options, err := protocol.Marshal(&protocol.DidChangeWatchedFilesRegistrationOptions{
		Watchers: []protocol.FileSystemWatcher{{GlobPattern: protocol.Pattern("**/*.{ml,mli}")}},
	})
	s.ask(protocol.MethodClientRegisterCapability, &protocol.RegistrationParams{
		Registrations: []protocol.Registration{{ID: "sources", Method: protocol.MethodWorkspaceDidChangeWatchedFiles, RegisterOptions: options}},
	}, nil)
	return nil, err
}

// lookMethod is a notification that the server sends to itself. Many clients watch no
// files, and the others only those of the open folder.
const lookMethod = "poly/lookAtFiles"

func (s *server) lookAtFiles(ctx context.Context, _ []byte) ([]byte, error) {
	for _, d := range s.documents {
		d.stale = d.stale || d.analysis != nil && d.analysis.FilesChanged(ctx)
	}
	return nil, nil
}

// everySecond does something until the server ends.
func (s *server) everySecond(action func()) {
	for tick := time.Tick(time.Second); ; {
		select {
		case <-tick:
			action()
		case <-s.ended:
			return
		}
	}
}

// endWith has the server end when a process does. An editor that is killed may leave our
// input open, in a child of its own. A process that cannot be seen at the start is
// ignored, since the editor may be outside our container.
func (s *server) endWith(id int) {
	if id <= 0 {
		return
	}
	process, err := os.FindProcess(id)
	hasEnded := func() bool { return errors.Is(process.Signal(syscall.Signal(0)), os.ErrProcessDone) }
	switch {
	case err != nil:
	case runtime.GOOS == "windows": // it has no signal 0, but can wait for any process
		go func() {
			if _, err := process.Wait(); err == nil {
				s.queue.abandon()
			}
		}()
	case !hasEnded():
		go s.everySecond(func() {
			if hasEnded() {
				s.queue.abandon()
			}
		})
	}
}
