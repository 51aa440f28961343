package earliest

import (
	"context"
	"sync/atomic"

	"perron/engine/internal/csa"
	"perron/engine/internal/network"
	"perron/engine/internal/parallel"
)

// lookout runs the scout and then the guide, on another core if it is sent there, while the scan goes on.
// It hands out the guide only while that core is not using it.
type lookout struct {
	scout scout
	owned guide
	job   parallel.Job // nil unless the lookout is on the other core
	// scanAt is the period that the scan has come to. The guide stops there.
	scanAt   atomic.Int32
	hasBegun atomic.Bool // the other core has taken up the work
}

// start has the scout find a time at which the destination can be reached, and starts the guide from that time plus a slack.
func (l *lookout) start(ctx context.Context, n *network.Network, s *Scan, slack csa.Time, onOtherCore bool) {
	l.scout.copyLabels(&s.labels)
	v, period, best := s.view, s.period, s.best
	l.scanAt.Store(int32(period))
	l.hasBegun.Store(false)
	work := func() {
		l.hasBegun.Store(true)
		if at := l.scout.estimate(ctx, n, period, best); at <= v.Limit {
			l.owned.start(n, v, min(at+slack, v.Limit))
		}
		for onOtherCore && l.owned.end != csa.Never && l.owned.period > csa.Time(l.scanAt.Load()) {
			l.owned.scanPeriod()
		}
	}
	if onOtherCore {
		l.job = parallel.Start(work)
	} else {
		work()
	}
}

// isAway tells the lookout how far a scan has come, and reports whether the scan should go on without the guide.
// It should while the other core is at work. If no core has been free for long, the scan does better to wait.
func (l *lookout) isAway(n *network.Network, s *Scan) bool {
	const patience = 2 // large searches
	l.scanAt.Store(int32(s.period))
	return l.job != nil && !l.job.IsDone() && (l.hasBegun.Load() || s.usable.Length/patience < n.LargeSearch)
}

// guide returns the guide. If the lookout is on the other core, it first stops the guide there, and waits.
func (l *lookout) guide() *guide {
	if job := l.job; job != nil {
		l.job = nil
		l.scanAt.Store(int32(csa.Never))
		job.Wait()
	}
	return &l.owned
}
