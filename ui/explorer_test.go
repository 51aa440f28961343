package ui

import (
	"encoding/base64"
	"errors"
	"os"
	"regexp"
	"strings"
	"testing"
	"testing/fstest"

	tea "github.com/charmbracelet/bubbletea"

	"perron/data"
	"perron/data/store"
	"perron/engine"
	"perron/ui/internal/asking"
	"perron/ui/internal/drawing/theme"
)

func TestTypingTwoNamesGivesJourneys(t *testing.T) {
	d := start(t, testConfig(t)).shows("invented times", "feeds add belgium", "where from")
	d.press("noordst").shows(`▸ Gare du Nord \(nl: Noordstation\) +tram +4 25`)
	d.press("<enter> ul").shows(`▸ ULB`, `08:02 ● Gare du Nord`) // the results follow before Enter
	d.press("<enter>").shows(`▸  08:02  08:34`, `(?s)(\d\d:\d\d  \d\d:\d\d.*){8}`)
	d.press("q").waitFor(func() bool { return d.quit })
	if got := d.Selected(); got.Arrive().Format("15:04") != "08:34" {
		t.Errorf("the journey to print on quitting is %+v", got)
	}
}

func TestKeysThatOutrunTheLookUpsAreNotLost(t *testing.T) {
	d := start(t, testConfig(t))
	for _, word := range []string{"flagey", "<enter>", "atomium", "<enter>", "p"} {
		d.send(keyOf(word))
	}
	d.settleDown()
	d.shows("│ Flagey +││ Atomium", "trade-offs arriving by")
}

func TestAKeyThatMovesTheFocusTakesHoldBeforeTheNextKey(t *testing.T) {
	between(t, "gare du nord", "ulb").press("2tatom").shows("▸ Atomium", "trade-offs arriving by")
}

func TestLettersAreTextInAField(t *testing.T) {
	d := start(t, testConfig(t))
	for _, word := range []string{"up", "end", "q", "j", "tab"} {
		d.press("<ctrl+u> " + word).shows("│ " + word + " ")
	}
	d.press("<ctrl+u> zzzz <enter>").shows(`No stop matches "zzzz"`)
	if d.press("<esc> <esc> <esc> <esc>"); d.quit {
		t.Error("Esc has quit the explorer")
	}
}

func TestEscDropsAnEdit(t *testing.T) {
	between(t, "flagey", "ulb").press("t atom").shows("▸ Atomium").press("<esc>").shows("││ ULB", "▸  08:0", "!Atomium")
}

func TestTheTimeCanBeTypedAndScrubbed(t *testing.T) {
	d := between(t, "flagey", "ulb")
	for _, step := range [][2]string{
		{".", "08:05  Wed 13 Jan"}, {"...", "08:20"}, {",", "08:15"}, {">", "09:15"}, {"}}", "09:15  Fri 15 Jan"}, {"< {", "08:15  Thu 14 Jan"},
		{"w 5pm <enter>", `17:00  Thu 14 Jan(?s).*▸  17:0`}, {"w sat_9:03 <down> <enter>", "09:04  Sat 16 Jan"}, {",", "09:00"},
		{"w 07:99 <enter>", "minutes and"}, {"<esc>", "09:00  Sat 16 Jan"}, {"n", "08:00  Wed 13 Jan"},
		{"w 23:58 <enter>", `00:\d\d\+1`},
	} {
		d.press(step[0]).shows(step[1])
	}
}

func TestOldResultsStayUntilTheNewReplyComesAndStaleRepliesAreDropped(t *testing.T) {
	d := between(t, "gare du nord", "ulb")
	d.send(keyOf(">"))
	stale := d.asker.Number
	d.send(keyOf(">"))
	d.send(engine.Reply{Number: stale, Done: true})
	d.shows("10:00", "▸  08:02", "!searching")
	d.send(asking.SpinMsg{Number: d.asker.Number})
	d.shows("searching").settleDown()
	d.shows("▸  10:0", "!searching")
}

func TestScrollingPastAnEndBringsMoreJourneys(t *testing.T) {
	d := between(t, "gare du nord", "ulb")
	d.press("k").shows(`▸  07:5`, "08:02  08:34")
	d.press("G").shows("▸  08:30").press("j").shows("▸  08:3[1-9]", "08:30  09:02")
	here := regexp.MustCompile(`▸  \S+`).FindString(d.screen())
	d.press("]").shows("▸ .09:").press("[").shows(here).press("[ [").shows("▸  07:")
	d.send(tea.MouseMsg{Button: tea.MouseButtonWheelDown, X: 10, Y: 9})
	d.shows(`(?s)takes.*\n│   0.*\n│▸`)
}

func TestOneKeyEachChangesTheQuery(t *testing.T) {
	d := between(t, "gare du nord", "ulb")
	d.press("s").shows("│ ULB +││ Gare du Nord", "● ULB")
	d.press("a").shows("Arrive by", "arriving by 08:00", `▸  07:\d\d  0(7:5\d|8:00)`)
	d.press("a T").shows("without tram", "bus to", "!tram to")
	d.press("B").shows("Nothing connects", "without bus or tram", "Press B to allow the bus")
	d.press("B T o j j j j <left> <left> <down> <down> <right>").shows("300 m", "3 min").press("<esc>").shows("walk 300 m · change 3 min")
	if w := d.Answer.Request.Query.Walking; w.Radius != 300 || w.Change.Minutes() != 3 {
		t.Errorf("the search had %+v", w)
	}
	d.press("t ulb <enter>").shows("same place")
}

func TestTheTableSortsCountsAndCompares(t *testing.T) {
	d := between(t, "gare du nord", "ulb").press("p").shows("4 trade-offs arriving by 09:34", `▸  08:02 +08:34.*fastest`, "direct", "!other")
	d.press("<right> <right> <right>").shows(`▸  08:06 .* no (tram|metro)`) // by trams
	d.press("x").shows(`\(tram\)`, "3 trade-offs").press("x").shows("4 trade-offs")
	d.press("- - - -").shows("arriving by 08:44").press("-").shows("3 trade-offs").press("+")
	d.press("u").shows("in hops", `\d\d trade-offs`).press("u c").shows("Mark two or three")
	d.press("g <space> G c").shows("Side by side", "arrives 4 min sooner", "2 trams more", "1 bus fewer", "260 m less on foot")
	d.press("<esc>").shows("compare 2 marked").press("<esc>").shows("!marked")
	d.press("p").shows("Earliest journeys", "│ Gare du Nord +││ ULB")
}

func TestEnterGoesDeeperAndEscComesBack(t *testing.T) {
	d := between(t, "bruxelles-midi", "gent korenmarkt")
	d.press("<enter>").shows(`▸ +┃  IC  train to Oostende`, "platform 2", `walk \d+ m`)
	d.press("j j <enter> j").shows(`▸ \d\d:\d\d ┠ Gent Verlorenkost`)
	here := d.screen()
	d.press("d").shows("Departures from Gent Verlorenkost", "T1 +Gent Gravensteen", "T1 +Gent Station")
	d.press("<enter> G <enter>").shows("│ Gent Verlorenkost +││ Gent (Gravensteen|Station)", "Earliest journeys")
	if d.press("<esc> <esc> <esc>"); d.screen() != here {
		t.Errorf("got\n%s\nwant\n%s", d.screen(), here)
	}
}

func TestABoardFromALegGoesOnFromThereAndEscRestoresTheQuery(t *testing.T) {
	d := between(t, "gare du nord", "ulb").press("a <enter> G")
	here := d.screen()
	d.press("d 1").shows("╭ Leave", "!│ Gare du Nord +││", "││ ULB")
	if d.press("f flagey <enter>").shows(`▸  0\d:`).press("<esc>"); d.screen() != here {
		t.Errorf("got\n%s\nwant\n%s", d.screen(), here)
	}
}

func TestResizingKeepsTheSelection(t *testing.T) {
	between(t, "gare du nord", "ulb").press("j <enter>").resize(140, 50).shows(`▹  08:06`, `▸ +┃  IC`)
}

func TestReachLeadsToAJourney(t *testing.T) {
	d := between(t, "flagey", "").press("<esc> 4").shows("places within 45 min", "≤45m", "▸ 08:04 +4m █ Bailli")
	d.press("-").shows("within 30 min").press("j <enter>").shows("││ Fernand Cocq", `▸  08:0\d  08:06`)
	d.press("<esc>").shows("▸ 08:06 +6m █ Fernand Cocq")
}

func TestCopyingSendsTheJourneyToTheTerminal(t *testing.T) {
	d := between(t, "gare du nord", "ulb").press("y").shows("Copied")
	d.waitFor(func() bool { return d.said.String() != "" })
	text, err := base64.StdEncoding.DecodeString(strings.TrimSuffix(strings.TrimPrefix(d.said.String(), "\x1b]52;c;"), "\a"))
	if err != nil || !strings.HasPrefix(string(text), "Gare du Nord → ULB · Wed 13 Jan 2027\n08:02 → 08:34") || strings.Contains(string(text), "\x1b") {
		t.Errorf("got %q (%v)", text, err)
	}
}

func TestAnEmptyFieldOffersThePlacesOfLastTime(t *testing.T) {
	c := testConfig(t)
	start(t, c).press("flagey <enter>")
	if places, err := c.Recent.List(); len(places) != 1 {
		t.Fatalf("the recent places are %v (%v)", places, err)
	}
	// Atomium was stored under an id that the feed lacks, and the feed has no place called Gone.
	if err := errors.Join(c.Recent.Add(store.Place{Name: "Atomium", Ref: "id:old@demo"}), c.Recent.Add(store.Place{Name: "Gone", Ref: "id:gone"})); err != nil {
		t.Fatal(err)
	}
	start(t, c).shows(`(?s)Recent.*▸ Atomium.*Flagey`, "!Gone").press("<enter>").shows("▸ Flagey").press("<enter>").shows("Earliest journeys")
}

func TestLoadingShowsProgressAndItsFailureEndsTheExplorer(t *testing.T) {
	c := testConfig(t)
	d := &driver{TB: t, model: newModel(t.Context(), c, theme.Plain(), nil)}
	d.Update(progressMsg{0.5, "Reading sncb"})
	d.Update(keyOf("namur"))
	d.shows("Reading sncb", "50%", "│ namur")

	c.Load.Feeds = []string{t.TempDir()}
	if d = start(t, c); !d.quit || !errors.Is(d.loader.err, data.ErrFeed) {
		t.Errorf("got %v", d.loader.err)
	}
}

func TestTheExplorerLooksOnUnlessItIsGivenAHorizon(t *testing.T) {
	d := onTheIsles(t, "harbour", "oster").shows(`▸  09:00\+5 +20:00\+5 CET`, "The next leaves at 09:00 on Mon 18 Jan")
	d.press("G j").shows(`▸  09:00\+12`)
	d.press("o G k k k k <right> <esc>").shows("within 2 days", "No journey arrives within 2 days", "Press o to look further")
	d.press("o <left> <esc> s").shows("Nothing connects Oster and Harbour")
}

func TestTheFirstAndLastWalkCanBeSet(t *testing.T) {
	d := onTheIsles(t, "harbour", "loch").shows("Walking is quicker: 890 m", "!on foot")
	d.press("o G k k k k k <right> <right> <right> <right> <esc>").shows("access 1000 m", "on foot", "!quicker")
	d.press("o <left> <left> <left> <left> <esc> f 59.99,-1 <enter>").shows("!access", "The nearest stop is 1.1 km")
}

func TestScrollingOnListsNoVehicleTwice(t *testing.T) {
	dir := t.TempDir()
	err := os.CopyFS(dir, fstest.MapFS{
		"stops.txt":       {Data: []byte("stop_id,stop_lat,stop_lon\nA,50,4\nN,50.004,4\nB,50.3,4\n")},
		"routes.txt":      {Data: []byte("route_id,route_type\n1,3\n")},
		"trips.txt":       {Data: []byte("route_id,trip_id\n1,1\n")},
		"stop_times.txt":  {Data: []byte("trip_id,stop_id,stop_sequence,departure_time\n1,A,1,8:00\n1,N,2,8:07\n1,B,3,8:30\n")},
		"frequencies.txt": {Data: []byte("trip_id,start_time,end_time,headway_secs\n1,8:00,20:00,3600\n")},
	})
	if err != nil {
		t.Fatal(err)
	}
	c := testConfig(t)
	c.From, c.To, c.Load.Feeds = "id:A", "id:B", []string{dir}
	start(t, c).press("G").shows("▸  15:00").press("j").shows("▸  16:00", "!┄")
}
