package engine_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"perron/data"
	"perron/geo"
)

// world is a small network as a test thinks of it. The naive router works on this alone, and shares
// nothing with the feed reader or the scans.
type world struct {
	stops []worldStop
	trips []worldTrip
	rules []worldRule
	// With crowded, a far-off line runs all the time. It pushes the world's own blocks into parts of their
	// own, which the scans may then pass over.
	crowded bool
}

type worldStop struct {
	point   geo.Point
	station int // 0 is none
	parent  int // the station that the feed names, which it may lie too far from
}

type worldTrip struct {
	mode  data.Mode
	days  []int // counted from dayZero
	calls []worldCall
}

type worldCall struct {
	stop, arrive, depart int
	noBoard, noAlight    bool
}

// worldRule is a row of transfers.txt. A stop is its index, and a station its negative number.
type worldRule struct{ from, to, kind, least int }

const day = 24 * 3600

var dayZero = time.Date(2027, 1, 13, 0, 0, 0, 0, time.UTC)

func instant(seconds int) time.Time { return dayZero.Add(time.Duration(seconds) * time.Second) }
func secondsOf(t time.Time) int     { return int(t.Sub(dayZero) / time.Second) }

// randomWorld makes a network in which ties, hops of no time, loops, overtaking and midnight are common.
func randomWorld(r *rand.Rand) world {
	w := world{crowded: r.IntN(2) == 0}
	for range 4 + r.IntN(7) {
		stop := worldStop{point: randomPoint(r), parent: max(0, r.IntN(7)-4)}
		switch r.IntN(15) {
		case 0:
			stop.point = geo.Point{}
		case 1:
			stop.point.Lat += 0.02 // about 2 km
		}
		w.stops = append(w.stops, stop)
	}
	for i := range w.stops {
		w.stops[i].station = w.stationOf(i)
	}
	start := []int{8 * 3600, 23*3600 + 40*60}[r.IntN(2)]
	for range 3 + r.IntN(7) {
		line := worldTrip{mode: data.Mode(r.IntN(int(data.Walk)))}
		for range 2 + r.IntN(4) {
			line.calls = append(line.calls, worldCall{stop: r.IntN(len(w.stops)), noBoard: r.IntN(12) == 0, noAlight: r.IntN(12) == 0})
		}
		for range 1 + r.IntN(3) {
			trip, at := worldTrip{line.mode, [][]int{{0}, {0}, {0, 1}, {1}}[r.IntN(4)], slices.Clone(line.calls)}, start+120*r.IntN(15)+30*max(0, r.IntN(6)-2)
			for i := range trip.calls {
				trip.calls[i].arrive = at
				at += 60 * max(0, r.IntN(5)-3)
				trip.calls[i].depart = at
				at += 120 * max(0, r.IntN(5)-1)
			}
			w.trips = append(w.trips, trip)
		}
	}
	node := func() int {
		stop := r.IntN(len(w.stops))
		if station := w.stops[stop].station; station > 0 && r.IntN(2) == 0 {
			return -station
		}
		return stop
	}
	for range r.IntN(6) {
		rule := worldRule{node(), node(), r.IntN(4), []int{-1, 0, 60, 400}[r.IntN(4)]}
		if !slices.ContainsFunc(w.rules, func(o worldRule) bool { return o.from == rule.from && o.to == rule.to }) {
			w.rules = append(w.rules, rule)
		}
	}
	return w
}

// stationOf returns a stop's parent, unless it lies over 2 km from most of that one's other stops.
func (w world) stationOf(i int) int {
	stop, near, far := w.stops[i], 0, 0
	for k, other := range w.stops {
		switch {
		case k == i || other.parent != stop.parent || !stop.point.Known() || !other.point.Known():
		case geo.Distance(stop.point, other.point) > 2000:
			far++
		default:
			near++
		}
	}
	if far > near {
		return 0
	}
	return stop.parent
}

func randomPoint(r *rand.Rand) geo.Point {
	return geo.Point{Lat: 50 + 0.002*float64(r.IntN(8)), Lon: 4 + 0.004*float64(r.IntN(4))}
}

func nodeID(n int) string {
	if n < 0 {
		return fmt.Sprint("P", -n)
	}
	return fmt.Sprint("S", n)
}

func clock(s int) string { return fmt.Sprintf("%d:%02d:%02d", s/3600, s/60%60, s%60) }

func (w world) files() map[string]string {
	files := map[string]string{
		"agency":         "agency_timezone\nUTC\n",
		"stops":          "stop_id,stop_lat,stop_lon,location_type,parent_station\nP1,,,1,\nP2,,,1,\n",
		"routes":         "route_id,route_type\nbus,3\ntram,0\ntrain,2\nmetro,1\nother,4\n",
		"trips":          "trip_id,route_id,service_id\n",
		"calendar":       "service_id,start_date,end_date,monday,tuesday,wednesday,thursday,friday,saturday,sunday\n",
		"calendar_dates": "service_id,date,exception_type\n",
		"stop_times":     "trip_id,stop_sequence,stop_id,arrival_time,departure_time,pickup_type,drop_off_type\n",
		"transfers":      "from_stop_id,to_stop_id,transfer_type,min_transfer_time\n",
	}
	flag := map[bool]int{true: 1}
	for i, s := range w.stops {
		files["stops"] += fmt.Sprintf("S%d,%v,%v,0,P%d\n", i, s.point.Lat, s.point.Lon, s.parent)
	}
	for i, trip := range w.trips {
		files["trips"] += fmt.Sprintf("%d,%s,%[1]d\n", i, trip.mode)
		for _, d := range trip.days {
			date := instant(d * day).Format("20060102")
			if i%2 == 0 {
				files["calendar_dates"] += fmt.Sprintf("%d,%s,1\n", i, date)
			} else { // a row for each day
				files["calendar"] += fmt.Sprintf("%d,%s,%[2]s,1,1,1,1,1,1,1\n", i, date)
			}
		}
		for k, c := range trip.calls {
			files["stop_times"] += fmt.Sprintf("%d,%d,S%d,%s,%s,%d,%d\n", i, k, c.stop, clock(c.arrive), clock(c.depart), flag[c.noBoard], flag[c.noAlight])
		}
	}
	if w.crowded {
		start := w.trips[0].calls[0].depart
		files["stops"] += "far,10,10,0,\nfarther,11,10,0,\n"
		files["trips"] += "crowd,bus,crowd\n"
		files["calendar_dates"] += "crowd," + dayZero.Format("20060102") + ",1\n"
		files["stop_times"] += "crowd,0,far,0:00,0:00,0,0\ncrowd,1,farther,0:01,0:01,0,0\n"
		files["frequencies"] = fmt.Sprintf("trip_id,start_time,end_time,headway_secs\ncrowd,%s,%s,1\n", clock(start-1800), clock(start+2700))
	}
	for _, rule := range w.rules {
		files["transfers"] += fmt.Sprintf("%s,%s,%d,%s\n", nodeID(rule.from), nodeID(rule.to), rule.kind, strings.TrimPrefix(fmt.Sprint(rule.least), "-1"))
	}
	return files
}

// write makes a feed called net of some files, which are named without their endings.
func write(t testing.TB, files map[string]string) string {
	t.Helper()
	dir, tree := filepath.Join(t.TempDir(), "net"), fstest.MapFS{}
	for name, text := range files {
		tree[name+".txt"] = &fstest.MapFile{Data: []byte(text)}
	}
	if err := os.CopyFS(dir, tree); err != nil {
		t.Fatal(err)
	}
	return dir
}

func load(t testing.TB, files map[string]string) *data.Timetable {
	t.Helper()
	timetable, err := data.Load(t.Context(), data.Options{Feeds: []string{write(t, files)}})
	if err != nil {
		t.Fatal(err)
	}
	return timetable
}

// footpath returns how long the walk between two different stops takes, if there is one.
func (w world) footpath(a, b worldStop, walking data.Walking) (seconds int, counted, ok bool) {
	together, metres := a.station > 0 && a.station == b.station, 0.0
	placed := a.point.Known() && b.point.Known()
	if placed {
		metres = geo.Distance(a.point, b.point)
	}
	return int(math.Ceil(metres / (walking.Speed / 3.6))), !together, together || placed && metres <= walking.Radius
}

// change returns the least time between alighting at a and leaving from b, if that is possible.
func (w world) change(a, b int, walking data.Walking) (seconds int, ok bool) {
	least := int(walking.Change / time.Second)
	stationA, stationB := -w.stops[a].station, -w.stops[b].station
	for k, pair := range [][2]int{{a, b}, {a, stationB}, {stationA, b}, {stationA, stationB}} {
		i := slices.IndexFunc(w.rules, func(r worldRule) bool { return [2]int{r.from, r.to} == pair })
		if i < 0 || k%2 == 1 && stationB == 0 || k >= 2 && stationA == 0 {
			continue
		}
		switch rule := w.rules[i]; {
		case rule.kind == 3:
			return 0, false
		case rule.kind == 1:
			return 0, true
		case rule.least >= 0:
			return max(rule.least, least), true
		}
		break
	}
	if a == b {
		return least, true
	}
	seconds, _, ok = w.footpath(w.stops[a], w.stops[b], walking)
	return max(seconds, least), ok
}
