package lists

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/gofrs/flock"
)

const (
	// lockRetry is the time between two tries for a lock.
	lockRetry = 10 * time.Millisecond
	// quietWait is how long a wait for a lock may last before the user is told of it.
	quietWait = 200 * time.Millisecond
	// briefPatience is how long a short edit waits for the lock.
	briefPatience = 10 * time.Second
)

func lockOf(path string) *flock.Flock { return flock.New(path + ".lock") }

// LockedBriefly runs a short action under a file's lock. It gives up if another perron holds the lock for some seconds.
func LockedBriefly(path string, action func() error) error {
	ctx, cancel := context.WithTimeout(context.Background(), briefPatience)
	defer cancel()
	err := locked(ctx, path, func() {}, action)
	if errors.Is(err, context.DeadlineExceeded) {
		return fmt.Errorf("another perron is holding %s; %w", filepath.Base(path), ErrUnwritable)
	}
	return err
}

// locked runs an action under a file's lock. If the lock is slow to come, it calls waiting.
func locked(ctx context.Context, path string, waiting func(), action func() error) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return unwritable(path, err)
	}
	lock := lockOf(path)
	defer lock.Close()
	quietly, cancel := context.WithTimeout(ctx, quietWait)
	defer cancel()
	_, err := lock.TryLockContext(quietly, lockRetry)
	if err != nil && quietly.Err() != nil && ctx.Err() == nil {
		waiting()
		_, err = lock.TryLockContext(ctx, lockRetry)
	}
	if err != nil {
		return cmp.Or(ctx.Err(), unwritable(path, err))
	}
	return action()
}
