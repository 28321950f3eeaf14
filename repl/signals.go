package repl

import (
	"context"
	"os"
	"os/signal"
	"sync/atomic"
	"syscall"

	"poly/internal/app/session"
)

// interrupts sends Ctrl-C to whatever is going on.
type interrupts struct {
	signals chan os.Signal
	cancel  atomic.Pointer[context.CancelCauseFunc]
}

func watchInterrupts() *interrupts {
	i := &interrupts{signals: make(chan os.Signal, 1)}
	signal.Notify(i.signals, os.Interrupt)
	go func() {
		for range i.signals {
			if cancel := i.cancel.Load(); cancel != nil {
				(*cancel)(session.ErrInterrupted)
			}
		}
	}()
	return i
}

// next returns a context that the next Ctrl-C ends.
func (i *interrupts) next() context.Context {
	ctx, cancel := context.WithCancelCause(context.Background())
	i.cancel.Store(&cancel)
	return ctx
}

// ignore has Ctrl-C do nothing, until the function that it returns is called.
func (i *interrupts) ignore() (resume func()) {
	cancel := i.cancel.Swap(nil)
	return func() { i.cancel.Store(cancel) }
}

func (i *interrupts) stop() {
	signal.Stop(i.signals)
	close(i.signals)
}

// beforeTermination has a signal that ends the process call cleanUp first. It
// returns the function that takes this back.
func beforeTermination(cleanUp func(), alsoFatal ...os.Signal) (stop func()) {
	signals := make(chan os.Signal, 1)
	for _, fatal := range append(alsoFatal, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGQUIT) {
		if !signal.Ignored(fatal) {
			signal.Notify(signals, fatal)
		}
	}
	go func() {
		if fatal, arrived := <-signals; arrived {
			cleanUp()
			signal.Stop(signals)
			if self, err := os.FindProcess(os.Getpid()); err != nil || self.Signal(fatal) != nil {
				os.Exit(exitError)
			}
		}
	}()
	return func() {
		signal.Stop(signals)
		close(signals)
	}
}
