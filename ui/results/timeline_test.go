package results

import (
	"strings"
	"testing"
	"time"

	"perron/data"
	"perron/engine/journey"
	"perron/ui/internal/drawing/theme"
)

var noon = time.Date(2027, 1, 13, 12, 0, 0, 0, time.UTC)

// leg returns a leg between some minutes after noon. A leg with no name is a walk.
func leg(name string, from, to int) journey.Leg {
	l := journey.Leg{Mode: data.Bus, Depart: noon.Add(time.Duration(from) * time.Minute), Arrive: noon.Add(time.Duration(to) * time.Minute)}
	l.Trip.Line.Name = name
	if name == "" {
		l.Mode = data.Walk
	}
	return l
}

func TestATimelineDropsANameBeforeItMovesALeg(t *testing.T) {
	minuteEach := axis{width: 20, start: noon, span: 20 * time.Minute}
	for want, legs := range map[string][]journey.Leg{
		"12━━━   7━━━┄┄":       {leg("12", 0, 5), leg("7", 8, 12), leg("", 12, 14)},
		"  ╺━ ╺  Express━━━":   {leg("Airport", 2, 4), leg("345", 5, 6), leg("Express", 8, 18)},
		"╺━34 56":              {leg("12", 0, 2), leg("34", 2, 4), leg("56", 5, 7)},
		"┄┄┄╺Harbour Exp…━━━":  {leg("", 0, 3), leg("9", 3, 3), leg("Harbour Express Northbound", 3, 19)},
		"                   ╺": {leg("Shuttle", 20, 20)},
	} {
		if got := minuteEach.timeline(theme.Plain(), journey.Journey{Legs: legs}).String(); strings.TrimRight(got, " ") != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestAnAxisOfSeveralDaysNamesEachDay(t *testing.T) {
	days := axis{width: 40, start: noon, span: 96 * time.Hour}
	if got, want := days.ticks(theme.Plain()).String(), "     ╷Thu      ╷Fri      ╷Sat      ╷Sun"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
