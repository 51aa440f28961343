package asking

import (
	"slices"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"perron/engine"
	"perron/engine/journey"
	"perron/ui/internal/panes"
	"perron/ui/internal/starred"
	"perron/ui/internal/watch"
	"perron/ui/internal/wording/itinerary"
)

// catchUp asks, while the engine is free, for what the answer to r still lacks: the newest live times, or else what it
// costs to miss a change.
func (m *Model) catchUp(r engine.Request, env panes.Env) tea.Cmd {
	switch answer := &m.Scene.Answer; {
	case m.isSearching() || !answer.IsGiven:
	case answer.Request.Query.Live != r.Query.Live:
		return m.refresh(r, env)
	case m.Number == 0 && env.Uses.To:
		m.review(r.Query, env)
	}
	return nil
}

// followClock brings a tab that follows the clock to the present minute.
func (m *Model) followClock(env panes.Env) tea.Cmd {
	now := env.Now.Truncate(time.Minute)
	if !m.Scene.FollowsClock() || m.isSearching() || now.Equal(m.Now) {
		return nil
	}
	m.Now = now
	r, _ := m.Request(env)
	m.asked = questionOf(m.Scene.Open, r)
	return m.refresh(r, env)
}

// refresh asks the open tab's request again, for a reply that takes the place of the answer on show. A journey that
// the user may be counting on is reviewed in the same request.
func (m *Model) refresh(r engine.Request, env panes.Env) tea.Cmd {
	answer, again := &m.Scene.Answer, r
	if widen := m.Scene.Tab().About().Again; widen != nil {
		again = widen(r)
	}
	was, failed := m.Scene.Selected(), answer.Failed
	switch {
	case failed != nil: // the journey may work again
		again.Review = []journey.Journey{failed.Journey}
	case env.Uses.To && len(was.Legs) > 0 && (answer.IsSeen || answer.Request.Query.Live != nil):
		again.Review = []journey.Journey{was}
	}
	return m.submit(again, env, func(reply engine.Reply, env panes.Env) {
		if env.Uses.To && !itinerary.Same(was, m.Scene.Selected()) || answer.Failed != failed {
			return // the user has moved on meanwhile, so catchUp asks again
		}
		reply.Request = r
		m.setAnswer(reply, *answer, env)
		answer.Reviewed = slices.DeleteFunc(slices.Clone(reply.Reviews), func(r engine.Review) bool { return r.Failure != nil })
		if m.Live.IsOn && len(reply.Reviews) > 0 && reply.Reviews[0].Failure != nil {
			answer.Failed = &reply.Reviews[0]
		}
		env.Tell(panes.Answered{Reply: reply, IsRefresh: true})
	})
}

// mostReviews is how many reviews are kept for one answer.
const mostReviews = 32

// review asks for the reviews that the screen lacks: of the journeys in a comparison, or else of the selected journey.
func (m *Model) review(q journey.Query, env panes.Env) {
	var wanted []journey.Journey
	if compared, ok := env.Overlay.(panes.Comparison); ok {
		wanted = slices.Clone(compared.Journeys())
	} else if j := m.Scene.Selected(); j.Rides() > 1 {
		wanted = append(wanted, j)
	}
	reviewed := &m.Scene.Answer.Reviewed
	wanted = slices.DeleteFunc(wanted, func(j journey.Journey) bool {
		_, isReviewed := reviewed.Of(j)
		return isReviewed
	})
	if len(wanted) == 0 {
		return
	}
	// Nobody waits for a review, so the command for the spinner is dropped.
	m.submit(engine.Request{Kind: engine.Reviews, Query: q, Review: wanted}, env, func(reply engine.Reply, _ panes.Env) {
		for _, j := range wanted[len(reply.Reviews):] { // after an error, the journeys are shown as they are
			reply.Reviews = append(reply.Reviews, engine.Review{Journey: j})
		}
		*reviewed = slices.Concat((*reviewed)[max(0, len(*reviewed)-mostReviews):], reply.Reviews)
	})
	m.isReview = true
}

// askStarred asks, while the engine is free, for the next starred query whose answer is out of date.
func (m *Model) askStarred(env panes.Env) tea.Cmd {
	if m.asked != (question{}) { // what is under way is for the scene before
		m.engine.Cancel()
		m.asked, m.Number = question{}, 0
	}
	if m.Number != 0 {
		return nil
	}
	m.Now = env.Now.Truncate(time.Minute)
	for i, e := range m.Home.Entries {
		q := m.timed(starred.Under(*m.Settings, e.Query), env)
		r, last := engine.Request{Query: q, Count: starred.Next, LookOn: q.Horizon == 0, Explain: true}, e.Reply.Request
		if e.Err != nil || questionOf(0, r) == questionOf(0, last) && q.Live == last.Query.Live {
			continue
		}
		return m.submit(r, env, func(reply engine.Reply, env panes.Env) {
			if i < len(m.Home.Entries) && starred.Same(m.Home.Entries[i].Query, e.Query) {
				m.Home.Entries[i].Reply = reply
			}
			m.Scene.Answer.Uses, m.Live.IsDue = nil, true
			for _, e := range m.Home.Entries {
				if e.Reply.Done {
					m.Scene.Answer.Uses = append(m.Scene.Answer.Uses, watch.Uses(e.Reply, env.Feeds)...)
				}
			}
		})
	}
	return nil
}
