package cli

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/spf13/cobra"

	"perron/data"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/drawing/theme"
	"perron/ui/internal/wording/format"
	"perron/ui/internal/wording/notice"
)

type (
	checkJSON struct {
		Feeds    []feedReportJSON `json:"feeds"`
		Streets  *streetsJSON     `json:"streets,omitempty"`
		Warnings []string         `json:"warnings"`
	}
	feedReportJSON struct {
		Name      string         `json:"name"`
		Operators []string       `json:"operators"`
		Zone      string         `json:"timezone"`
		Encoding  string         `json:"encoding,omitempty"`
		First     string         `json:"first,omitempty"`
		Last      string         `json:"last,omitempty"`
		Stops     int            `json:"stops"`
		Lines     map[string]int `json:"lines"`
		Trips     int            `json:"trips"`
		StopTimes int            `json:"stop_times"`
		Skipped   int            `json:"skipped"`
		Mended    int            `json:"mended"`
		Findings  []findingJSON  `json:"findings"`
	}
	findingJSON struct {
		Outcome  string        `json:"outcome"`
		File     string        `json:"file"`
		Reason   string        `json:"reason"`
		Count    int           `json:"count"`
		Examples []exampleJSON `json:"examples"`
	}
	exampleJSON struct {
		Line  int    `json:"line"`
		Value string `json:"value"`
	}
)

func (a *app) check() *cobra.Command {
	return &cobra.Command{
		Use:   "check [PATH...]",
		Short: "Report what each feed holds",
		Long: `Report each feed's operators, size and dates, the rows that were skipped or mended,
and what it holds that perron does not apply yet; and how many stops joined a street of
the map. A PATH is the same as --feed PATH.`,
		Example: `  perron check
  perron check --json`,
		RunE: func(cmd *cobra.Command, paths []string) error {
			if _, isDefault := a.defaults.placeOf("feed"); isDefault && len(paths) > 0 {
				a.feeds = nil
			}
			a.feeds = append(a.feeds, paths...)
			t, err := a.load(cmd.Context())
			if err != nil {
				return err
			}
			defer t.Close()
			result := checkJSON{Warnings: append([]string{}, notice.Coverage(t.Feeds(), a.now(), a.now())...)}
			if t.IsDemo() {
				result.Warnings = append(result.Warnings, notice.Demo)
			}
			if idle := notice.IdleMaps(t.StreetMap()); idle != "" {
				result.Warnings = append(result.Warnings, idle)
			}
			result.Streets = streetsReport(t)
			a.say(notice.Language(t.Feeds(), a.language))
			defer a.say(result.Warnings...)
			var lines []screen.Line
			presence := sync.OnceValue(func() map[string]int { return placesByOperator(t) }) // only a feed with many operators needs the counts
			for _, f := range t.Feeds() {
				result.Feeds, lines = append(result.Feeds, feedReport(f)), append(append(lines, nil), feedLines(a.theme(a.out), f, presence)...)
			}
			if a.json {
				return printJSON(a, result)
			}
			return a.print(append(lines[1:], streetsLines(a.theme(a.out), t)...)...)
		},
	}
}

func feedReport(f data.Feed) feedReportJSON {
	r := feedReportJSON{
		Name: f.Name, Operators: append([]string{}, f.Agencies...), Zone: f.Zone.String(), Encoding: f.Encoding,
		Stops: f.Stops, Lines: map[string]int{}, Trips: f.Trips, StopTimes: f.StopTimes, Findings: []findingJSON{},
	}
	if r.Skipped, r.Mended = notice.Tally(f); !f.Last.IsZero() {
		r.First, r.Last = f.First.Format(time.DateOnly), f.Last.Format(time.DateOnly)
	}
	for mode := range data.Walk {
		r.Lines[mode.String()] = f.Lines[mode]
	}
	for _, finding := range f.Findings {
		one := findingJSON{string(finding.Outcome), finding.File, finding.Reason, finding.Count, []exampleJSON{}}
		for _, example := range finding.Examples {
			one.Examples = append(one.Examples, exampleJSON(example))
		}
		r.Findings = append(r.Findings, one)
	}
	return r
}

// placesByOperator counts, for each operator, the places at which it runs one of the busiest lines.
func placesByOperator(t *data.Timetable) map[string]int {
	counts := map[string]int{}
	for i := range data.PlaceIndex(t.NumPlaces()) {
		operators := map[string]bool{}
		for _, line := range t.Place(i).Lines {
			operators[line.Agency] = true
		}
		for name := range operators {
			counts[name]++
		}
	}
	return counts
}

// operators names a feed's operators: all on one line if they fit, or else each on a line. If there are many, it
// names only the largest operators that run anything.
func operators(f data.Feed, places func() map[string]int) []string {
	const width, most = 60, 5
	if all := strings.Join(f.Agencies, ", "); screen.Width(all) <= width {
		return []string{cmp.Or(all, "not named")}
	}
	presence := places()
	names := slices.SortedStableFunc(slices.Values(f.Agencies), func(a, b string) int { return cmp.Compare(presence[b], presence[a]) })
	if len(names) <= most+1 {
		return names
	}
	shown := slices.IndexFunc(names, func(name string) bool { return presence[name] == 0 })
	if shown < 1 || shown > most {
		shown = most
	}
	return append(names[:shown], fmt.Sprintf("and %d more (--json has all)", len(names)-shown))
}

func feedLines(t *theme.Theme, f data.Feed, presence func() map[string]int) []screen.Line {
	grid := newGrid(t)
	row := func(title, text string) { grid.add(screen.Line{t.Muted.Of(title)}, screen.Line{screen.Plain(text)}) }
	var lines []string
	for mode := range data.Walk {
		if n := f.Lines[mode]; n > 0 {
			lines = append(lines, fmt.Sprintf("%d %s", n, mode))
		}
	}
	title := "operators"
	for _, text := range operators(f, presence) {
		row(title, text)
		title = ""
	}
	row("dates", notice.Dates(f)+", "+f.Zone.String())
	row("holds", format.Count(f.Stops, "stop")+", "+format.Count(f.Trips, "trip")+", "+format.Count(f.StopTimes, "stop time"))
	row("lines", strings.Join(lines, ", "))
	if f.Encoding != "" {
		row("encoding", f.Encoding+" (if names look wrong, give another with --encoding)")
	}
	if skipped, mended := notice.Tally(f); skipped+mended == 0 {
		row("rows", "none skipped or mended")
	}
	for _, finding := range f.Findings {
		text := finding.File + ": " + finding.Reason
		if finding.Count > 0 {
			text += " (" + format.Count(finding.Count, "row") + ")"
		}
		row(string(finding.Outcome), text)
		for _, example := range finding.Examples {
			row("", strings.TrimSuffix(fmt.Sprintf("  %s line %d: %s", finding.File, example.Line, example.Value), ": "))
		}
	}
	return append([]screen.Line{{t.Accent.Bolder().Of(f.Name)}}, indent(grid.lines())...)
}
