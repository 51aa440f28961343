package engine

// StartFromBothEndsAfter sets how many connections a scan reaches before it does, so that small networks
// take the path of large ones.
func (p *Planner) StartFromBothEndsAfter(connections int) { p.network.OneEnded = connections }
