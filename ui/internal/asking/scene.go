package asking

import (
	"slices"

	"perron/data"
	"perron/data/store"
	"perron/engine"
	"perron/engine/journey"
	"perron/ui/internal/panes"
	"perron/ui/internal/wording/itinerary"
	"perron/ui/search"
)

// Scene is a question as the user has put it, with the answer on show.
type Scene struct {
	Form search.Form
	Tabs []panes.Tab
	Open int // the index of the open tab
	// AtHome is set while the starred queries take the place of the open tab.
	AtHome bool
	Answer Answer
}

// Answer is the reply on show, with all that has been learnt of it since.
type Answer struct {
	engine.Reply
	// IsGiven is false before the first reply, and while the fields lack an end.
	IsGiven bool
	// IsSeen is set once a key has been pressed with the answer on show, so that the user may be counting on it.
	IsSeen   bool
	Reviewed panes.Reviews
	// Failed is the review of the selected journey if live times have just broken that journey, until the next key.
	Failed *engine.Review
	// Uses has the feeds of all replies to the question. A feed that live times have driven out of the answer must stay
	// fresh, or its vehicles would come back as planned.
	Uses []store.Use

	question question
}

// Tab returns the open tab.
func (s *Scene) Tab() panes.Tab { return s.Tabs[s.Open] }

// Uses returns the fields and the settings that the open tab uses.
func (s *Scene) Uses() panes.Uses { return s.Tab().About().Uses }

// IsAnswered reports whether the answer on show is the open tab's.
func (s *Scene) IsAnswered() bool { return s.Answer.IsGiven && s.Answer.question.tab == s.Open }

// HasRows reports whether the open tab has an answer with rows.
func (s *Scene) HasRows() bool { return s.IsAnswered() && s.Tab().Len() > 0 }

// Selected returns the journey on show, which has no legs if no journey is selected.
func (s *Scene) Selected() journey.Journey {
	if !s.HasRows() {
		return journey.Journey{}
	}
	review, _ := s.Answer.Reviewed.Of(s.Tab().Selected())
	return review.Journey
}

// FollowsClock reports whether the open tab has rows that move on with each minute.
func (s *Scene) FollowsClock() bool {
	return s.Tab().About().FollowsClock && s.Answer.IsGiven && s.Form.Time.IsNow()
}

// Alerts returns the alerts of what is selected, of what is cancelled, and of whole operators.
func (s *Scene) Alerts() []data.Alert {
	if !s.Answer.IsGiven {
		return nil
	}
	return slices.Concat(itinerary.AlertsOf(s.Answer.Cancelled, s.Selected()), s.Answer.Alerts)
}
