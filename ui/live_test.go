package ui

import (
	"cmp"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"perron/ui/internal/live"

	"github.com/charmbracelet/x/exp/golden"
)

// hubFeed has buses at 8:00 and 8:45 that meet trams at 8:25, 8:45 and 9:15.
const hubFeed = "cli/testdata/hub"

// onAir is an explorer whose live times come from a file, and whose clock a test can move.
type onAir struct {
	*driver
	path    string
	minutes *atomic.Int64 // after 07:55
}

func startOnAir(t *testing.T, isLive bool, sources ...string) onAir {
	a := onAir{path: filepath.Join(t.TempDir(), "trips.json"), minutes: new(atomic.Int64)}
	a.write(t)
	c := testConfig(t)
	c.From, c.To, c.Load.Feeds, c.Live = "alpha", "zulu", []string{hubFeed}, isLive
	c.Watch = watching(t, append(sources, a.path)...)
	c.Now = func() time.Time { return time.Date(2027, 1, 13, 6, 55+int(a.minutes.Load()), 20, 0, time.UTC) }
	a.driver = start(t, c)
	return a
}

// write puts a message with some trip updates in the place of the last message, all at once.
func (a onAir) write(t testing.TB, updates ...string) {
	for i, update := range updates {
		trip, rest, _ := strings.Cut(update, " ")
		updates[i] = fmt.Sprintf(`{"tripUpdate": {"trip": {"tripId": %q%s}}`, trip, rest)
	}
	text := `{"header": {"timestamp": 1799823300}, "entity": [` + strings.Join(updates, ",") + "]}"
	if err := cmp.Or(os.WriteFile(a.path+".new", []byte(text), 0o600), os.Rename(a.path+".new", a.path)); err != nil {
		t.Fatal(err)
	}
}

func late(trip string, minutes int) string { return fmt.Sprintf(`%s }, "delay": %d`, trip, 60*minutes) }
func cancelled(trip string) string         { return trip + ` , "scheduleRelationship": 3}` }

// hears makes a live message arrive, and waits until its times are on show.
func (a onAir) hears(updates ...string) onAir {
	a.Helper()
	before := a.live.News.Live
	a.write(a, updates...)
	for giveUp := time.Now().Add(time.Minute); a.live.News.Live == before; a.settleDown() {
		if a.send(live.PollMsg{}); time.Now().After(giveUp) {
			a.Fatalf("the message is not on show:\n%s", a.screen())
		}
	}
	return a
}

func TestOneKeySwitchesLiveTimesOnAndOff(t *testing.T) {
	t.Parallel()
	a := startOnAir(t, false)
	a.write(t, late("bus", 2), late("tram", 0))
	a.shows("L live times", `08:00 +08:40`, "!✓", "if missed, arrive 09:00 \\(\\+20\\)")
	a.press("L").shows("● live 20 s old", `08:00 \+2 +08:40 ✓`, `08:45 +09:30 +45 min`, "2 min to spare")
	a.press("L").shows("!● live", "!✓", "4 min to spare")
	between(t, "flagey", "ulb").press("L").shows("No feed has a live address").press("i").shows("press L")
}

func TestTheSelectionStaysOnItsJourney(t *testing.T) {
	t.Parallel()
	a := startOnAir(t, true)
	a.press("j <enter> <enter>").shows("▸ 08:45", "9 min to spare")
	a.hears(late("next", 3), cancelled("bus")).shows(`▹ +08:45 \+3`, `▸ 08:45 \+3`, "6 min to spare", "!Next best")
	a.hears().shows(`08:00 +08:40.*\n.*▹ +08:45 +09:30`)

	// The selection stays even once the search has a better journey.
	a.press("<esc> <esc> k")
	a.hears(late("tram", 45), late("next", -20)).shows(`▸ +08:00 +08:40 \+45`, `08:45 -20`)
	a.hears().press("p").shows(`▸ +08:00 +08:40`)
	a.hears(late("tram", 25)).shows(`08:00 +09:00 .*fastest`, `▸ +08:00 +08:40 \+25 .*your pick`)
}

func TestAJourneyThatNoLongerWorksSaysWhy(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ update, why, next string }{
		{late("bus", 6), "The 08:25 tram is missed by 2 min", `08:00 \+6 → 09:00`},
		{late("bus", 4), "1 min is too little to change to the 08:25 tram", `08:00 \+4 → 09:00`},
		{cancelled("bus"), "The 08:00 bus is cancelled", "08:45 → 09:30"},
		{late("bus", -7), "The 08:00 bus now leaves 2 min too soon", "08:45 → 09:30"},
		{`bus }, "stopTimeUpdate": [{"stopId": "C1", "scheduleRelationship": 1}]`, "The 08:00 bus does not stop at Central", "08:45 → 09:30"},
	} {
		for _, tab := range []string{"1", "2"} {
			a := startOnAir(t, true)
			a.press(tab)
			a.hears(c.update).shows(c.why+`\.\s+Next best: `+c.next, "▸ +"+c.next[:5])
			a.hears(c.update, late("last", 0)).shows(c.why).press("<enter>").shows("!Next best")
		}
	}
}

func TestAJourneyThatWorksAgainIsSelectedAgain(t *testing.T) {
	t.Parallel()
	a := startOnAir(t, true)
	a.hears(cancelled("bus")).shows("is cancelled")
	a.hears(late("bus", 6)).shows("!is cancelled", "is missed by 2 min")
	a.hears(late("bus", 0)).shows("!Next best", `▸ +08:00 ✓ +08:40`)
}

func TestNewsThatLapsesIsNoEarlyRunning(t *testing.T) {
	t.Parallel()
	a := startOnAir(t, true)
	a.hears(late("bus", 15)).press(". .").shows(`▸ +08:00 \+15`)
	a.hears().shows("With no more news, the 08:00 bus may have left")
}

func TestGoingBackWatchesWhatIsOnShowAgain(t *testing.T) {
	t.Parallel()
	a := startOnAir(t, true)
	uses := a.Answer.Uses
	if a.press("<enter> G d"); slices.Equal(a.Answer.Uses, uses) {
		t.Errorf("the board uses %v", a.Answer.Uses)
	}
	if a.press("<esc>"); !slices.Equal(a.Answer.Uses, uses) {
		t.Errorf("got %v, want %v", a.Answer.Uses, uses)
	}
}

func TestTheNextBestHasNotLeft(t *testing.T) {
	t.Parallel()
	a := startOnAir(t, true)
	a.minutes.Add(55)
	a.hears(cancelled("tram")).shows("Next best: 08:00 → 09:00") // the user may be aboard the bus
	a.hears(cancelled("bus")).shows(`Next best: 08:00\+1`)
}

func TestAComparisonFollowsTheMessages(t *testing.T) {
	t.Parallel()
	a := startOnAir(t, true)
	a.press("<space> j <space> c").shows(`worst case 09:00 \(\+20\) +│ worst case 08:40\+1 \(\+23h10\)`, "last connection of the day")
	a.hears(cancelled("tram"), late("next", 1)).shows("✕ the 08:25 tram is cancelled", `08:45 \+1 → 09:30`, `(?m)^│ +┃ cancelled`)
	a.hears(late("bus", 0)).shows("08:00 ✓", "4 min to spare")
	a.hears(late("bus", 10)).shows("tram is missed by 6", `08:00 \+10 ● Alpha`, "┊ missed by 6 min", "!08:00 ✓", "!4 min to spare")
}

func TestACancelledDepartureIsNamedBesideTheNext(t *testing.T) {
	t.Parallel()
	a := startOnAir(t, false)
	a.write(t, cancelled("bus"))
	a.press("L <enter> <esc> s s").shows("The 08:00 bus 1 from Alpha is cancelled", "▸ +08:45")
	a.press("* 0").shows("★ Alpha → Zulu +The 08:00 bus 1 from Alpha is cancelled")
}

func TestARefreshKeepsWhatScrollingHasAdded(t *testing.T) {
	t.Parallel()
	a := startOnAir(t, true)
	a.press("k").shows("▸ +08:45-1")
	rows := a.Tab().Len()
	if a.hears(late("bus", 1)).shows("▸ +08:45-1", `08:00 \+1`); a.Tab().Len() != rows {
		t.Errorf("%d rows have become %d", rows, a.Tab().Len())
	}
}

func TestABoardThatShowsNowKeepsMoving(t *testing.T) {
	t.Parallel()
	for _, isLive := range []bool{false, true} {
		a := startOnAir(t, isLive)
		wait := func(minutes int64) {
			a.minutes.Add(minutes)
			a.send(live.TickMsg{})
			a.settleDown()
		}
		a.press("f <ctrl+u> central <enter> 3 j").shows("08:25", "▸ 08:45")
		wait(31)
		a.shows(`!08:25 `, "▸ 08:45")
		wait(20)
		a.shows(`!08:45 `, "▸ 09:15").press(",")
		wait(60)
		a.shows("09:15 ")
	}
}

func TestTheExplorerNeverWaitsForASource(t *testing.T) {
	t.Parallel()
	answer := make(chan struct{})
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		<-answer
		http.Error(w, "", http.StatusServiceUnavailable)
	}))
	defer server.Close()
	a := startOnAir(t, false, server.URL)
	a.write(t, late("bus", 2))
	a.send(keyOf("L"))
	a.waitFor(func() bool { return strings.Contains(a.screen(), "08:00 +2") })
	a.send(keyOf("i"))
	a.shows("waiting for an answer", "1 update applied")
	close(answer)
	a.settleDown()
	a.press("<esc>").shows("live times from http.*: the server answers 503", `08:00 \+2`, "i sources")
}

// Live messages arrive while keys are being handled, which gives the race detector something to check.
func TestMessagesAndKeysMayCross(t *testing.T) {
	t.Parallel()
	a := startOnAir(t, true)
	keys := strings.Fields("j p <space> j <space> 3 j 4 1 L L k i j i . , s s L L")
	for i, key := range slices.Repeat(keys, 4) {
		a.write(t, late("bus", i%9), late("tram", i%4))
		a.send(live.PollMsg{})
		a.send(keyOf(key))
		for range i % 4 {
			a.step(time.After(time.Millisecond))
		}
		a.View()
	}
	a.settleDown()
	a.hears(late("bus", 2), late("tram", 1)).press("1 n g").shows(`08:00 \+2 +08:40 \+1`)
}

func TestViewsOfLiveTimes(t *testing.T) {
	for name, keys := range map[string]string{
		"journeys": "", "legs": "p <enter> <enter>", "board": "f <ctrl+u> central <enter> 3 j", "alerts": "i", "compare": "<space> j <space> c",
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			c := testConfig(t)
			c.From, c.To, c.Load.Feeds, c.Live, c.Watch = "alpha", "zulu", []string{hubFeed}, true, watching(t, hubFeed+"/late.json")
			golden.RequireEqual(t, start(t, c).press(keys).views())
		})
	}
}

func TestTheStarredQueriesAreLive(t *testing.T) {
	t.Parallel()
	a := startOnAir(t, true)
	a.press("* 0").shows("★ Alpha → Zulu", `08:00 → 08:40`)
	a.hears(late("bus", 2)).shows("● live", `08:00 \+2 → 08:40`)
	a.hears(cancelled("bus")).shows("!08:00 →", "in 50 min +08:45 → 09:30")
	a.press("L").shows("!● live", "08:00 → 08:40")
}
