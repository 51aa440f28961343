package csa

import (
	"cmp"

	"perron/engine/internal/arrays"
)

// Fronts has a list of labels for each stop. A label says that one can be there by some time, at some cost, and
// no label of a list is both as early and as cheap as another.
//
// A list starts with its cheapest label, which is also its latest, since a scan mostly asks for that label.
type Fronts[Stop ~int32, Cost cmp.Ordered] struct {
	first  []LabelIndex // by stop
	labels []label[Cost]
}

type label[Cost any] struct {
	at   Time
	next LabelIndex
	cost Cost
}

// LabelIndex counts the labels from 1, in the order in which they were added. The label 0 ends every list.
type LabelIndex int32

// Reset empties the lists of some number of stops. Every cost that is added must be less than the endless cost.
func (f *Fronts[Stop, Cost]) Reset(stops int, endless Cost) {
	f.first, f.labels = arrays.Zeroed(f.first, stops), append(f.labels[:0], label[Cost]{at: Always, cost: endless})
}

// Len returns how many labels have been added.
func (f *Fronts[Stop, Cost]) Len() int { return len(f.labels) - 1 }

// AddStop adds an empty list, for one more stop.
func (f *Fronts[Stop, Cost]) AddStop() { f.first = append(f.first, 0) }

// Least returns the least cost at which one can be at a stop by some time, or else the endless cost.
func (f *Fronts[Stop, Cost]) Least(stop Stop, by Time) Cost {
	cost, _ := f.Best(stop, by)
	return cost
}

// Best is like Least, and also returns which label has that cost.
func (f *Fronts[Stop, Cost]) Best(stop Stop, by Time) (Cost, LabelIndex) {
	i := f.first[stop]
	for f.labels[i].at > by {
		i = f.labels[i].next
	}
	return f.labels[i].cost, i
}

// Add puts a label in a stop's list and drops the labels that the new label dominates. If a label of the list
// dominates the new label, Add changes nothing and returns false.
func (f *Fronts[Stop, Cost]) Add(stop Stop, at Time, cost Cost) bool {
	link := &f.first[stop]
	for l := &f.labels[*link]; l.cost <= cost; l = &f.labels[*link] {
		if l.at <= at {
			return false
		}
		if l.cost == cost {
			break
		}
		link = &l.next
	}
	next := *link
	for f.labels[next].at >= at {
		next = f.labels[next].next
	}
	*link = LabelIndex(len(f.labels))
	f.labels = append(f.labels, label[Cost]{at, next, cost})
	return true
}
