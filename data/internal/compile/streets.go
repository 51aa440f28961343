package compile

import (
	"context"

	"perron/data/internal/streetmap/plane"
	"perron/data/internal/streetmap/streets"
	"perron/data/internal/table"
)

// OnStreets makes the walks of a table follow a network, unless none of its stops joins that.
func OnStreets(ctx context.Context, t *table.Table, network *streets.Network) error {
	joins, err := byStop(ctx, t, func() func([]table.Join, table.StopIndex) []table.Join {
		return func(_ []table.Join, stop table.StopIndex) []table.Join {
			return network.Joins(plane.Of(t.Stops[stop].Point))
		}
	})
	if err != nil || joins.Size() == 0 {
		return err
	}
	t.Joins = joins
	paths, err := Footpaths(ctx, t, network, table.StreetWalking)
	if err != nil {
		return err
	}
	t.Graph, err = Graph(ctx, t, network, paths, table.StreetWalking)
	return err
}
