package results

import (
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"perron/engine"
	"perron/engine/journey"
	"perron/ui/internal/panes"
	"perron/ui/internal/wording/itinerary"
)

// mostMarked is how many journeys can be compared.
const mostMarked = 3

// Marks has the journeys that are marked for comparison, by their ends. All tabs of journeys and their clones share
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
