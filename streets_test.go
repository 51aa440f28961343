//go:build unix

package main

import (
	"bufio"
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"perron/data"
	"perron/data/graph"
	"perron/data/maptest"
	"perron/engine"
	"perron/engine/journey"
	"perron/geo"
)

var (
	feed = flag.String("feed", "", "the feeds of a country, for the benchmarks")
	date = flag.String("date", "", "a date on which the feeds run")
	ends = flag.String("ends", "Liège;Gent", "two names in the feeds, for BenchmarkStart")
	city = flag.String("city", "", "the extract of a city, with which to tile the country")
	keep = flag.String("keep", "", "a folder in which to keep the generated maps")
)

// country is the state of BenchmarkStreets: a home folder to which a generated map of a country is added.
type country struct {
	*testing.B
	program, home string
	options       data.Options
}

// BenchmarkStreets measures what a map costs: for a whole country, and for a tenth of the country.
func BenchmarkStreets(b *testing.B) {
	if *feed == "" || *city == "" || *date == "" {
		b.Skip("give -feed, -date and -city")
	}
	program := buildPerron(b)
	for _, tiles := range []int{maptest.Tiles / 10, maptest.Tiles} {
		b.Run(fmt.Sprint(tiles, "tiles"), func(b *testing.B) {
			c := country{B: b, program: program, home: b.TempDir()}
			c.options = data.Options{Feeds: []string{*feed}, CacheDir: filepath.Join(c.home, "perron")}
			c.add(c.generate(tiles))
			t := c.findFootpaths()
			c.route(t)
			c.routeStepFree(t)
			c.reachAreas(t)
			c.walkFromAddresses(t, c.typeAddresses(t))
		})
	}
}

func (c country) must(err error) {
	c.Helper()
	if err != nil {
		c.Fatal(err)
	}
}

func (c country) load() *data.Timetable {
	t, err := data.Load(c.Context(), c.options)
	c.must(err)
	return t
}

// run runs the program, and returns the time and the memory that it took.
func (c country) run(args ...string) (took time.Duration, peakMB float64) {
	cmd := exec.CommandContext(c.Context(), c.program, append(args, "--feed", *feed)...)
	cmd.Env = []string{"XDG_CACHE_HOME=" + c.home, "XDG_CONFIG_HOME=" + c.home, "XDG_DATA_HOME=" + filepath.Join(c.home, "data")}
	start := time.Now()
	if out, err := cmd.CombinedOutput(); err != nil && cmd.ProcessState.ExitCode() != 1 {
		c.Fatalf("%v\n%s", err, out)
	}
	return time.Since(start), peakMegabytes(cmd)
}

func (c country) megabytes(pattern string) (sum float64) {
	paths, _ := filepath.Glob(pattern)
	for _, path := range paths {
		info, err := os.Stat(path)
		c.must(err)
		sum += float64(info.Size()) / 1e6
	}
	return sum
}

func (c country) generate(tiles int) (path string) {
	c.run("check")
	path = filepath.Join(*keep, fmt.Sprintf("country-%d.osm.pbf", tiles))
	if *keep == "" {
		path = filepath.Join(c.TempDir(), path)
	}
	if _, err := os.Stat(path); err == nil {
		return path
	}
	t := c.load()
	var stops []geo.Point
	for stop := range data.StopIndex(t.NumStops()) {
		stops = append(stops, t.Stop(stop).Point)
	}
	file, err := os.Create(path)
	c.must(err)
	w := bufio.NewWriter(file)
	c.must(errors.Join(maptest.Country(c.Context(), w, *city, stops, tiles), w.Flush(), file.Close()))
	return path
}

func (c *country) add(path string) {
	took, peak := c.run("streets", "add", path)
	c.options.Streets, _ = filepath.Glob(filepath.Join(c.home, "data/perron/streets/*.pbf"))
	c.ReportMetric(c.megabytes(path), "source-MB")
	c.ReportMetric(took.Seconds(), "add-s")
	c.ReportMetric(peak, "add-peak-MB")
	c.ReportMetric(c.megabytes(c.options.Streets[0]), "stored-MB")
	c.ReportMetric(c.megabytes(filepath.Join(c.options.CacheDir, "*.map")), "cached-MB")
}

// findFootpaths times a load for which the map and the feeds are in the cache, but not yet the two together.
func (c country) findFootpaths() *data.Timetable {
	streets := c.options.Streets
	c.options.Streets = nil
	c.load()
	c.options.Streets = streets
	var start time.Time
	c.options.Progress = func(_ float64, doing string) {
		if strings.Contains(doing, "walks") {
			start = time.Now()
		}
	}
	t := c.load()
	c.ReportMetric(time.Since(start).Seconds(), "footpaths-s")
	c.ReportMetric(float64(t.StreetMap().Joined), "joined-stops")
	c.ReportMetric(float64(t.StreetMap().Addresses), "addresses")
	return t
}

// route asks the same questions with the map and without it, in turn.
func (c country) route(t *data.Timetable) {
	const questions, tries = 20, 5
	c.run("check")
	var with, more []time.Duration
	for i := range data.PlaceIndex(questions) {
		args := []string{"route", t.Place(7 * i).Ref, t.Place(50*i + 1001).Ref, "--at", *date + " 8:00"}
		best := [2]time.Duration{time.Hour, time.Hour}
		for range tries {
			for k, streets := range [][]string{nil, {"--streets", "none"}} {
				took, _ := c.run(slices.Concat(args, streets)...)
				best[k] = min(best[k], took)
			}
		}
		with, more = append(with, best[0]), append(more, best[0]-best[1])
	}
	report(c.B, "route-", with)
	report(c.B, "route-more-", more)
}

// routeStepFree times the first step-free question, for which the walks are measured again, and a later one.
func (c country) routeStepFree(t *data.Timetable) {
	for _, unit := range []string{"step-free-first-s", "step-free-later-s"} {
		took, _ := c.run("route", t.Place(0).Ref, t.Place(1001).Ref, "--at", *date+" 8:00", "--step-free")
		c.ReportMetric(took.Seconds(), unit)
	}
}

// reachAreas times the area in reach of the busiest place.
func (c country) reachAreas(t *data.Timetable) {
	from := t.Place(0).End
	at, err := time.ParseInLocation(time.DateTime, *date+" 08:00:00", t.Zone(from))
	c.must(err)
	for unit, within := range map[string]time.Duration{"area-45min-s": 45 * time.Minute, "area-8h-s": 8 * time.Hour} {
		request, start := engine.Request{Kind: engine.Reach, Query: journey.Query{From: from, At: at}, Within: within, WithArea: true}, time.Now()
		c.must(engine.NewPlanner(t).Answer(c.Context(), request, nil).Err)
		c.ReportMetric(time.Since(start).Seconds(), unit)
	}
}

// typeAddresses types some addresses letter by letter, half of them with a typo, and returns where the addresses lie.
func (c country) typeAddresses(t *data.Timetable) (points []geo.Point) {
	r := rand.New(rand.NewPCG(1, 2))
	var times []time.Duration
	for len(points) < 100 {
		found := t.Search(fmt.Sprintf("via %c%c %d", "bcdfglmprstv"[r.IntN(12)], "aeiou"[r.IntN(5)], 1+r.IntN(30)), 200)
		m := found[r.IntN(len(found))]
		if m.Kind != "address" {
			continue
		}
		points = append(points, m.Point)
		text := []rune(strings.ToLower(m.Name))
		if at := 5 + r.IntN(4); len(points)%2 == 0 {
			text[at], text[at+1] = text[at+1], text[at]
		}
		for typed := range text {
			start := time.Now()
			t.Search(string(text[:typed+1]), 12)
			times = append(times, time.Since(start))
		}
	}
	report(c.B, "keystroke-", times)
	return points
}

func (c country) walkFromAddresses(t *data.Timetable, points []geo.Point) {
	g, err := graph.New(c.Context(), t, t.DefaultWalking(), false)
	c.must(err)
	walker := g.NewWalker()
	var times []time.Duration
	for _, p := range points {
		start := time.Now()
		walker.FootpathsNear(p, t.DefaultWalking().Radius)
		times = append(times, time.Since(start))
	}
	report(c.B, "address-walks-", times)
}
