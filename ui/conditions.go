package ui

import (
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"perron/data"
	"perron/engine"
	"perron/engine/journey"
	"perron/ui/internal/panes"
	"perron/ui/internal/panes/settings"
	"perron/ui/internal/wording/notice"
)

// query returns that of the fields and the settings, as far as the open tab has a use for them. It has no time.
func (m *model) query() journey.Query {
	q := m.settings.Query
	q.Live = m.news.Live
	q.From, q.ArriveBy = m.ends[onFrom].Value().End, false
	if m.needsTo() {
		q.To, q.ArriveBy = m.ends[onTo].Value().End, m.arriveBy
	}
	q.Needs.Via.Place = m.ends[onVia].Value().End
	if m.kind == engine.Departures {
		q.Needs.Via.Place, q.Needs.MostRides = data.End{}, 0
	}
	if !q.Needs.Via.IsSet() {
		q.Needs.Via = journey.Via{} // a stay waits for its place
	}
	return q
}

// showsVia reports whether that field is wanted.
func (m *model) showsVia() bool {
	return m.focus == onVia || !m.ends[onVia].IsEmpty() && m.kind != engine.Departures
}

// inForce returns all that differs from the defaults for the open tab: first the settings, and then the conditions.
func (m *model) inForce() []panes.Condition {
	all, q := m.settings.Changed(m.kind == engine.TradeOffs), m.query()
	for _, c := range q.Conditions() {
		all = append(all, panes.Condition{Label: notice.Condition(q, c), Drop: func() { m.drop(c) }})
	}
	if stay := m.settings.Query; stay.Needs.Via.NeedsChange() && !q.Needs.Via.IsSet() && m.kind != engine.Departures {
		c := journey.Condition{Kind: journey.WithStay}
		all = append(all, panes.Condition{Label: notice.Condition(stay, c) + ", once v gives a via", Drop: func() { m.drop(c) }})
	}
	if m.kind == engine.Departures {
		all = slices.Concat(all, m.board.InForce(m.ends[onFrom].Value().End, m.ends[onTo].Value().End))
	}
	return all
}

func (m *model) drop(c journey.Condition) {
	if c.Kind == journey.ByVia {
		m.ends[onVia].Choose(data.Match{})
	}
	m.settings.Query = m.settings.Query.Dropping(c)
}

// leaveOut adds a condition that a leg has asked for.
func (m *model) leaveOut(e panes.LeaveOut) {
	needs := &m.settings.Query.Needs
	switch {
	case e.Line != "" && !slices.Contains(needs.WithoutLines, e.Line):
		needs.WithoutLines = append(slices.Clip(needs.WithoutLines), e.Line)
	case e.Operator != "" && !slices.Contains(needs.WithoutOperators, e.Operator):
		needs.WithoutOperators = append(slices.Clip(needs.WithoutOperators), e.Operator)
	case e.Place.Ref != "" && !slices.ContainsFunc(needs.Avoid, func(place data.End) bool { return place.Ref == e.Place.Ref }):
		needs.Avoid = append(slices.Clip(needs.Avoid), e.Place)
	}
	m.focus = onList
}

// save writes the settings to the config file, off the event loop.
func (m *model) save() tea.Cmd {
	t, save, chosen := m.timetable, m.config.Save, settings.Chosen{Query: m.settings.Query, Options: *m.settings.Options, Live: m.isLive}
	if t == nil {
		return nil
	}
	return m.inTurn(func() tea.Msg {
		report, err := save(t, chosen)
		if err != nil {
			return toastMsg("Not saved: " + err.Error())
		}
		return toastMsg(report)
	})
}
