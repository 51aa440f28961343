package option

import (
	"fmt"
	"iter"
	"slices"
	"strings"

	"perron/data"
)

// repeated is embedded in a list whose flag is given once for each item.
type repeated struct{}

func (repeated) isList() {}

// Form implements Value. It returns pflag's word for a repeatable flag.
func (repeated) Form() string { return "stringArray" }

// Names is the type of an option that lists names of things in a timetable, such as lines.
type Names struct {
	repeated
	List *[]string
	// Check returns an error unless a timetable knows a name.
	Check func(t *data.Timetable, name string) error
}

// Items implements Value.
func (n Names) Items() (items []Item) {
	for _, name := range *n.List {
		items = append(items, Item{Text: name})
	}
	return items
}

// Add implements Value.
func (n Names) Add(item Item) error {
	*n.List = append(slices.Clip(*n.List), item.Text)
	return nil
}

// Retain implements Value.
func (n Names) Retain(keep func(int) bool) { *n.List = retained(*n.List, keep) }

// Find implements Finder.
func (n Names) Find(t *data.Timetable, name string) (Item, error) {
	return Item{Text: name}, n.Check(t, name)
}

func retained[V any](list []V, keep func(int) bool) (kept []V) {
	for i, v := range list {
		if keep(i) {
			kept = append(kept, v)
		}
	}
	return kept
}

// placeFinder is embedded in the types whose items are places.
type placeFinder struct{}

// Find implements Finder.
func (placeFinder) Find(t *data.Timetable, text string) (Item, error) {
	place, err := t.Resolve(text)
	return PlaceItem(place), err
}

// PlaceItem returns a place as an item.
func PlaceItem(place data.End) Item { return Item{place.Name, &place} }

// Places is the type of an option that lists places.
type Places struct {
	repeated
	placeFinder
	List *[]data.End
}

// Items implements Value.
func (p Places) Items() (items []Item) {
	for _, place := range *p.List {
		items = append(items, PlaceItem(place))
	}
	return items
}

// Add implements Value.
func (p Places) Add(item Item) error {
	*p.List = append(slices.Clip(*p.List), *item.Place)
	return nil
}

// Retain implements Value.
func (p Places) Retain(keep func(int) bool) {
	*p.List = retained(*p.List, keep)
	for i, place := range *p.List {
		(*p.List)[i].Stops = slices.Clone(place.Stops)
	}
}

// Place is the type of an option that holds one place, or none.
type Place struct {
	placeFinder
	At *data.End
}

// Form implements Value.
func (Place) Form() string { return "place" }

// Items implements Value.
func (p Place) Items() []Item {
	if !IsSet(*p.At) {
		return nil
	}
	return []Item{PlaceItem(*p.At)}
}

// Add implements Value.
func (p Place) Add(item Item) error {
	*p.At = *item.Place
	return nil
}

// Retain implements Value.
func (p Place) Retain(keep func(int) bool) {
	if p.At.Stops = slices.Clone(p.At.Stops); !keep(0) {
		*p.At = data.End{}
	}
}

// NoChoice is the text for a list of Choices that has nothing in it.
const NoChoice = "none"

// bitSet is a set S whose members are of type M, such as data.Modes.
type bitSet[S, M any] interface {
	All() iter.Seq[M]
	With(M) S
}

// Choices is the type of an option that holds some members of a small set, such as modes. A flag names them with
// commas between.
type Choices[S bitSet[S, M], M fmt.Stringer] struct {
	Noun        string
	Chosen      *S
	Permissible S
}

func (Choices[S, M]) isList() {}

// Form implements Value.
func (c Choices[S, M]) Form() string { return c.Noun }

// Items implements Value.
func (c Choices[S, M]) Items() (items []Item) {
	for member := range (*c.Chosen).All() {
		items = append(items, Item{Text: member.String()})
	}
	return items
}

// Names returns the names of all that can be chosen.
func (c Choices[S, M]) Names() (names []string) {
	for member := range c.Permissible.All() {
		names = append(names, member.String())
	}
	return names
}

// Add implements Value. A name may be in the plural.
func (c Choices[S, M]) Add(item Item) error {
	if item.Text == NoChoice {
		return nil
	}
	names, members := c.Names(), slices.Collect(c.Permissible.All())
	for name := range strings.SplitSeq(item.Text, ",") {
		word := strings.ToLower(strings.TrimSpace(name))
		i := slices.IndexFunc(names, func(known string) bool { return word == known || word == Plural(known) })
		if i < 0 {
			return fmt.Errorf("%q is none of %s", name, strings.Join(names, ", "))
		}
		*c.Chosen = (*c.Chosen).With(members[i])
	}
	return nil
}

// Retain implements Value.
func (c Choices[S, M]) Retain(keep func(int) bool) {
	var kept S
	for _, member := range retained(slices.Collect((*c.Chosen).All()), keep) {
		kept = kept.With(member)
	}
	*c.Chosen = kept
}
