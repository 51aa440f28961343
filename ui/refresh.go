package ui

import (
	"slices"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"perron/engine"
	"perron/engine/journey"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/panes"
	"perron/ui/internal/wording/format"
	"perron/ui/internal/wording/itinerary"
	"perron/ui/internal/wording/notice"
)

// catchUp does, while the engine is free, what the answer on show still lacks: the newest live times, or else
// the price of its changes. The request is the one that it answers.
func (m *model) catchUp(r engine.Request) tea.Cmd {
	switch {
	case m.isSearching() || !m.answer.given:
		return nil
	case m.answer.Request.Query.Live != r.Query.Live:
		return m.refresh(r)
	}
	return m.review(r.Query)
}

// boardShowsNow reports whether the open tab is a board that follows the clock.
func (m *model) boardShowsNow() bool {
	return m.kind == engine.Departures && m.answer.given && m.time.IsNow()
}

// moveBoard brings such a one to the present minute.
func (m *model) moveBoard() tea.Cmd {
	now := m.config.Now().Truncate(time.Minute)
	if !m.boardShowsNow() || m.isSearching() || now.Equal(m.now) {
		return nil
	}
	m.now = now
	r, _ := m.request()
	m.asked = questionOf(r)
	return m.refresh(r)
}

// refresh asks the open tab's request again, for an answer that takes the place of the one on show. A journey
// that somebody may be counting on is reviewed with it.
func (m *model) refresh(r engine.Request) tea.Cmd {
	again, was := m.tab().Again(r), m.selected()
	switch {
	case m.upset != nil: // it may work again
		again.Review = []journey.Journey{m.upset.Journey}
	case m.needsTo() && len(was.Legs) > 0 && (m.answer.heeded || m.answer.Request.Query.Live != nil):
		again.Review = []journey.Journey{was}
	}
	upset := m.upset
	return m.submit(again, func(reply engine.Reply) panes.Event {
		if m.needsTo() && !itinerary.Same(was, m.selected()) || m.upset != upset {
			return nil // the user has moved on meanwhile, so it is asked again
		}
		reply.Request = r
		m.refreshed(reply)
		return nil
	})
}

func (m *model) refreshed(reply engine.Reply) {
	m.answer = answer{Reply: reply, question: questionOf(reply.Request), given: true, heeded: m.answer.heeded}
	m.reviews = slices.DeleteFunc(slices.Clone(reply.Reviews), func(r engine.Review) bool { return r.Failure != nil })
	m.tab().Refresh(reply, m.env())
	m.noteUses(reply, true)
	m.upset = nil
	if m.isLive && len(reply.Reviews) > 0 && reply.Reviews[0].Failure != nil {
		m.upset = &reply.Reviews[0]
	}
}

// upsetNotes says why the journey that was selected has gone, if it has, and what is selected instead.
func (m *model) upsetNotes() []string {
	if m.upset == nil {
		return nil
	}
	day := m.answer.Request.Query.At
	why := format.Sentence(notice.Failure(*m.upset.Failure, day)) + "."
	next := m.selected()
	if len(next.Legs) == 0 {
		return []string{why}
	}
	offer := "Next best: " + itinerary.Writer{Theme: m.theme, Day: day}.Span(next).String()
	if screen.Width(why+" "+offer) > m.width-2 {
		return []string{why, offer}
	}
	return []string{why + " " + offer}
}

// mostReviews is how many are kept for one answer.
const mostReviews = 32

// review asks for those that are on show and lack one: the selected journey's, and those of a comparison.
func (m *model) review(q journey.Query) tea.Cmd {
	if m.number != 0 || !m.needsTo() {
		return nil
	}
	var wanted []journey.Journey
	if compared, ok := m.overlay.(panes.Comparison); ok {
		wanted = slices.Clone(compared.Journeys())
	} else if j := m.selected(); j.Rides() > 1 {
		wanted = append(wanted, j)
	}
	wanted = slices.DeleteFunc(wanted, m.reviews.Has)
	if len(wanted) == 0 {
		return nil
	}
	m.submit(engine.Request{Kind: engine.Reviews, Query: q, Review: wanted}, func(reply engine.Reply) panes.Event {
		for _, j := range wanted[len(reply.Reviews):] { // after an error, they are shown as they are
			reply.Reviews = append(reply.Reviews, engine.Review{Journey: j})
		}
		m.reviews = slices.Concat(m.reviews[max(0, len(m.reviews)-mostReviews):], reply.Reviews)
		return nil
	})
	m.isReviewing = true
	return nil // nobody waits for it, so it has no spinner
}
