package live

import (
	"slices"
	"sort"

	"perron/data/internal/realtime"
	"perron/data/internal/table"
)

// holdUp lets each late vehicle delay the runs that it goes on as.
func (a *applier) holdUp() {
	for i := range RunIndex(len(a.layer.Runs)) {
		for late := []RunIndex{i}; len(late) > 0; {
			late = append(late[1:], a.holdUpAfter(late[0])...)
		}
	}
}

// holdUpAfter makes the runs that a run leads into wait for it, and returns those that it has moved.
func (a *applier) holdUpAfter(i RunIndex) (moved []RunIndex) {
	run := &a.layer.Runs[i]
	if run.Status != Running || run.IsExtra() || !a.Runs[run.Like].Linked {
		return nil
	}
	a.turnTo(run.Feed)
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

// hasOwnNews reports whether a message says when, where or whether a run runs. NO_DATA says none of that.
func (r *Run) hasOwnNews() bool {
	return r.Status != Running || r.Curtailed || slices.ContainsFunc(r.News, func(news News) bool { return news.Predicted })
}

// leaveAt moves all times of a run, so that it leaves at some Unix time.
func (r *Run) leaveAt(start int64) {
	shift := table.Seconds(start - r.Start)
	r.Start = start
	for i := range r.News {
		r.News[i].Scheduled.Arrive -= shift
		r.News[i].Scheduled.Depart -= shift
	}
}

// countFeeders returns how many runs of the timetable lead into a run.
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
