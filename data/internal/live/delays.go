package live

import (
	"slices"
	"sort"

	"perron/data/internal/realtime"
	"perron/data/internal/table"
)

// passOnDelays makes each late run delay the runs that its vehicle makes next.
func (a *applier) passOnDelays() {
	for i := range RunIndex(len(a.layer.Runs)) {
		for late := []RunIndex{i}; len(late) > 0; {
			late = append(late[1:], a.passOnDelay(late[0])...)
		}
	}
}

// passOnDelay makes the runs that run i is linked to wait for its arrival, and returns the runs that it has delayed.
func (a *applier) passOnDelay(i RunIndex) (moved []RunIndex) {
	run := &a.layer.Runs[i]
	if run.Status != Running || run.IsExtra() || !a.Runs[run.Like].Linked {
		return nil
	}
	a.useFeed(run.Feed)
	arrival := run.End()
	for onward := range a.Onward(table.DayRun{Run: run.Like, Day: run.Day}, a.zone) {
		next := a.planned(onward)
		k, known := a.layer.byID[next.ID]
		if known {
			next = a.layer.Runs[k]
		}
		if next.Start >= arrival || next.hasOwnNews() || !a.hasRoom() || a.countFeeders(onward) > 1 {
			continue
		}
		if !known {
			a.retime(&next, &realtime.TripUpdate{})
		}
		next.leaveAt(arrival)
		a.put(next)
		moved = append(moved, a.layer.byID[next.ID])
	}
	return moved
}

// hasOwnNews reports whether a message says when, where or whether the run operates. NO_DATA does not count.
func (r *Run) hasOwnNews() bool {
	return r.Status != Running || r.Curtailed || slices.ContainsFunc(r.News, func(news News) bool { return news.Predicted })
}

// leaveAt shifts all live times of a run, so that the run leaves at the Unix time start.
func (r *Run) leaveAt(start int64) {
	shift := table.Seconds(start - r.Start)
	r.Start = start
	for i := range r.News {
		r.News[i].Scheduled.Arrive -= shift
		r.News[i].Scheduled.Depart -= shift
	}
}

// countFeeders returns how many runs of the timetable have a link into run r.
func (a *applier) countFeeders(r table.DayRun) (count int) {
	start, links := a.plannedSpan(r).from, a.linksInto()
	for _, link := range links.Of(a.Runs[r.Run].Trip) {
		runs := a.runsOf.Of(link.From)
		firstDay := a.dayAt(start-int64(table.LongestStatedWait+a.Runs[runs[len(runs)-1]].End)) - 1
		for day, lastDay := firstDay, a.dayAt(start-int64(a.Runs[runs[0]].End))+1; day <= lastDay; day++ {
			arrivingBy := func(at int64) int {
				return sort.Search(len(runs), func(i int) bool { return a.startOf(day)+int64(a.Runs[runs[i]].End) > at })
			}
			for _, i := range runs[arrivingBy(start-int64(table.LongestStatedWait)-1):arrivingBy(start)] {
				if next, ok := a.Follow(table.DayRun{Run: i, Day: day}, link, a.zone); ok && next == r && a.RunsOn(a.Runs[i].Service, day) {
					count++
				}
			}
		}
	}
	return count
}
