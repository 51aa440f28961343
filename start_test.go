//go:build unix

package main

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
	"time"
)

// BenchmarkStart measures what a user waits for with the timetable in the cache, from the start of the process.
func BenchmarkStart(b *testing.B) {
	if *feed == "" || *date == "" {
		b.Skip("give -feed and -date")
	}
	program, home := build(b, "."), b.TempDir()
	perron := func(args ...string) *exec.Cmd {
		cmd := exec.CommandContext(b.Context(), program, append(args, "--feed", *feed, "--at", *date+" 8:00")...)
		cmd.Env = []string{"TERM=xterm-256color", "HOME=" + home}
		return cmd
	}
	from, to, _ := strings.Cut(*ends, ";")
	route := func(b *testing.B) time.Duration {
		start := time.Now()
		if out, err := perron("route", from, to).CombinedOutput(); err != nil {
			b.Fatalf("%v\n%s", err, out)
		}
		return time.Since(start)
	}
	route(b) // fills the cache

	b.Run("route", func(b *testing.B) { reportTimes(b, route) })
	b.Run("first frame", func(b *testing.B) {
		reportTimes(b, func(b *testing.B) time.Duration { return untilShown(b, perron(), "", "where you start") })
	})
	b.Run("first suggestion", func(b *testing.B) {
		reportTimes(b, func(b *testing.B) time.Duration { return untilShown(b, perron(), from, "Press enter to start from") })
	})
}

// untilShown returns how long the explorer takes to show a text, with some keys typed at once.
func untilShown(b *testing.B, explorer *exec.Cmd, keys, text string) time.Duration {
	start := time.Now()
	term := onTerminal(b, explorer)
	term.keys(keys)
	term.until(text)
	took := time.Since(start)
	term.keys("\x03")
	term.end(0)
	return took
}

// reportTimes reports the median and the 95th percentile of what a function measures.
func reportTimes(b *testing.B, measure func(*testing.B) time.Duration) {
	var milliseconds []float64
	for b.Loop() {
		milliseconds = append(milliseconds, 1000*measure(b).Seconds())
	}
	slices.Sort(milliseconds)
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(milliseconds[len(milliseconds)/2], "median-ms")
	b.ReportMetric(milliseconds[len(milliseconds)*95/100], "p95-ms")
}
