package graph

import (
	"context"
	"slices"

	"perron/data"
	"perron/data/internal/compile"
	"perron/data/internal/core"
	"perron/data/internal/table"
)

// WithTimedTransfers returns a copy of a timetable in which changing takes no time at one of every so many stops. It
// serves to measure what such rules cost. The copy is valid while the original is open.
func WithTimedTransfers(ctx context.Context, t *data.Timetable, every int) (_ *data.Timetable, err error) {
	inside := (*core.Timetable)(t)
	timed := *inside.Table()
	timed.Transfers = slices.Clone(timed.Transfers)
	for stop := 0; stop < t.NumStops(); stop += every {
		all := table.AllAt(table.Node(stop))
		timed.Transfers = append(timed.Transfers, table.Transfer{From: all, To: all, Kind: table.Timed})
	}
	timed.Graph, err = compile.Graph(ctx, &timed, inside.Streets(false), timed.Graph.Footpaths, timed.UsualWalking())
	return (*data.Timetable)(inside.With(&timed)), err
}
