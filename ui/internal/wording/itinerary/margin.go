package itinerary

import (
	"slices"
	"time"

	"perron/engine/journey"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/wording/format"
)

// margin writes how much time a change has to spare and, if the fallback is known, what missing the ride costs.
func (s *sheet) margin(spare time.Duration, ride *journey.Leg) {
	t, bar := s.Theme, s.Theme.Muted.Of("┊")
	style, amount := t.Muted, format.Duration(spare)
	if spare < time.Minute {
		style, amount = t.Warning, "no time"
	}
	margin := s.fitting(screen.Line{style.Of(amount + " to spare")}, screen.Line{style.Of(format.Short(spare) + " spare")})
	if spare < 0 {
		margin = screen.Line{style.Bolder().Of("missed by " + format.Duration(-spare))}
	}
	if ride.IfMissed == nil {
		s.between(noLeg, bar, margin, nil, "")
		return
	}
	costs := s.ifMissed(ride.IfMissed)
	together := func(cost screen.Line) screen.Line {
		return slices.Concat(margin, screen.Line{t.Muted.Of(" · ")}, cost)
	}
	if i := slices.IndexFunc(costs[:len(costs)-1], func(cost screen.Line) bool { return s.fitsBetween(together(cost)) }); i >= 0 {
		s.between(noLeg, bar, together(costs[i]), nil, "")
	} else {
		s.between(noLeg, bar, margin, nil, "")
		s.between(noLeg, bar, s.fitting(costs...), nil, "")
	}
	if ride.IfMissed.Last {
		last := t.Warning.Bolder()
		s.between(noLeg, bar, s.fitting(screen.Line{last.Of("last connection of the day")}, screen.Line{last.Of("last of the day")}), nil, "")
	}
}

// ifMissed returns the wordings of a fallback, the longest first. The last wording is only for a row that is short of room.
func (s *sheet) ifMissed(fallback *journey.Fallback) (wordings []screen.Line) {
	texts := []string{"if missed, there is no way on", "else no way on", "else stuck"}
	if len(fallback.Journey.Legs) > 0 {
		late := lateArrival(fallback.Journey.Arrive(), s.end.At, s.Day)
		texts = []string{"if missed, arrive " + late, "if missed " + late, "else " + late, "else " + format.Offset(format.Between(s.end.At, fallback.Journey.Arrive()))}
	}
	for _, text := range texts {
		wordings = append(wordings, screen.Line{s.Theme.Muted.Of(text)})
	}
	return wordings
}

// lateArrival words an arrival with how much later it is than hoped, as in 10:37 (+30).
func lateArrival(arrival, hoped, day time.Time) string {
	return format.Clock(arrival, day) + " (" + format.Offset(format.Between(hoped, arrival)) + ")"
}

// WorstCase words the latest arrival that one missed change can bring. It returns "" if the journey has no change, or
// its fallbacks are not known.
func WorstCase(j journey.Journey, day time.Time) string {
	var worst time.Time
	for i := range j.Legs {
		switch fallback := j.Legs[i].IfMissed; {
		case fallback == nil:
		case len(fallback.Journey.Legs) == 0:
			return "no way on"
		case fallback.Journey.Arrive().After(worst):
			worst = fallback.Journey.Arrive()
		}
	}
	if worst.IsZero() {
		return ""
	}
	return lateArrival(worst, j.Arrive(), day)
}
