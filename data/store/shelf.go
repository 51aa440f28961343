package store

import (
	"context"
	"io"
	"path/filepath"

	"perron/data"
)

// shelf is where perrons leave each other what they got from one address. It lies in the cache, so what cannot
// be read or written there only costs a request. The zero value shares nothing.
type shelf struct{ attempts file[attempt] }

func shelfFor(cacheDir string, r request) shelf {
	if cacheDir == "" {
		return shelf{}
	}
	name := addressHash(r.url)
	if r.key != "" {
		name += "-keyed"
	}
	return shelf{file[attempt]{filepath.Join(cacheDir, "live", name+".json"), 1}}
}

func (s shelf) isShared() bool      { return s.attempts.path != "" }
func (s shelf) messagePath() string { return s.attempts.path + ".message" }

// locked runs an action while other perrons wait to ask the same address.
func (s shelf) locked(ctx context.Context, action func() error) (err error) {
	ran := false
	if s.isShared() {
		err = locked(ctx, s.attempts.path, func() {}, func() error {
			ran = true
			return action()
		})
	}
	if ran || ctx.Err() != nil {
		return err
	}
	return action()
}

func (s shelf) attempt() (attempt, bool) {
	if !s.isShared() {
		return attempt{}, false
	}
	all, _ := s.attempts.read()
	if len(all) == 0 {
		return attempt{}, false
	}
	return all[0], true
}

func (s shelf) message() (*data.Message, error) { return readMessageFile(s.messagePath()) }

// keep leaves an attempt, and the body of its answer unless that is nil. The lock must be held.
func (s shelf) keep(last attempt, body []byte) {
	if !s.isShared() {
		return
	}
	writeBody := func(w io.Writer) error {
		_, err := w.Write(body)
		return err
	}
	if body != nil && replaceDurably(s.messagePath(), writeBody) != nil {
		return
	}
	_ = s.attempts.write([]attempt{last})
}
