package engine

// SetLargeSearch lets small networks take the paths of large ones, or large ones those of small ones.
func (p *Planner) SetLargeSearch(connections int) { p.network.LargeSearch = connections }
