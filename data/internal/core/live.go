package core

import "perron/data/internal/live"

// Live is what some messages make of a timetable's runs.
type Live struct {
	timetable *Timetable
	layer     *live.Layer
}

// Live applies some messages.
func (t *Timetable) Live(messages []live.Message) *Live {
	return &Live{t, t.liveIndex().Apply(messages)}
}

// Timetable returns the timetable that the messages were applied to.
func (l *Live) Timetable() *Timetable { return l.timetable }

// Layer returns the runs and the alerts that the messages give.
func (l *Live) Layer() *live.Layer { return l.layer }
