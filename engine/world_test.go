package engine_test

import (
	"fmt"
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
	links []worldLink
	// stations has, by station, its wheelchair_boarding.
	stations [3]int
	// With crowded, a far-off line runs all the time. Its connections push the world's other connections into separate
	// parts of a block, which the scans may then pass over.
	crowded bool
	// ruler, if there is a map, returns the metres of a walk along the streets, or false if there is no walk within 5 km.
	ruler, stepFreeRuler func(a, b geo.Point) (metres float64, ok bool)
	// On live times, planned is the world of the timetable, and gone has the planned runs that news has replaced or removed.
	planned *world
	gone    map[worldRun]bool
	// cancelled has the runs that are gone, and of which riders are to be told.
	cancelled map[worldRun]bool
}

type worldStop struct {
	point   geo.Point
	station int // 0 is none
	parent  int // the station that the feed names; the stop may lie too far away to belong to it

	wheelchair int
}

type worldTrip struct {
	mode  data.Mode
	route int   // counted from 1
	block int   // 0 is none
	days  []int // counted from dayZero
	calls []worldCall
	// headway, unless it is 0, makes the trip run by frequencies: a second time, this many seconds later.
	headway int

	wheelchair, bikes int
	liveTrip
}

func (t worldTrip) last() worldCall { return t.calls[len(t.calls)-1] }

type worldCall struct {
	stop, arrive, depart int
	noBoard, noAlight    bool
}

// worldRule is a row of transfers.txt, of type 0 to 3. A least time of -1 is blank.
type worldRule struct {
	from, to    worldSide
	kind, least int
}

// worldSide is one end of a rule. A stop's node is its index, and a station's its negative number. The
// route and the trip are counted from 1, and 0 is blank.
type worldSide struct{ node, route, trip int }

// worldLink is a row of transfers.txt, of type 4 or 5, between the indices of two trips.
type worldLink struct{ from, to, kind int }

const day = 24 * 3600

var dayZero = time.Date(2027, 1, 13, 0, 0, 0, 0, time.UTC)

func instant(seconds int) time.Time { return dayZero.Add(time.Duration(seconds) * time.Second) }
func secondsOf(t time.Time) int     { return int(t.Sub(dayZero) / time.Second) }

// randomWorld makes a network in which ties, hops that take no time, loops, overtaking and midnight are common.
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
	for route := range 3 + r.IntN(7) {
		w.addLine(r, route+1, start)
	}
	for range r.IntN(3) * r.IntN(12) {
		w.addRule(r)
	}
	if r.IntN(4) == 0 {
		w.addHub(r, start)
	}
	for range r.IntN(4) {
		w.links = append(w.links, worldLink{r.IntN(len(w.trips)), r.IntN(len(w.trips)), 4})
	}
	w.provide(r)
	return w
}

// addLine adds a few trips with the same calls. Often they start where a trip of another line ends.
func (w *world) addLine(r *rand.Rand, route, start int) {
	line := worldTrip{mode: data.Mode(r.IntN(int(data.Walk))), route: route}
	for range 2 + r.IntN(4) {
		line.calls = append(line.calls, worldCall{stop: r.IntN(len(w.stops)), noBoard: r.IntN(12) == 0, noAlight: r.IntN(12) == 0})
	}
	feeder := r.IntN(2*len(w.trips) + 1)
	if feeder < len(w.trips) && r.IntN(5) > 0 {
		line.mode, line.calls[0].stop = w.trips[feeder].mode, w.trips[feeder].last().stop
	}
	for range 1 + r.IntN(3) {
		trip, at := line, start+120*r.IntN(15)+30*max(0, r.IntN(6)-2)
		trip.calls, trip.days = slices.Clone(line.calls), [][]int{{0}, {0}, {0}, {0, 1}, {1}, {0, 2}}[r.IntN(6)]
		trip.block, trip.headway = r.IntN(3)*r.IntN(8), 240*max(0, r.IntN(10)-8)
		if feeder < len(w.trips) {
			at = w.trips[feeder].last().arrive + []int{0, 0, 60, 180, 480, 1200, 1260}[r.IntN(7)]
			trip.block = w.trips[feeder].block
			if kind := 4 + r.IntN(6); kind <= 5 {
				w.links = append(w.links, worldLink{feeder, len(w.trips), kind})
			}
		}
		for i := range trip.calls {
			trip.calls[i].arrive = at
			at += 60 * max(0, r.IntN(5)-3)
			trip.calls[i].depart = at
			at += 120 * max(0, r.IntN(5)-1)
		}
		w.trips = append(w.trips, trip)
	}
}

// addRule adds a transfer rule of any rank, mostly for a change that a journey could make.
func (w *world) addRule(r *rand.Rand) {
	var sides [2]worldSide
	for i := range sides {
		for range 8 {
			trip := r.IntN(len(w.trips))
			calls := w.trips[trip].calls
			sides[i] = worldSide{calls[r.IntN(len(calls))].stop, w.trips[trip].route, trip + 1}
			if sides[0].node == sides[1].node {
				break
			}
		}
	}
	for i := range sides {
		if station := w.stops[sides[i].node].station; station > 0 && r.IntN(2) == 0 {
			sides[i].node = -station
		}
		sides[i].route *= r.IntN(2)
		sides[i].trip *= r.IntN(5) / 3
	}
	w.rules = append(w.rules, randomRule(r, sides[0], sides[1]))
}

func randomRule(r *rand.Rand, from, to worldSide) worldRule {
	return worldRule{from, to, r.IntN(4), []int{-1, 0, 60, 400}[r.IntN(4)]}
}

// addHub adds many trips from one stop, and rules that pair them with the trips that arrive there.
func (w *world) addHub(r *rand.Rand, start int) {
	hub, arriving, route := w.trips[0].last().stop, len(w.trips), w.trips[len(w.trips)-1].route+1
	for range 3 + r.IntN(20) {
		at := start + 60*r.IntN(45)
		calls := []worldCall{{stop: hub, arrive: at, depart: at}, {stop: r.IntN(len(w.stops)), arrive: at + 60, depart: at + 60}}
		w.trips = append(w.trips, worldTrip{route: route, days: []int{0}, calls: calls})
		for i, trip := range w.trips[:arriving] {
			if slices.ContainsFunc(trip.calls, func(c worldCall) bool { return c.stop == hub }) && r.IntN(2) == 0 {
				w.rules = append(w.rules, randomRule(r, worldSide{hub, 0, i + 1}, worldSide{hub, 0, len(w.trips)}))
			}
		}
	}
}

// stationOf returns a stop's parent, or 0 if the stop lies over 2 km from most of the parent's other stops.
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
		"agency":         "agency_id,agency_name,agency_timezone\n1,Operator 1,UTC\n2,Operator 2,UTC\n3,Operator 3,UTC\n",
		"stops":          fmt.Sprintf("stop_id,stop_lat,stop_lon,location_type,parent_station,wheelchair_boarding\nP1,,,1,,%d\nP2,,,1,,%d\n", w.stations[1], w.stations[2]),
		"routes":         "route_id,route_type,route_short_name,agency_id\n",
		"trips":          "trip_id,route_id,service_id,block_id,wheelchair_accessible,bikes_allowed\n",
		"calendar":       "service_id,start_date,end_date,monday,tuesday,wednesday,thursday,friday,saturday,sunday\n",
		"calendar_dates": "service_id,date,exception_type\n",
		"stop_times":     "trip_id,stop_sequence,stop_id,arrival_time,departure_time,pickup_type,drop_off_type\n",
		"transfers":      "from_stop_id,to_stop_id,transfer_type,min_transfer_time,from_route_id,to_route_id,from_trip_id,to_trip_id\n",
		"frequencies":    "trip_id,start_time,end_time,headway_secs\n",
	}
	flag := map[bool]int{true: 1}
	for i, s := range w.stops {
		files["stops"] += fmt.Sprintf("S%d,%v,%v,0,P%d,%d\n", i, s.point.Lat, s.point.Lon, s.parent, s.wheelchair)
	}
	for i, trip := range w.trips {
		if i == 0 || trip.route != w.trips[i-1].route {
			files["routes"] += fmt.Sprintf("%d,%s,L%d,%d\n", trip.route, trip.mode, lineOf(trip.route), operatorOf(trip.route))
		}
		files["trips"] += fmt.Sprintf("%d,%d,%[1]d,%[3]s,%d,%d\n", i, trip.route, unless(trip.block, 0), trip.wheelchair, trip.bikes)
		if first := trip.calls[0].depart; trip.headway > 0 {
			files["frequencies"] += fmt.Sprintf("%d,%s,%s,%d\n", i, clock(first), clock(first+trip.headway+1), trip.headway)
		}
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
		files["stops"] += "far,10,10,0,,\nfarther,11,10,0,,\n"
		files["routes"] += "bus,3,crowd,1\n"
		files["trips"] += "crowd,bus,crowd,,,\n"
		files["calendar_dates"] += "crowd," + dayZero.Format("20060102") + ",1\n"
		files["stop_times"] += "crowd,0,far,0:00,0:00,0,0\ncrowd,1,farther,0:01,0:01,0,0\n"
		files["frequencies"] += fmt.Sprintf("crowd,%s,%s,1\n", clock(start-1800), clock(start+2700))
	}
	for _, rule := range w.rules {
		from, to := rule.from, rule.to
		files["transfers"] += strings.Join([]string{
			nodeID(from.node), nodeID(to.node), fmt.Sprint(rule.kind), unless(rule.least, -1),
			unless(from.route, 0), unless(to.route, 0), unless(from.trip-1, -1), unless(to.trip-1, -1),
		}, ",") + "\n"
	}
	for _, link := range w.links {
		files["transfers"] += fmt.Sprintf(",,%d,,,,%d,%d\n", link.kind, link.from, link.to)
	}
	return files
}

// unless returns a number as text, or "" if the number is the value that stands for a blank.
func unless(n, blank int) string {
	if n == blank {
		return ""
	}
	return fmt.Sprint(n)
}

// write saves some files as a feed called net, and returns its folder. The files' names are given without ".txt".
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
