package itinerary

import (
	"testing"

	"perron/data"
	"perron/engine/journey"
	"perron/ui/internal/drawing/theme"
)

func TestNoTwoLinesLookTheSameOnABoard(t *testing.T) {
	lines := map[data.Line]string{
		{Name: "Harbour Express Northbound"}:                       "[Har…Northbo…]",
		{Name: "Harbour Express Southbound"}:                       "[Har…Southbo…]",
		{Name: "Mountain Flyer"}:                                   "[Mountain Fl…]",
		{Name: "12", Vehicle: "bus", Agency: "De Lijn"}:            "[12] bus De Lijn",
		{Name: "12", Vehicle: "bus", Agency: "STIB"}:               "[12] bus STIB",
		{Name: "12", Vehicle: "tram", Agency: "STIB"}:              "[12] tram",
		{Name: "7", Vehicle: "bus", Agency: "TEC"}:                 "[7]",
		{Name: "7", Vehicle: "bus", Agency: "TEC", Colour: "#f00"}: "[7]",
	}
	var rides []journey.Leg
	for line := range lines {
		rides = append(rides, journey.Leg{Trip: data.Trip{Line: line}})
	}
	for i, badge := range Badges(theme.Plain(), rides, theme.LongestBadge) {
		if line := rides[i].Trip.Line; badge.String() != lines[line] {
			t.Errorf("%+v: got %q, want %q", line, badge, lines[line])
		}
	}
}

func TestNamesThatDifferOnlyAtTheEndGetTheRoomThatTheyNeed(t *testing.T) {
	forms := abridged([]string{"Schnellbuslinie1", "Schnellbuslinie2"}, theme.LongestBadge)
	if got := forms["Schnellbuslinie2"]; got != "Schnellbuslinie2" {
		t.Errorf("got %q", got)
	}
}
