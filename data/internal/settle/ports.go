package settle

import (
	"context"
	"fmt"

	"perron/data/internal/limits"
	"perron/data/internal/table"
)

// listPorts says for each trip where its hops start and end at further inner stops.
func (s *settler) listPorts(context.Context) error {
	if len(s.sources) == 0 {
		return nil
	}
	var (
		ports []table.Port
		inAll int64
	)
	for trip := range table.TripIndex(len(s.Trips)) {
		ports = ports[:0]
		for call := range s.namedCalls(trip) {
			port := table.Port{Hop: uint16(call.hop), Boards: call.side.boards}
			if class := call.class(); class != nil {
				port.Stop = class.inner
				ports = append(ports, port)
			}
			port.Extra = true
			for _, port.Stop = range call.visit.extraStops() {
				ports = append(ports, port)
			}
		}
		inAll += int64(s.runs[trip].count) * int64(len(ports))
		if err := limits.Ports.Check(inAll); err != nil {
			return fmt.Errorf("with trip %q there are %w", s.Text(s.Trips[trip].ID), err)
		}
		s.graph.Ports.Add(ports...)
	}
	return nil
}
