package settings

import (
	"slices"
	"strings"
	"time"

	"perron/data"
	"perron/engine/journey"
	"perron/engine/option"
	"perron/engine/pareto"
	"perron/ui/internal/wording/format"
)

// Chosen is all settings. Its Query lacks the ends, the time and the place of the via, which the fields hold.
type Chosen struct {
	journey.Query
	Options pareto.Options
	Live    bool
}

// Usual returns the settings that hold unless the user changes them, given how one walks by default.
func Usual(walking data.Walking) Chosen {
	return Chosen{Query: journey.Query{Walking: walking}, Options: pareto.DefaultOptions()}
}

// Declared returns the options of the query and of the trade-offs, bound to c.
func (c *Chosen) Declared() []option.Option {
	return slices.Concat(c.Query.Options(), TradeOffOptions(&c.Options))
}

// TradeOffOptions declares each option of the search for trade-offs, bound to its field in o.
func TradeOffOptions(o *pareto.Options) []option.Option {
	all := pareto.AllCriteria()
	names := func(c pareto.Criteria, between string) string { return strings.Join(format.Names(c.All()), between) }
	return []option.Option{{
		Name: "criteria", Scope: option.TradeOffs,
		Value: option.Choices[pareto.Criteria, pareto.Criterion]{Noun: "criteria", Chosen: &o.Criteria, Permissible: all},
		Usage: "with --pareto, what to count: " + names(all, ", ") + " (default all but " + names(all&^pareto.EachMode, " and ") + ")",
	}, {
		Name: "count", Value: option.Either{Noun: "unit", IsSecond: &o.ByHops, First: "rides", Second: "hops"}, Scope: option.TradeOffs,
		Usage: "count vehicles in rides, or in hops from stop to stop", Examples: "rides hops",
	}, {
		Name: "slack", Scope: option.TradeOffs,
		Value: option.Number[time.Duration]{Field: option.Always(&o.Slack), Unit: option.Duration(journey.LongestHorizon)},
		Usage: "with --pareto, how long after the earliest arrival a journey may arrive, or all", Examples: "15m 30m 1h 2h 4h all",
	}, {
		Name: "window", Scope: option.TradeOffs,
		Value: option.Number[time.Duration]{
			Field: option.UnlessZero(&o.Window), Unit: option.Duration(journey.Horizon), Steps: "0 15 30 1h 1h30 2h 3h 4h 6h", Unset: "none",
		},
		Usage: "show the trade-offs of every departure within so long of --at; implies --pareto", Examples: "30m 1h 2h",
		Title: "Trade-offs: window", Label: "window …",
	}}
}
