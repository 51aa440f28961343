package cli

import (
	"slices"
	"strings"

	"perron/ui/internal/drawing/plot"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/wording/itinerary"
)

// dayLines draws the plot of a day, and lists its journeys beneath.
func dayLines(w itinerary.Writer, r answer) []screen.Line {
	const width, height = 78, 10
	day := plot.Of(r.Reply)
	lines := append([]screen.Line{nil}, day.Lines(w.Theme, width, height, -1)...)
	lines = append(lines, nil, screen.Line{w.Theme.Strong.Of(strings.Join(day.Facts(), " · "))}, nil)
	for _, j := range r.Journeys {
		lines = append(lines, slices.Concat(screen.Line{screen.Gap(2)}, w.Summary(j), itinerary.StepFreeMark(w.Theme, j)))
	}
	return lines
}
