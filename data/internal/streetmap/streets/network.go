// Package streets is the network of all that one may walk on, and the searches in it.
//
// A street, here, runs from one junction to the next. The end of a way is a junction too.
package streets

import (
	"encoding/binary"
	"math"

	"perron/data/internal/mapped"
	"perron/data/internal/streetmap/names"
	"perron/data/internal/streetmap/plane"
	"perron/data/internal/table"
)

type (
	junctionIndex int32
	streetIndex   = table.StreetIndex
	cellIndex     int32
)

// Length is in whole centimetres, so that a walk is exactly as long one way as the other.
type Length = table.Centimetres

// endless is longer than any walk, and than any street. Three times endless does not overflow.
const endless Length = math.MaxInt32 / 4

// LengthOf converts metres to a Length.
func LengthOf(metres float64) Length { return Length(min(math.Round(100*metres), float64(endless))) }

// Network is the streets of a map. Junctions and streets that lie together have near indices.
type Network struct {
	junctions mapped.Array[junctionIndex, plane.Point]
	streetsAt mapped.Lists[junctionIndex, streetIndex]
	streets   mapped.Array[streetIndex, street]
	labels    mapped.Array[streetIndex, label]
	// bends has the points between a street's ends, each as two varints: its offset from the point before.
	bends mapped.Lists[streetIndex, byte]
	names names.Table

	// cells has the cells of the grid that some street touches, in rising order. streetsIn has the streets in each such
	// cell.
	cells     mapped.Array[cellIndex, plane.Cell]
	streetsIn mapped.Lists[cellIndex, streetIndex]

	numbering mapped.Array[int32, uint32]

	stepFree bool // the barred streets are closed
}

// grid has cells of 360 m from south to north.
const grid plane.Grid = 15

type street struct {
	ends   [2]junctionIndex
	length Length // never 0
}

// beyond returns the street's other end, seen from junction j. For a loop, that is j again.
func (s street) beyond(j junctionIndex) junctionIndex { return s.ends[0] ^ s.ends[1] ^ j }

// at returns how far along the street one of its ends lies.
func (s street) at(end int) Length { return Length(end) * s.length }

// label packs, from the high bits down, a street's name, whether it is barred, and its kind. A barred street is no part
// of the step-free network: it is a barrier, or lies on an island once the barriers are closed.
type label uint32

const (
	kindBits        = 3
	barredBit label = 1 << kindBits
	nameShift       = kindBits + 1
)

func newLabel(name names.Index, kind Kind) label { return label(name)<<nameShift | label(kind) }

func (l label) name() names.Index { return names.Index(l >> nameShift) }
func (l label) kind() Kind        { return Kind(l % (1 << kindBits)) }

func (l label) isBarred() bool { return l&barredBit != 0 }

// StepFree returns the network without steps, and without what else a wheelchair cannot take. Its streets
// keep their indices.
func (n *Network) StepFree() *Network {
	without := *n
	without.stepFree = true
	return &without
}

func (n *Network) isClosed(i streetIndex) bool { return n.stepFree && n.labels.At(i).isBarred() }

// Parts returns the network's arrays, for the map's file.
func (n *Network) Parts() mapped.Parts {
	return mapped.Parts{n.names.Parts(), &n.junctions, &n.streetsAt, &n.streets, &n.labels, &n.bends, &n.cells, &n.streetsIn, &n.numbering}
}

// Numbering is the same for two networks in which each index means the same street.
func (n *Network) Numbering() uint32 { return n.numbering.At(0) }

func appendBends(bends []byte, line []plane.Point) []byte {
	for i := 1; i < len(line)-1; i++ {
		bends = binary.AppendVarint(bends, int64(line[i].Lat-line[i-1].Lat))
		bends = binary.AppendVarint(bends, int64(line[i].Lon-line[i-1].Lon))
	}
	return bends
}

// appendLine appends the points of a street, from its first end to its second.
func (n *Network) appendLine(line []plane.Point, i streetIndex) []plane.Point {
	ends, bends := n.streets.At(i).ends, n.bends.Of(i)
	next := func() int32 {
		step, size := binary.Varint(bends)
		bends = bends[size:]
		return int32(step)
	}
	p := n.junctions.At(ends[0])
	line = append(line, p)
	for len(bends) > 0 {
		p.Lat += next()
		p.Lon += next()
		line = append(line, p)
	}
	return append(line, n.junctions.At(ends[1]))
}

func lengthAlong(line []plane.Point) (length Length) {
	for i := 1; i < len(line); i++ {
		length = min(endless, length+LengthOf(plane.Metres(line[i-1], line[i])))
	}
	return length
}

// appendPart appends the part of a line between two lengths along the line. From must not be greater than to.
func appendPart(part, line []plane.Point, from, to Length) []plane.Point {
	var start Length
	begun := false
	for i := 1; i < len(line); i++ {
		a, b := line[i-1], line[i]
		end, isLast := start+lengthAlong(line[i-1:i+1]), i == len(line)-1
		at := func(along Length) plane.Point {
			return plane.Between(a, b, min(1, float64(along-start)/float64(max(1, end-start))))
		}
		if !begun && (from <= end || isLast) {
			part, begun = append(part, at(from)), true
		}
		if to <= end || isLast {
			return append(part, at(to))
		}
		if begun {
			part = append(part, b)
		}
		start = end
	}
	return part
}
