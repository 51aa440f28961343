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
	"runtime"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"perron/data"
	"perron/data/graph"
	"perron/data/maptest"
	"perron/geo"
)

var (
	feed = flag.String("feed", "", "the feeds of a country, for the benchmarks")
	date = flag.String("date", "", "a date on which they run")
	ends = flag.String("ends", "Liège;Gent", "two names in them, for BenchmarkStart")
	city = flag.String("city", "", "the extract of a city, with which to tile the country")
	keep = flag.String("keep", "", "a folder in which to keep the generated maps")
)

// country is a generated map, in the hands of a user who has added it.
type country struct {
	*testing.B
	program, home string
	options       data.Options
}

// BenchmarkStreets measures what a map costs: for a whole country, and for a tenth of it.
func BenchmarkStreets(b *testing.B) {
	if *feed == "" || *city == "" || *date == "" {
		b.Skip("give -feed, -date and -city")
	}
	program := build(b, ".")
	for _, tiles := range []int{maptest.Tiles / 10, maptest.Tiles} {
		b.Run(fmt.Sprint(tiles, "tiles"), func(b *testing.B) {
			c := country{B: b, program: program, home: b.TempDir()}
			c.options = data.Options{Feeds: []string{*feed}, CacheDir: filepath.Join(c.home, "perron")}
			c.add(c.generate(tiles))
			t := c.findFootpaths()
			c.route(t)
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

// run runs the program, which takes some time and memory.
func (c country) run(args ...string) (took time.Duration, peakBytes int64) {
	cmd := exec.CommandContext(c.Context(), c.program, append(args, "--feed", *feed)...)
	cmd.Env = []string{"XDG_CACHE_HOME=" + c.home, "XDG_CONFIG_HOME=" + c.home, "XDG_DATA_HOME=" + filepath.Join(c.home, "data")}
	start := time.Now()
	if out, err := cmd.CombinedOutput(); err != nil && cmd.ProcessState.ExitCode() != 1 {
		c.Fatalf("%v\n%s", err, out)
	}
	peakBytes = int64(cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss) //nolint:unconvert // it is 32 bits on some systems
	if runtime.GOOS != "darwin" {
		peakBytes <<= 10
	}
	return time.Since(start), peakBytes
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
	c.ReportMetric(float64(peak)/1e6, "add-peak-MB")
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

func (c country) report(what string, times []time.Duration) {
	slices.Sort(times)
	c.ReportMetric(times[len(times)/2].Seconds()*1000, what+"-ms")
	c.ReportMetric(times[len(times)*95/100].Seconds()*1000, what+"-p95-ms")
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
	c.report("route", with)
	c.report("route-more", more)
}

// typeAddresses types some letter by letter, half of them with a typo, and returns where they lie.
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
	c.report("keystroke", times)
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
	c.report("address-walks", times)
}
