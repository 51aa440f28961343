package notice

import (
	"fmt"
	"slices"
	"strings"

	"perron/data"
	"perron/data/store"
	"perron/engine"
	"perron/engine/journey"
	"perron/ui/internal/wording/format"
)

// Condition words one of a query's, as in "without line 71".
func Condition(q journey.Query, c journey.Condition) string {
	switch c.Kind {
	case journey.ByVia:
		return "via " + c.Name
	case journey.WithStay:
		if q.Needs.Via.Stay == 0 {
			return "change there"
		}
		return "stay " + format.Exact(q.Needs.Via.Stay)
	case journey.Avoiding:
		if c.Namesake > 0 {
			return fmt.Sprintf("avoid %s (%d)", c.Name, c.Namesake)
		}
		return "avoid " + c.Name
	case journey.WithoutLine:
		return "without line " + Line(c.Name)
	case journey.FewChanges:
		return mostRides(q.Needs.MostRides)
	case journey.StepFree:
		return "step-free"
	case journey.WithBike:
		return "with a bike"
	case journey.WithoutMode, journey.WithoutOperator:
	}
	return "without " + c.Name
}

// Line words the name of one, which may have its operator's after it.
func Line(name string) string { return strings.Replace(name, "@", " of ", 1) }

// mostRides words a limit on those.
func mostRides(n int) string {
	if n == 1 {
		return "direct only"
	}
	return "at most " + format.Changes(n)
}

// Conditions words all of a query's.
func Conditions(q journey.Query) (all []string) {
	for _, c := range q.Conditions() {
		all = append(all, Condition(q, c))
	}
	return all
}

// Causes names the conditions that have left a search with nothing, each as some function words it. It returns ""
// if none has.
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

// Provisions says what is not known of wheelchairs and bikes, as far as a query asks for those.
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
