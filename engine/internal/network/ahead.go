package network

import (
	"cmp"
	"context"
	"slices"
)

// A traveller who steps through time soon needs the hours next to those that the last answer used, or the same
// ones of another day. Those are laid out while nobody is waiting.
const (
	hoursPerDay = 24
	nightHours  = 12 // by which a small step may put off an arrival
)

// trail is the hours that the searches of one answer have used.
type trail struct {
	used []hourKey
	// isOld is set until the next answer uses an hour. One from a memo uses none, and leaves the trail as it is.
	isOld bool
	// before is when the answer before it started, and step how far the last that moved did so, in Unix hours.
	before, step int64
}

func (t *trail) add(key hourKey) {
	if t.isOld {
		t.used, t.isOld = nil, false
	}
	if len(t.used) < mostHours/2 && !slices.Contains(t.used, key) {
		t.used = append(t.used, key)
	}
}

// StartAnswer says that the searches which follow are those that LayOutAhead is to go by.
func (n *Network) StartAnswer() { n.trail.isOld = true }

// noteStep compares the answer with the one before.
func (t *trail) noteStep() {
	start, _ := t.used[0].span()
	start /= HourLength
	if t.before != 0 && start != t.before {
		t.step = start - t.before
	}
	t.before = start
}

// shifts returns by how many hours the next answers may lie from this one, the likeliest first. A step is mostly
// followed by its like.
func (t *trail) shifts() (shifts []int) {
	direction := cmp.Compare(t.step, 0)
	if max(t.step, -t.step) > nightHours {
		shifts = append(shifts, direction*hoursPerDay)
	} else {
		for hours := range nightHours {
			shifts = append(shifts, direction*(hours+1))
		}
	}
	return append(shifts, 1, -1, 2, -2, hoursPerDay, -hoursPerDay)
}

// LayOutAhead lays out the hours around those of the last answer, until it is cancelled. With those it takes about half
// of the room for hours at most.
func (n *Network) LayOutAhead(ctx context.Context) {
	if len(n.trail.used) == 0 {
		return
	}
	n.trail.noteStep()
	for pair := range slices.Chunk(n.missingAhead(), len(n.builders)) {
		if ctx.Err() == nil {
			n.layOut(ctx, pair)
		}
	}
}

func (n *Network) missingAhead() []hourKey {
	largest := 0
	for _, h := range n.hours {
		largest = max(largest, h.size())
	}
	room := min(mostHours, mostConnections/cmp.Or(largest, 1)) / 2
	var wanted []hourKey
	for _, shift := range slices.Insert(n.trail.shifts(), 0, 0) {
		for _, key := range n.trail.used {
			key = key.shifted(shift)
			if !slices.Contains(wanted, key) {
				wanted = append(wanted, key)
			}
		}
	}
	return slices.DeleteFunc(wanted[:min(len(wanted), room)], func(key hourKey) bool { return n.find(key) >= 0 })
}
