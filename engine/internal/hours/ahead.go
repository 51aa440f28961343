package hours

import (
	"cmp"
	"context"
	"slices"
)

// shifts are the hours by which the next answer may lie from the last, the most urgent first. A small step through
// time may put off the arrival by a whole night, so they reach further forwards than backwards.
var shifts = []int{0, 1, -1, 2, -2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 24, -24}

// lastAnswer lists the hours that the searches of one answer have used.
type lastAnswer struct {
	used []Key
	// isOld is set until the next answer uses an hour. An answer from the memo uses none, and so keeps the list.
	isOld bool
}

func (a *lastAnswer) add(key Key) {
	if a.isOld {
		a.used, a.isOld = nil, false
	}
	if len(a.used) < mostHours/2 && !slices.Contains(a.used, key) {
		a.used = append(a.used, key)
	}
}

// StartAnswer says that LayOutAhead is to go by the searches that follow.
func (c *Cache) StartAnswer() { c.answer.isOld = true }

// LayOutAhead lays out the hours around the hours of the last answer, until it is cancelled. A traveller who steps
// through time will soon need them. They take at most half of the cache.
func (c *Cache) LayOutAhead(ctx context.Context) {
	largest := 0
	for _, h := range c.hours {
		largest = max(largest, h.size())
	}
	room := min(mostHours, mostConnections/cmp.Or(largest, 1)) / 2
	var wanted []Key
	for _, shift := range shifts {
		for _, used := range c.answer.used {
			if key := used.later(shift).lasting(); len(wanted) < room && !slices.Contains(wanted, key) {
				wanted = append(wanted, key)
			}
		}
	}
	for pair := range slices.Chunk(slices.DeleteFunc(wanted, c.has), len(c.builders)) {
		if ctx.Err() == nil {
			c.layOut(ctx, pair)
		}
	}
}
