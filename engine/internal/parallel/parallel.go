// Package parallel lets a search use a second core.
package parallel

import "perron/data"

// Job is some work on another goroutine. The channel gives the work's panic, or nil, once the work is done.
type Job chan error

// Start starts a job. Until Wait has returned, the caller must not touch what the work writes.
func Start(work func()) Job {
	job := make(Job, 1)
	go func() {
		job <- data.Guard(func() error {
			work()
			return nil
		})
	}()
	return job
}

// IsDone reports whether Wait would return at once.
func (j Job) IsDone() bool { return len(j) > 0 }

// Wait waits for the job. If the work has panicked, Wait panics on the caller's goroutine, where the planner makes
// an error of it.
func (j Job) Wait() {
	if err := <-j; err != nil {
		panic(err)
	}
}

// Both does two jobs at once, and returns when both are done. Neither job may write what the other reads.
func Both(own, other func()) {
	defer Start(other).Wait() // also if the caller's own job panics
	own()
}
