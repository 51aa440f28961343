package places

import (
	"cmp"
	"slices"
	"strings"

	"perron/data/internal/spelling"
	"perron/data/internal/table"
	"perron/geo"
)

// group is a place in the making.
type group struct {
	name   table.TextIndex
	pole   table.Pole
	shown  string // its name, less a platform and that pole
	key    string // of shown
	stops  []table.StopIndex
	weight float32
	family familyIndex // under the kinship in hand
}

func (g *group) call(t *table.Table, name table.TextIndex, pole table.Pole) {
	g.name, g.pole = name, pole
	g.shown, _ = Split(t.Text(name), pole)
	g.key = spelling.KeyOf(g.shown)
}

// seeds returns a group for each served station, and for each served stop outside one.
func seeds(t *table.Table, traffic *traffic) []group {
	groups := make([]group, 0, len(t.Stops))
	add := func(n table.Node) {
		g := group{stops: slices.Clone(t.StopsOf(n))}
		for _, stop := range g.stops {
			g.weight += traffic.weight[stop]
		}
		if g.weight > 0 {
			g.call(t, t.Identity(n).Name, table.NoPole)
			groups = append(groups, g)
		}
	}
	for station := range table.StationIndex(len(t.Stations)) {
		add(station.Node())
	}
	for i := range t.Stops {
		if t.Stops[i].Station == table.None {
			add(table.Node(i))
		}
	}
	return groups
}

// kinship is a way in which groups are one place: they have one family name, and a chain of close stops links them.
type kinship struct {
	family      func(g *group) string
	metres      float64
	acrossFeeds bool // only stops of different feeds are links
	// pole, if set, returns that of the place that some groups make.
	pole func(members []group) table.Pole
}

var kinships = []kinship{
	{family: func(g *group) string { return g.key }, metres: 400},
	{family: withoutPole, metres: 120, pole: differingPole},
	{family: anySpelling, metres: 200, acrossFeeds: true},
}

// withoutPole is the same for "Lipowa 01" and "Lipowa 02".
func withoutPole(g *group) string {
	if cuts := poleCuts(g.shown); len(cuts) > 0 {
		return spelling.KeyOf(g.shown[:cuts[0]])
	}
	return g.key
}

// differingPole leaves "Terminal 1" of "Terminal 1 A" and "Terminal 1 B".
func differingPole(members []group) table.Pole {
	toFirst := func(g group) string {
		cuts := append(poleCuts(g.shown), len(g.shown), len(g.shown))
		return spelling.KeyOf(g.shown[:cuts[1]])
	}
	if slices.ContainsFunc(members, func(g group) bool { return toFirst(g) != toFirst(members[0]) }) {
		return table.FromFirst
	}
	return table.FromSecond
}

// anySpelling is the same for "Aachen Hauptbahnhof" and "Aachen Hbf (DE)".
func anySpelling(g *group) string {
	words := g.key
	if bare := withoutBrackets(g.shown); bare != g.shown {
		words = spelling.KeyOf(bare)
	}
	var b strings.Builder
	for w := range strings.FieldsSeq(words) {
		b.WriteString(spelling.Shortest(w))
	}
	return b.String()
}

// familyIndex numbers the family names of some groups as they first come.
type familyIndex int32

// join merges the groups that are kin. It overwrites those that it is given.
func (k kinship) join(t *table.Table, groups []group) []group {
	if k.acrossFeeds && len(t.Feeds) == 1 {
		return groups
	}
	numbers := make(map[string]familyIndex, len(groups))
	for i := range groups {
		name := k.family(&groups[i])
		if _, known := numbers[name]; !known {
			numbers[name] = familyIndex(len(numbers))
		}
		groups[i].family = numbers[name]
	}
	families := table.GroupBy(len(numbers), groups, func(g group) familyIndex { return g.family })
	joined := groups[:0]
	for i := range familyIndex(len(numbers)) {
		family := families.Of(i)
		if len(family) == 1 {
			joined = append(joined, family[0])
			continue
		}
		for _, members := range k.chains(t, family) {
			joined = append(joined, k.merge(t, members))
		}
	}
	return joined
}

// chains divides a family into the sets that close stops link, each with its busiest first.
func (k kinship) chains(t *table.Table, family []group) (chains [][]group) {
	slices.SortStableFunc(family, func(a, b group) int { return cmp.Compare(b.weight, a.weight) })
	var (
		points []geo.Point
		feeds  []table.FeedIndex
		owners []int
	)
	for i, g := range family {
		for _, stop := range g.stops {
			points, feeds, owners = append(points, t.Stops[stop].Point), append(feeds, t.Stops[stop].Feed), append(owners, i)
		}
	}
	tree, taken := geo.NewTree[int32](points), make([]bool, len(family))
	for i, g := range family {
		if taken[i] {
			continue
		}
		taken[i] = true
		chain, queue := []group{g}, slices.Clone(g.stops)
		for ; len(queue) > 0; queue = queue[1:] {
			stop := &t.Stops[queue[0]]
			for near := range tree.Within(stop.Point, k.metres) {
				if other := owners[near]; !taken[other] && (!k.acrossFeeds || feeds[near] != stop.Feed) {
					taken[other] = true
					chain, queue = append(chain, family[other]), append(queue, family[other].stops...)
				}
			}
		}
		chains = append(chains, chain)
	}
	return chains
}

// merge makes one group of several. It has the first of their names that does not shout.
func (k kinship) merge(t *table.Table, members []group) group {
	if len(members) == 1 {
		return members[0]
	}
	var (
		merged group
		pole   table.Pole
	)
	for _, g := range members {
		merged.stops, merged.weight, pole = append(merged.stops, g.stops...), merged.weight+g.weight, max(pole, g.pole)
	}
	if k.pole != nil {
		pole = k.pole(members)
	}
	quiet := slices.IndexFunc(members, func(g group) bool { return g.shown != strings.ToUpper(g.shown) })
	merged.call(t, members[max(0, quiet)].name, pole)
	return merged
}
