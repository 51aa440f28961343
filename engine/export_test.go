package engine

import "perron/engine/internal/network"

// SetLargeSearch lets small networks take the paths of large ones, or large ones those of small ones.
func (p *Planner) SetLargeSearch(connections int) {
	if p.network == nil {
		p.network = network.New(p.timetable)
	}
	p.network.LargeSearch = connections
}
