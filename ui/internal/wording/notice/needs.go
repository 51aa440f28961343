package notice

import (
	"fmt"
	"slices"
	"strings"

	"perron/data"
	"perron/data/store"
	"perron/engine"
	"perron/engine/journey"
)

// Condition words one of a query's conditions, as in "without line 71".
func Condition(q journey.Query, c journey.Condition) string {
	o, item := c.In(q)
	if c.Namesake > 0 {
		return fmt.Sprintf("%s (%d)", o.Describe(item), c.Namesake)
	}
	return o.Describe(item)
}

// Conditions words all of a query's conditions.
func Conditions(q journey.Query) (all []string) {
	for _, c := range q.Conditions() {
		all = append(all, Condition(q, c))
	}
	return all
}

// Causes names the conditions that have left a search with nothing, each in the words that word gives it.
// It returns "" if no condition is to blame.
func Causes(reply engine.Reply, word func(journey.Query, journey.Condition) string) string {
	var names []string
	for _, c := range reply.Causes {
		names = append(names, word(reply.Request.Query, c))
	}
	switch {
	case len(names) == 0:
		return ""
	case len(names) == 1:
		return "The cause is " + names[0] + "."
	case reply.Jointly:
		return "The causes are " + listed(names) + ": all must go."
	case len(names) == 2:
		return "The cause is " + listed(names) + " together: drop either."
	}
	return "The cause is " + listed(names) + " together: drop any one."
}

func listed(names []string) string {
	n := len(names) - 1
	if n == 0 {
		return names[0]
	}
	return strings.Join(names[:n], ", ") + " and " + names[n]
}

// Provisions says what is not known of wheelchairs and bikes, as far as a query asks for either.
func Provisions(q journey.Query, feeds []data.Feed, streets data.StreetMap) (warnings []string) {
	silent := func(says func(data.Feed) bool) string {
		var names []string
		for _, f := range slices.DeleteFunc(slices.Clone(feeds), says) {
			names = append(names, f.Name)
		}
		switch {
		case len(names) == 0:
			return ""
		case len(names) == 1:
			return names[0] + " says nothing of "
		case len(names) == len(feeds):
			return "The feeds say nothing of "
		}
		return listed(names) + " say nothing of "
	}
	if subject := silent(func(f data.Feed) bool { return f.SaysWheelchairs }); q.Needs.StepFree && subject != "" {
		warnings = append(warnings, subject+"wheelchairs, so a journey may well have steps.")
	}
	if subject := silent(func(f data.Feed) bool { return f.SaysBikes }); q.Needs.Bike && subject != "" {
		warnings = append(warnings, subject+"bikes, and only vehicles known to take them are used.")
	}
	if q.Needs.StepFree && streets.Joined == 0 {
		warnings = append(warnings, "With no street map, the walks are not checked for steps.")
	}
	return warnings
}

// Replaced says which place has lost its name to another.
func Replaced(old store.Named) string {
	return fmt.Sprintf("this replaces “%s”, which was %s", old.Name, old.End.Name)
}
