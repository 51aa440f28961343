// Package results is the explorer's tabs of journeys (the earliest, the trade-offs and the whole day), and their comparison.
//
// The package works on the explorer's internal types, and is of no use to other programs.
package results

import (
	"fmt"
	"slices"

	"perron/engine"
	"perron/engine/journey"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/panes"
	"perron/ui/internal/panes/keys"
	"perron/ui/internal/wording/itinerary"
	"perron/ui/internal/wording/notice"
	"perron/ui/internal/wording/tradeoff"
)

// list is what the tabs of journeys have in common: rows of journeys, of which some may be marked.
type list struct {
	request engine.Request
	rows    []tradeoff.Row // in the order on show
	cursor  screen.Cursor
	marks   Marks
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

// keyMap returns a tab's own KeyMap with the keys that all tabs of journeys share.
func (l *list) keyMap(env panes.Env, own keys.Map) keys.Map {
	marked := len(l.marked())
	own.Actions = append(own.Actions,
		keys.Back.Do(l.unmark).If(marked > 0),
		keys.Motion.Move(env.Page, func(by int) { l.cursor.Move(by, len(l.rows)) }).If(env.HasRows),
		keys.Enter.Do(env.Telling(panes.OnLegs)).If(env.HasRows),
		keys.Mark.Do(l.mark).If(env.HasRows),
		keys.Compare.Do(func() { env.Tell(l.compare()) }).If(env.HasRows),
	)
	if marked > 0 {
		compare := keys.Compare.Hint(fmt.Sprintf("compare %d marked", marked))
		own.Hints = []keys.Hint{compare, markHint, keys.Back.Hint("unmark"), legsHint, keys.Pareto.Hint("switch view")}
	}
	own.Hints = append(own.Hints,
		keys.Live.Hint("live"), keys.Swap.Hint("swap"), keys.LargeMap.Hint("map"), keys.Roam.Hint("zoom"),
		keys.Copy.Hint("copy"), keys.Name.Hint("name a place"), keys.Modes.Hint("modes"),
	)
	return own
}

var legsHint, markHint, settingsHint = keys.Enter.Hint("legs"), keys.Mark.Hint("mark"), keys.Settings.Hint("settings")

// WhyEmpty says that there is no journey.
func (l *list) WhyEmpty(reply engine.Reply) (headline string, advice []string) {
	return notice.Nothing(reply), nil
}
