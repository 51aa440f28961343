// Package asking is the part of the explorer that talks to the engine. After each message it works out what the screen
// asks, and submits that request if it is new. While the engine is free, it asks for what the answer still lacks.
package asking

import (
	"fmt"
	"slices"
	"time"

	"github.com/charmbracelet/bubbles/spinner"
	tea "github.com/charmbracelet/bubbletea"

	"perron/data"
	"perron/data/store"
	"perron/engine"
	"perron/engine/journey"
	"perron/ui/internal/live"
	"perron/ui/internal/panes"
	"perron/ui/internal/panes/home"
	"perron/ui/internal/watch"
)

const (
	// patience is how long a search may take before the screen shows that it is still running.
	patience  = 150 * time.Millisecond
	spinEvery = 90 * time.Millisecond
)

// Model is the state of the conversation with the engine.
type Model struct {
	// Requests are made from the Scene, the Settings, the stars in Home and the Live times, and
	// replies go into the Scene's Answer or into Home.
	Scene    *Scene
	Settings *journey.Query
	Home     *home.Model
	Live     *live.Model
	// Receive returns the command that waits for the next reply. Tests wait for the replies themselves.
	Receive func(<-chan engine.Reply) tea.Cmd

	// Now is the minute that "now" stands for. It moves on only with a new question, so that a list does not change
	// under the reader's eyes.
	Now time.Time
	// Number is the engine's number for the request that is under way, or 0.
	Number int

	engine *engine.Engine
	asked  question
	pending
}

// pending is what is known of the request that is under way.
type pending struct {
	// take is given the request's last reply. If take is nil, the replies become the open tab's answer.
	take func(engine.Reply, panes.Env)
	// isReview is set if the request only reviews journeys. Nobody waits for a review, so any request may replace it.
	isReview bool
	spins    int           // how often the spinner has turned
	step     *engine.Reply // the newest partial reply, held back until the spinner starts
}

// question is a tab's request in a form that can be compared.
type question struct {
	tab     int
	request string
}

// questionOf returns the question of a tab's request. Requests are the same question if they differ only in their
// live times, in their zone, or in an end's details other than its Ref.
func questionOf(tab int, r engine.Request) question {
	q := &r.Query
	q.Live, q.At = nil, q.At.UTC().Truncate(time.Second)
	q.From, q.To, r.Board.To = data.End{Ref: q.From.Ref}, data.End{Ref: q.To.Ref}, data.End{Ref: r.Board.To.Ref}
	return question{tab, fmt.Sprintf("%+v", r)}
}

// SpinMsg turns the spinner, if the request with its Number is still under way.
type SpinMsg struct{ Number int }

// Start starts the engine, and returns the command that waits for the first reply.
func (m *Model) Start(t *data.Timetable) tea.Cmd {
	m.engine = engine.Start(t)
	return m.Receive(m.engine.Replies())
}

// Stop ends the engine.
func (m *Model) Stop() {
	if m.engine != nil {
		m.engine.Close()
	}
}

// Update takes the engine's replies, the ticks of the spinner and of the clock, and a tab's wish for more rows.
func (m *Model) Update(msg tea.Msg, env panes.Env) tea.Cmd {
	switch msg := msg.(type) {
	case engine.Reply:
		m.replied(msg, env)
		return m.Receive(m.engine.Replies())
	case SpinMsg:
		return m.spin(msg, env)
	case live.TickMsg:
		return m.followClock(env)
	case panes.Extend:
		if !m.isSearching() {
			return m.submit(msg.Request, env, func(reply engine.Reply, env panes.Env) { env.Tell(panes.Extended{Extend: msg, Reply: reply}) })
		}
	}
	return nil
}

// Query returns the query of the fields and the settings, as far as the open tab uses them. The query has no time yet.
func (m *Model) Query() journey.Query { return m.Scene.Form.Query(*m.Settings, m.Scene.Uses()) }

// timed returns a query at the asked time, and on the newest live times.
func (m *Model) timed(q journey.Query, env panes.Env) journey.Query {
	q.At, q.Live = m.Scene.Form.Time.Resolve(m.Now, env.Timetable, q.From), m.Live.News.Live
	return q
}

// Request returns the search that the open tab asks for, and false if an end is still missing.
func (m *Model) Request(env panes.Env) (_ engine.Request, isComplete bool) {
	q, uses := m.Query(), m.Scene.Uses()
	if _, unmatched := m.Scene.Form.Ends[panes.OnVia].Unmatched(); unmatched && uses.Via {
		q.From = data.End{} // no answer is better than an answer that passes over the via
	}
	r := m.Scene.Tab().Request(m.timed(q, env), env)
	r.LookOn, r.Explain = q.Horizon == 0, true
	return r, q.From.Ref != "" && (q.To.Ref != "" || !uses.To)
}

// Ask submits the open tab's request if it is new, and else catches up with what the answer lacks. The old answer
// stays on show until the reply comes.
func (m *Model) Ask(env panes.Env) tea.Cmd {
	if m.Scene.AtHome {
		return m.askStarred(env)
	}
	r, isComplete := m.Request(env)
	if now := env.Now.Truncate(time.Minute); !now.Equal(m.Now) && (questionOf(m.Scene.Open, r) != m.asked || !isComplete) {
		m.Now = now
		r, isComplete = m.Request(env)
	}
	if asked, answer := questionOf(m.Scene.Open, r), &m.Scene.Answer; asked != m.asked {
		m.asked = asked
		if isOnShow := answer.IsGiven && answer.question == asked; isComplete && !isOnShow {
			return m.submit(r, env, nil)
		}
		m.engine.Cancel()
		m.Number, answer.IsGiven = 0, isComplete
	}
	return m.catchUp(r, env)
}

// submit submits a request, and returns the command that starts the spinner if the reply is slow.
func (m *Model) submit(r engine.Request, env panes.Env, take func(engine.Reply, panes.Env)) tea.Cmd {
	m.Number, m.pending = m.engine.Submit(r), pending{take: take}
	return env.After(patience, SpinMsg{m.Number})
}

func (m *Model) isSearching() bool { return m.Number != 0 && !m.isReview }

// Spinner returns the spinner's frame while a search takes long, and else "".
func (m *Model) Spinner() string {
	if frames := spinner.MiniDot.Frames; m.Number != 0 && m.spins > 0 {
		return frames[m.spins%len(frames)]
	}
	return ""
}

func (m *Model) spin(msg SpinMsg, env panes.Env) tea.Cmd {
	if msg.Number != m.Number {
		return nil
	}
	if m.spins++; m.step != nil {
		m.show(*m.step, env)
	}
	return env.After(spinEvery, msg)
}

func (m *Model) replied(reply engine.Reply, env panes.Env) {
	if reply.Number != m.Number {
		return // the reply is to an older request
	}
	if reply.Done {
		m.Number = 0
	}
	switch {
	case m.take != nil && reply.Done:
		m.take(reply, env)
	case m.take != nil: // take has no use for a partial reply
	case !reply.Done && m.spins == 0 && m.Scene.Tab().About().HoldsSteps:
		m.step = &reply
	default:
		m.show(reply, env)
	}
}

// show makes a reply the answer, and sends it to the open tab.
func (m *Model) show(reply engine.Reply, env panes.Env) {
	m.step = nil
	m.setAnswer(reply, Answer{}, env)
	if !reply.Done {
		m.Scene.Answer.question.request = "" // so that a partial reply is not taken for the whole answer
	}
	env.Tell(panes.Answered{Reply: reply})
}

// setAnswer makes a reply the answer on show. For a refresh, old is the answer that the reply replaces, and else zero.
func (m *Model) setAnswer(reply engine.Reply, old Answer, env panes.Env) {
	uses := watch.Uses(reply, env.Feeds)
	for _, use := range old.Uses {
		if !slices.ContainsFunc(uses, func(u store.Use) bool { return u.Feed == use.Feed }) {
			uses = append(uses, use)
		}
	}
	m.Scene.Answer = Answer{Reply: reply, IsGiven: true, IsSeen: old.IsSeen, Uses: uses, question: questionOf(m.Scene.Open, reply.Request)}
	m.Live.IsDue = true
}
