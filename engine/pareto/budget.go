package pareto

import (
	"cmp"
	"context"
)

// Limit names what ended a search before its slack was covered.
type Limit string

// The limits.
const (
	TimeLimit    Limit = "time"
	MemoryLimit  Limit = "memory"
	CounterLimit Limit = "counter" // a journey has more hops of a mode than its counter holds
)

// spent is the error with which a step ends at a limit.
type spent struct{ limit Limit }

func (e spent) Error() string { return "the search has reached its " + string(e.limit) + " limit" }

const (
	// checkEvery is the work, in comparisons of labels, between two looks at the clock: under a millisecond's.
	checkEvery = 200_000
	// mostBytes keeps every place in an arena within 32 bits.
	mostBytes = 16 << 30
)

// meter counts a search's work, and stops it when it is cancelled or its budget is spent.
type meter struct {
	ctx       context.Context // ends with the time budget too
	memory    int64
	used      func() int64
	work      int64
	nextCheck int64
	err       error
}

// stopped reports whether the search must end. It is cheap enough to call for every label.
func (m *meter) stopped() bool { return m.work >= m.nextCheck && m.check() }

func (m *meter) check() bool {
	switch {
	case m.err != nil:
	case m.ctx.Err() != nil:
		m.err = context.Cause(m.ctx)
	case m.used() > min(m.memory, mostBytes):
		m.err = spent{MemoryLimit}
	default:
		m.nextCheck = m.work + checkEvery
	}
	return m.err != nil
}

func (m *meter) stop(limit Limit) { m.err, m.nextCheck = spent{limit}, 0 }

// cause returns why a pass has ended with some error: the spent time, if it is that.
func (m *meter) cause(err error) error { return cmp.Or(context.Cause(m.ctx), err) }
