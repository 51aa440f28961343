package store

import (
	"context"
	"path/filepath"

	"perron/data"
	"perron/data/store/internal/lists"
)

// shelf is where perrons leave each other what they got from one address. It lies in the cache, so what cannot
// be read or written there only costs a request. The zero value shares nothing.
type shelf struct{ attempts lists.Note[attempt] }

func shelfFor(cacheDir string, r request) shelf {
	if cacheDir == "" {
		return shelf{}
	}
	name := addressHash(r.url)
	if r.key != "" {
		name += "-keyed"
	}
	return shelf{lists.Note[attempt](filepath.Join(cacheDir, "live", name+".json"))}
}

func (s shelf) messagePath() string { return string(s.attempts) + ".message" }

// locked runs an action while other perrons wait to ask the same address.
func (s shelf) locked(ctx context.Context, action func() error) (err error) {
	if s.attempts.Locked(ctx, func() { err = action() }) {
		return err
	}
	if ctx.Err() != nil {
		return ctx.Err()
	}
	return action()
}

func (s shelf) message() (*data.Message, error) { return readMessageFile(s.messagePath()) }

// keep leaves an attempt, and the body of its answer unless that is nil. The lock must be held.
func (s shelf) keep(last attempt, body []byte) {
	if s.attempts != "" && (body == nil || lists.Replace(s.messagePath(), body) == nil) {
		s.attempts.Write(last)
	}
}
