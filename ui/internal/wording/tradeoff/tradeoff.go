// Package tradeoff says why each journey of a Pareto set is in it, and how two journeys differ.
package tradeoff

import (
	"slices"
	"time"

	"perron/data"
	"perron/engine/journey"
	"perron/engine/option"
	"perron/engine/pareto"
	"perron/ui/internal/wording/format"
)

// Row is a journey with its counts, and the reason why the journey is in the set, in a word or two.
type Row struct {
	journey.Journey
	Counts counts
	Why    string
}

// counts has a number for each criterion that a pareto.Criteria has room for.
type counts [32]int

// Rows describes the journeys of a set, which come best first or, in a window, by departure.
func Rows(journeys []journey.Journey, o pareto.Options, arriveBy bool) []Row {
	if len(journeys) == 0 {
		return nil
	}
	rows := make([]Row, len(journeys))
	for i, j := range journeys {
		rows[i].Journey = j
		for c := range pareto.AllCriteria().All() {
			rows[i].Counts[c] = c.Count(j, o.ByHops)
		}
	}
	if o.Window > 0 {
		explainWindow(rows, o, arriveBy)
		return rows
	}
	least, lead := rows[0].Counts, 0
	for i, row := range rows {
		for c, n := range row.Counts {
			least[c] = min(least[c], n)
		}
		if asGood(row.Journey, rows[0].Journey, arriveBy) && row.Counts[pareto.Rides] < rows[lead].Counts[pareto.Rides] {
			lead = i
		}
	}
	slices.Reverse(rows[:lead+1]) // among journeys that are equally early, the one with the fewest rides leads
	rows[0].Why = leader(arriveBy)
	sofar := rows[0].Counts
	for i := 1; i < len(rows); i++ {
		rows[i].Why = why(&rows[i], rows[:i], o, sofar, least)
		for c, n := range rows[i].Counts {
			sofar[c] = min(sofar[c], n)
		}
	}
	return rows
}

// leader returns the reason for the first row.
func leader(arriveBy bool) string {
	if arriveBy {
		return "leaves last"
	}
	return "fastest"
}

// asGood reports whether two journeys arrive at the same time or, with arriveBy, leave at the same time.
func asGood(a, b journey.Journey, arriveBy bool) bool {
	if arriveBy {
		return a.Depart().Equal(b.Depart())
	}
	return a.Arrive().Equal(b.Arrive())
}

// why returns the first of a row's claims that none of the rows just above has made.
func why(row *Row, above []Row, o pareto.Options, sofar, least counts) string {
	const remembered = 12 // rows: about a screenful
	all := claims(row, above, o, sofar, least)
	for _, claim := range all {
		if !slices.ContainsFunc(above[max(0, len(above)-remembered):], func(r Row) bool { return r.Why == claim }) {
			return claim
		}
	}
	return append(all, "as fast")[0]
}

// claims lists a row's advantages: first the records that no row above holds, and then what the row saves on the first
// row and on the previous row. sofar has the lowest counts of the rows above, and least the lowest counts of all rows.
func claims(row *Row, above []Row, o pareto.Options, sofar, least counts) (all []string) {
	n, criteria := row.Counts, slices.Collect(o.Criteria.All())
	slices.Reverse(criteria)
	claim := func(holds bool, text string) {
		if holds {
			all = append(all, text)
		}
	}
	rides := n[pareto.Rides]
	claim(rides == 0 || rides == 1 && sofar[pareto.Rides] > 1, format.Changes(rides))
	for _, c := range criteria {
		claim(n[c] == 0 && sofar[c] > 0, c.Label().None)
	}
	claim(rides == least[pareto.Rides] && rides < sofar[pareto.Rides], "fewest rides")
	for _, c := range criteria {
		claim(n[c] > 0 && n[c] == least[c] && n[c] < sofar[c], amount(c, o.ByHops, "fewest", "least"))
	}
	only := onlyMode(row.Journey)
	claim(only != "" && only != onlyMode(above[0].Journey), only+" only")
	for _, rival := range []*Row{&above[0], &above[len(above)-1]} {
		for _, c := range criteria {
			claim(n[c] < rival.Counts[c] && n[c] == 0, c.Label().None)
			claim(n[c] < rival.Counts[c] && n[c] > 0, amount(c, o.ByHops, "fewer", "less"))
		}
	}
	return all
}

// amount returns a phrase such as "fewer buses" for a plain number, and "less bus" for hops or minutes.
func amount(c pareto.Criterion, byHops bool, ofMany, ofMuch string) string {
	if c.Unit(byHops) != "" {
		return ofMuch + " " + c.Label().Noun
	}
	return ofMany + " " + option.Plural(c.Label().Noun)
}

// onlyMode names the mode of all of a journey's rides, or their vehicle if the mode is "other". It returns "" if the rides differ.
func onlyMode(j journey.Journey) (only string) {
	for _, leg := range j.Legs {
		name := leg.Mode.String()
		if leg.Mode == data.Other {
			name = leg.Trip.Line.Vehicle
		}
		switch {
		case !leg.IsRide():
		case only != "" && name != only:
			return ""
		default:
			only = name
		}
	}
	return only
}

// Difference is one way in which a journey differs from another.
type Difference struct {
	Text   string
	Better bool
}

// Differences spells out how a journey differs from another, as in "arrives +7 min", "1 tram fewer"
// and "300 m less on foot".
func Differences(j, from journey.Journey, byHops bool) []Difference {
	var parts []Difference
	add := func(cost int, worse, better string) {
		if cost > 0 {
			parts = append(parts, Difference{worse, false})
		} else if cost < 0 {
			parts = append(parts, Difference{better, true})
		}
	}
	later := format.Between(from.Arrive(), j.Arrive())
	add(int(later/time.Minute), "arrives +"+format.Duration(later), "arrives "+format.Duration(-later)+" sooner")
	later = format.Between(from.Depart(), j.Depart())
	add(-int(later/time.Minute), "leaves "+format.Duration(-later)+" earlier", "leaves "+format.Duration(later)+" later")
	for c := range pareto.Walk {
		noun := c.String()
		if byHops {
			noun += " hop"
		} else if c == pareto.Other {
			noun += " ride"
		}
		n := c.Count(j, byHops) - c.Count(from, byHops)
		add(n, format.Count(n, noun)+" more", format.Count(-n, noun)+" fewer")
	}
	const noticeable = 10
	metres := j.Metres() - from.Metres()
	add(int(metres/noticeable), format.Distance(metres)+" more on foot", format.Distance(-metres)+" less on foot")
	return parts
}
