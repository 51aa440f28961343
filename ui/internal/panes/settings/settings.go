// Package settings is the panel for how one walks and changes.
package settings

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"perron/data"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/drawing/theme"
	"perron/ui/internal/wording/format"
)

// The panel's size.
const (
	Width  = 38
	Height = 7
)

var (
	radii   = []float64{0, 100, 200, 300, 400, 500, 600, 800, 1000, 1250, 1500, 2000}
	speeds  = []float64{2, 2.5, 3, 3.5, 4, 4.5, 5, 5.5, 6, 7, 8}
	changes = []time.Duration{0, time.Minute, 2 * time.Minute, 3 * time.Minute, 4 * time.Minute, 5 * time.Minute, 7 * time.Minute, 10 * time.Minute, 15 * time.Minute}
)

// Step returns the next of some rising choices above a value, or below it, or the value if there is none.
func Step[V cmp.Ordered](choices []V, value V, direction int) V {
	i, exact := slices.BinarySearch(choices, value)
	if direction < 0 {
		i--
	} else if exact {
		i++
	}
	if i < 0 || i >= len(choices) {
		return value
	}
	return choices[i]
}

// Model is the panel.
type Model struct{ cursor screen.Cursor }

const rows = 3

// Move selects another setting.
func (m *Model) Move(by int) { m.cursor.Move(by, rows) }

// Adjust returns w with the selected setting a step lower or higher.
func (m *Model) Adjust(w data.Walking, direction int) data.Walking {
	switch m.cursor.At {
	case 0:
		w.Radius = Step(radii, w.Radius, direction)
	case 1:
		w.Speed = Step(speeds, w.Speed, direction)
	default:
		w.Change = Step(changes, w.Change, direction)
	}
	return w
}

func values(w data.Walking) [rows]string {
	change := format.Duration(w.Change)
	if w.Change%time.Minute != 0 {
		change = w.Change.String()
	}
	return [rows]string{fmt.Sprintf("%g m", w.Radius), fmt.Sprintf("%g km/h", w.Speed), change}
}

// Summary names the settings that are not the default.
func Summary(w data.Walking) []string {
	var parts []string
	for i, value := range values(w) {
		if value != values(data.DefaultWalking())[i] {
			parts = append(parts, [rows]string{"walk ", "", "change "}[i]+value)
		}
	}
	return parts
}

// View draws the panel.
func (m *Model) View(c screen.Canvas, t *theme.Theme, w data.Walking) {
	c.Clear()
	inside := t.Box(c, true, "Walking and changing")
	top := max(0, inside.H-rows) / 2
	for i, title := range [rows]string{"Longest walk", "Walking speed", "Time to change"} {
		value := screen.Line{screen.Plain(values(w)[i])}.PadLeft(8)
		inside.Draw(2, top+i, screen.Plain(title))
		if i != m.cursor.At {
			inside.DrawRight(top+i, append(value, screen.Gap(3))...)
			continue
		}
		value[1].Style = t.Strong
		inside.DrawRight(top+i, slices.Concat(screen.Line{t.Accent.Of("◂ ")}, value, screen.Line{t.Accent.Of(" ▸ ")})...)
		t.Select(inside, top+i, true)
	}
}
