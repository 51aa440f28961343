package tradeoff

import (
	"slices"

	"perron/engine/journey"
	"perron/engine/pareto"
	"perron/ui/internal/wording/format"
)

// explainWindow gives its reason to each row of a window. A row is held against those that one could still take
// at its departure: it is the first of them to arrive, or else it saves something on that one.
func explainWindow(rows []Row, o pareto.Options, arriveBy bool) {
	const compared = 200 // rows after each, which is as far as any that arrives sooner will lie
	takes := func(row Row) int64 { return int64(format.Between(row.Depart(), row.Arrive())) }
	quickest := takes(slices.MinFunc(rows, func(a, b Row) int { return int(takes(a) - takes(b)) }))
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
			row.Why = "on foot"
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

// startsAlike reports whether two journeys start at one time, in the direction of the search.
func startsAlike(a, b journey.Journey, arriveBy bool) bool { return asGood(a, b, !arriveBy) }
