// Package demo is a small network to try perron on: Brussels, and trains to the main cities. Its
// stops are real and roughly in place. Its times are invented, and the same every day.
//
// The network is kept as two short lists, of stops and of lines, and is written out as GTFS for the ordinary reader.
package demo

import (
	"bytes"
	_ "embed"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"perron/data/internal/gtfs"
	"perron/geo"
)

var (
	//go:embed stops.txt
	stopList string
	//go:embed lines.txt
	lineList string
)

const (
	firstRun = 5 * 3600
	lastRun  = 24*3600 + 15*60
	// detour is the ratio of a street's or a track's length to the straight line.
	detour = 1.12
)

var headers = map[string]string{
	"agency":       "agency_name,agency_timezone\nDemo,Europe/Brussels",
	"stops":        "stop_id,stop_name,stop_lat,stop_lon,location_type,parent_station,platform_code",
	"routes":       "route_id,route_short_name,route_type,route_color",
	"trips":        "trip_id,route_id,trip_headsign",
	"stop_times":   "trip_id,stop_sequence,stop_id,arrival_time,departure_time",
	"frequencies":  "trip_id,start_time,end_time,headway_secs",
	"translations": "trans_id,lang,translation",
	"transfers":    "from_stop_id,to_stop_id,transfer_type,min_transfer_time",
}

// writer writes the files of the feed.
type writer struct {
	files     map[string][]byte
	points    map[string]geo.Point
	platforms map[string]int // by station: how many platforms it has so far
}

// Source returns the demo as a feed.
func Source() *gtfs.Source {
	w := writer{map[string][]byte{}, map[string]geo.Point{}, map[string]int{}}
	for name, header := range headers {
		w.row(name, "%s", header)
	}
	var names []string
	for _, fields := range records(stopList, " | ") {
		lat, lon, _ := strings.Cut(fields[1], " ")
		names, w.points[fields[0]] = append(names, fields[0]), geo.Point{Lat: number(lat), Lon: number(lon)}
		if len(fields) > 2 {
			w.row("translations", "%s,nl,%s", fields[0], fields[2])
		}
	}
	for i, fields := range records(lineList, ": ") {
		w.line(i+1, strings.Fields(fields[0]), strings.Split(fields[1], ", "))
	}
	for _, name := range names {
		isStation := min(w.platforms[name], 1)
		w.row("stops", "%s,%s,%f,%f,%d,,", id(name), name, w.points[name].Lat, w.points[name].Lon, isStation)
		if isStation == 1 {
			w.row("transfers", "%s,%[1]s,2,240", id(name))
		}
	}
	source := &gtfs.Source{Name: "demo", Files: map[string]gtfs.File{}}
	for name, text := range w.files {
		open := func() (io.ReadCloser, error) { return io.NopCloser(bytes.NewReader(text)), nil }
		source.Files[name] = gtfs.File{Name: name + ".txt", Size: int64(len(text)), Open: open}
	}
	return source
}

// records splits each line of an embedded list into fields, and leaves out the comments.
func records(list, separator string) (all [][]string) {
	for line := range strings.Lines(list) {
		if !strings.HasPrefix(line, "#") {
			all = append(all, strings.Split(strings.TrimSpace(line), separator))
		}
	}
	return all
}

// number parses a number in the embedded lists. A typo there gives NaN, and so a finding that fails a test.
func number(s string) float64 {
	x, err := strconv.ParseFloat(s, 64)
	if err != nil {
		return math.NaN()
	}
	return x
}

func id(name string) string {
	return strings.NewReplacer(" ", "-", "'", "-").Replace(strings.ToLower(name))
}

func clock(seconds int) string {
	return fmt.Sprintf("%02d:%02d:%02d", seconds/3600, seconds/60%60, seconds%60)
}

func (w *writer) row(file, format string, values ...any) {
	w.files[file] = fmt.Appendf(w.files[file], format+"\n", values...)
}

// line writes a route with one trip each way, repeated all day.
func (w *writer) line(route int, facts, stops []string) {
	mode, name, colour, headway, speed := facts[0], facts[1], facts[2], int(number(facts[3])), number(facts[4])/3.6
	w.row("routes", "%d,%s,%s,%s", route, name, mode, colour)
	for way := range 2 {
		trip := fmt.Sprintf("%d-%d", route, way)
		w.row("trips", "%s,%d,%s", trip, route, stops[len(stops)-1])
		stagger := (route*7 + way*3) % headway
		w.row("frequencies", "%s,%s,%s,%d", trip, clock(firstRun+stagger*60), clock(lastRun), headway*60)
		elapsed := 0.0
		for i, stop := range stops {
			if i > 0 {
				elapsed += 20 + detour*geo.Distance(w.points[stops[i-1]], w.points[stop])/speed
			}
			at, dwell := id(stop), 0
			if mode == "train" {
				at, dwell, elapsed = w.platform(stop), 60, elapsed+90
			}
			arrive := int(math.Round(elapsed/60)) * 60
			w.row("stop_times", "%s,%d,%s,%s,%s", trip, i, at, clock(arrive), clock(arrive+dwell))
			elapsed += float64(dwell)
		}
		slices.Reverse(stops)
	}
}

// platform adds a platform to a station, and returns its id.
func (w *writer) platform(station string) string {
	w.platforms[station]++
	n, at := w.platforms[station], w.points[station]
	platform := fmt.Sprintf("%s-%d", id(station), n)
	w.row("stops", "%s,%s,%f,%f,0,%s,%d", platform, station, at.Lat, at.Lon, id(station), n)
	return platform
}
