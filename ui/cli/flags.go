package cli

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"perron/data"
	"perron/engine"
	"perron/engine/journey"
	"perron/engine/pareto"
	"perron/ui/internal/wording/format"
	"perron/ui/internal/wording/tradeoff"
	"perron/ui/internal/wording/when"
)

// mostResults bounds -n.
const mostResults = 100_000

// searchFlags are the flags that shape a search.
type searchFlags struct {
	at          string
	count       int
	query       journey.Query
	pareto, day bool
	paths       bool
	options     pareto.Options

	live, fallbacks bool
	updates         []string

	needFlags

	hasRadius, hasCount bool
}

func (f *searchFlags) addTime(cmd *cobra.Command) {
	cmd.Flags().Var(flagFunc{"time", "", func(text string) error {
		f.at = text
		_, _, err := when.Parse(text, time.Now())
		return err
	}}, "at", "the time, as in "+when.Examples+" (default now)")
}

func (f *searchFlags) addCount(cmd *cobra.Command, usual int, usage string) {
	f.count = usual
	cmd.Flags().VarP(flagFunc{"N", strconv.Itoa(usual), func(text string) (err error) {
		f.hasCount = true
		if f.count, err = strconv.Atoi(text); err != nil || f.count < 1 || f.count > mostResults {
			return fmt.Errorf("give a number from 1 to %d", mostResults)
		}
		return nil
	}}, "number", "n", usage)
}

// addSearch adds all that the explorer and route have in common.
func (f *searchFlags) addSearch(cmd *cobra.Command, journeys int) {
	f.addTime(cmd)
	f.addTravel(cmd)
	f.addNeeds(cmd)
	f.addJourneys(cmd, journeys)
	f.addLive(cmd)
}

// checked returns a flag that refuses a value which puts the query out of bounds.
func (f *searchFlags) checked(flag flagFunc) flagFunc {
	set := flag.set
	flag.set = func(text string) error {
		if err := set(text); err != nil {
			return err
		}
		return f.query.Check()
	}
	return flag
}

func (f *searchFlags) addModes(cmd *cobra.Command) {
	cmd.Flags().Var(listFlag("modes", vehicles(), func(m data.Mode) { f.query.Without = f.query.Without.With(m) }),
		"without", "modes to leave out: bus, tram, train, metro, other")
}

func (f *searchFlags) addTravel(cmd *cobra.Command) {
	f.addModes(cmd)
	w := &f.query.Walking
	*w = data.DefaultWalking()
	radius, access := metresFlag(&w.Radius, &f.hasRadius), metresFlag(&f.query.Access.Metres, &f.query.Access.Given)
	radius.usual, access.usual = "", ""
	cmd.Flags().Var(f.checked(radius), "radius", "the longest walk (default 500, or 700 along the streets of a map)")
	cmd.Flags().Var(f.checked(access), "access", "the longest first walk, last walk, and walk all the way (default the radius)")
	cmd.Flags().Var(f.checked(numberFlag(&w.Speed, "km/h", map[string]float64{"km/h": 1})), "walk-speed", "the walking speed")
	cmd.Flags().Var(f.checked(durationFlag(&w.Change, "2m", journey.Horizon)), "change", "the least time to change vehicles")
	cmd.Flags().Var(f.checked(flagFunc{"duration", "", f.setHorizon}), "horizon", "how far ahead to search, up to 8d (default 24h, and on from there if that has nothing)")
}

func (f *searchFlags) addLive(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&f.live, "live", false, "fetch live times from the addresses of the added feeds (see perron feeds live)")
	cmd.Flags().StringArrayVar(&f.updates, "updates", nil, "GTFS-Realtime trip updates or alerts, as protobuf or JSON, in this `file or URL`; repeatable")
}

// isLive reports whether any live times are asked for.
func (f *searchFlags) isLive() bool { return f.live || len(f.updates) > 0 }

func (f *searchFlags) setHorizon(text string) error {
	if err := durationFlag(&f.query.Horizon, "", journey.LongestHorizon).Set(text); err != nil {
		return err
	}
	if f.query.Horizon == 0 {
		return errors.New("give more than 0, up to 8d")
	}
	return nil
}

func (f *searchFlags) addJourneys(cmd *cobra.Command, usual int) {
	f.addCount(cmd, usual, "how many successive journeys")
	flags, o := cmd.Flags(), &f.options
	*o = pareto.DefaultOptions()
	flags.BoolVar(&f.query.ArriveBy, "arrive-by", false, "take --at as the latest arrival")
	flags.BoolVar(&f.pareto, "pareto", false, "show every trade-off between the arrival time and the counts")
	var chosen pareto.Criteria
	criteria := listFlag("criteria", slices.Collect(tradeoff.Counted.All()), func(c pareto.Criterion) { chosen = chosen.With(c) })
	flags.Var(flagFunc{criteria.kind, "", func(text string) error {
		defer func() { o.Criteria = chosen }()
		return criteria.set(text)
	}}, "criteria", "with --pareto, what to count: bus, tram, train, metro, other, walk, rides, foot (default all but rides and foot)")
	flags.Var(durationFlag(&o.Window, "", journey.Horizon), "window", "show the trade-offs of every departure within so long of --at; implies --pareto")
	flags.BoolVar(&f.day, "day", false, "plot the travel time against the departure, for the whole day")
	flags.Var(flagFunc{"unit", "rides", func(text string) error {
		if o.ByHops = text == "hops"; text != "hops" && text != "rides" {
			return errors.New("give rides or hops")
		}
		return nil
	}}, "count", "count vehicles in rides, or in hops from stop to stop")
	flags.Var(durationFlag(&o.Slack, "1h", journey.LongestHorizon), "slack", "with --pareto, how long after the earliest arrival a journey may arrive, or all")
	flags.Var(flagFunc{"limits", "10s,1GB", f.setBudget}, "budget", "with --pareto, the most time, memory, or both")
}

var sizeForm = regexp.MustCompile(`^(\d{1,6}(?:\.\d+)?) ?([kmg])i?b$`)

func (f *searchFlags) setBudget(text string) error {
	for part := range strings.SplitSeq(strings.ToLower(text), ",") {
		if m := sizeForm.FindStringSubmatch(strings.TrimSpace(part)); m != nil {
			size, _ := strconv.ParseFloat(m[1], 64)
			f.options.Memory = max(1, int64(size*float64(int64(1)<<(10*(1+strings.Index("kmg", m[2]))))))
		} else if d, err := time.ParseDuration(strings.TrimSpace(part)); err == nil && d > 0 {
			f.options.Time = d
		} else {
			return errors.New("give a time, a size, or both, as in 30s,2GB")
		}
	}
	return nil
}

// settle lets the flags that were given overrule the defaults that they clash with.
func (f *searchFlags) settle(given func(flag string) bool) error {
	if given("window") && f.options.Window > 0 && !given("pareto") {
		f.pareto = true
	}
	asksForTradeOffs := f.pareto && (given("pareto") || given("window"))
	if f.day && given("day") && asksForTradeOffs {
		return errors.New("--day shows the earliest journeys, so it does not go with --pareto or --window")
	}
	if !given("day") && (asksForTradeOffs || given("arrive-by")) {
		f.day = false
	}
	return nil
}

// idle returns a warning for each flag that was given and has less effect than it seems to have.
func (f *searchFlags) idle(given func(flag string) bool) (warnings []string) {
	if f.day && given("arrive-by") {
		warnings = append(warnings, "--arrive-by has no effect with --day")
	}
	if horizon := cmp.Or(f.query.Horizon, journey.Horizon); f.pareto && f.options.Window >= horizon {
		warnings = append(warnings, "the window ends at the horizon: no journey is listed that arrives beyond "+format.Horizon(horizon))
	}
	needsPareto := func(flag string, does bool) {
		if given(flag) && does && !f.pareto {
			warnings = append(warnings, "--"+flag+" has no effect without --pareto")
		}
	}
	needsPareto("criteria", true)
	needsPareto("slack", true)
	needsPareto("budget", !f.day)
	needsPareto("window", f.options.Window > 0)
	return warnings
}

// check refuses bad flags before any feed is read.
func (f *searchFlags) check(now time.Time, config defaults) error {
	if _, isDefault := config.placeOf("stay"); f.stay.Change && f.via == "" && !isDefault {
		return errors.New("--stay needs --via: the place at which to stay")
	}
	if _, _, err := when.Parse(f.at, now); err != nil {
		return err
	}
	if slices.Contains(f.updates, "") {
		return errors.New("--updates needs a file or a URL")
	}
	return f.query.Check()
}

// fit returns a query of the flags as it is for a timetable, whose default radius they could not know.
func (f *searchFlags) fit(q journey.Query, t *data.Timetable) journey.Query {
	usual := t.DefaultWalking().Radius
	switch {
	case !f.hasRadius && q.Walking.Radius == data.DefaultWalking().Radius:
		q.Walking.Radius = usual
	case f.hasRadius && q.Walking.Radius == usual && !q.Access.Given:
		// The engine takes any other radius for a limit, but cannot tell that the default one was given.
		q.Access = journey.Access{Metres: usual, Given: true}
	}
	return q
}

// request returns the search for journeys that the flags ask for, without its ends and its time.
func (f *searchFlags) request() engine.Request {
	r := engine.Request{Kind: engine.Journeys, Query: f.query, Count: f.count, Pareto: f.options, Fallbacks: f.fallbacks}
	switch {
	case f.day:
		r.Kind = engine.Day
	case f.pareto:
		r.Kind = engine.TradeOffs
	}
	return r
}

func vehicles() []data.Mode {
	return []data.Mode{data.Bus, data.Tram, data.Train, data.Metro, data.Other}
}
