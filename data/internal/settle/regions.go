package settle

import "perron/data/internal/table"

// findRegions gives each inner stop its region, and each stop the regions that its edges lead to.
func (s *settler) findRegions() {
	const regions = 64
	g := &s.graph
	g.Region, g.Around = make([]table.Region, len(g.StopOf)), make([]table.Regions, len(s.Stops))
	for inner, stop := range g.StopOf {
		g.Region[inner] = table.Region(int64(stop) * regions / int64(len(s.Stops)))
		g.Around[stop] = g.Region[inner].Set()
	}
	for from := range table.InnerStop(len(g.StopOf)) {
		for _, edge := range g.Changes.Arcs(from) {
			g.Around[g.StopOf[from]] |= g.Region[edge.Stop].Set()
			g.Around[g.StopOf[edge.Stop]] |= g.Region[from].Set()
		}
	}
}
