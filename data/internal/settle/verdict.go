package settle

import (
	"cmp"
	"math"

	"perron/data/internal/table"
)

// impossible is the time of a change that cannot be made.
const impossible table.Seconds = math.MaxInt32

// verdict is what one rule says of a change.
type verdict struct {
	rank  int // 0 where there is no rule
	takes table.Seconds
	// vouched is set if the time does not depend on the walk.
	vouched bool
}

// edge returns the edge for a change with this verdict and some walk.
func (v verdict) edge(to table.InnerStop, walk table.Move) table.Edge {
	if v.vouched {
		walk = walk.Vouched()
	}
	return newEdge(to, v.takes, walk)
}

// unruled returns the verdict on a change over a footpath, or at one stop, that no rule binds.
func (s *settler) unruled(walk table.Move) verdict {
	return verdict{takes: max(walk.Takes(), s.leastChange)}
}

// verdictOf returns what a rule says of a change with some walk.
func (s *settler) verdictOf(rule *table.Transfer, walk table.Move) verdict {
	v := verdict{rank: rankOf(rule), vouched: rule.Kind != table.Recommended}
	switch rule.Kind {
	case table.Recommended:
		v.takes = s.unruled(walk).takes
	case table.Timed:
		v.takes = 0
	case table.Minimum:
		v.takes = max(rule.Least, s.leastChange)
	case table.Forbidden:
		v.takes = impossible
	}
	return v
}

// compare orders verdicts so that the deciding verdict is the greatest: the verdict of the most specific rule and,
// among equally specific rules, the strictest.
func (v verdict) compare(other verdict) int {
	return cmp.Or(cmp.Compare(v.rank, other.rank), cmp.Compare(v.takes, other.takes))
}

// rankOf returns how specific a rule is. A trip outweighs two routes, and a route outweighs two stops. The arrival's
// stop outweighs the departure's stop.
func rankOf(rule *table.Transfer) int {
	const anyRule, toStop, fromStop, route, trip = 1, 1, 2, 4, 12
	rank := anyRule
	weigh := func(side table.Side, stop int) {
		if _, isStation := side.Node.Station(); !isStation {
			rank += stop
		}
		if side.Route != table.None {
			rank += route
		}
		if side.Trip != table.None {
			rank += trip
		}
	}
	weigh(rule.From, fromStop)
	weigh(rule.To, toStop)
	return rank
}
