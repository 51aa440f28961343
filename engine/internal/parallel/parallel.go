// Package parallel lets a search use a second core.
package parallel

import "perron/data"

// Both does two jobs at once, and returns when both are done. Neither job may write what the other reads.
// A panic in either job reaches the calling goroutine, where the planner makes an error of it.
func Both(own, other func()) {
	done := make(chan error, 1)
	go func() {
		done <- data.Guard(func() error {
			other()
			return nil
		})
	}()
	defer func() { // so that the other job also ends first if the caller's own job panics
		if err := <-done; err != nil {
			panic(err)
		}
	}()
	own()
}
