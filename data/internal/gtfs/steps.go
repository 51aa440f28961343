package gtfs

import "perron/data/internal/table"

// Step encodes one time of a trip: the seconds since the time before in the high bits, and the event in the two low
// bits. A trip's steps take about a quarter of the memory of its table.Times.
type Step uint16

const (
	passes  Step = iota // the vehicle arrives, and leaves at once
	arrives             // the vehicle arrives, and waits
	departs
	addsTime // no event: the step only adds time, in units of longStep

	eventBits = 2
	eventMask = 1<<eventBits - 1
	// longStep is the shortest time that needs two steps.
	longStep table.Seconds = 1 << (16 - eventBits)
)

func appendStep(steps []Step, seconds table.Seconds, event Step) []Step {
	if seconds >= longStep {
		steps = append(steps, Step(seconds/longStep)<<eventBits|addsTime)
	}
	return append(steps, Step(seconds)<<eventBits|event)
}

// appendSteps appends the steps for a trip's rows, from the first departure to the last arrival.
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
		case addsTime:
			now += seconds * longStep
		}
	}
	return times
}
