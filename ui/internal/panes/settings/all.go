package settings

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"perron/engine/journey"
	"perron/ui/internal/panes/keys"
	"perron/ui/internal/wording/format"
)

// setting is a row of the panel.
type setting struct {
	title string
	brief string // goes before its value in the Summary
	value func(q journey.Query) string
	step  func(q *journey.Query, direction int)
}

var (
	radii    = []float64{0, 100, 200, 300, 400, 500, 600, 700, 800, 1000, 1250, 1500, 2000}
	accesses = append(slices.Clone(radii), 3000, 5000)
	speeds   = []float64{2, 2.5, 3, 3.5, 4, 4.5, 5, 5.5, 6, 7, 8}
	changes  = keys.InMinutes(0, 1, 2, 3, 4, 5, 7, 10, 15)
	horizons = keys.InMinutes(60, 2*60, 3*60, 6*60, 12*60, 24*60, 2*24*60, 3*24*60, 4*24*60, 8*24*60)
)

// auto is the value of a setting that is left to perron.
const auto = "auto"

var all = []setting{
	{
		"Longest walk", "walk ",
		func(q journey.Query) string { return fmt.Sprintf("%g m", q.Walking.Radius) },
		func(q *journey.Query, direction int) {
			q.Walking.Radius = keys.Step(radii, q.Walking.Radius, direction)
		},
	},
	{
		"Walking speed", "",
		func(q journey.Query) string { return fmt.Sprintf("%g km/h", q.Walking.Speed) },
		func(q *journey.Query, direction int) { q.Walking.Speed = keys.Step(speeds, q.Walking.Speed, direction) },
	},
	{
		"Time to change", "change ", changeTime,
		func(q *journey.Query, direction int) {
			q.Walking.Change = keys.Step(changes, q.Walking.Change, direction)
		},
	},
	{"First and last walk", "access ", access, stepAccess},
	{"Look ahead", "within ", horizon, stepHorizon},
}

func changeTime(q journey.Query) string {
	if q.Walking.Change%time.Minute != 0 {
		return q.Walking.Change.String()
	}
	return format.Duration(q.Walking.Change)
}

func access(q journey.Query) string {
	if !q.Access.Given {
		return auto
	}
	return fmt.Sprintf("%g m", q.Access.Metres)
}

// stepAccess goes from auto to the choices next to the radius, and has auto in the place of that.
func stepAccess(q *journey.Query, direction int) {
	metres := q.Walking.Radius
	if q.Access.Given {
		metres = q.Access.Metres
	}
	q.Access = journey.Access{}
	if metres = keys.Step(accesses, metres, direction); metres != q.Walking.Radius {
		q.Access = journey.Access{Metres: metres, Given: true}
	}
}

func horizon(q journey.Query) string {
	if q.Horizon == 0 {
		return auto
	}
	return format.Horizon(q.Horizon)
}

// stepHorizon has auto in the place of the usual one.
func stepHorizon(q *journey.Query, direction int) {
	q.Horizon = keys.Step(horizons, cmp.Or(q.Horizon, journey.Horizon), direction)
	if q.Horizon == journey.Horizon {
		q.Horizon = 0
	}
}
