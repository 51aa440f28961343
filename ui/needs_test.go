package ui

import (
	"slices"
	"testing"
	"time"

	"perron/data"
	"perron/engine/journey"
	"perron/ui/internal/panes/settings"
	"perron/ui/internal/wording/itinerary"
)

func TestAViaIsAFieldThatShowsWhenItIsWanted(t *testing.T) {
	d := between(t, "gare du nord", "ulb").shows("!╭ Via")
	d.press("v").shows("╭ Via").press("<esc>").shows("!╭ Via")
	d.press("v qqq").shows(`No stop matches "qqq"`).press("<esc>").shows("Earliest journeys")
	d.press("v atom").shows("via Atomium").press("<enter>").shows("│ Atomium")
	plain := d.selected().Arrive()
	d.press("o j j j <right> <right> <right> <right> <right> <esc>").shows("via Atomium · stay 30 min")
	if later := d.selected().Arrive().Sub(plain); later < 20*time.Minute {
		t.Errorf("a stay of 30 minutes costs %v", later)
	}
	d.press("3").shows("!╭ Via", "!via Atomium").press("1 v <backspace> <enter>").shows("!╭ Via", "stay 30 min, once v gives a via")
}

func TestALegsLineOperatorOrStopIsLeftOutAndDroppedAgain(t *testing.T) {
	d := between(t, "gare du nord", "ulb")
	first := d.selected()
	line := first.Legs[0].Trip.Line.Name
	d.press("<enter> x").shows("without line " + line)
	if slices.ContainsFunc(d.selected().Legs, func(leg journey.Leg) bool { return leg.Trip.Line.Name == line }) {
		t.Errorf("line %s is still taken", line)
	}
	d.press("x").shows("Press enter, and pick a leg")
	d.press("<enter> A").shows("avoid .* · without line", "!avoid Gare du Nord")
	d.press("<enter> X").shows("The cause is “without Demo”", "Press backspace")
	d.press("<backspace>").shows("▸without Demo").press("<enter>").shows("Dropped: without Demo", "Earliest journeys")
	d.press("<backspace> <left> <backspace>").shows("!avoid .* ·", "without line")
	d.press("<backspace>").shows("!backspace drop")
	if !itinerary.Same(d.selected(), first) {
		t.Errorf("with no conditions, the journey is another:\n%s", d.screen())
	}
}

func TestWhatIsUnknownOfWheelchairsAndBikesIsSaid(t *testing.T) {
	d := between(t, "gare du nord", "ulb").press("o <right> <esc>")
	d.shows("step-free", "says nothing of wheelchairs", "wheelchair access unknown")
	d.press("3").shows("access unknown").press("1 o j <right> <esc>").shows("The cause is “with a bike”", "says nothing of bikes")
}

func TestAWindowListsTradeOffsByDeparture(t *testing.T) {
	d := between(t, "gare du nord", "ulb").press("p W").shows("window 1h", "trade-offs leaving 08:00 to 09:00", `(?s)▸  08:0\d.*08:0\d`)
	d.press("G").shows(`▸  0(8:5\d|9:00)`).press("1").shows("!window").press("2 <backspace>").shows("trade-offs arriving by")
	d.press("<left> <left> x").shows("counting minutes on foot", " foot ")
}

func TestTheCursorMovesAlongTheDay(t *testing.T) {
	d := between(t, "midi", "brugge").press("5").shows(`▸ 08:\d\d → `, `first 06:\d\d · last`, "▲")
	d.press("] ]").shows(`▸ 10:\d\d → `)
	at := d.selected().Depart()
	if !d.press("<right>").selected().Depart().After(at) || !d.press("<left>").selected().Depart().Equal(at) {
		t.Errorf("the cursor does not step from journey to journey:\n%s", d.screen())
	}
	d.press("w 17:00 <enter>").shows(`▸ 17:\d\d → `).press("}").shows("Thu 14 Jan", `▸ 17:\d\d → `)
	if d.press("<enter>"); d.focus != onLegs || d.legs.Journey().Depart().Hour() != 17 {
		t.Errorf("enter does not open the journey:\n%s", d.screen())
	}
}

func TestABoardIsNarrowed(t *testing.T) {
	d := between(t, "bruxelles-nord", "").press("<esc> 3")
	line := d.selected().Legs[0].Trip.Line.Name
	d.press("l").shows("only line " + line)
	if slices.ContainsFunc(d.answer.Departures, func(ride journey.Leg) bool { return ride.Trip.Line.Name != line }) {
		t.Errorf("other lines are listed:\n%s", d.screen())
	}
	d.press("l e brugge <enter>").shows("!only line", "only to Brugge", "Departures from", `there at 09:\d\d`, "!tram")
	d.press("e a").shows("Arrivals at", "from ", "!only to Brugge").press("<backspace>").shows("Departures from")
}

func TestPerronOpensOnTheStarredQueries(t *testing.T) {
	c := testConfig(t)
	d := start(t, c).press("flagey <enter> atomium <enter> N home <enter>").shows("Flagey is now “home”")
	d.press("T *").shows("Starred", "0 Starred").press("j").shows(`\* unstar`)
	d.press("T s *")

	d = start(t, c).shows(`(?s)▸ ★ home → Atomium  without tram\n?.*in \d+ min +08:\d\d → .*★ Atomium → home`, "!Recent")
	d.press("<enter>").shows("│ Flagey", "without tram", "Earliest journeys")
	d.press("<esc>").shows("★ home").press("ho").shows(`Flagey \(home\)`, "!★").press("<enter> ulb <enter>").shows("Earliest journeys", "!without tram")
	d.press("0 *").shows("☆ home → Atomium", "★ Atomium → home").press("*").shows("!☆").press("* j *").shows("!★")
	start(t, c).shows("!Starred", "where from")
}

func TestAStarredQueryHasTheSettingsConditionsToo(t *testing.T) {
	c := testConfig(t)
	c.From, c.To = "midi", "brugge"
	start(t, c).press("*")
	c.From, c.To = "", ""
	d := start(t, c).shows("!access unknown").press("<esc> o <right> <esc>").shows("step-free", "access unknown", "says nothing of wheelchairs")
	d.press("<enter>").shows("step-free", `\* unstar`).press("T 0").shows("★", "!without tram")
	d.press("<enter> * <esc>").shows("!★")
}

func TestTheStarredQueriesFollowTheClock(t *testing.T) {
	c := testConfig(t)
	now := c.Now()
	c.From, c.To, c.Now = "midi", "brugge", func() time.Time { return now }
	start(t, c).press("*")
	c.From, c.To = "", ""
	d := start(t, c).shows(`min +08:\d\d → `)
	now = now.Add(2 * time.Hour)
	d.send(tickMsg{})
	d.settleDown()
	d.shows(`(min|now) +10:\d\d → `, `!08:\d\d → `)
}

func TestTheSettingsAreSaved(t *testing.T) {
	c := testConfig(t)
	var saved settings.Chosen
	c.From, c.To = "flagey", "ulb"
	c.Save = func(_ *data.Timetable, chosen settings.Chosen) (string, error) {
		saved = chosen
		return "Saved to the file", nil
	}
	start(t, c).press("T o j j <right> G <enter>").shows("Saved to the file")
	if saved.Needs.MostRides != 1 || !saved.Without.Has(data.Tram) {
		t.Errorf("got %+v", saved)
	}
}
