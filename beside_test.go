//go:build unix

package main

import (
	"encoding/json"
	"flag"
	"maps"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"time"
)

var (
	against  = flag.String("against", "", "for BenchmarkBeside, the `path` of another build of perron")
	searches = flag.String("only", "earliest,rides", "for BenchmarkBeside, the `searches` of perron bench to time")
)

// timings has, by the name of a figure, the milliseconds of each measurement.
type timings map[string][]float64

func (t timings) median(name string) float64 {
	slices.Sort(t[name])
	return t[name][len(t[name])/2]
}

// BenchmarkBeside times this program and another build of perron in turns, so that a machine whose speed drifts treats
// both alike. It logs the median of each figure over all rounds.
func BenchmarkBeside(b *testing.B) {
	if *against == "" || *feed == "" || *date == "" {
		b.Skip("give -against, -feed and -date")
	}
	const routesPerRound = 15
	programs, homes := [2]string{buildPerron(b), *against}, [2]string{b.TempDir(), b.TempDir()}
	measured := [2]timings{{}, {}}
	run := func(i int, args ...string) (output []byte, took time.Duration) {
		cmd := exec.CommandContext(b.Context(), programs[i], append(args, "--feed", *feed, "--at", *date+" 8:00")...)
		cmd.Env = []string{"HOME=" + homes[i]}
		start := time.Now()
		output, err := cmd.Output()
		if err != nil {
			b.Fatalf("%s: %v", cmd, err)
		}
		return output, time.Since(start)
	}
	from, to, _ := strings.Cut(*ends, ";")
	for i := range programs {
		run(i, "route", from, to) // fills the cache
	}
	for b.Loop() {
		for i := range programs {
			report, _ := run(i, "bench", "--json", "--only", *searches)
			measured[i].addReport(b, report)
		}
		for turn := range 2 * routesPerRound {
			_, took := run(turn%2, "route", from, to)
			measured[turn%2]["later route"] = append(measured[turn%2]["later route"], 1000*took.Seconds())
		}
	}
	for _, name := range slices.Sorted(maps.Keys(measured[0])) {
		own, other := measured[0].median(name), measured[1].median(name)
		b.ReportMetric(own/other, strings.ReplaceAll(name, " ", "-")+"-ratio")
		b.Logf("%-12s %9.3f ms, and %9.3f ms in the other build", name, own, other)
	}
}

// addReport adds the first load and the median of each search, from the JSON of perron bench.
func (t timings) addReport(b *testing.B, text []byte) {
	var report struct {
		Loads   []struct{ US float64 }
		Figures []struct {
			Name     string
			MedianUS float64 `json:"median_us"`
		}
	}
	if err := json.Unmarshal(text, &report); err != nil {
		b.Fatal(err)
	}
	t["first load"] = append(t["first load"], report.Loads[0].US/1000)
	for _, f := range report.Figures {
		t[f.Name] = append(t[f.Name], f.MedianUS/1000)
	}
}
