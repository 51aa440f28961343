package ui

import (
	"fmt"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"perron/data"
	"perron/engine"
	"perron/engine/journey"
	"perron/engine/pareto"
	"perron/ui/internal/panes"
)

const (
	// patience is how long a search may take before the screen shows that it is still running.
	patience  = 150 * time.Millisecond
	spinEvery = 90 * time.Millisecond
)

// searcher is the conversation with the engine.
type searcher struct {
	engine    *engine.Engine
	lookingUp bool

	asked  question
	number int           // of the request that is under way, or 0
	spins  int           // how often the spinner has turned for it
	step   *engine.Reply // its last step, while it is too early to show it
	// take, if that request extends a tab's own, takes its reply.
	take func(engine.Reply) panes.Event
	// isReviewing is set if that request gives way to any other.
	isReviewing bool
	moved       bool // the date is not today, for want of service
	now         time.Time
}

// question is a request in a form that can be compared. Other live times do not make it another.
type question struct {
	kind     engine.Kind
	from, to string
	at       int64
	arriveBy bool
	without  data.Modes
	walking  data.Walking
	access   journey.Access
	horizon  time.Duration
	pareto   pareto.Options
	within   time.Duration
	count    int
	// These are in words, since they have lists.
	needs, board string
}

// answer is the reply on show.
type answer struct {
	engine.Reply
	question
	given bool
	// heeded is set once a key has been pressed with it on show.
	heeded bool
}

type spinMsg struct{ number int }

// request returns the search that the panes ask for, and false if an end is still missing.
func (m *model) request() (engine.Request, bool) {
	q := m.query()
	if _, unmatched := m.ends[onVia].Unmatched(); unmatched && m.showsVia() {
		q.From = data.End{} // rather no answer than one that passes over the via
	}
	q.At, m.moved = m.time.Resolve(m.now.In(m.timetable.Zone(q.From)), m.timetable)
	r := m.tab().Request(q, m.env())
	r.LookOn, r.Explain = q.Horizon == 0, true
	return r, q.From.Ref != "" && (q.To.Ref != "" || !m.needsTo())
}

func questionOf(r engine.Request) question {
	q := r.Query
	return question{
		r.Kind, q.From.Ref, q.To.Ref, q.At.Unix(), q.ArriveBy, q.Without, q.Walking, q.Access, q.Horizon, r.Pareto, r.Within, r.Count,
		fmt.Sprintf("%v", q.Needs), fmt.Sprintf("%q %q %t", r.Board.Line, r.Board.To.Ref, r.Board.Arrivals),
	}
}

// ask submits the panes' request if it is a new one. What is on show stays until its reply comes.
func (m *model) ask() tea.Cmd {
	if m.atHome {
		return m.askAtHome()
	}
	r, complete := m.request()
	// "Now" moves on only with a new question, so that a list does not change under the reader's eyes.
	if now := m.config.Now().Truncate(time.Minute); !now.Equal(m.now) && (questionOf(r) != m.asked || !complete) {
		m.now = now
		r, complete = m.request()
	}
	if questionOf(r) == m.asked {
		m.follow() // another time of the same day moves its cursor
		return m.catchUp(r)
	}
	m.asked = questionOf(r)
	if !complete || m.answer.given && m.answer.question == m.asked {
		m.engine.Cancel()
		m.number, m.answer.given = 0, complete
		m.follow()
		return m.catchUp(r)
	}
	return m.submit(r, nil)
}

func (m *model) submit(r engine.Request, take func(engine.Reply) panes.Event) tea.Cmd {
	m.number, m.spins, m.step, m.take = m.engine.Submit(r), 0, nil, take
	m.isReviewing = false
	return spin(patience, m.number)
}

func (m *model) isSearching() bool { return m.number != 0 && !m.isReviewing }

func spin(after time.Duration, number int) tea.Cmd {
	return tea.Tick(after, func(time.Time) tea.Msg { return spinMsg{number} })
}

func (m *model) spun(msg spinMsg) tea.Cmd {
	if msg.number != m.number {
		return nil
	}
	m.spins++
	if m.step != nil {
		m.show(*m.step)
	}
	return spin(spinEvery, m.number)
}

// extend submits a search beside the tab's own, unless one is under way.
func (m *model) extend(e panes.Extend) tea.Cmd {
	if m.isSearching() {
		return nil
	}
	return m.submit(e.Request, e.Take)
}

func (m *model) replied(reply engine.Reply) tea.Cmd {
	var cmd tea.Cmd
	switch {
	case reply.Number != m.number:
	case reply.Done && m.take != nil:
		m.number = 0
		cmd = m.handle(m.take(reply))
	case reply.Done:
		m.number = 0
		m.show(reply)
	case m.take != nil:
	case m.spins == 0 && reply.Request.Kind == engine.TradeOffs:
		m.step = &reply // if the whole answer comes soon, this one would only flicker
	default:
		m.show(reply)
	}
	return tea.Batch(cmd, next(m.engine.Replies()))
}

// show puts a reply in its tab.
func (m *model) show(reply engine.Reply) {
	m.step, m.reviews, m.upset = nil, nil, nil
	m.answer = answer{Reply: reply, question: questionOf(reply.Request), given: true}
	m.noteUses(reply, false)
	if !reply.Done {
		m.answer.count = -1 // so that it is not taken for the answer to its question
	}
	m.tabOf(reply.Request.Kind).Set(reply, m.env())
	m.follow()
}
