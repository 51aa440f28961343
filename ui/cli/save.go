package cli

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"perron/data"
	"perron/data/store"
	"perron/engine/pareto"
	"perron/ui/internal/panes/settings"
	"perron/ui/internal/wording/format"
)

// saveDefaults writes the explorer's settings to the config file, as far as they differ from what that gives
// already. It says what it has done.
func saveDefaults(t *data.Timetable, chosen settings.Chosen) (report string, err error) {
	config := openConfig()
	old, err := config.Read()
	if err != nil {
		return "", err
	}
	var f searchFlags
	explorer := &cobra.Command{}
	f.addSearch(explorer, 0)
	taken, err := applySettings(explorer, config.Path(), old)
	if err != nil {
		return "", err
	}
	q := f.fit(f.query, t)
	needs, aside, _ := f.resolve(t, taken) // all comes from the file, so nothing is an error
	q.Needs = needs

	var (
		changes []store.Setting
		keys    []string
	)
	before := settingsOf(t, settings.Chosen{Query: q, Options: f.options, Live: f.live})
	for i, s := range settingsOf(t, chosen) {
		if !slices.Equal(s.Values, before[i].Values) {
			s.Values = append(s.Values, aside.names[s.Key]...)
			changes, keys = append(changes, s), append(keys, s.Key)
		}
	}
	if len(changes) == 0 {
		return "These are your defaults already.", nil
	}
	return "Saved " + strings.Join(keys, ", ") + " in " + config.Path(), config.Save(changes)
}

// settingsOf returns one for each flag that the explorer saves. One that is as usual has no values.
func settingsOf(t *data.Timetable, chosen settings.Chosen) (all []store.Setting) {
	one := func(key string, isOwn bool, value string) {
		all = append(all, store.Setting{Key: key})
		if isOwn {
			all[len(all)-1].Values = []string{value}
		}
	}
	list := func(key string, values []string) {
		all = append(all, store.Setting{Key: key, Values: values, IsList: true})
	}

	q, usual := chosen.Query, t.DefaultWalking()
	one("radius", q.Walking.Radius != usual.Radius, fmt.Sprint(q.Walking.Radius))
	one("walk-speed", q.Walking.Speed != usual.Speed, fmt.Sprint(q.Walking.Speed))
	one("change", q.Walking.Change != usual.Change, durationText(q.Walking.Change))
	one("access", q.Access.Given, fmt.Sprint(q.Access.Metres))
	one("horizon", q.Horizon != 0, durationText(q.Horizon))

	var avoid []string
	for _, place := range q.Needs.Avoid {
		avoid = append(avoid, textOf(t, place))
	}
	one("max-changes", q.Needs.MostRides > 0, strconv.Itoa(q.Needs.MostRides-1))
	one("step-free", q.Needs.StepFree, "true")
	one("bike", q.Needs.Bike, "true")
	list("without", format.Names(q.Without.All()))
	list("without-line", q.Needs.WithoutLines)
	list("without-operator", q.Needs.WithoutOperators)
	list("avoid", avoid)

	o, usualOptions := chosen.Options, pareto.DefaultOptions()
	criteria := format.Names(o.Criteria.All())
	switch o.Criteria {
	case usualOptions.Criteria:
		criteria = nil
	case 0:
		criteria = []string{noChoice}
	}
	list("criteria", criteria)
	one("count", o.ByHops, "hops")
	one("slack", o.Slack != usualOptions.Slack, durationText(o.Slack))
	one("window", o.Window > 0, durationText(o.Window))
	one("live", chosen.Live, "true")
	return all
}

// textOf returns the text for an end that is most likely to outlast its feed: its name, if that will do.
func textOf(t *data.Timetable, end data.End) string {
	for _, name := range []string{store.Keep(t, end).Alias, end.Name} {
		if found, err := t.Resolve(name); err == nil && found.Ref == end.Ref {
			return name
		}
	}
	return end.Ref
}
