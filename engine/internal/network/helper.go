package network

import (
	"golang.org/x/sync/errgroup"

	"perron/data"
)

// Helper does some work on another core. The zero value is ready.
type Helper struct{ group errgroup.Group }

// Go starts some work.
func (h *Helper) Go(work func()) {
	h.group.Go(func() error {
		return data.Guard(func() error {
			work()
			return nil
		})
	})
}

// Wait waits for the work. If that panicked, so does Wait: on the search's own goroutine, where the
// planner makes an error of it.
func (h *Helper) Wait() {
	if err := h.group.Wait(); err != nil {
		h.group = errgroup.Group{}
		panic(err)
	}
}

// SideBySide does one job itself and another on a helper, and returns once both are done.
func SideBySide(own, other func()) {
	var helper Helper
	helper.Go(other)
	defer helper.Wait() // also if its own job panics
	own()
}
