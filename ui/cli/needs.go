package cli

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"perron/data"
	"perron/engine/journey"
	"perron/ui/cli/internal/shell"
	"perron/ui/internal/starred"
)

// needFlags are the conditions that only a timetable can make sense of.
type needFlags struct {
	via                     string
	stay                    journey.Via // without its place
	avoid, lines, operators []string
}

// addFilters adds the conditions that single rides can keep to.
func (f *searchFlags) addFilters(cmd *cobra.Command) {
	flags, needs := cmd.Flags(), &f.query.Needs
	flags.StringArrayVar(&f.avoid, "avoid", nil, "neither board nor alight at this `place`; repeatable")
	flags.StringArrayVar(&f.lines, "without-line", nil, "leave out the line of this `name`, or NAME@OPERATOR; repeatable")
	flags.StringArrayVar(&f.operators, "without-operator", nil, "leave out the agency or the feed of this `name`; repeatable")
	flags.BoolVar(&needs.StepFree, "step-free", false, "keep off what is known not to take a wheelchair, and off the steps of a map")
	flags.BoolVar(&needs.Bike, "bike", false, "take only vehicles that are known to take bikes")
}

// addNeeds adds all conditions.
func (f *searchFlags) addNeeds(cmd *cobra.Command) {
	f.addFilters(cmd)
	flags := cmd.Flags()
	flags.Var(flagFunc{"place", "", f.setVia}, "via", "call at this place on the way")
	flags.Var(flagFunc{"duration", "", f.setStay}, "stay", "with --via, change there, with at least so long before going on")
	flags.Var(f.checked(flagFunc{"N", "", f.setMaxChanges}), "max-changes", "change vehicles at most so often (default any)")
}

func (f *searchFlags) setVia(text string) error {
	if f.via != "" {
		return errors.New("a journey can have only one via")
	}
	f.via = text
	return nil
}

func (f *searchFlags) setStay(text string) error {
	if f.stay = (journey.Via{Change: text != "" && text != "none"}); !f.stay.Change {
		return nil
	}
	if err := durationFlag(&f.stay.Stay, "", journey.LongestHorizon).Set(text); err != nil || f.stay.Stay <= journey.LongestHorizon {
		return err
	}
	return errors.New("give at most 8d")
}

func (f *searchFlags) setMaxChanges(text string) error {
	changes, err := strconv.ParseUint(strings.TrimSpace(text), 10, 16)
	switch {
	case text == "any":
		f.query.Needs.MostRides = 0
	case err != nil:
		return errors.New("give a number from 0 on, or any")
	default:
		f.query.Needs.MostRides = int(changes) + 1
	}
	return nil
}

// leftAside has, by key, the names of the config file that a timetable lacks. They may be meant for other feeds.
type leftAside struct {
	names    map[string][]string
	warnings []string
}

// resolve returns the needs of the flags in a timetable, but for the via.
func (f *searchFlags) resolve(t *data.Timetable, config defaults) (needs journey.Needs, aside leftAside, err error) {
	needs, aside.names = f.query.Needs, map[string][]string{}
	known := func(key string, names []string, check func(string) error) []string {
		return slices.DeleteFunc(slices.Clone(names), func(name string) bool {
			if strings.TrimSpace(name) == "" { // it only sets the config file aside
				return true
			}
			problem := check(name)
			if where, isDefault := config.placeOf(key); problem != nil && isDefault {
				aside.names[key] = append(aside.names[key], name)
				aside.warnings = append(aside.warnings, fmt.Sprintf("%s is left aside (%s): %v", key, where, problem))
			} else if problem != nil && err == nil {
				err = fmt.Errorf("--%s: %w", key, problem)
			}
			return problem != nil
		})
	}
	known("avoid", f.avoid, func(text string) error {
		place, err := t.Resolve(text)
		if err == nil {
			needs.Avoid = append(needs.Avoid, place)
		}
		return err
	})
	needs.WithoutLines = known("without-line", f.lines, t.CheckLine)
	needs.WithoutOperators = known("without-operator", f.operators, t.CheckOperator)
	return needs, aside, err
}

// resolveVia returns the via of the flags in a timetable.
func (f *searchFlags) resolveVia(t *data.Timetable, config defaults) (via journey.Via, err error) {
	if strings.TrimSpace(f.via) == "" {
		return via, nil
	}
	via = f.stay
	if via.Place, err = t.Resolve(f.via); err != nil {
		if where, isDefault := config.placeOf("via"); isDefault {
			return via, fmt.Errorf("%s: via: %w", where, err)
		}
		return via, fmt.Errorf("--via: %w", err)
	}
	return via, nil
}

// conditionFlags has the name of each kind's.
var conditionFlags = [...]string{
	journey.ByVia: "via", journey.WithStay: "stay", journey.Avoiding: "avoid", journey.WithoutMode: "without",
	journey.WithoutLine: "without-line", journey.WithoutOperator: "without-operator", journey.FewChanges: "max-changes",
	journey.StepFree: "step-free", journey.WithBike: "bike",
}

// valueOf returns that of a condition's flag, or "" if it takes none.
func valueOf(q journey.Query, c journey.Condition) string {
	if c.Kind == journey.WithStay {
		return durationText(q.Needs.Via.Stay)
	}
	if c.Kind == journey.FewChanges {
		return strconv.Itoa(q.Needs.MostRides - 1)
	}
	return c.Name
}

// refOf returns the reference of a place to avoid that has a namesake among those, and else "".
func refOf(q journey.Query, c journey.Condition) string {
	if place, ok := starred.PlaceOf(q, c); ok && c.Namesake > 0 {
		return place.Ref
	}
	return ""
}

// flagOf words a condition as it is given.
func (a *app) flagOf(q journey.Query, c journey.Condition) string {
	text := "--" + conditionFlags[c.Kind]
	if value := cmp.Or(refOf(q, c), valueOf(q, c)); value != "" {
		text += " " + shell.Word(value)
	}
	if where, isDefault := a.defaults.placeOf(conditionFlags[c.Kind]); isDefault {
		text += " (" + where + ")"
	}
	return text
}
