package ui

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"perron/data"
	"perron/engine/journey"
	"perron/ui/internal/live"
	"perron/ui/internal/panes"
	"perron/ui/internal/panes/settings"
	"perron/ui/internal/wording/itinerary"
)

func TestAViaIsAFieldThatShowsWhenItIsWanted(t *testing.T) {
	d := between(t, "gare du nord", "ulb").shows("!╭ Via")
	d.press("v").shows("╭ Via").press("<esc>").shows("!╭ Via")
	d.press("v qqq").shows(`No stop matches "qqq"`).press("<esc>").shows("Earliest journeys")
	d.press("v atom").shows("via Atomium").press("<enter>").shows("│ Atomium")
	plain := d.Selected().Arrive()
	d.press("o j j j <right> <right> <right> <right> <right> <esc>").shows("via Atomium · stay 30 min")
	if later := d.Selected().Arrive().Sub(plain); later < 20*time.Minute {
		t.Errorf("a stay of 30 minutes costs %v", later)
	}
	d.press("3").shows("!╭ Via", "!via Atomium").press("1 v <backspace> <enter>").shows("!╭ Via", "stay 30 min, once v gives a via")
}

func TestALegsLineOperatorOrStopIsLeftOutAndDroppedAgain(t *testing.T) {
	d := between(t, "gare du nord", "ulb")
	first := d.Selected()
	line := first.Legs[0].Trip.Line.Name
	d.press("<enter> x").shows("without line " + line)
	if slices.ContainsFunc(d.Selected().Legs, func(leg journey.Leg) bool { return leg.Trip.Line.Name == line }) {
		t.Errorf("line %s is still taken", line)
	}
	d.press("x").shows("Press enter, and pick a leg")
	d.press("<enter> A").shows("avoid .* · without line", "!avoid Gare du Nord")
	d.press("<enter> X").shows("The cause is “without Demo”", "Press backspace")
	d.press("<backspace>").shows("▸without Demo").press("<enter>").shows("Dropped: without Demo", "Earliest journeys")
	d.press("<backspace> <left> <backspace>").shows("!avoid .* ·", "without line")
	d.press("<backspace>").shows("!backspace drop")
	if !itinerary.Same(d.Selected(), first) {
		t.Errorf("with no conditions, the selected journey is not the first again:\n%s", d.screen())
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
	at := d.Selected().Depart()
	if !d.press("<right>").Selected().Depart().After(at) || !d.press("<left>").Selected().Depart().Equal(at) {
		t.Errorf("the cursor does not step from journey to journey:\n%s", d.screen())
	}
	d.press("w 17:00 <enter>").shows(`▸ 17:\d\d → `).press("}").shows("Thu 14 Jan", `▸ 17:\d\d → `)
	if d.press("<enter>"); d.focus != panes.OnLegs || !regexp.MustCompile(`(?s)╭ Legs.*?\n│ +17:\d\d ●`).MatchString(d.screen()) {
		t.Errorf("enter does not open the journey:\n%s", d.screen())
	}
}

func TestABoardIsNarrowed(t *testing.T) {
	d := between(t, "bruxelles-nord", "").press("<esc> 3")
	line := d.Selected().Legs[0].Trip.Line.Name
	d.press("l").shows("only line " + line)
	if slices.ContainsFunc(d.Answer.Departures, func(ride journey.Leg) bool { return ride.Trip.Line.Name != line }) {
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
	d.send(live.TickMsg{})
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

// namesakes returns the config of a feed with two ways from Alpha to Zulu, each through a stop called Kerk.
func namesakes(t *testing.T) Config {
	c, dir := testConfig(t), filepath.Join(t.TempDir(), "net")
	err := os.CopyFS(dir, fstest.MapFS{
		"stops.txt":      {Data: []byte("stop_id,stop_name,stop_lat,stop_lon\nA,Alpha,50,4\nK1,Kerk,50.1,4\nK2,Kerk,50.1,4.3\nZ,Zulu,50.2,4\n")},
		"routes.txt":     {Data: []byte("route_id,route_type\n1,3\n")},
		"trips.txt":      {Data: []byte("trip_id,route_id\n1,1\n2,1\n")},
		"stop_times.txt": {Data: []byte("trip_id,stop_sequence,stop_id,departure_time\n1,1,A,8:10\n1,2,K1,8:20\n1,3,Z,8:30\n2,1,A,9:10\n2,2,K2,9:20\n2,3,Z,9:30\n")},
	})
	if err != nil {
		t.Fatal(err)
	}
	c.From, c.To, c.Load.Feeds = "alpha", "zulu", []string{dir}
	return c
}

func TestTwoPlacesWithTheSameNameAreTwoConditions(t *testing.T) {
	c := namesakes(t)
	d := start(t, c).press("v id:K1 <enter> * v <ctrl+u> id:K2 <enter> *").shows("Starred")
	if len(d.home.Entries) != 2 {
		t.Errorf("there are %d stars:\n%s", len(d.home.Entries), d.screen())
	}
	c.Find = func(timetable *data.Timetable) (journey.Query, []string, error) {
		first, _ := timetable.Resolve("id:K1")
		second, err := timetable.Resolve("id:K2")
		return journey.Query{Needs: journey.Needs{Avoid: []data.End{first, second}}}, nil, err
	}
	d = start(t, c).shows(`avoid Kerk \(1\) · avoid Kerk \(2\)`).press("<backspace> <backspace>")
	if avoided := d.settings.Needs.Avoid; len(avoided) != 1 || !strings.Contains(avoided[0].Ref, "K1") {
		t.Errorf("%+v is still avoided", avoided)
	}
}

func TestReplacingAPlacesNameIsReported(t *testing.T) {
	between(t, "flagey", "ulb").press("N B+ <enter> N <down> B- <enter>").shows("ULB is now “B-”: this replaces “B\\+”, which was Flagey")
}

func TestTheMostChangesStepFromAnyNumber(t *testing.T) {
	for _, c := range []struct {
		rides int
		key   string
		want  int
	}{{7, "<right>", 0}, {7, "<left>", 6}, {10, "<left>", 9}, {6, "<right>", 0}, {0, "<left>", 6}, {0, "<right>", 1}} {
		config := namesakes(t)
		config.Request.Query.Needs.MostRides = c.rides
		if got := start(t, config).press("o j j " + c.key).settings.Needs.MostRides; got != c.want {
			t.Errorf("%+v: got %d", c, got)
		}
	}
}

func TestScrollingStopsAtAHorizonThatIsGiven(t *testing.T) {
	c := namesakes(t)
	c.Request.Query.Horizon = 80 * time.Minute
	start(t, c).shows("08:10", "!09:10").press("j").shows("No more journeys within", "!09:10")
}
