package cli

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"perron/data"
	"perron/ui/cli/internal/shell"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/drawing/theme"
	"perron/ui/internal/wording/format"
	"perron/ui/internal/wording/notice"
)

type placeJSON struct {
	endJSON
	Kind     string     `json:"kind,omitempty"`
	Modes    []string   `json:"modes"`
	Lines    []string   `json:"lines"`
	Near     string     `json:"near,omitempty"`
	Matched  string     `json:"matched,omitempty"`
	Missing  string     `json:"missing,omitempty"`
	Language string     `json:"language,omitempty"`
	Stops    []stopJSON `json:"stops"`
}

type stopsJSON struct {
	Places []placeJSON `json:"places"`
}

func (a *app) stops() *cobra.Command {
	var f searchFlags
	cmd := &cobra.Command{
		Use:   "stops TEXT",
		Short: "Look up places",
		Long: `Look up places by name, best first, each with a reference that names it exactly.
Case, accents, punctuation, word order, unfinished words, short forms and a typo are
forgiven, in every language of the feeds. A stop's public code gives that stop, and a
point the places around it. With a map, addresses, streets, towns and well-known
places are found too.`,
		Example: `  perron stops brux cent
  perron stops kunst-wet --json
  perron stops 50.8467,4.3525 -n 3`,
		Args: takes(1, -1, "the text to look up"),
		RunE: func(cmd *cobra.Command, args []string) error {
			return a.withSession(cmd.Context(), &f, func(s *session) error { return s.printStops(strings.Join(args, " "), f.count) })
		},
	}
	f.addCount(cmd, 10, "how many places")
	return cmd
}

func (s *session) printStops(text string, n int) error {
	matches := s.Search(text, n)
	if len(matches) == 0 {
		defer s.say(fmt.Sprintf("no %s matches %q: try fewer letters", notice.Findable(s.StreetMap()), text))
	}
	if !s.json {
		return nothingIf(len(matches) == 0, s.print(placeTable(s.theme(s.out), matches)...))
	}
	result := stopsJSON{[]placeJSON{}}
	for _, m := range matches {
		place := placeJSON{endOf(m.End), m.Kind, format.Names(m.Modes.All()), []string{}, m.Near, m.Matched, m.Missing, m.Language, []stopJSON{}}
		for _, line := range m.Lines {
			place.Lines = append(place.Lines, line.Name)
		}
		for _, stop := range m.Stops {
			place.Stops = append(place.Stops, stopOf(s.Stop(stop)))
		}
		result.Places = append(result.Places, place)
	}
	return nothingIf(len(matches) == 0, printJSON(s.app, result))
}

// placeTable lists places, each with its reference as it may be pasted into a shell.
func placeTable(t *theme.Theme, matches []data.Match) []screen.Line {
	const mostLines = 6
	grid := newGrid(t)
	for _, m := range matches {
		var lines screen.Line
		for _, line := range m.Lines[:min(len(m.Lines), mostLines)] {
			lines = append(lines, t.Badge(line), screen.Gap(1))
		}
		grid.add(t.Match(m), screen.Line{t.Accent.Of(shell.Word(m.Ref))}, screen.Line{t.Muted.Of(format.Vehicles(m.Place))}, lines)
	}
	return grid.lines()
}
