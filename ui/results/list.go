// Package results is the explorer's tabs of journeys (the earliest, the trade-offs and the whole day), and their comparison.
//
// The package works on the explorer's internal types, and is of no use to other programs.
package results

import (
	"fmt"
	"slices"

	tea "github.com/charmbracelet/bubbletea"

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

// mostMarked is how many journeys can be compared.
const mostMarked = 3

// Marks has the journeys that are marked for comparison, by their ends. All tabs of journeys and their copies share
// one Marks, so a mark outlasts a change of tab, and going back.
type Marks map[ends][]journey.Journey

type ends struct{ from, to string }

func endsOf(r engine.Request) ends { return ends{r.Query.From.Ref, r.Query.To.Ref} }

func (l *list) marked() []journey.Journey { return l.marks[endsOf(l.request)] }

func (l *list) markOf(j journey.Journey) int {
	return slices.IndexFunc(l.marked(), func(marked journey.Journey) bool { return itinerary.Same(marked, j) })
}

func markLetter(i int) string { return string(rune('A' + i)) }

// mark marks the selected journey, or unmarks it. A fourth mark replaces the first.
func (l *list) mark() {
	j, marked := l.Selected(), l.marked()
	if i := l.markOf(j); i >= 0 {
		marked = slices.Concat(marked[:i], marked[i+1:])
	} else {
		marked = slices.Concat(marked[max(0, len(marked)-mostMarked+1):], []journey.Journey{j})
	}
	l.marks[endsOf(l.request)] = marked
}

func (l *list) unmark() { delete(l.marks, endsOf(l.request)) }

// compare returns the message that opens the comparison. A single marked journey is compared with the selected journey.
func (l *list) compare() tea.Msg {
	if len(l.marked()) == 1 && l.markOf(l.Selected()) < 0 {
		l.mark()
	}
	if len(l.marked()) < 2 {
		return panes.Toast("Mark two or three journeys with space, then press c.")
	}
	return panes.Show{Overlay: &comparison{journeys: l.marked(), day: l.request.Query.At, byHops: l.request.Pareto.ByHops}}
}
