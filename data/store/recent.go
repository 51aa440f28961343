package store

import (
	"slices"

	"perron/data/store/internal/lists"
)

const recentKept = 50

// Recent is the list of the places that a user chose last.
type Recent struct{ file lists.File[Place] }

// Place is a recent place. Its Ref has ids, which may change when the feed is updated, so its Name is kept too.
type Place struct {
	Name string `json:"name"`
	Ref  string `json:"ref"`
}

// OpenRecent returns the recent places that are kept in a folder.
func OpenRecent(dir string) *Recent {
	return &Recent{lists.Open[Place](dir, "recent.json", 1)}
}

// List returns the places, newest first.
func (r *Recent) List() ([]Place, error) { return r.file.Read() }

// Add puts a place first. It gives up if another perron holds the list for some seconds.
func (r *Recent) Add(p Place) error {
	return r.file.Edit(func(old []Place) ([]Place, error) {
		all := append([]Place{p}, slices.DeleteFunc(old, func(o Place) bool { return o.Ref == p.Ref })...)
		return all[:min(len(all), recentKept)], nil
	})
}
