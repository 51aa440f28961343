package earliest

import (
	"context"
	"sync/atomic"

	"perron/engine/internal/network"
)

// lookout runs the scout and then the guide on another core, while the scan goes on. Until it is called back it
// owns both, and shares nothing with the scan but how far each has come.
type lookout struct {
	scout scout
	guide guide

	helper network.Helper
	isOut  bool
	hasRun atomic.Bool
	// scanAt is the period that the scan is in, and guideAt the earliest that the guide has been over.
	scanAt, guideAt atomic.Int32
}

// send starts from the labels of a scan that stands at some period, with its best arrival so far. The guide is
// for the scout's arrival plus a slack.
func (l *lookout) send(ctx context.Context, n *network.Network, from *forward, period, best, slack network.Time) {
	v := from.view
	l.scout.start(from)
	l.isOut = true
	l.hasRun.Store(false)
	l.scanAt.Store(int32(period))
	l.guideAt.Store(int32(network.Never))
	l.helper.Go(func() {
		l.hasRun.Store(true)
		if at := l.scout.estimate(ctx, n, period, best); at <= v.Limit {
			l.guide.start(n, v, min(at+slack, v.Limit))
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
