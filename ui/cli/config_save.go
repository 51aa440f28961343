package cli

import (
	"cmp"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"perron/data"
	"perron/data/store"
	"perron/engine/option"
	"perron/ui/internal/panes/settings"
)

// saveDefaults writes the explorer's settings to the config file, as far as they differ from what the file
// gives already. It returns a report of what it has written.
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
	q, aside, _ := f.find(t, f.fit(f.query, t), ^option.OneQuery, taken) // what the file's lists name in vain is no error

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

// settingsOf returns a setting for each flag that the explorer saves, grouped by scope.
// A setting that is at its default has no values.
func settingsOf(t *data.Timetable, chosen settings.Chosen) (all []store.Setting) {
	usual := settings.Usual(t.DefaultWalking())
	options, defaults := chosen.Declared(), usual.Declared()
	slices.SortStableFunc(options, func(a, b option.Option) int { return cmp.Compare(a.Scope, b.Scope) })
	for _, o := range options {
		if o.Scope == option.OneQuery {
			continue
		}
		s := store.Setting{Key: o.Name, IsList: o.IsList()}
		if usual, _ := option.Named(defaults, o.Name); !o.Equal(usual) {
			s.Values = valuesOf(t, o)
		}
		all = append(all, s)
	}
	live := store.Setting{Key: "live"}
	if chosen.Live {
		live.Values = []string{"true"}
	}
	return append(all, live)
}

// valuesOf returns the texts from which an option's flag gets the option's present value.
func valuesOf(t *data.Timetable, o option.Option) (texts []string) {
	for _, item := range o.Items() {
		if item.Place != nil {
			item.Text = textOf(t, *item.Place)
		}
		texts = append(texts, item.Text)
	}
	if len(texts) == 0 {
		return []string{option.NoChoice}
	}
	return texts
}

// textOf returns the text for an end that is most likely to outlast its feed: its name, if the name leads back
// to the same end, and else its reference.
func textOf(t *data.Timetable, end data.End) string {
	for _, name := range []string{store.Keep(t, end).Alias, end.Name} {
		if found, err := t.Resolve(name); err == nil && found.Ref == end.Ref {
			return name
		}
	}
	return end.Ref
}
