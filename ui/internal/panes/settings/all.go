package settings

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"time"

	"perron/engine/journey"
	"perron/engine/pareto"
	"perron/ui/internal/panes/keys"
	"perron/ui/internal/wording/format"
)

// setting is a row of the panel.
type setting struct {
	title string
	// brief goes before its value on the line of conditions. One that isCondition gets there as that of its query.
	brief       string
	isCondition bool
	value       func(c *Chosen) string
	step        func(c *Chosen, direction int)
	// reset takes it from the usual settings.
	reset func(c, usual *Chosen)
}

var (
	radii    = []float64{0, 100, 200, 300, 400, 500, 600, 700, 800, 1000, 1250, 1500, 2000}
	accesses = append(slices.Clone(radii), 3000, 5000)
	speeds   = []float64{2, 2.5, 3, 3.5, 4, 4.5, 5, 5.5, 6, 7, 8}
	changes  = keys.InMinutes(0, 1, 2, 3, 4, 5, 7, 10, 15)
	stays    = keys.InMinutes(0, 5, 10, 15, 20, 30, 45, 60, 90, 120, 180, 240, 360, 480)
	windows  = keys.InMinutes(0, 15, 30, 60, 90, 120, 180, 240, 360)
	horizons = keys.InMinutes(60, 2*60, 3*60, 6*60, 12*60, 24*60, 2*24*60, 3*24*60, 4*24*60, 8*24*60)
)

// auto is the value of a setting that is left to perron.
const auto = "auto"

// yes is that of one that is switched on. On the line of conditions it goes without saying.
const yes = "yes"

var all = []setting{
	{title: "Step-free", isCondition: true, value: func(c *Chosen) string { return yesOrNo(c.Needs.StepFree) },
		step: func(c *Chosen, _ int) { c.Needs.StepFree = !c.Needs.StepFree }},
	{title: "With a bike", isCondition: true, value: func(c *Chosen) string { return yesOrNo(c.Needs.Bike) },
		step: func(c *Chosen, _ int) { c.Needs.Bike = !c.Needs.Bike }},
	{title: "Most changes", isCondition: true, value: mostChanges, step: stepMostChanges},
	{title: "Stay at the via (v)", isCondition: true, value: stay, step: stepStay},
	{
		title: "Longest walk", brief: "walk ",
		value: func(c *Chosen) string { return fmt.Sprintf("%g m", c.Walking.Radius) },
		step:  func(c *Chosen, direction int) { c.Walking.Radius = keys.Step(radii, c.Walking.Radius, direction) },
		reset: func(c, usual *Chosen) { c.Walking.Radius = usual.Walking.Radius },
	},
	{
		title: "Walking speed",
		value: func(c *Chosen) string { return fmt.Sprintf("%g km/h", c.Walking.Speed) },
		step:  func(c *Chosen, direction int) { c.Walking.Speed = keys.Step(speeds, c.Walking.Speed, direction) },
		reset: func(c, usual *Chosen) { c.Walking.Speed = usual.Walking.Speed },
	},
	{
		title: "Time to change", brief: "change ",
		value: func(c *Chosen) string { return format.Exact(c.Walking.Change) },
		step:  func(c *Chosen, direction int) { c.Walking.Change = keys.Step(changes, c.Walking.Change, direction) },
		reset: func(c, usual *Chosen) { c.Walking.Change = usual.Walking.Change },
	},
	{title: "First and last walk", brief: "access ", value: access, step: stepAccess, reset: func(c, usual *Chosen) { c.Access = usual.Access }},
	{title: "Look ahead", brief: "within ", value: horizon, step: stepHorizon, reset: func(c, usual *Chosen) { c.Horizon = usual.Horizon }},
}

// ofTradeOffs are the settings that only that tab has.
var ofTradeOffs = []setting{
	{
		title: "Trade-offs: window", brief: "window ",
		value: func(c *Chosen) string { return durationOrNone(c.Options.Window) },
		step:  func(c *Chosen, direction int) { c.Options.Window = keys.Step(windows, c.Options.Window, direction) },
		reset: func(c, _ *Chosen) { c.Options.Window = 0 },
	},
	{
		title: "Trade-offs: minutes on foot", brief: "counting minutes on foot",
		value: func(c *Chosen) string {
			return yesOrNo(c.Options.Criteria.Has(pareto.Foot))
		},
		step:  func(c *Chosen, _ int) { c.Options.Criteria ^= foot },
		reset: func(c, _ *Chosen) { c.Options.Criteria &^= foot },
	},
}

const foot pareto.Criteria = 1 << pareto.Foot

func yesOrNo(is bool) string {
	if is {
		return yes
	}
	return "no"
}

func durationOrNone(d time.Duration) string {
	if d == 0 {
		return "none"
	}
	return format.Exact(d)
}

func mostChanges(c *Chosen) string {
	if c.Needs.MostRides == 0 {
		return "any"
	}
	return strconv.Itoa(c.Needs.MostRides - 1)
}

// stepMostChanges goes round: "any" lies before the fewest, and after the most.
func stepMostChanges(c *Chosen, direction int) {
	const mostOffered = 6 // rides
	switch rides := c.Needs.MostRides; {
	case direction > 0 && rides >= mostOffered:
		c.Needs.MostRides = 0
	case direction < 0 && rides == 0:
		c.Needs.MostRides = mostOffered
	default:
		c.Needs.MostRides += direction
	}
}

func stay(c *Chosen) string {
	if via := c.Needs.Via; via.Change && via.Stay == 0 {
		return "a change"
	}
	return durationOrNone(c.Needs.Via.Stay)
}

func stepStay(c *Chosen, direction int) {
	length := keys.Step(stays, c.Needs.Via.Stay, direction)
	c.Needs.Via = journey.Via{Change: length > 0, Stay: length}
}

func access(c *Chosen) string {
	if !c.Access.Given {
		return auto
	}
	return fmt.Sprintf("%g m", c.Access.Metres)
}

// stepAccess goes from auto to the choices next to the radius, and has auto in the place of that.
func stepAccess(c *Chosen, direction int) {
	metres := c.Walking.Radius
	if c.Access.Given {
		metres = c.Access.Metres
	}
	c.Access = journey.Access{}
	if metres = keys.Step(accesses, metres, direction); metres != c.Walking.Radius {
		c.Access = journey.Access{Metres: metres, Given: true}
	}
}

func horizon(c *Chosen) string {
	if c.Horizon == 0 {
		return auto
	}
	return format.Horizon(c.Horizon)
}

// stepHorizon has auto in the place of the usual one.
func stepHorizon(c *Chosen, direction int) {
	c.Horizon = keys.Step(horizons, cmp.Or(c.Horizon, journey.Horizon), direction)
	if c.Horizon == journey.Horizon {
		c.Horizon = 0
	}
}
