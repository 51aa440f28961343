// Package handover lets a type of package data hand its insides to the packages beside it, without
// exporting them.
package handover

import (
	"perron/data/internal/live"
	"perron/data/internal/streetmap"
	"perron/data/internal/streetmap/streets"
	"perron/data/internal/table"
)

// Parts are those of a timetable under some walking settings.
type Parts struct {
	Table    *table.Table
	Graph    *table.Graph
	Zones    table.Zones
	Map      *streetmap.Map // nil unless walks follow its streets
	StepFree bool           // they keep off its steps
	Language string
	Live     *live.Layer // of live times, which have only that and the Table
}

// Streets returns those of the map, or nil.
func (p Parts) Streets() *streets.Network {
	switch {
	case p.Map == nil:
		return nil
	case p.StepFree:
		return p.Map.Streets.StepFree()
	}
	return &p.Map.Streets
}

// Sealed is what such a type embeds.
type Sealed struct{ parts Parts }

// Seal returns that of some parts.
func Seal(p Parts) Sealed { return Sealed{p} }

func (s Sealed) open() Parts { return s.parts }

// Open returns the parts of what embeds a Sealed.
func Open(s interface{ open() Parts }) Parts { return s.open() }

// Maker is what a T embeds that can make its like with another table.
type Maker[T any] struct{ with func(*table.Table) T }

// MakerOf returns that of a function which does so.
func MakerOf[T any](with func(*table.Table) T) Maker[T] { return Maker[T]{with} }

func (m Maker[T]) remake(t *table.Table) T { return m.with(t) }

// Remake returns the like of what embeds a Maker, with another table.
func Remake[T interface{ remake(*table.Table) T }](like T, t *table.Table) T { return like.remake(t) }
