package settle

import (
	"slices"

	"perron/data/internal/limits"
	"perron/data/internal/table"
)

// addSeats makes a seat for each run that a link leads into, for each of some days that take turns. A seat is an inner
// stop at which the preceding runs alight. Its only edge leads to itself, and takes no time.
func addSeats(t *table.Table, g *table.Graph, turns int) error {
	if err := limits.InnerStops.Check(int64(len(g.StopOf)-len(t.Stops)) + int64(turns)*int64(len(t.Seats))); err != nil {
		return err
	}
	for range turns {
		for _, run := range t.Seats {
			stop := t.Calls[t.Trips[t.Runs[run].Trip].Calls].Stop
			seated := newEdge(table.InnerStop(len(g.StopOf)), 0, table.Move{})
			g.StopOf, g.Region = append(g.StopOf, stop), append(g.Region, g.Region[stop])
			g.Changes.Add(seated)
			g.ChangesInto.Add(seated)
		}
	}
	return nil
}

// WithMoreSeats returns a graph like g, with seats for some more days.
func WithMoreSeats(t *table.Table, g table.Graph, turns int) (table.Graph, error) {
	more := turns * len(t.Seats)
	g.StopOf, g.Region = slices.Clip(g.StopOf), slices.Clip(g.Region)
	g.Changes, g.ChangesInto = g.Changes.Extensible(more), g.ChangesInto.Extensible(more)
	err := addSeats(t, &g, turns)
	return g, err
}
