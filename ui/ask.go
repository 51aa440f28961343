package ui

import (
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"perron/data"
	"perron/engine"
	"perron/engine/journey"
	"perron/engine/pareto"
	"perron/ui/internal/wording/notice"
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

	asked   question
	number  int           // of the request that is under way, or 0
	spins   int           // how often the spinner has turned for it
	step    *engine.Reply // its last step, while it is too early to show it
	more    int           // if it extends the list: by how many rows the selection then moves
	longer  int           // how many departures scrolling has added to the board
	moved   bool          // the date is not today, for want of service
	now, at time.Time
}

// question is a request in a form that can be compared.
type question struct {
	kind     engine.Kind
	from, to string
	at       int64
	arriveBy bool
	without  data.Modes
	walking  data.Walking
	pareto   pareto.Options
	within   time.Duration
	count    int
}

// answer is what is known of the reply on show, beside its rows.
type answer struct {
	question
	query   journey.Query
	given   bool
	err     error
	took    time.Duration
	warning string
}

type spinMsg struct{ number int }

// request returns the search that the panes ask for, and false if an end is still missing.
func (m *model) request() (engine.Request, bool) {
	r := engine.Request{Kind: m.tab, Query: m.query}
	q := &r.Query
	q.From, q.ArriveBy = m.ends[onFrom].Value().End, m.arriveBy && m.needsTo()
	switch m.tab {
	case engine.Journeys:
		q.To, r.Count = m.ends[onTo].Value().End, max(m.config.Request.Count, m.pageRows())
	case engine.TradeOffs:
		q.To, r.Pareto = m.ends[onTo].Value().End, m.pareto
	case engine.Departures:
		r.Count = 2*m.pageRows() + m.longer
	case engine.Reach:
		r.Within = m.within
	}
	m.at, m.moved = m.time.Resolve(m.now.In(m.timetable.Zone(q.From)), m.timetable)
	q.At = m.at
	return r, q.From.Ref != "" && (q.To.Ref != "" || !m.needsTo())
}

func (m *model) needsTo() bool { return m.tab == engine.Journeys || m.tab == engine.TradeOffs }

func questionOf(r engine.Request) question {
	q := r.Query
	return question{r.Kind, q.From.Ref, q.To.Ref, q.At.Unix(), q.ArriveBy, q.Without, q.Walking, r.Pareto, r.Within, r.Count}
}

// ask submits the panes' request if it is a new one. What is on show stays until its reply comes.
func (m *model) ask() tea.Cmd {
	r, complete := m.request()
	// "Now" moves on only with a new question, so that a list does not change under the reader's eyes.
	if now := m.config.Now().Truncate(time.Minute); !now.Equal(m.now) && (questionOf(r) != m.asked || !complete) {
		m.now = now
		r, complete = m.request()
	}
	if questionOf(r) == m.asked {
		return nil
	}
	if m.asked = questionOf(r); !complete || m.answer.given && m.answer.question == m.asked {
		m.engine.Cancel()
		m.number, m.answer.given = 0, complete
		m.settle()
		return nil
	}
	return m.submit(r, 0)
}

func (m *model) submit(r engine.Request, more int) tea.Cmd {
	m.number, m.spins, m.step, m.more = m.engine.Submit(r), 0, nil, more
	return spin(patience, m.number)
}

func spin(after time.Duration, number int) tea.Cmd {
	return tea.Tick(after, func(time.Time) tea.Msg { return spinMsg{number} })
}

func (m *model) spun(msg spinMsg) tea.Cmd {
	if msg.number != m.number {
		return nil
	}
	if m.spins++; m.step != nil {
		m.show(*m.step)
	}
	return spin(spinEvery, m.number)
}

// askMore asks for the journeys before or after the list, into which the selection then moves.
func (m *model) askMore(by int) tea.Cmd {
	if m.number != 0 || !m.hasRows() {
		return nil
	}
	return m.submit(engine.Request{Kind: engine.Journeys, Query: m.results.Beyond(by < 0), Count: max(m.pageRows(), by, -by)}, by)
}

func (m *model) replied(reply engine.Reply) tea.Cmd {
	switch {
	case reply.Number != m.number:
	case !reply.Done && m.spins == 0:
		m.step = &reply // if the whole answer comes soon, this one would only flicker
	case m.more != 0:
		if m.number = 0; m.results.Extend(reply.Journeys, m.more < 0) == 0 {
			m.toast = "No more journeys within 24 hours."
		}
		m.results.Move(m.more)
		m.follow()
	default:
		if m.show(reply); reply.Done {
			m.number = 0
		}
	}
	return next(m.engine.Replies())
}

// show puts a reply in its pane.
func (m *model) show(reply engine.Reply) {
	r := reply.Request
	m.step = nil
	m.answer = answer{questionOf(r), r.Query, true, reply.Err, reply.Took, notice.Stopped(reply.TradeOffs, r.Query)}
	if !reply.Done {
		m.answer.count = -1 // so that it is not taken for the answer to its question
	}
	switch r.Kind {
	case engine.Journeys, engine.TradeOffs:
		m.results.Set(reply, m.timetable.Modes())
	case engine.Departures:
		m.board.Set(reply)
	case engine.Reach:
		m.reach.Set(reply)
	}
	m.follow()
	m.settle()
}

// list is what the panes of rows have in common.
type list interface {
	Len() int
	Move(by int) (hitEnd bool)
}

// list returns the pane of the answer on show.
func (m *model) list() list {
	switch m.answer.kind {
	case engine.Departures:
		return &m.board
	case engine.Reach:
		return &m.reach
	default:
		return &m.results
	}
}

// hasRows reports whether the open tab has an answer with rows.
func (m *model) hasRows() bool { return m.answer.given && m.answer.kind == m.tab && m.list().Len() > 0 }

// follow puts the selected row in the legs pane.
func (m *model) follow() {
	j, _ := m.results.Selected()
	if m.answer.kind == engine.Departures {
		j, _ = m.board.Selected()
	}
	m.legs.Show(j, m.answer.query.At, m.answer.kind == engine.Departures && len(j.Legs) > 0)
}

// settle takes the focus from what is no longer there.
func (m *model) settle() {
	if m.focus == onLegs && len(m.selected().Legs) == 0 {
		m.focus = onList
	}
	if m.overlay == compareOverlay && m.results.Marked() < 2 {
		m.overlay = noOverlay
	}
}
