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
	"perron/engine/option"
	"perron/engine/pareto"
	"perron/ui/internal/wording/format"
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

	// isSet has the names of the options to which a flag or the config file has given a value.
	isSet map[string]bool
	// toFind has, by the option's name, the texts that only a timetable can make sense of.
	toFind   map[string][]string
	hasCount bool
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

// addSearch adds the flags that the explorer and route have in common.
func (f *searchFlags) addSearch(cmd *cobra.Command, journeys int) {
	f.addTime(cmd)
	f.addOptions(cmd, queryScopes|option.TradeOffs)
	f.addCount(cmd, journeys, "how many successive journeys")
	f.addLive(cmd)
	flags := cmd.Flags()
	flags.BoolVar(&f.query.ArriveBy, "arrive-by", false, "take --at as the latest arrival")
	flags.BoolVar(&f.pareto, "pareto", false, "show every trade-off between the arrival time and the counts")
	flags.BoolVar(&f.day, "day", false, "plot the travel time against the departure, for the whole day")
	flags.Var(flagFunc{"limits", "10s,1GB", f.setBudget}, "budget", "with --pareto, the most time, memory, or both")
}

func (f *searchFlags) addLive(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&f.live, "live", false, "fetch live times from the addresses of the added feeds (see perron feeds live)")
	cmd.Flags().StringArrayVar(&f.updates, "updates", nil, "GTFS-Realtime trip updates or alerts, as protobuf or JSON, in this `file or URL`; repeatable")
}

// isLive reports whether any live times are asked for.
func (f *searchFlags) isLive() bool { return f.live || len(f.updates) > 0 }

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

// settle lets the flags on the command line overrule the config file's defaults that they clash with.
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
	if _, isDefault := config.placeOf("stay"); f.query.Needs.Via.Change && f.viaText() == "" && !isDefault {
		return errors.New("--stay needs --via: the place at which to stay")
	}
	if _, _, err := when.Parse(f.at, now); err != nil {
		return err
	}
	if slices.Contains(f.updates, "") {
		return errors.New("--updates needs a file or a URL")
	}
	return settled(f.query).Check()
}

// fit gives a query the default radius of a timetable, which the flags could not know before that was loaded.
func (f *searchFlags) fit(q journey.Query, t *data.Timetable) journey.Query {
	usual := t.DefaultWalking().Radius
	switch {
	case !f.isSet["radius"] && q.Walking.Radius == data.DefaultWalking().Radius:
		q.Walking.Radius = usual
	case f.isSet["radius"] && q.Walking.Radius == usual && !q.Access.Given:
		// The engine takes any other radius for a limit, but cannot tell whether the default radius was asked for.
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
