package core

import "perron/data/internal/live"

// Live is what some messages make of a timetable's runs.
type Live struct {
	timetable *Timetable
	layer     *live.Layer
	sources   []string
}

// Live applies some messages, each of which comes from the source with the same index.
func (t *Timetable) Live(messages []live.Message, sources []string) *Live {
	return &Live{t, t.liveIndex().Apply(messages), sources}
}

// Timetable returns the timetable that the messages were applied to.
func (l *Live) Timetable() *Timetable { return l.timetable }

// Layer returns the runs and the alerts that the messages give.
func (l *Live) Layer() *live.Layer { return l.layer }

// Sources returns the name of each message's source.
func (l *Live) Sources() []string { return l.sources }
