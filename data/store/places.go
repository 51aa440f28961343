package store

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"perron/data"
	"perron/data/store/internal/lists"
)

// Places is the list of the user's own names, such as "home", for the ends of journeys.
type Places struct{ file lists.File[Named] }

// Named is an End with the user's Name for it.
type Named struct {
	Name string `json:"name"`
	End  End    `json:"end"`
}

// OpenPlaces returns the places that are kept in a folder.
func OpenPlaces(dir string) *Places {
	return &Places{lists.Open[Named](dir, "places.json", 1)}
}

// List returns the places, in the order in which they were first named. If the file has a key that perron does not
// know, List returns an error beside the places.
func (p *Places) List() ([]Named, error) { return p.file.ReadWhole() }

// Add gives an end a name, and takes that name from any other end. data.CheckAlias says which names are allowed.
func (p *Places) Add(name string, end End) error {
	_, err := p.Put(name, end)
	return err
}

// Put is Add, and returns the place that it has replaced, or nil. data.SameAlias says which names are the same.
func (p *Places) Put(name string, end End) (replaced *Named, err error) {
	name, end.Alias = strings.TrimSpace(name), ""
	if err := data.CheckAlias(name); err != nil {
		return nil, err
	}
	err = p.file.Edit(func(all []Named) ([]Named, error) {
		i := indexOfName(all, name)
		if i < 0 {
			return append(all, Named{name, end}), nil
		}
		if all[i] != (Named{name, end}) {
			replaced = new(all[i])
		}
		all[i] = Named{name, end}
		return all, nil
	})
	if err != nil {
		return nil, err
	}
	return replaced, nil
}

// Remove forgets a name.
func (p *Places) Remove(name string) error {
	return p.file.Edit(func(all []Named) ([]Named, error) {
		i := indexOfName(all, name)
		if i < 0 {
			return nil, fmt.Errorf("no place of yours is called %q", name)
		}
		return slices.Delete(all, i, i+1), nil
	})
}

func indexOfName(all []Named, name string) int {
	return slices.IndexFunc(all, func(n Named) bool { return data.SameAlias(n.Name, name) })
}

// GiveTo makes the places a timetable's aliases. Even with an error, it has set every alias that it could.
func (p *Places) GiveTo(t *data.Timetable) error {
	all, err := p.List()
	var aliases []data.Alias
	for _, named := range all {
		end, endErr := named.End.In(t)
		if endErr = cmp.Or(data.CheckAlias(named.Name), endErr); endErr != nil {
			err = errors.Join(err, fmt.Errorf("your place %q is left aside: %w", named.Name, endErr))
			continue
		}
		if end.Name == end.Ref { // a point with no name but its coordinates
			end.Name = named.Name
		}
		aliases = append(aliases, data.Alias{Name: named.Name, End: end})
	}
	t.SetAliases(aliases)
	return err
}
