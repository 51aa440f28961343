package notice

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"perron/data"
	"perron/engine"
	"perron/engine/journey"
	"perron/engine/option"
	"perron/engine/pareto"
	"perron/ui/internal/wording/format"
)

// bound says up to which time a set is complete, as in "arriving by 11:12".
func bound(set pareto.Set, q journey.Query) string {
	if q.ArriveBy {
		return "leaving from " + format.Clock(set.CompleteUntil.Add(time.Minute-1), q.At)
	}
	return "arriving by " + format.Clock(set.CompleteUntil, q.At)
}

// window words a request's window, as in "leaving 08:00 to 10:00".
func window(r engine.Request) string {
	at, length := r.Query.At, min(r.Pareto.Window, cmp.Or(r.Query.Horizon, journey.Horizon))
	if r.Query.ArriveBy {
		return "arriving " + format.Clock(at.Add(-length), at) + " to " + format.Clock(at, at)
	}
	return "leaving " + format.Clock(at, at) + " to " + format.Clock(at.Add(length), at)
}

// Extent says how many journeys a set has, and how far it is complete.
func Extent(set pareto.Set, r engine.Request) string {
	n, q := len(set.Journeys), r.Query
	switch {
	case set.Stopped == "" && r.Pareto.Window > 0:
		return format.Count(n, "trade-off") + " " + window(r)
	case set.Stopped != "":
		return format.Count(n, "option") + ", exact only " + bound(set, q)
	case n > 0 && (q.ArriveBy && set.Journeys[0].Depart().Before(set.CompleteUntil) || !q.ArriveBy && set.Journeys[0].Arrive().After(set.CompleteUntil)):
		return format.Count(n, "trade-off") + " so far"
	}
	return format.Count(n, "trade-off") + " " + bound(set, q)
}

// Stopped says that a set or a day is not complete, or returns "" if the reply is complete.
func Stopped(reply engine.Reply) string {
	set, q := reply.TradeOffs, reply.Request.Query
	if reply.Stopped != "" {
		return "incomplete: the search met its time budget, so the rest of the day is missing"
	}
	if set.Stopped == "" {
		return ""
	}
	return fmt.Sprintf("incomplete: the search met its %s budget, so the set is exact only for journeys %s", set.Stopped, bound(set, q))
}

// Nothing says that a search has found no journey or no departure, and how far the search has looked.
func Nothing(reply engine.Reply) string {
	r, q := reply.Request, reply.Request.Query
	if reply.LookedOn || reply.Unconnected {
		q.Horizon = journey.LongestHorizon
	}
	within := format.Horizon(q.Horizon)
	var text string
	switch {
	case r.Kind == engine.Departures:
		text = nothingOn(r.Board, q.From) + " within " + within
	case r.Kind == engine.Day && len(reply.Walk.Legs) > 0:
		text = "On " + format.Date(q.At) + " nothing is quicker than the walk of " + format.Duration(reply.Walk.Duration())
	case r.Kind == engine.Day:
		text = "No journey leaves on " + format.Date(q.At)
	case r.Kind == engine.TradeOffs && r.Pareto.Window > 0:
		text = "There is no journey worth taking " + window(r) + " on " + format.Date(q.At)
	case reply.Unconnected:
		text = "Nothing connects " + q.From.Name + " and " + q.To.Name + " within " + within + " of " + format.Date(q.At)
	case q.ArriveBy:
		text = "No journey in the " + within + " before " + moment(q.At)
	default:
		text = "No journey arrives within " + within + " of " + moment(q.At)
	}
	if q.Without != 0 {
		text += " without " + strings.Join(format.Names(q.Without.All()), " or ")
	}
	return text + "."
}

func nothingOn(board engine.Board, place data.End) string {
	text := "Nothing"
	if board.Line != "" || board.To.Ref != "" {
		text = "No vehicle"
	}
	if board.Line != "" {
		text += " of line " + option.LineWords(board.Line)
	}
	if board.To.Ref != "" {
		text += " that goes on to " + board.To.Name
	}
	if board.Arrivals {
		return text + " arrives at " + place.Name
	}
	return text + " leaves " + place.Name
}

func moment(t time.Time) string { return t.Format("15:04 on ") + format.Date(t) }

// Beyond says that the results of a search lie beyond its horizon, or returns "" if there are no such results.
func Beyond(reply engine.Reply) string {
	q, journeys := reply.Request.Query, slices.Concat(reply.Journeys, reply.TradeOffs.Journeys)
	within := format.Horizon(q.Horizon)
	switch {
	case !reply.LookedOn || len(journeys)+len(reply.Departures) == 0:
		return ""
	case len(reply.Departures) > 0 && reply.Request.Board.Arrivals:
		return "Nothing arrives within " + within + ". The next is at " + moment(reply.Departures[0].Arrive) + "."
	case len(reply.Departures) > 0:
		return "Nothing leaves within " + within + ". The next is at " + moment(reply.Departures[0].Depart) + "."
	case q.ArriveBy:
		return "No journey in the " + within + " before. The last leaves at " + moment(journeys[0].Depart()) + "."
	}
	return "Nothing arrives within " + within + ". The next leaves at " + moment(journeys[0].Depart()) + "."
}

// Ends says which of a search's ends lie far from a stop, and whether walking all the way is quicker.
func Ends(reply engine.Reply) (warnings []string) {
	if len(reply.Walk.Legs) > 0 && reply.Request.Kind != engine.Day {
		takes := format.Duration(max(time.Minute, reply.Walk.Duration()))
		how := " in a straight line"
		if reply.Walk.Legs[0].Path != nil {
			how = " along the streets"
		}
		warnings = append(warnings, "Walking is quicker: "+format.Distance(reply.Walk.Metres())+how+", about "+takes+".")
	}
	for _, r := range reply.Remote {
		warning := "No stop lies within " + format.Distance(r.Metres) + " of " + r.End.Name + "."
		if r.Nearest.Index != data.NoStop {
			warning = "The nearest stop is " + format.Distance(r.Metres) + " from " + r.End.Name + ": " + r.Nearest.Name + "."
		} else if isPoint := r.End.Name == r.End.Ref; isPoint {
			warning += " Is the latitude first?"
		}
		warnings = append(warnings, warning)
	}
	return warnings
}
