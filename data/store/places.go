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

const placesVersion = 1

// Places is the list of the user's own names for ends.
type Places struct{ file lists.File[Named] }

// Named is an End with the user's Name for it.
type Named struct {
	Name string `json:"name"`
	End  End    `json:"end"`
}

// OpenPlaces returns the list that is kept in a folder.
func OpenPlaces(dir string) *Places {
	return &Places{lists.Open[Named](dir, "places.json", placesVersion)}
}

// List returns the places, in the order in which they were first named. If the file has a key that perron does not
// know, they come with an error.
func (p *Places) List() ([]Named, error) { return p.file.ReadWhole() }

// Add gives an end a name, which leaves any end that had it. See data.CheckAlias.
func (p *Places) Add(name string, end End) error {
	_, err := p.Put(name, end)
	return err
}

// Put is Add, and returns the place that it has replaced, or nil. See data.SameAlias for which names are one.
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

// GiveTo makes the places a timetable's aliases. With an error, it has done so for all that it could.
func (p *Places) GiveTo(t *data.Timetable) error {
	all, err := p.List()
	var aliases []data.Alias
	for _, named := range all {
		end, endErr := named.End.In(t)
		if endErr = cmp.Or(data.CheckAlias(named.Name), endErr); endErr != nil {
			err = errors.Join(err, fmt.Errorf("your place %q is left aside: %w", named.Name, endErr))
			continue
		}
		if end.Name == end.Ref { // a bare point
			end.Name = named.Name
		}
		aliases = append(aliases, data.Alias{Name: named.Name, End: end})
	}
	t.SetAliases(aliases)
	return err
}
