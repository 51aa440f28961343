package panes

import (
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"perron/data"
	"perron/data/store"
	"perron/engine"
	"perron/engine/journey"
	"perron/ui/internal/panes/keys"
)

// Event is what comes of a key. It is nil if the pane has done all that there is to do.
type Event interface{ event() }

type (
	// Unused says that the key means nothing to the pane.
	Unused struct{}
	// Toast is a line to show until the next key.
	Toast string
	// Entered says that a field is filled in. If it has just taken a place, that is Chosen.
	Entered struct{ Chosen data.Match }
	// ToList and ToLegs hand on the focus.
	ToList struct{}
	ToLegs struct{} //nolint:revive // see ToList
	// EditTo hands the focus to that field.
	EditTo struct{}
	// Show opens an overlay, and Close closes the one that is open, with a word on what came of it.
	Show  struct{ Overlay Overlay }
	Close struct{ Toast Toast } //nolint:revive // see Show
	// LeaveOut adds a condition: no such line, no such operator, or no getting on or off at a place.
	LeaveOut struct {
		Line, Operator string
		Place          data.End
	}
	// Name gives an end a name of the user's own.
	Name struct {
		Name string
		End  data.End
	}
	// Open asks a starred query.
	Open struct{ Query journey.Query }
	// SetStar puts the star On one, or takes it off.
	SetStar struct {
		Star store.Star
		On   bool
	}
	// Save makes the settings the defaults.
	Save struct{}
	// ToggleLive switches live times on, or off.
	ToggleLive struct{}
	// Step moves the asked time.
	Step time.Duration
	// Visit opens a tab in such a way that Esc comes back. What is zero in it stays as it is.
	Visit struct {
		Tab      engine.Kind
		From, To data.Match
		Leave    time.Time
	}
	// Pick makes a spot of the map From, or To.
	Pick struct {
		Spot data.Match
		IsTo bool
	}
	// Extend asks for a search beside the tab's own, and says what takes its reply.
	Extend struct {
		Request engine.Request
		Take    func(engine.Reply) Event
	}
)

func (Unused) event()     {}
func (Toast) event()      {}
func (Entered) event()    {}
func (ToList) event()     {}
func (ToLegs) event()     {}
func (Show) event()       {}
func (EditTo) event()     {}
func (Close) event()      {}
func (LeaveOut) event()   {}
func (Name) event()       {}
func (Open) event()       {}
func (SetStar) event()    {}
func (Save) event()       {}
func (ToggleLive) event() {}
func (Step) event()       {}
func (Visit) event()      {}
func (Pick) event()       {}
func (Extend) event()     {}

// FineStep is the smallest Step of a command.
const FineStep = 5 * time.Minute

// IsUnused reports whether a key is still to be handled.
func IsUnused(e Event) bool {
	_, unused := e.(Unused)
	return unused
}

// Scroll is Update for a pane that only scrolls, of which top is the first row on show.
func Scroll(top *int, key tea.KeyMsg, env Env) Event {
	by := keys.Motion(key, env.Page)
	if by == 0 {
		return Unused{}
	}
	*top += by
	return nil
}
