package table

import (
	"math"
	"time"

	"perron/geo"
)

// Walking is how a traveller gets from stop to stop on foot.
type Walking struct {
	Radius float64       // the longest footpath, in metres
	Speed  float64       // in km/h
	Change time.Duration // the least time between two vehicles
}

// DefaultWalking is 500 m at 5 km/h, and 2 minutes to change.
var DefaultWalking = Walking{Radius: 500, Speed: 5, Change: 2 * time.Minute}

// StreetWalking is the default where walks follow the streets, which makes them about 1.4 times as long.
var StreetWalking = Walking{Radius: 700, Speed: DefaultWalking.Speed, Change: DefaultWalking.Change}

// UsualWalking returns StreetWalking if the table's walks follow the streets, and otherwise DefaultWalking.
func (t *Table) UsualWalking() Walking {
	if t.Joins.Len() > 0 {
		return StreetWalking
	}
	return DefaultWalking
}

// Centimetres is a length along streets.
type Centimetres int32

// Metres returns the length in metres.
func (c Centimetres) Metres() float64 { return float64(c) / 100 }

// Join is the straight Step from a point onto a Street. Along is the length from the street's first end to the step.
type Join struct {
	Street      StreetIndex
	Along, Step Centimetres
}

// MetresPerSecond returns the speed of some settings.
func MetresPerSecond(w Walking) float64 { return w.Speed / 3.6 }

// Time returns how long a distance takes, rounded up to the second. It stops counting at ten days.
func (w Walking) Time(metres float64) Seconds {
	return Seconds(min(math.Ceil(metres/MetresPerSecond(w)), 10*secondsPerDay))
}

// Move is a way on foot. The zero value is no move at all.
type Move struct {
	Metres float32
	packed uint32 // from the high bits down: the seconds, the vouchedBit and the kind
}

// MoveKind is what a move counts as.
type MoveKind uint32

// The kinds of move.
const (
	NoMove MoveKind = iota
	PlatformChange
	CountedWalk

	moveKindBits = 2
	vouchedBit   = 1 << moveKindBits
	secondsShift = moveKindBits + 1
)

// NewMove returns a move over a distance.
func NewMove(kind MoveKind, metres float64, w Walking) Move {
	return Move{float32(metres), uint32(w.Time(metres))<<secondsShift | uint32(kind)}
}

// Takes returns the time on foot.
func (m Move) Takes() Seconds { return Seconds(m.packed >> secondsShift) }

// Kind returns what the move counts as.
func (m Move) Kind() MoveKind { return MoveKind(m.packed % (1 << moveKindBits)) }

// Vouched returns the move as part of a change whose time the feed gives, however long the walk.
func (m Move) Vouched() Move { return Move{m.Metres, m.packed | vouchedBit} }

// IsVouched reports whether the move is part of a change whose time the feed gives.
func (m Move) IsVouched() bool { return m.packed&vouchedBit != 0 }

// MoveBetween returns the straight move from one stop to another.
func (t *Table) MoveBetween(a, b StopIndex, w Walking) Move {
	kind := CountedWalk
	if a == b {
		kind = NoMove
	} else if t.SameStation(a, b) {
		kind = PlatformChange
	}
	return NewMove(kind, Metres(t.Stops[a].Point, t.Stops[b].Point), w)
}

// Metres returns the length of a straight walk, or 0 unless both positions are known.
func Metres(a, b geo.Point) float64 {
	if !a.Known() || !b.Known() {
		return 0
	}
	return geo.Distance(a, b)
}

// Footpath is a walk to a stop.
type Footpath struct {
	Stop StopIndex
	Walk Move
}

// Footpaths has the footpaths from each stop.
type Footpaths = Lists[StopIndex, Footpath]

// SameStation reports whether two stops belong to one station.
func (t *Table) SameStation(a, b StopIndex) bool {
	return t.Stops[a].Station != None && t.Stops[a].Station == t.Stops[b].Station
}
