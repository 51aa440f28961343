package gtfs

import (
	"cmp"
	"fmt"
	"slices"
	"sort"

	"perron/data/internal/limits"
	"perron/data/internal/table"
	"perron/geo"
)

// blockIndex numbers the block_ids of a feed. In GTFS, a block is the trips that one vehicle makes in succession.
type blockIndex int32

const noBlock blockIndex = 0

const (
	// longestBlockWait is the longest wait between two runs of a block through which riders may remain seated.
	longestBlockWait table.Seconds = 20 * 60
	// nearMetres is the distance within which two stops count as the same, in telling whether a vehicle turns back.
	nearMetres = 200
)

// blockLinker links the runs of a block between which riders may remain seated. A link holds on the days when both runs
// operate, and no other run of the block lies between them.
type blockLinker struct {
	*reader
	drafts []*draft       // by trip
	dates  [][2]table.Day // by service: its first and last day
	pairs  int64          // how many pairs of runs have been compared, for limits.BlockPairs

	runs      []table.RunIndex // of the current block, by start
	endsFirst []*table.Run     // endsFirst[k] is the run in runs[k:] that ends first
}

// departure is a run of a block, with the station or stop at which it starts.
type departure struct {
	terminus table.Node
	*table.Run
}

func compareDepartures(a, b departure) int {
	return cmp.Or(cmp.Compare(a.terminus, b.terminus), cmp.Compare(a.Start, b.Start))
}

func (r *reader) linkBlocks() error {
	t, l, lastBlock := r.table, blockLinker{reader: r}, noBlock
	for i := range r.trips {
		if d := &r.trips[i]; d.kept != table.None {
			l.drafts, lastBlock = append(l.drafts, d), max(lastBlock, d.block)
		}
	}
	if lastBlock == noBlock {
		return nil
	}
	for service := range table.ServiceIndex(len(t.Services)) {
		first, last, _ := t.Span(service)
		l.dates = append(l.dates, [2]table.Day{first, last})
	}
	blocks := table.GroupFunc(int(lastBlock)+1, t.Runs, func(i int, run *table.Run) (blockIndex, table.RunIndex) {
		return l.drafts[run.Trip].block, table.RunIndex(i)
	})
	for block := noBlock + 1; block <= lastBlock; block++ {
		runs := blocks.Of(block)
		if err := l.link(runs); err != nil {
			trip := t.Text(t.Trips[t.Runs[runs[0]].Trip].ID)
			return fmt.Errorf("%s: with the block of trip %q there are %w", r.notesOn("trips").file, trip, err)
		}
	}
	return nil
}

// link makes the links among the runs of one block, which must be sorted by start.
func (l *blockLinker) link(runs []table.RunIndex) error {
	t, linksBefore := l.table, len(l.table.Links)
	l.setBlock(runs)
	var departures []departure
	for _, i := range runs {
		if run := &t.Runs[i]; !l.drafts[run.Trip].template {
			departures = append(departures, departure{l.terminus(l.calls(run)[0]), run})
		}
	}
	slices.SortFunc(departures, compareDepartures)

	for _, a := range departures {
		calls := l.calls(a.Run)
		arrival := departure{l.terminus(calls[len(calls)-1]), &table.Run{Start: a.End}}
		first, _ := slices.BinarySearchFunc(departures, arrival, compareDepartures)
		for _, b := range departures[first:] {
			if b.terminus != arrival.terminus || b.Start > a.End+longestBlockWait {
				break
			}
			l.pairs++
			if l.leadsInto(a.Run, b.Run) {
				l.addLink(a.Run, b.Run)
			}
		}
		if err := cmp.Or(limits.BlockPairs.Check(l.pairs), limits.Links.Check(int64(len(t.Links)))); err != nil {
			return err
		}
	}
	if len(t.Links) > linksBefore {
		t.BlockRuns = append(t.BlockRuns, runs...)
	}
	return nil
}

// addLink links two runs of the current block, unless a third run lies between them on every day on which both operate.
func (l *blockLinker) addLink(a, b *table.Run) {
	t := l.table
	separates := func(other *table.Run) bool {
		return other.LiesBetween(a, b) && (other.Service == a.Service || other.Service == b.Service)
	}
	from := sort.Search(len(l.runs), func(k int) bool { return t.Runs[l.runs[k]].Start >= a.End })
	to := from
	// Some feeds put all their trips in one block. Trying the run that ends first usually spares the loop below.
	if first := l.endsFirst[from]; separates(first) {
		return
	} else if first.End <= b.Start {
		for ; to < len(l.runs) && t.Runs[l.runs[to]].Start <= b.Start; to++ {
			l.pairs++
			if separates(&t.Runs[l.runs[to]]) {
				return
			}
		}
	}
	offset := len(t.BlockRuns) // link appends the block's runs at this offset
	t.Links = append(t.Links, table.Link{From: a.Trip, To: b.Trip, FromBetween: int32(offset + from), ToBetween: int32(offset + to)})
}

// setBlock makes runs the current block.
func (l *blockLinker) setBlock(runs []table.RunIndex) {
	l.runs, l.endsFirst = runs, make([]*table.Run, len(runs))
	for k, i := range slices.Backward(runs) {
		l.endsFirst[k] = &l.table.Runs[i]
		if k+1 < len(runs) && l.endsFirst[k+1].End < l.endsFirst[k].End {
			l.endsFirst[k] = l.endsFirst[k+1]
		}
	}
}

func (l *blockLinker) calls(run *table.Run) []table.Call {
	return l.schedules.calls.Of(l.table.Trips[run.Trip].Calls)
}

// terminus returns the station of a call's stop, or the stop itself if it is in no station.
func (l *blockLinker) terminus(call table.Call) table.Node {
	if station := l.table.Stops[call.Stop].Station; station != table.None {
		return station.Node()
	}
	return table.Node(call.Stop)
}

// leadsInto reports whether riders may remain seated from a into b, given that b starts where a ends, and soon after.
func (l *blockLinker) leadsInto(a, b *table.Run) bool {
	t := l.table
	datesA, datesB := l.dates[a.Service], l.dates[b.Service]
	if a == b || datesA[1] < datesB[0] || datesB[1] < datesA[0] {
		return false
	}
	_, stated := l.stated[[2]table.TripIndex{a.Trip, b.Trip}]
	sameMode := t.Routes[t.Trips[a.Trip].Route].Mode == t.Routes[t.Trips[b.Trip].Route].Mode
	return !stated && sameMode && !l.turnsBack(l.calls(a), l.calls(b))
}

func (l *blockLinker) turnsBack(a, b []table.Call) bool {
	isLoop := l.near(a[0], a[len(a)-1])
	return l.near(b[1], a[len(a)-2]) || !isLoop && l.near(b[len(b)-1], a[0])
}

func (l *blockLinker) near(a, b table.Call) bool {
	from, to := l.table.Stops[a.Stop].Point, l.table.Stops[b.Stop].Point
	return l.terminus(a) == l.terminus(b) || from.Known() && to.Known() && geo.Distance(from, to) <= nearMetres
}
