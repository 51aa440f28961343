// Package option is the form in which an option of a search is declared: once, with its name, its type, its words
// and its default. The flag, the key of the config file, the star, the row of the settings, the line of conditions,
// the JSON and the key of the engine's memo are all made from that declaration.
//
// The declarations are in journey.Query.Options. As with a flag of pflag, each is bound to the field that it sets.
//
// The package serves only perron's own front ends. Other programs set the fields of a query.
package option

import (
	"slices"
	"strings"

	"perron/data"
)

// Option is the declaration of one option, bound to the query that holds its value.
type Option struct {
	// Name names the flag, the key in the config file, and the option in JSON and in a star.
	Name string
	Value
	Scope Scope
	// Kind is the journey.ConditionKind of an option that is a condition, and 0 for any other option.
	Kind Kind
	// With names another option, without which this option means nothing.
	With string

	// Usage is the flag's help. It states the default only if the default value does not speak for itself.
	Usage string
	// Examples are the values that a shell offers, with spaces between them.
	Examples string
	// Title heads the option's row in the explorer's settings. An option with no title has no row.
	Title string
	// Label words the option on the line of conditions. "…" stands for the value.
	Label string
	// Phrase takes the place of Label, where the words depend on the value.
	Phrase func(Item) string
}

// Kind numbers a kind of condition.
type Kind int

// Scope is what an option bears on. A command takes the options of some scopes.
type Scope uint8

// The scopes.
const (
	Travel    Scope = 1 << iota // how one walks and changes, and how far ahead to look
	Journeys                    // a whole journey, and so not a board of departures
	Rides                       // which vehicles and stops a single ride may use
	OneQuery                    // the ends that were asked for, so that the value is never saved as a default
	TradeOffs                   // the search for trade-offs
)

// Item is one thing that an option holds: its value, or one entry of its list.
type Item struct {
	// Text is the item as a flag takes it. The text of a place is its name.
	Text string
	// Place is set if the item is a place.
	Place *data.End
}

// Value is the type of an option, bound to a field.
type Value interface {
	// Form names the type in a flag's help, as in "duration".
	Form() string
	// Items returns what the field holds. An option that is off, or is left to perron, has no items.
	Items() []Item
	// Add asks for an item as well. A list grows by it, and a single value gives way to it.
	Add(item Item) error
	// Retain keeps the items at the indices that keep accepts. A list then shares no memory with its old self.
	Retain(keep func(index int) bool)
}

// Stepper is a Value that the explorer's settings can show, and change with the arrow keys.
type Stepper interface {
	// Words returns the value as the settings show it.
	Words() string
	// Step moves to the next value up (1) or down (-1).
	Step(direction int)
}

// Finder is a Value whose items name things in a timetable, so that they can be read only once that is loaded.
type Finder interface {
	Find(t *data.Timetable, text string) (Item, error)
}

// IsList reports whether the option can hold several items.
func (o Option) IsList() bool {
	_, isList := o.Value.(interface{ isList() })
	return isList
}

// Clear takes away all the option's items.
func (o Option) Clear() { o.Retain(func(int) bool { return false }) }

// Put replaces the option's items by items that the same option has given, in this query or another.
func (o Option) Put(items []Item) {
	o.Clear()
	for _, item := range items {
		_ = o.Add(item) // an option can read what it has written
	}
}

// Equal reports whether the option has the same value as the same option of another query.
func (o Option) Equal(other Option) bool {
	return slices.EqualFunc(o.Items(), other.Items(), Item.Equal)
}

// Equal reports whether two items ask for the same thing.
func (i Item) Equal(other Item) bool {
	if i.Place == nil || other.Place == nil {
		return i == other
	}
	return SameEnd(*i.Place, *other.Place)
}

// IsSet reports whether an end has stops or a point. The zero end stands for no place at all.
func IsSet(end data.End) bool { return len(end.Stops) > 0 || end.Point.Known() }

// SameEnd reports whether two ends have the same name, position and stops.
func SameEnd(a, b data.End) bool {
	return a.Name == b.Name && a.Point == b.Point && slices.Equal(a.Stops, b.Stops)
}

// Describe words an item of the option for the line of conditions, as in "avoid Flagey".
func (o Option) Describe(item Item) string {
	if o.Phrase != nil {
		return o.Phrase(item)
	}
	if value, ok := o.Value.(Stepper); ok {
		item.Text = value.Words()
	}
	return strings.Replace(o.Label, "…", item.Text, 1)
}

// Named returns the option that has some name.
func Named(options []Option, name string) (Option, bool) {
	if i := slices.IndexFunc(options, func(o Option) bool { return o.Name == name }); i >= 0 {
		return options[i], true
	}
	return Option{}, false
}

// ClearIdle clears each option that means nothing, because the option that it goes With is not set.
func ClearIdle(options []Option) {
	for _, o := range options {
		if with, ok := Named(options, o.With); ok && len(with.Items()) == 0 {
			o.Clear()
		}
	}
}
