package store

import (
	"context"
	"crypto/sha256"
	"fmt"
	"path/filepath"
	"sync"
	"time"

	"perron/data/store/internal/lists"
)

// refusal remembers when the operators' service last refused the personal key. The service is reported to answer
// a wrong key at the quota for no key, so for a day after a refusal perron keeps to that quota.
//
// Perrons share it through the cache, under a name that another key does not have. It is safe for concurrent use.
type refusal struct {
	shared lists.Note[time.Time] // with no path, nothing is shared

	mu sync.Mutex
	at time.Time
}

func newRefusal(cacheDir, key string) *refusal {
	if cacheDir == "" {
		return &refusal{}
	}
	sum := sha256.Sum256([]byte(key))
	return &refusal{shared: lists.Note[time.Time](filepath.Join(cacheDir, "live", fmt.Sprintf("refused-%x.json", sum[:4])))}
}

// note records a refusal at some time.
func (r *refusal) note(ctx context.Context, at time.Time) {
	r.mu.Lock()
	r.at = at
	r.mu.Unlock()
	r.shared.Locked(ctx, func() { r.shared.Write(at) })
}

// holds reports whether the key has been refused within a day of some time.
func (r *refusal) holds(now time.Time) bool {
	r.mu.Lock()
	defer r.mu.Unlock()
	if shared, _ := r.shared.Read(); shared.After(r.at) {
		r.at = shared
	}
	return now.Sub(r.at).Abs() < quotaDay
}

// isKeyed reports whether a request at some time has the quota of a key.
func (r *refusal) isKeyed(asked request, now time.Time) bool { return asked.key != "" && !r.holds(now) }
