package earliest

import (
	"context"
	"sync/atomic"

	"perron/engine/internal/network"
)

// lookout has the scout and the guide, and may run them on another core while the scan goes on. Until it is called
// back it owns both, and shares nothing with the scan but how far each has come.
type lookout struct {
	scout scout
	guide guide

	helper network.Helper
	isOut  bool
	hasRun atomic.Bool
	// scanAt is the period that the scan is in, and guideAt the earliest that the guide has been over.
	scanAt, guideAt atomic.Int32
}

// errand is what the lookout needs to know of a scan: its period, and its best arrival so far. The guide is for the
// scout's arrival plus the slack.
type errand struct {
	network             *network.Network
	period, best, slack network.Time
}

// startGuide has the scout find the guide's time, and reports whether it has.
func (l *lookout) startGuide(ctx context.Context, e errand) bool {
	v, at := l.scout.forward.view, l.scout.estimate(ctx, e.network, e.period, e.best)
	if at <= v.Limit {
		l.guide.start(e.network, v, min(at+e.slack, v.Limit))
	}
	return at <= v.Limit
}

// send is startGuide on another core, where the guide then goes on until it meets the scan.
func (l *lookout) send(ctx context.Context, e errand) {
	l.isOut = true
	l.hasRun.Store(false)
	l.scanAt.Store(int32(e.period))
	l.guideAt.Store(int32(network.Never))
	l.helper.Go(func() {
		l.hasRun.Store(true)
		if l.startGuide(ctx, e) {
			l.meetScan()
		}
		l.guideAt.Store(int32(network.Always))
	})
}

func (l *lookout) meetScan() {
	for l.guide.period > network.Time(l.scanAt.Load()) {
		l.guide.scanPeriod()
		l.guideAt.Store(int32(l.guide.period))
	}
}

// isMet tells the lookout which period the scan has come to, and reports whether it has no more to do by itself.
func (l *lookout) isMet(period network.Time) bool {
	l.scanAt.Store(int32(period))
	return period >= network.Time(l.guideAt.Load())
}

// callBack waits for the scout, and stops the guide where it is.
func (l *lookout) callBack() {
	if l.isOut {
		l.isOut = false
		l.scanAt.Store(int32(network.Never))
		l.helper.Wait()
	}
}
