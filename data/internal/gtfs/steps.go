package gtfs

import "perron/data/internal/table"

// Step leads from one time of a trip to the next: it is some seconds, above what happens then. A trip's steps take
// about a quarter of the room of its times.
type Step uint16

const (
	passes  Step = iota // it arrives, and leaves at once
	arrives             // and stays
	departs
	goesOn // nothing, and the step counts in units of longStep

	eventBits = 2
	eventMask = 1<<eventBits - 1
	// longStep is the least number of seconds that one step cannot hold.
	longStep table.Seconds = 1 << (16 - eventBits)
)

func appendStep(steps []Step, seconds table.Seconds, event Step) []Step {
	if seconds >= longStep {
		steps = append(steps, Step(seconds/longStep)<<eventBits|goesOn)
	}
	return append(steps, Step(seconds)<<eventBits|event)
}

// appendSteps appends those of a trip, from its first departure to its last arrival.
func appendSteps(steps []Step, rows []stopTime) []Step {
	steps = append(steps, passes)
	for i := 1; i < len(rows); i++ {
		row := &rows[i]
		hop := row.arrive - rows[i-1].depart
		if row.depart == row.arrive || i == len(rows)-1 {
			steps = appendStep(steps, hop, passes)
		} else {
			steps = appendStep(steps, hop, arrives)
			steps = appendStep(steps, row.depart-row.arrive, departs)
		}
	}
	return steps
}

// AppendTimes appends the times of a trip, given its steps.
func AppendTimes(times []table.Times, steps []Step) []table.Times {
	var now, arrived table.Seconds
	for _, step := range steps {
		seconds := table.Seconds(step >> eventBits)
		switch step & eventMask {
		case passes:
			now += seconds
			times = append(times, table.Times{Arrive: now, Depart: now})
		case arrives:
			now += seconds
			arrived = now
		case departs:
			now += seconds
			times = append(times, table.Times{Arrive: arrived, Depart: now})
		case goesOn:
			now += seconds * longStep
		}
	}
	return times
}
