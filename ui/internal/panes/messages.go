package panes

import (
	"time"

	"perron/data"
	"perron/engine"
	"perron/engine/journey"
)

// Focus names the pane that takes the keys. As a message, it moves the focus to that pane.
type Focus int

// The panes that can have the focus, in the order of the Tab key.
const (
	OnFrom Focus = iota
	OnTo
	OnVia
	OnTime
	OnList
	OnLegs
)

// IsField reports whether the focus is on a field, where letters are text.
func (f Focus) IsField() bool { return f < OnList }

// IsPlace reports whether the focus is on a field for a place.
func (f Focus) IsPlace() bool { return f < OnTime }

// The messages that a pane sends with Env.Tell, or from a command.
type (
	// Toast is a line to show in the footer until the next key.
	Toast string
	// Entered says that the focused field is filled in.
	Entered struct{}
	// Show opens an overlay.
	Show struct{ Overlay Overlay }
	// ShowHelp opens the help screen.
	ShowHelp struct{}
	// Close closes the overlay.
	Close struct{}
	// LeaveOut adds a condition: no such line, no such operator, or no getting on or off at a place.
	LeaveOut struct {
		Line, Operator string
		Place          data.End
	}
	// Named says what came of storing the user's name for a place.
	Named struct {
		Report string
		Err    error
	}
	// OpenStar fills the fields with a starred query.
	OpenStar journey.Query
	// ToggleLive switches live times on, or off.
	ToggleLive struct{}
	// Step moves the asked time.
	Step time.Duration
	// Visit opens the tab for a kind of search, in such a way that Esc comes back. A zero end or time stays as it is.
	Visit struct {
		Kind     engine.Kind
		From, To data.Match
		Leave    time.Time
	}
	// Pick makes a spot of the map From, or To.
	Pick struct {
		Spot data.Match
		IsTo bool
	}
	// Extend asks for more rows for the open tab, whose selection is then to move By some rows.
	Extend struct {
		Request engine.Request
		By      int
	}
)

// The messages that bring the engine's replies to the open tab.
type (
	// Answered has the reply to the tab's request, or a partial reply while the search goes on.
	Answered struct {
		engine.Reply
		// IsRefresh is set if the reply brings the rows on show to newer live times, or to a later minute. If the
		// selected row is a journey, the reply may then have the journey's review.
		IsRefresh bool
	}
	// Extended has the reply to an Extend.
	Extended struct {
		Extend
		Reply engine.Reply
	}
)

// FineStep is the smallest Step outside the time field.
const FineStep = 5 * time.Minute

// NoLine answers a key that needs the line of a ride, if the ride has no line.
const NoLine Toast = "That is an extra run, of no line."
