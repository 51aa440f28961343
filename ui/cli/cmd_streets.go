package cli

import (
	"errors"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"perron/data"
	"perron/data/store"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/drawing/theme"
	"perron/ui/internal/wording/format"
	"perron/ui/internal/wording/notice"
)

var addedMaps = collection{
	command: "streets", noun: "map", open: store.OpenStreets, expand: store.ExpandStreets,
	facts:   func(f store.Feed) string { return format.Bytes(f.Bytes) },
	builtIn: []string{"belgium"},
}

func (a *app) streetsCommand() *cobra.Command {
	return a.collectionCommand(addedMaps, &cobra.Command{
		Short: "Keep the maps that are used when no --streets is given",
	}, &cobra.Command{
		Short: "Add maps from a path, a URL, or belgium",
		Long: `Add OpenStreetMap extracts. From then on, walks follow their streets, and their
addresses are ends. A SOURCE is an .osm.pbf file, a URL, or belgium. perron keeps its
own copy of what it uses. A URL is remembered, with any password in it.

For belgium, PERRON_BELGIUM_STREETS_URL may hold another address.`,
		Example: `  perron streets add belgium
  perron streets add ~/Downloads/alsace-latest.osm.pbf`,
		Args: takes(1, -1, "a path, a URL or belgium"),
	})
}

// noStreets is the value of --streets that leaves the added maps out.
const noStreets = "none"

// streetPaths returns the paths of --streets, or else the paths of the added maps.
func (a *app) streetPaths() ([]string, error) {
	switch {
	case slices.Contains(a.streets, ""):
		return nil, errors.New("--streets needs a path, or none")
	case slices.Equal(a.streets, []string{noStreets}):
		return nil, nil
	case slices.Contains(a.streets, noStreets):
		return nil, errors.New("--streets none cannot go with another --streets")
	case len(a.streets) > 0:
		return a.streets, nil
	}
	_, paths, err := addedMaps.copies(data.ErrStreets)
	return paths, err
}

type streetsJSON struct {
	Extracts  []string `json:"extracts"`
	Stops     int      `json:"stops"`
	Joined    int      `json:"joined"`
	Addresses int      `json:"addresses"`
	Credit    string   `json:"credit,omitempty"`
}

// streetsReport returns what check says of the maps in JSON, or nil if there is no map.
func streetsReport(t *data.Timetable) *streetsJSON {
	m := t.StreetMap()
	if len(m.Extracts) == 0 {
		return nil
	}
	return &streetsJSON{m.Extracts, t.NumStops(), m.Joined, m.Addresses, m.Credit}
}

func streetsLines(t *theme.Theme, timetable *data.Timetable) []screen.Line {
	m, grid := timetable.StreetMap(), newGrid(t)
	if len(m.Extracts) == 0 {
		return nil
	}
	row := func(title, text string) { grid.add(screen.Line{t.Muted.Of(title)}, screen.Line{screen.Plain(text)}) }
	row("maps", strings.Join(m.Extracts, ", "))
	row("stops", notice.Joined(timetable))
	if m.Joined > 0 {
		row("addresses", format.Number(m.Addresses))
		row("credit", m.Credit)
	}
	return append([]screen.Line{nil, {t.Accent.Bolder().Of("streets")}}, indent(grid.lines())...)
}
