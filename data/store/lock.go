package store

import (
	"context"
	"os"
	"path/filepath"
	"time"

	"github.com/gofrs/flock"
)

const (
	// lockRetry is the time between two tries for a lock.
	lockRetry = 10 * time.Millisecond
	// quietWait is how long a wait for a lock may last before it is worth a word.
	quietWait = 200 * time.Millisecond
)

func (f file[V]) newLock() *flock.Flock { return flock.New(f.path + ".lock") }

// locked runs an action while other perrons wait. If it has to wait long itself, it calls waiting.
func (f file[V]) locked(ctx context.Context, waiting func(), action func() error) error {
	if err := os.MkdirAll(filepath.Dir(f.path), 0o700); err != nil {
		return err
	}
	lock := f.newLock()
	defer lock.Close()
	quietly, cancel := context.WithTimeout(ctx, quietWait)
	defer cancel()
	_, err := lock.TryLockContext(quietly, lockRetry)
	if err != nil && quietly.Err() != nil && ctx.Err() == nil {
		waiting()
		_, err = lock.TryLockContext(ctx, lockRetry)
	}
	if err != nil {
		return err
	}
	return action()
}
