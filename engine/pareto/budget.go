package pareto

import (
	"cmp"
	"context"
	"time"

	"perron/engine/internal/hours"
	"perron/engine/internal/network"
)

// Limit names what ended a search before its slack was covered.
type Limit string

// The limits.
const (
	TimeLimit    Limit = "time"
	MemoryLimit  Limit = "memory"
	CounterLimit Limit = "counter" // a count has outgrown its counter, or the criteria have no room for their counters
)

// spent is the error with which a step ends at a limit.
type spent struct{ limit Limit }

func (e spent) Error() string { return "the search has reached its " + string(e.limit) + " limit" }

const (
	// checkEvery is the work, in comparisons of labels, between two looks at the clock. It takes under a millisecond.
	checkEvery = 200_000
	// mostBytes keeps every position in an arena within 32 bits.
	mostBytes = 16 << 30
)

// meter counts a search's work, and stops it when it is cancelled or its budget is spent.
type meter struct {
	network *network.Network
	memory  int64
	used    func() int64 // the bytes in use, without the hours of connections
	hours   *hours.Allowance

	timed    context.Context // ends with the time budget
	stopTime context.CancelFunc
	ctx      context.Context // ends with the time budget or the memory budget
	cancel   context.CancelCauseFunc

	work      int64
	nextCheck int64
	err       error
}

// countHours charges to the memory budget the hours of connections that are used from now on, and no earlier hours.
func (m *meter) countHours() {
	m.hours = m.network.Hours.Allow(m.memory-m.used(), func() {
		if m.cancel != nil {
			m.cancel(spent{MemoryLimit})
		}
	})
}

// startClock starts the time budget. From then on, the meter stops the search.
func (m *meter) startClock(ctx context.Context, budget time.Duration) {
	m.timed, m.stopTime = context.WithTimeoutCause(ctx, budget, spent{TimeLimit})
	m.ctx, m.cancel = context.WithCancelCause(m.timed)
}

// restart forgets the memory that has been spent, but not the time.
func (m *meter) restart() {
	m.cancel(nil)
	m.ctx, m.cancel = context.WithCancelCause(m.timed)
	m.err, m.nextCheck = nil, 0
	m.countHours()
}

func (m *meter) end() {
	if m.hours.End(); m.stopTime != nil {
		m.stopTime()
	}
}

// stopped reports whether the search must end. It is cheap enough to call for every label.
func (m *meter) stopped() bool { return m.work >= m.nextCheck && m.check() != nil }

// check looks at the budget, and returns the reason why the search must end, or nil.
func (m *meter) check() error {
	switch {
	case m.err != nil:
	case m.ctx.Err() != nil:
		m.err = context.Cause(m.ctx)
	case !m.hours.Resize(m.memory - m.used()):
		m.err = spent{MemoryLimit}
	default:
		m.nextCheck = m.work + checkEvery
	}
	return m.err
}

func (m *meter) stop(limit Limit) { m.err, m.nextCheck = spent{limit}, 0 }

// cause returns why a pass has ended with an error: a spent budget if that has cancelled the pass, or else the error.
func (m *meter) cause(err error) error { return cmp.Or(context.Cause(m.ctx), err) }
