// Package search is the explorer's fields: From, To, Via and the time, with their candidates.
//
// The package works on the explorer's internal types, and is of no use to other programs.
package search

import (
	"cmp"
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"perron/data"
	"perron/data/store"
	"perron/engine/journey"
	"perron/engine/option"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/panes"
)

// Field is a pane into which the user types.
type Field interface {
	panes.Pane
	Focus()
	Leave(env panes.Env)
	ViewDropdown(c screen.Canvas, field screen.Rect, env panes.Env)
}

// Form is all fields. It looks up what is typed, and remembers the places that are chosen. A copy of a Form has its
// own fields, but shares the look-up and the recent places.
type Form struct {
	Ends [panes.OnTime]Place // by panes.Focus
	Time Time
	*finder
}

// finder is the state that all copies of a Form share.
type finder struct {
	isLookingUp bool
	Recent      []data.Match
	kept        *store.Recent
}

type (
	matchesMsg struct {
		text    string
		matches []data.Match
	}
	chosenMsg data.Match // a place that the user has taken in a field
)

// NewForm returns the fields with some texts. The text of the time must be valid.
func NewForm(from, to, via, when string, recent *store.Recent) Form {
	return Form{
		Ends: [...]Place{newPlace(panes.OnFrom, from), newPlace(panes.OnTo, to), newPlace(panes.OnVia, via)},
		Time: Time{input: newInput(), wish: wish{text: when}}, finder: &finder{kept: recent},
	}
}

// Field returns the field that a focus names.
func (f *Form) Field(focus panes.Focus) Field {
	if focus.IsPlace() {
		return &f.Ends[focus]
	}
	return &f.Time
}

// End returns the place in From, To or Via.
func (f *Form) End(field panes.Focus) data.End { return f.Ends[field].Value().End }

// Fill puts places in From, To and Via, in that order.
func (f *Form) Fill(ends ...data.End) {
	for i, end := range ends {
		f.Ends[i].Choose(data.Match{Place: data.Place{End: end}})
	}
}

// Swap swaps From and To.
func (f *Form) Swap() {
	from, to := &f.Ends[panes.OnFrom], &f.Ends[panes.OnTo]
	*from, *to = *to, *from
	from.role, to.role = to.role, from.role
}

// Query returns the settings q with the fields filled in, as far as a tab uses them. The query has no time yet.
func (f *Form) Query(q journey.Query, uses panes.Uses) journey.Query {
	q.From, q.ArriveBy, q.Needs.Via.Place = f.End(panes.OnFrom), f.Time.ArriveBy && uses.ArriveBy, f.End(panes.OnVia)
	if uses.To {
		q.To = f.End(panes.OnTo)
	}
	options := q.Options()
	for _, o := range options {
		if !uses.Via && o.Scope&(option.Journeys|option.OneQuery) != 0 {
			o.Clear()
		}
	}
	option.ClearIdle(options)
	return q
}

// LookUp returns the command that finds the matches which a field is waiting for, unless a look-up is under way.
func (f *Form) LookUp(t *data.Timetable) tea.Cmd {
	for i := range f.Ends {
		if text := f.Ends[i].question(); f.Ends[i].isWaiting() && !f.isLookingUp {
			f.isLookingUp = true
			return func() tea.Msg { return matchesMsg{text, t.Search(text, mostCandidates)} }
		}
	}
	return nil
}

// Update takes the messages for the fields, other than keys.
func (f *Form) Update(msg tea.Msg, env panes.Env) tea.Cmd {
	switch msg := msg.(type) {
	case chosenMsg:
		return f.remember(data.Match(msg), env)
	case matchesMsg:
		f.isLookingUp = false
	}
	var cmds []tea.Cmd
	for field := range panes.OnList {
		cmds = append(cmds, f.Field(field).Update(msg, env))
	}
	return tea.Batch(cmds...)
}

// remember puts a place first among the recent places, and returns the command that stores it.
func (f *Form) remember(place data.Match, env panes.Env) tea.Cmd {
	f.Recent = slices.Insert(without(f.Recent, place), 0, place)
	f.Recent = f.Recent[:min(len(f.Recent), mostCandidates)]
	f.OfferRecent(env.Timetable)
	kept := f.kept
	return env.Store(func() tea.Msg {
		if err := kept.Add(store.Place{Name: place.Name, Ref: place.Ref}); err != nil {
			return panes.Toast("Recent places are not kept: " + err.Error())
		}
		return nil
	})
}

// OfferRecent gives each field the user's own places and then the recent places, less what the other fields hold.
func (f *Form) OfferRecent(t *data.Timetable) {
	var offered []data.Match
	recent := f.Recent
	for _, alias := range t.Aliases() {
		own := data.Match{Place: data.Place{End: alias.End}, Matched: alias.Name}
		if i := slices.IndexFunc(recent, func(r data.Match) bool { return r.Ref == own.Ref }); i >= 0 {
			own.Modes, own.Lines = recent[i].Modes, recent[i].Lines
		}
		offered, recent = append(offered, own), without(recent, own)
	}
	for i := range f.Ends {
		p := &f.Ends[i]
		p.recent = slices.Concat(offered, recent)
		for other := range f.Ends {
			if other != i {
				p.recent = without(p.recent, f.Ends[other].Value())
			}
		}
		p.cursor.Move(0, len(p.list()))
	}
}

func without(places []data.Match, place data.Match) []data.Match {
	return slices.DeleteFunc(slices.Clone(places), func(m data.Match) bool { return m.Ref == place.Ref })
}

// ReadRecent returns the recent places that a timetable has. A place whose id has changed is found by its name.
func ReadRecent(recent *store.Recent, t *data.Timetable) []data.Match {
	places, _ := recent.List() // the next place to be remembered shows what is wrong with the list
	var found []data.Match
	for _, p := range places {
		byRef := t.Search(p.Ref, 1)
		if len(byRef) == 0 {
			byName := slices.DeleteFunc(t.Search(p.Name, 2), func(m data.Match) bool { return m.Name != p.Name && m.Matched != p.Name })
			if len(byName) != 1 {
				continue
			}
			byRef = []data.Match{{Place: byName[0].Place}}
		}
		if len(byRef[0].Stops) == 0 {
			byRef[0].Name = cmp.Or(p.Name, byRef[0].Name) // an address
		}
		if len(found) < mostCandidates && !slices.ContainsFunc(found, func(m data.Match) bool { return m.Ref == byRef[0].Ref }) {
			found = append(found, byRef[0])
		}
	}
	return found
}
