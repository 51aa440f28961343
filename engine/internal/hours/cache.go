// Package hours lays a timetable's connections out in the order of time, an hour at a time, and keeps the hours that
// were used last. docs/algorithms.md explains the layout.
package hours

import (
	"context"
	"slices"
	"sync"
	"time"

	"perron/engine/internal/csa"
	"perron/engine/internal/parallel"
)

// The hours that were used longest ago are dropped beyond these bounds. So memory does not grow with
// the number of dates explored.
const (
	mostHours       = 72
	mostConnections = 32 << 20
)

// Cache lays out each hour when it is first asked for. The zero value is ready. The blocks that it gives out never change.
// Two goroutines may call AppendBlocks and Has at once. All else is for the cache's owner, while no such call is under way.
//
// Its methods take the first hour of a search, and a time that counts from the start of that hour.
type Cache struct {
	// Took is the time spent so far on laying out hours, and LaidOut the number of connections in those hours.
	Took    time.Duration
	LaidOut int

	mu        sync.Mutex // held by AppendBlocks and Has
	hours     []*hour    // the most recently used last
	builders  [2]builder
	answer    lastAnswer
	allowance *Allowance // or nil
}

// AppendBlocks appends the blocks of the period that starts at some time. They have the layers of a via, unless
// the via is nil.
func (c *Cache) AppendBlocks(blocks []csa.Block, first Key, via *Via, period csa.Time) []csa.Block {
	c.mu.Lock()
	defer c.mu.Unlock()
	h, inHour := c.hour(first.later(int(period/csa.HourLength))), period%csa.HourLength
	own, layers := h.periods[inHour/csa.PeriodLength], 1
	if via != nil {
		own, layers = c.layeredBlocks(h, via, inHour/csa.PeriodLength), 2
	}
	c.allowance.charge(h, layers)
	for _, block := range own {
		block.Hour, block.Period = period-inHour, period
		blocks = append(blocks, block)
	}
	return blocks
}

// ByDeparture returns the connections of the hour in which a time lies, sorted by departure.
func (c *Cache) ByDeparture(first Key, t csa.Time) []csa.Connection {
	h := c.hour(first.later(int(t / csa.HourLength)))
	if h.sorted == nil {
		defer c.addTime(time.Now())
		h.sorted = h.byDeparture()
	}
	return h.sorted
}

// Has reports whether the hour in which a time lies is laid out already.
func (c *Cache) Has(first Key, t csa.Time) bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.has(first.later(int(t / csa.HourLength)).lasting())
}

func (c *Cache) has(key Key) bool { return c.find(key) >= 0 }

func (c *Cache) find(key Key) int {
	for i, h := range slices.Backward(c.hours) {
		if h.key == key {
			return i
		}
	}
	return -1
}

// hour returns an hour, and notes that it has been used.
func (c *Cache) hour(asked Key) *hour {
	c.answer.add(asked)
	key := asked.lasting()
	i := c.find(key)
	if i < 0 {
		// A scan mostly goes on into the next hour, so another core lays that hour out meanwhile.
		c.layOut(context.Background(), slices.DeleteFunc([]Key{asked.later(1).lasting(), key}, c.has))
		i = c.find(key)
	}
	h := c.hours[i]
	c.hours = append(slices.Delete(c.hours, i, i+1), h)
	return h
}

// layOut lays out one hour or two. If it is cancelled, it keeps the hours that were finished.
func (c *Cache) layOut(ctx context.Context, keys []Key) {
	defer c.addTime(time.Now())
	hours := make([]*hour, len(keys))
	build := func(i int) func() { return func() { hours[i] = c.builders[i].build(ctx, keys[i]) } }
	if len(keys) == 1 {
		build(0)()
	} else {
		parallel.Both(build(0), build(1))
	}
	for _, h := range hours {
		if h != nil {
			c.hours = append(c.hours, h)
			c.LaidOut += h.length
		}
	}
	c.dropOldest()
}

// Drop lets go of the hours whose keys no search can have any more.
func (c *Cache) Drop(isGone func(Key) bool) {
	c.hours = slices.DeleteFunc(c.hours, func(h *hour) bool { return isGone(h.key) })
	c.answer.used = slices.DeleteFunc(c.answer.used, isGone)
}

// dropOldest drops the hours that pass the bounds, but never the newest hour.
func (c *Cache) dropOldest() {
	held := 0
	for i, h := range slices.Backward(c.hours) {
		held += h.size()
		if i < len(c.hours)-1 && (held > mostConnections || len(c.hours)-i > mostHours) {
			c.hours = slices.Delete(c.hours, 0, i+1)
			return
		}
	}
}

func (c *Cache) addTime(since time.Time) { c.Took += time.Since(since) }
