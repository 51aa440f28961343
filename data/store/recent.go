package store

import (
	"context"
	"errors"
	"path/filepath"
	"slices"
	"time"
)

const (
	recentVersion  = 1
	recentKept     = 50
	recentPatience = 10 * time.Second
)

// Recent is the list of the places that a user chose last.
type Recent struct{ file file[Place] }

// Place is a place that was chosen. Its ids may change with its feed, so its name is kept too.
type Place struct {
	Name string `json:"name"`
	Ref  string `json:"ref"`
}

// OpenRecent returns the list that is kept in a folder.
func OpenRecent(dir string) *Recent {
	return &Recent{file[Place]{filepath.Join(dir, "recent.json"), recentVersion}}
}

// List returns the places, newest first.
func (r *Recent) List() ([]Place, error) { return r.file.read() }

// Add puts a place first. It gives up if another perron holds the list for some seconds.
func (r *Recent) Add(p Place) error {
	ctx, cancel := context.WithTimeout(context.Background(), recentPatience)
	defer cancel()
	err := r.file.locked(ctx, func() {}, func() error {
		old, err := r.file.read()
		if err != nil {
			return err
		}
		all := append([]Place{p}, slices.DeleteFunc(old, func(o Place) bool { return o.Ref == p.Ref })...)
		return r.file.write(all[:min(len(all), recentKept)])
	})
	if errors.Is(err, context.DeadlineExceeded) {
		return errors.New("another perron is holding the list")
	}
	return err
}
