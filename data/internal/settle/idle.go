package settle

import (
	"cmp"
	"slices"

	"perron/data/internal/table"
)

// Most rules that name both trips are idle: the change can be made with the rule and without it, or in neither case.
// Idle rules are dropped, and cost a search nothing. Whether a rule is idle depends on the planned times, so an Open
// graph keeps such rules.

// bounds are the least and the most time that some change may take.
type bounds struct{ least, most table.Seconds }

func (b bounds) with(takes table.Seconds) bounds {
	return bounds{min(b.least, takes), max(b.most, takes)}
}

// noteBounds widens the bounds of the changes from a rule's node. The rule does not name both trips.
func (s *settler) noteBounds(rule *table.Transfer) {
	takes := s.verdictOf(rule, table.Move{}).takes
	b, ok := s.ruled[rule.From.Node]
	if !ok {
		b = bounds{takes, takes}
	}
	s.ruled[rule.From.Node] = b.with(takes)
}

// boundsWithoutPairs returns bounds on what the change of a pair would take with no rule that names both trips.
func (s *settler) boundsWithoutPairs(from *visit, p pair) bounds {
	takes := s.unruled(p.walk).takes
	b := bounds{takes, takes}
	byStop := func(path table.Footpath, stop table.StopIndex) int { return cmp.Compare(path.Stop, stop) }
	if _, near := slices.BinarySearchFunc(s.graph.Footpaths.Of(from.stop), p.to.stop, byStop); !near && from.stop != p.to.stop {
		b.most = impossible
	}
	for _, node := range nodesOf(s.Table, from.stop) {
		if ruled, ok := s.ruled[node]; ok {
			b = b.with(ruled.least).with(ruled.most)
		}
	}
	return b
}

// isIdle reports whether the time from one visit to another lies outside some bounds, on whichever days
// their trips run.
func (s *settler) isIdle(from, to *visit, b bounds) bool {
	const day, clockChange = 24 * 60 * 60, 2 * 60 * 60
	if b.least == b.most {
		return true
	}
	if s.isOpen || b.most == impossible || from.at == varies || to.at == varies {
		return false
	}
	planned := to.at - from.at
	for gap := planned%day - day; gap < b.most+clockChange; gap += day {
		var margin table.Seconds
		if gap != planned {
			margin = clockChange
		}
		if gap+margin >= b.least && gap-margin < b.most {
			return false
		}
	}
	return true
}
