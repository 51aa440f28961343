//go:build unix

package main

import (
	"os/exec"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"
)

// BenchmarkStart measures what a user waits for with the timetable in the cache, from the start of the process.
func BenchmarkStart(b *testing.B) {
	if *feed == "" || *date == "" {
		b.Skip("give -feed and -date")
	}
	program, home := buildPerron(b), b.TempDir()
	perron := func(args ...string) *exec.Cmd {
		cmd := exec.CommandContext(b.Context(), program, append(args, "--feed", *feed, "--at", *date+" 8:00")...)
		cmd.Env = []string{"TERM=xterm-256color", "HOME=" + home}
		return cmd
	}
	from, to, _ := strings.Cut(*ends, ";")
	var peak float64
	route := func(b *testing.B) time.Duration {
		cmd, start := perron("route", from, to), time.Now()
		if out, err := cmd.CombinedOutput(); err != nil {
			b.Fatalf("%v\n%s", err, out)
		}
		peak = peakMegabytes(cmd)
		return time.Since(start)
	}
	route(b) // fills the cache

	b.Run("route", func(b *testing.B) {
		reportTimes(b, route)
		b.ReportMetric(peak, "peak-MB")
	})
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
	var times []time.Duration
	for b.Loop() {
		times = append(times, measure(b))
	}
	b.ReportMetric(0, "ns/op")
	report(b, "", times)
}

// report reports the median and the 95th percentile of some times, with a prefix before their units.
func report(b *testing.B, prefix string, times []time.Duration) {
	slices.Sort(times)
	b.ReportMetric(times[len(times)/2].Seconds()*1000, prefix+"median-ms")
	b.ReportMetric(times[len(times)*95/100].Seconds()*1000, prefix+"p95-ms")
}

// peakMegabytes returns the most memory that a finished command has had.
func peakMegabytes(cmd *exec.Cmd) float64 {
	peak := float64(cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss)
	if runtime.GOOS != "darwin" { // other systems count in KiB
		peak *= 1024
	}
	return peak / 1e6
}
