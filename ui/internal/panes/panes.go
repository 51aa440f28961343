// Package panes is what the explorer's root model and its panes agree on.
//
// A pane is a bubbletea component: Update changes it, View draws it, and its KeyMap lists what it can do. For slow
// work, such as writing a file, Update returns a tea.Cmd. But bubbletea runs a command in a goroutine, so its message
// could arrive after a key that was typed ahead. A message that the next key depends on, such as a move of the focus,
// therefore goes through Env.Tell.
package panes

import (
	"cmp"
	"context"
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
	"perron/ui/internal/panes/keys"
	"perron/ui/internal/wording/format"
	"perron/ui/internal/wording/itinerary"
)

// Pane is a part of the screen that takes keys. Unlike a tea.Model, it changes in place, and draws into a grid of cells.
type Pane interface {
	KeyMap(env Env) keys.Map
	Update(msg tea.Msg, env Env) tea.Cmd
	View(c screen.Canvas, env Env)
}

// Tab is a pane that asks the engine for one kind of search, and lists the answer. It is a pointer to a struct,
// of which the root keeps shallow copies for Esc to come back to.
type Tab interface {
	Pane
	About() About
	// Request returns the tab's search for a query. The reply comes to Update as Answered.
	Request(q journey.Query, env Env) engine.Request
	// Len returns the number of rows that the tab has.
	Len() int
	// Selected returns the journey of the selected row, which has no legs if the row is no journey.
	Selected() journey.Journey
	// WhyEmpty says that a reply has no rows, and which of the tab's own keys may help.
	WhyEmpty(reply engine.Reply) (headline string, advice []string)
}

// About is what a tab declares of itself.
type About struct {
	Title, Purpose string
	// Kind is the search that the tab asks of the engine. A Visit opens the first tab of its Kind.
	Kind engine.Kind
	Uses Uses
	// Shortcut opens the tab, as its digit does, and leaves the tab again. If the tab IsDetour, Esc comes back instead.
	Shortcut keys.Binding
	IsDetour bool
	// FollowsClock is set if the rows move on with each minute, while the asked time is "now".
	FollowsClock bool
	// HoldsSteps is set if partial replies are shown only when the whole reply is slow, since they would flicker.
	HoldsSteps bool

	// Height, unless nil, returns the number of rows for which the tab wants room, in place of a page.
	Height func(page int) int
	// Again, unless nil, widens the tab's request for a refresh, to cover the rows that scrolling has added.
	Again func(engine.Request) engine.Request
	// InForce, unless nil, returns the tab's own conditions.
	InForce func(Env) []Condition
}

// Uses says which fields and settings go into a tab's request. From and the time always do.
type Uses struct {
	// To is set if the tab needs a destination, and ToAsFilter if a destination only narrows its rows.
	To, ToAsFilter bool
	// Via stands for all conditions on a whole journey, such as the most changes, and Pareto for the options of the trade-offs.
	Via, ArriveBy, Horizon, Pareto bool
}

// Condition is something in force that differs from the defaults.
type Condition struct {
	Label string
	Drop  func()
}

// Mapped is a pane that has something to show on the map.
type Mapped interface {
	Map(env Env, large bool) (title string, subject atlas.Subject)
}

// Overlay is a pane that covers the other panes, and has the focus until it is closed.
type Overlay interface {
	Pane
	// Bounds returns where the overlay lies, given all the room that there is and the part below the tabs.
	Bounds(whole, body screen.Rect) screen.Rect
}

// Comparison is an overlay of some journeys, each of which needs a review.
type Comparison interface{ Journeys() []journey.Journey }

// Pager gives the KeyMap and the Update to an overlay that only scrolls.
type Pager struct {
	Top int // the first row on show
}

// KeyMap has the keys that scroll.
func (p *Pager) KeyMap(env Env) keys.Map {
	return keys.Map{
		Actions: []keys.Action{keys.Motion.Move(env.Page, func(by int) { p.Top += by })},
		Hints:   []keys.Hint{keys.Back.Hint("back"), keys.Select.Hint("scroll")},
	}
}

// Update takes a key that scrolls.
func (p *Pager) Update(msg tea.Msg, env Env) tea.Cmd { return p.KeyMap(env).Update(msg) }

// Reviews are the reviews of some journeys, on the live times of the answer on show.
type Reviews []engine.Review

// Of returns the review of a journey. Until that review has come, it returns the journey as it is, and false.
func (r Reviews) Of(j journey.Journey) (_ engine.Review, isReviewed bool) {
	if i := slices.IndexFunc(r, func(review engine.Review) bool { return itinerary.Same(review.Journey, j) }); i >= 0 {
		return r[i], true
	}
	return engine.Review{Journey: j}, false
}

// Loaded is the data that the explorer has loaded so far.
type Loaded struct {
	Timetable *data.Timetable // nil while it loads
	Feeds     []data.Feed
	Streets   data.StreetMap
	// Scenery and Shapes are nil until they have loaded, which is after the timetable.
	Scenery *scenery.Scenery
	Shapes  *data.Shapes
}

// Env is what a pane knows of the explorer around it.
type Env struct {
	Loaded
	Context context.Context // ends with the explorer
	// Tell sends messages that the root handles once Update has returned, and before the next key.
	Tell func(...tea.Msg)
	// Store makes a command wait for all that Store was given before, so that files change in the order of the keys.
	Store func(tea.Cmd) tea.Cmd
	// After returns the command that sends a message after some time. Tests replace the clock here.
	After func(time.Duration, tea.Msg) tea.Cmd

	Theme    *theme.Theme
	Now      time.Time
	From, To data.End
	Uses     Uses // of the open tab
	Focus    Focus
	Overlay  Overlay // or nil
	// Focused is set if the pane that is given this Env has the focus.
	Focused bool
	// AtHome is set while the starred queries take the place of the open tab.
	AtHome            bool
	IsLive, CanGoBack bool
	// IsStarred reports whether the query has a star. Finding the star is too slow to do for every Env.
	IsStarred func() bool
	// Page is how many rows the list has at its full height.
	Page int
	// HasRows is set if the answer on show is the open tab's, and has rows.
	HasRows bool
	// Spinner is the spinner's frame while a search takes long, and Took is the time that the last search took.
	Spinner string
	Took    time.Duration
	Reviews Reviews
}

// Telling returns a function that tells a message, for an action that does nothing else.
func (e Env) Telling(msg tea.Msg) func() { return func() { e.Tell(msg) } }

// Receive returns the command that waits for the next message of a channel.
func Receive[M tea.Msg](messages <-chan M) tea.Cmd {
	return func() tea.Msg {
		if msg, ok := <-messages; ok {
			return msg
		}
		return nil
	}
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

// DrawList draws the rows of a list that are in view, and marks the selected row. It draws the scrollbar on the box.
func (e Env) DrawList(box, inside screen.Canvas, bar screen.Style, cursor *screen.Cursor, n int, drawRow func(i, y int)) {
	top := cursor.Scroll(inside.H, n)
	for i := top; i < min(n, top+inside.H); i++ {
		drawRow(i, i-top)
	}
	e.Theme.Select(inside, cursor.At-top, e.Focused)
	box.Scrollbar(top, inside.H, n, bar)
}

// HintLine returns a hint as it is drawn.
func (e Env) HintLine(h keys.Hint) screen.Line {
	return screen.Line{e.Theme.Strong.Of(h.Key), e.Theme.Muted.Of(" " + h.Desc)}
}

// BackHint returns the hint for Esc, if Esc leads to an earlier scene.
func (e Env) BackHint() []keys.Hint {
	if !e.CanGoBack {
		return nil
	}
	return []keys.Hint{keys.Back.Hint("back")}
}

// LineOf returns the name by which a query knows the line of a ride, or "" if the ride has no line.
func (e Env) LineOf(ride *journey.Leg) string {
	if line := e.Timetable.LineRef(ride.Trip.Line, ride.From.Feed); e.Timetable.CheckLine(line) == nil {
		return line
	}
	return ""
}

// Point returns a point as an end of a journey. Without a name, the end is called by its coordinates.
func Point(t *data.Timetable, p geo.Point, name string) data.Match {
	degrees := func(d float64) string { return strconv.FormatFloat(d, 'f', -1, 64) }
	end, _ := t.Resolve(degrees(p.Lat) + "," + degrees(p.Lon)) // a point off the Earth gives the zero end
	end.Name = cmp.Or(name, end.Name)
	return data.Match{Place: data.Place{End: end}}
}
