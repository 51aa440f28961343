// Package results is the explorer's tabs of journeys (the earliest, the trade-offs and the whole day), and their comparison.
//
// It works on the explorer's internal types, and is of no use to other programs.
package results

import (
	"fmt"
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"perron/engine"
	"perron/engine/journey"
	"perron/engine/pareto"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/panes"
	"perron/ui/internal/panes/keys"
	"perron/ui/internal/wording/itinerary"
	"perron/ui/internal/wording/notice"
	"perron/ui/internal/wording/tradeoff"
)

// list is what the tabs have in common: rows of journeys, of which some may be marked.
type list struct {
	request engine.Request
	rows    []tradeoff.Row // in the order on show
	cursor  screen.Cursor
	marks   marks
}

// New returns the tabs, which list at least some journeys. A copy of one has rows of its own, but shares
// the marks and the options: going back to an earlier scene does not undo those.
func New(fewest int, options *pareto.Options) (Earliest, TradeOffs, Day) {
	empty := list{marks: marks{}}
	return Earliest{list: empty, fewest: fewest}, TradeOffs{list: empty, options: options}, Day{list: empty, options: options}
}

// Len returns the number of journeys.
func (l *list) Len() int { return len(l.rows) }

// Selected returns the selected journey.
func (l *list) Selected() journey.Journey {
	if len(l.rows) == 0 {
		return journey.Journey{}
	}
	return l.rows[l.cursor.At].Journey
}

// find returns the row of a journey, or -1.
func (l *list) find(j journey.Journey) int {
	return slices.IndexFunc(l.rows, func(row tradeoff.Row) bool { return itinerary.Same(row.Journey, j) })
}

// update takes the keys that the tabs share.
func (l *list) update(key tea.KeyMsg, env panes.Env) panes.Event {
	by := keys.Motion(key, env.Page)
	switch {
	case keys.Is(key, keys.Back) && len(l.marked()) > 0:
		l.unmark()
	case !env.HasRows:
		return panes.Unused{}
	case by != 0:
		l.cursor.Move(by, len(l.rows))
	case keys.Is(key, keys.Enter):
		return panes.ToLegs{}
	case keys.Is(key, keys.Mark):
		l.mark()
	case keys.Is(key, keys.Compare):
		return l.compare()
	default:
		return panes.Unused{}
	}
	return nil
}

// hints returns a tab's own, or else those for its marks, and then those that the tabs share.
func (l *list) hints(own ...panes.Hint) []panes.Hint {
	if n := len(l.marked()); n > 0 {
		own = []panes.Hint{panes.Hint(fmt.Sprintf("c: compare %d marked", n)), "space: mark", "esc: unmark", "enter: legs", "p: switch view"}
	}
	return append(own, "L: live", "s: swap", "m: map", "z: zoom", "y: copy", "N: name a place", "BTRM: modes")
}

// WhyEmpty says that there is no journey.
func (l *list) WhyEmpty(reply engine.Reply) (headline string, advice []string) {
	return notice.Nothing(reply), nil
}
