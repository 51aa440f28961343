// Package panes is what the explorer's root model and its panes agree on.
//
// A pane owns its state, its keys, its hints and its view. What lies beyond it, it asks of the root with
// an Event. That is a result and not a tea.Cmd, so that it takes effect before the next key.
package panes

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"perron/data"
	"perron/data/scenery"
	"perron/engine"
	"perron/engine/journey"
	"perron/geo"
	"perron/ui/internal/drawing/atlas"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/drawing/theme"
	"perron/ui/internal/wording/format"
	"perron/ui/internal/wording/itinerary"
)

// Pane is a part of the screen that takes keys.
type Pane interface {
	Update(key tea.KeyMsg, env Env) Event
	// Hints returns the keys that apply, the most useful first.
	Hints(env Env) []Hint
}

// Hint is a key and what it does now, as in "enter: legs".
type Hint string

// Parts returns the key, and what it does.
func (h Hint) Parts() (key, does string) {
	key, does, _ = strings.Cut(string(h), ": ")
	return key, does
}

// Tab is the pane of one kind of search.
type Tab interface {
	Pane
	About() About
	// Request returns the tab's search for a query.
	Request(q journey.Query, env Env) engine.Request
	// Set shows the reply to it.
	Set(reply engine.Reply, env Env)
	// Again returns one of its requests as it must be to bring all that is on show up to date.
	Again(r engine.Request) engine.Request
	// Refresh shows the reply to that in place. If the selected row is a journey, the reply may have its review.
	Refresh(reply engine.Reply, env Env)
	// Len returns the number of rows that it has, and Height the number for which it wants room.
	Len() int
	Height(env Env) int
	// Selected returns the journey of the selected row, which has no legs if there is none.
	Selected() journey.Journey
	View(c screen.Canvas, env Env, focused bool)
	// WhyEmpty says that a reply has no rows, and which of the tab's own keys may help.
	WhyEmpty(reply engine.Reply) (headline string, advice []string)
}

// About is what a tab is for.
type About struct {
	Title, Purpose string
	NeedsTo        bool
}

// Overlay is a pane that covers the others, and takes all keys until it is closed.
type Overlay interface {
	Pane
	// Bounds returns where it lies, given all the room that there is and the part below the tabs.
	Bounds(whole, body screen.Rect) screen.Rect
	View(c screen.Canvas, env Env)
}

// Condition is something in force that differs from the defaults.
type Condition struct {
	Label string
	Drop  func()
}

// Comparison is an overlay of some journeys, which it shows as Env.Reviews has them.
type Comparison interface {
	Journeys() []journey.Journey
}

// Reviews are those of some journeys, on the times of the answer on show.
type Reviews []engine.Review

func (r Reviews) find(j journey.Journey) int {
	return slices.IndexFunc(r, func(review engine.Review) bool { return itinerary.Same(review.Journey, j) })
}

// Has reports whether a journey has one.
func (r Reviews) Has(j journey.Journey) bool { return r.find(j) >= 0 }

// Of returns a journey's. Until it has one, that is the journey as it is.
func (r Reviews) Of(j journey.Journey) engine.Review {
	if i := r.find(j); i >= 0 {
		return r[i]
	}
	return engine.Review{Journey: j}
}

// Mapped is a pane that has something to show on the map.
type Mapped interface {
	Map(env Env, large bool) (title string, subject atlas.Subject)
}

// Env is what a pane is told of the explorer around it.
type Env struct {
	Theme     *theme.Theme
	Timetable *data.Timetable // nil while it loads
	// Scenery and Shapes are nil until they have loaded, which is after the timetable.
	Scenery           *scenery.Scenery
	Shapes            *data.Shapes
	Now               time.Time
	From, To          data.End
	IsLive, IsStarred bool
	// Page is how many rows the list has at its full height.
	Page int
	// HasRows is set if the open tab has rows, and they answer the question on show.
	HasRows bool
	// OnLegs is set while the legs have the focus.
	OnLegs    bool
	CanGoBack bool
	// Spinner is its present frame while a search takes long, and Took the time of the last search.
	Spinner string
	Took    time.Duration
	Reviews Reviews
}

// Status returns the note for a tab's border: a spinner, or else some facts and the time of the search.
func (e Env) Status(facts ...string) screen.Span {
	switch {
	case e.Spinner != "":
		return e.Theme.Accent.Of(e.Spinner + " searching")
	case !e.HasRows:
		return screen.Span{}
	}
	return e.Theme.Muted.Of(strings.Join(append(facts, format.Elapsed(e.Took)), " · "))
}

// StarHint returns the hint for starring the query on show.
func (e Env) StarHint() Hint {
	if e.IsStarred {
		return "*: unstar"
	}
	return "*: star"
}

// NoLine is the answer to a key that needs the line of a ride that has none.
const NoLine Toast = "That is an extra run, of no line."

// LineOf returns the name by which a query knows the line of a ride, or "" if that has none.
func (e Env) LineOf(ride *journey.Leg) string {
	if line := e.Timetable.LineRef(ride.Trip.Line, ride.From.Feed); e.Timetable.CheckLine(line) == nil {
		return line
	}
	return ""
}

// BackHint returns the hint for Esc, if that leads to an earlier scene.
func (e Env) BackHint() []Hint {
	if !e.CanGoBack {
		return nil
	}
	return []Hint{"esc: back"}
}

// Point returns the end that is a point, under some name unless that is "".
func Point(t *data.Timetable, p geo.Point, name string) data.Match {
	degrees := func(d float64) string { return strconv.FormatFloat(d, 'f', -1, 64) }
	end, _ := t.Resolve(degrees(p.Lat) + "," + degrees(p.Lon)) // what is no position is no end
	end.Name = cmp.Or(name, end.Name)
	return data.Match{Place: data.Place{End: end}}
}
