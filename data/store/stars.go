package store

import (
	"bytes"
	"encoding/json"
	"errors"
	"slices"

	"perron/data/store/internal/lists"
)

const starsVersion = 1

// Stars is the list of the queries that a user has starred.
type Stars struct{ file lists.File[Star] }

// Star is the ends and the conditions of a query. Its time is always the present.
type Star struct {
	From End  `json:"from"`
	To   End  `json:"to"`
	Via  *End `json:"via,omitempty"`
	// StaySeconds is set if the journey must change at the via.
	StaySeconds *int  `json:"stay_seconds,omitempty"`
	Avoid       []End `json:"avoid,omitempty"`
	// Without has the names of modes.
	Without          []string `json:"without,omitempty"`
	WithoutLines     []string `json:"without_lines,omitempty"`
	WithoutOperators []string `json:"without_operators,omitempty"`
	MaxChanges       *int     `json:"max_changes,omitempty"`
	StepFree         bool     `json:"step_free,omitempty"`
	Bike             bool     `json:"bike,omitempty"`
	// Options has any condition that has no field above.
	Options []Option `json:"options,omitempty"`
}

// Option is a condition of a star: the Name of its flag, with the flag's Value or with a Place.
type Option struct {
	Name  string `json:"name"`
	Value string `json:"value,omitempty"`
	Place *End   `json:"place,omitempty"`
}

// OpenStars returns the list that is kept in a folder.
func OpenStars(dir string) *Stars {
	return &Stars{lists.Open[Star](dir, "stars.json", starsVersion)}
}

// List returns the queries, oldest first. If the file has a key that perron does not know, List returns the
// queries and an error.
func (s *Stars) List() ([]Star, error) { return s.file.ReadWhole() }

// Add puts a query last, unless the list has it already.
func (s *Stars) Add(star Star) error {
	return s.file.Edit(func(all []Star) ([]Star, error) {
		if slices.ContainsFunc(all, star.equals) {
			return all, nil
		}
		return append(all, star), nil
	})
}

// Remove takes out a query, as List gave it.
func (s *Stars) Remove(star Star) error {
	return s.file.Edit(func(all []Star) ([]Star, error) {
		if !slices.ContainsFunc(all, star.equals) {
			return nil, errors.New("that query is no longer starred")
		}
		return slices.DeleteFunc(all, star.equals), nil
	})
}

// equals reports whether two stars are stored alike. In the file, an empty list is the same as no list.
func (s Star) equals(other Star) bool {
	own, err := json.Marshal(s)
	others, _ := json.Marshal(other)
	return err == nil && bytes.Equal(own, others)
}
