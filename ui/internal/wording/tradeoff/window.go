package tradeoff

import (
	"cmp"
	"slices"
	"time"

	"perron/engine/journey"
	"perron/engine/pareto"
	"perron/ui/internal/wording/format"
)

// explainWindow gives each row of a window its reason. A row is compared with the rows that one could still take
// at its departure. Either the row arrives first among those, or it saves something on the row that does.
func explainWindow(rows []Row, o pareto.Options, arriveBy bool) {
	const compared = 200 // how many later rows are searched for one that arrives sooner
	takes := func(row Row) time.Duration { return format.Takes(row.Journey) }
	quickest := takes(slices.MinFunc(rows, func(a, b Row) int { return cmp.Compare(takes(a), takes(b)) }))
	for i := range rows {
		row, first := &rows[i], i
		for first > 0 && startsAlike(rows[first-1].Journey, row.Journey, arriveBy) {
			first--
		}
		best := slices.MinFunc(rows[first:min(len(rows), i+compared)], func(a, b Row) int {
			if arriveBy {
				return b.Depart().Compare(a.Depart())
			}
			return a.Arrive().Compare(b.Arrive())
		})
		switch {
		case !asGood(row.Journey, best.Journey, arriveBy):
			row.Why = append(claims(row, []Row{best}, o, best.Counts, counts{}), "")[0]
		case row.Rides() == 0:
			row.Why = format.Changes(0)
		case i == 0:
			row.Why = leader(arriveBy)
		case takes(*row) == quickest:
			row.Why = "shortest"
		case arriveBy:
			row.Why = "arrives sooner"
		default:
			row.Why = "leaves later"
		}
	}
}

// startsAlike reports whether two journeys leave at the same time or, with arriveBy, arrive at the same time.
func startsAlike(a, b journey.Journey, arriveBy bool) bool { return asGood(a, b, !arriveBy) }
