package places

import (
	"cmp"
	"slices"
	"strings"

	"perron/data/internal/spelling"
	"perron/data/internal/table"
	"perron/geo"
)

// group is a set of stops that will become a place, perhaps after merging with other groups.
type group struct {
	name   table.TextIndex
	pole   table.Pole
	shown  string // the name without its platform and its pole
	key    string // spelling.KeyOf(shown)
	stops  []table.StopIndex
	weight float32
	family familyIndex // under the mergeRule that is being applied
}

func (g *group) setName(t *table.Table, name table.TextIndex, pole table.Pole) {
	g.name, g.pole = name, pole
	g.shown, _ = Split(t.Text(name), pole)
	g.key = spelling.KeyOf(g.shown)
}

// initialGroups returns a group for each served station, and for each served stop that is in no station.
func initialGroups(t *table.Table, traffic *traffic) []group {
	groups := make([]group, 0, len(t.Stops))
	add := func(n table.Node) {
		g := group{stops: slices.Clone(t.StopsOf(n))}
		for _, stop := range g.stops {
			g.weight += traffic.weight[stop]
		}
		if g.weight > 0 {
			g.setName(t, t.Identity(n).Name, table.NoPole)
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

// mergeRule makes one place of groups that have the same family name, and are linked by a chain of close stops.
type mergeRule struct {
	family      func(g *group) string
	metres      float64
	acrossFeeds bool // only stops of different feeds can link two groups
	// pole, if set, says how much of a pole's number to take off the name of the merged place.
	pole func(members []group) table.Pole
}

var mergeRules = []mergeRule{
	{family: func(g *group) string { return g.key }, metres: 400},
	{family: withoutPole, metres: 120, pole: differingPole},
	{family: anySpelling, metres: 200, acrossFeeds: true},
}

// withoutPole returns a family name that is the same for "Lipowa 01" and "Lipowa 02".
func withoutPole(g *group) string {
	if cuts := poleCuts(g.shown); len(cuts) > 0 {
		return spelling.KeyOf(g.shown[:cuts[0]])
	}
	return g.key
}

// differingPole takes off a name only as much as differs: "Terminal 1 A" and "Terminal 1 B" become "Terminal 1".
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

// anySpelling returns a family name that is the same for "Aachen Hauptbahnhof" and "Aachen Hbf (DE)".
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

// familyIndex numbers the family names under a mergeRule, in the order in which they first appear.
type familyIndex int32

// apply merges the groups that the rule makes one place. The result overwrites the slice that is passed in.
func (rule mergeRule) apply(t *table.Table, groups []group) []group {
	if rule.acrossFeeds && len(t.Feeds) == 1 {
		return groups
	}
	numbers := make(map[string]familyIndex, len(groups))
	for i := range groups {
		name := rule.family(&groups[i])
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
		for _, members := range rule.chains(t, family) {
			joined = append(joined, rule.merge(t, members))
		}
	}
	return joined
}

// chains divides a family into the sets of groups that close stops link. Each set has its busiest group first.
func (rule mergeRule) chains(t *table.Table, family []group) (chains [][]group) {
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
			for near := range tree.Within(stop.Point, rule.metres) {
				if other := owners[near]; !taken[other] && (!rule.acrossFeeds || feeds[near] != stop.Feed) {
					taken[other] = true
					chain, queue = append(chain, family[other]), append(queue, family[other].stops...)
				}
			}
		}
		chains = append(chains, chain)
	}
	return chains
}

// merge makes one group of several. The group takes the first of their names that is not all in capitals.
func (rule mergeRule) merge(t *table.Table, members []group) group {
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
	if rule.pole != nil {
		pole = rule.pole(members)
	}
	mixedCase := slices.IndexFunc(members, func(g group) bool { return g.shown != strings.ToUpper(g.shown) })
	merged.setName(t, members[max(0, mixedCase)].name, pole)
	return merged
}
