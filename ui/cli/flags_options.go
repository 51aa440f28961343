package cli

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"perron/data"
	"perron/engine/journey"
	"perron/engine/option"
	"perron/engine/pareto"
	"perron/ui/cli/internal/shell"
	"perron/ui/internal/panes/settings"
)

// queryScopes has the scopes of all the options of a query.
const queryScopes = option.Travel | option.Rides | option.Journeys | option.OneQuery

// optionFlag is the flag of a declared option.
type optionFlag struct {
	option.Option
	flags *searchFlags
	usual string
}

// addOptions gives a command a flag for each option of some scopes, and for each option that is named.
func (f *searchFlags) addOptions(cmd *cobra.Command, scopes option.Scope, named ...string) {
	f.query.Walking, f.options = data.DefaultWalking(), pareto.DefaultOptions()
	f.isSet, f.toFind = map[string]bool{}, map[string][]string{}
	for _, o := range slices.Concat(f.query.Options(), settings.TradeOffOptions(&f.options)) {
		if o.Scope&scopes == 0 && !slices.Contains(named, o.Name) {
			continue
		}
		value := optionFlag{Option: o, flags: f}
		if items := o.Items(); len(items) > 0 && !strings.Contains(o.Usage, "(default ") {
			value.usual = items[0].Text
		}
		if flag := cmd.Flags().VarPF(value, o.Name, "", o.Usage); isSwitch(o) {
			flag.NoOptDefVal = "true"
		}
	}
}

func isSwitch(o option.Option) bool {
	_, is := o.Value.(option.Switch)
	return is
}

func (o optionFlag) Type() string   { return o.Form() }
func (o optionFlag) String() string { return o.usual }

// Set gives the option a value, or adds to its list. A name that only a timetable can look up is kept for find.
func (o optionFlag) Set(text string) error {
	f := o.flags
	if _, isName := o.Value.(option.Finder); isName {
		if !o.IsList() && len(f.toFind[o.Name]) > 0 {
			return fmt.Errorf("a journey can have only one %s", o.Name)
		}
		if strings.TrimSpace(text) != "" { // a blank only sets the config file's value aside
			f.toFind[o.Name] = append(f.toFind[o.Name], text)
		}
		return nil
	}
	if !o.IsList() || !f.isSet[o.Name] {
		o.Clear()
	}
	f.isSet[o.Name] = true
	if err := o.Add(option.Item{Text: text}); err != nil {
		return err
	}
	return settled(f.query).Check()
}

// viaText returns the text of --via, or "".
func (f *searchFlags) viaText() string { return strings.Join(f.toFind["via"], "") }

// settled returns a query without the options that mean nothing yet, such as a stay with no via.
func settled(q journey.Query) journey.Query {
	option.ClearIdle(q.Options())
	return q
}

// leftAside has the names in the config file's lists that a timetable lacks. They may be meant for other feeds.
type leftAside struct {
	names    map[string][]string // by the option's name
	warnings []string
}

// find looks up, in a timetable, the names that were given for the options of some scopes. It returns q with
// what they name.
func (f *searchFlags) find(t *data.Timetable, q journey.Query, scopes option.Scope, config defaults) (journey.Query, leftAside, error) {
	aside, options := leftAside{names: map[string][]string{}}, q.Options()
	slices.SortStableFunc(options, func(a, b option.Option) int { return cmp.Compare(a.Kind, b.Kind) })
	for _, o := range options {
		finder, ok := o.Value.(option.Finder)
		if !ok || o.Scope&scopes == 0 {
			continue
		}
		where, isDefault := config.placeOf(o.Name)
		for _, text := range f.toFind[o.Name] {
			switch item, err := finder.Find(t, text); {
			case err == nil:
				o.Put(append(o.Items(), item))
			case !isDefault:
				return q, aside, fmt.Errorf("--%s: %w", o.Name, err)
			case !o.IsList():
				return q, aside, fmt.Errorf("%s: %s: %w", where, o.Name, err)
			default:
				aside.names[o.Name] = append(aside.names[o.Name], text)
				aside.warnings = append(aside.warnings, fmt.Sprintf("%s is left aside (%s): %v", o.Name, where, err))
			}
		}
	}
	return q, aside, nil
}

// flagOf words a condition as its flag is given, and says if the config file gave it.
func (a *app) flagOf(q journey.Query, c journey.Condition) string {
	flag := conditionOf(q, c)
	text := "--" + flag.Flag
	if value := cmp.Or(flag.Ref, flag.Value); value != "" {
		text += " " + shell.Word(value)
	}
	if where, isDefault := a.defaults.placeOf(flag.Flag); isDefault {
		text += " (" + where + ")"
	}
	return text
}
