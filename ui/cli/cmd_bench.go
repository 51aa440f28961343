package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"perron/data"
	"perron/engine"
	"perron/engine/journey"
	"perron/engine/option"
	"perron/ui/cli/internal/bench"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/wording/format"
	"perron/ui/internal/wording/when"
)

type (
	benchJSON struct {
		Feeds   []string     `json:"feeds"`
		Date    string       `json:"date"`
		Seed    uint64       `json:"seed"`
		Cores   int          `json:"cores"`
		Loads   []loadJSON   `json:"loads"`
		Figures []figureJSON `json:"figures"`
	}
	loadJSON struct {
		Name      string `json:"name"`
		US        int64  `json:"us"`
		PeakBytes int64  `json:"peak_bytes,omitempty"`
	}
	figureJSON struct {
		Name      string `json:"name"`
		What      string `json:"what"`
		Runs      int    `json:"runs"`
		MedianUS  int64  `json:"median_us"`
		P95US     int64  `json:"p95_us"`
		SlowestUS int64  `json:"slowest_us"`
		Stopped   int    `json:"stopped"`
	}
)

func (a *app) bench() *cobra.Command {
	var (
		f searchFlags
		o bench.Options
	)
	cmd := &cobra.Command{
		Use:   "bench",
		Short: "Time loading and random queries on your own feeds",
		Long: `Time a first load and a later start, and then seeded queries between random served
stops from 06:00 to 20:00 on the date of --at. The baseline is the textbook Connection
Scan, for the arrival time alone. Your own cache is neither used nor changed.`,
		Example: `  perron bench -n 50
  perron bench --only textbook,earliest --seed 7 --json`,
		Args: takes(0, 0, "no arguments"),
		RunE: func(cmd *cobra.Command, _ []string) error {
			for _, name := range o.Only {
				if !slices.Contains(bench.Names(), name) {
					return fmt.Errorf("--only: %q is none of %s", name, strings.Join(bench.Names(), ", "))
				}
			}
			if err := f.check(a.now(), a.defaults); err != nil {
				return err
			}
			o.Queries = f.count
			return a.runBench(cmd.Context(), o, &f)
		},
	}
	f.addTime(cmd)
	f.addOptions(cmd, option.Travel, "without")
	f.addCount(cmd, 200, "how many queries; the slower searches take a share of them")
	cmd.Flags().Uint64Var(&o.Seed, "seed", 1, "the seed of the random queries")
	cmd.Flags().StringSliceVar(&o.Only, "only", nil, "time only these `searches`: "+strings.Join(bench.Names(), ", "))
	return cmd
}

func (a *app) runBench(ctx context.Context, o bench.Options, f *searchFlags) error {
	options, err := a.loadOptions()
	if err != nil {
		return err
	}
	if options.CacheDir, err = os.MkdirTemp("", "perron-bench"); err != nil {
		return err
	}
	defer os.RemoveAll(options.CacheDir)
	result, show := benchJSON{Seed: o.Seed, Cores: runtime.GOMAXPROCS(0)}, func(what string, cells ...string) {
		line := screen.Line{screen.Plain(what)}.Pad(46)
		for _, cell := range cells {
			line = append(line, screen.Line{screen.Plain(cell)}.PadLeft(10)...)
		}
		if !a.json {
			a.printTo(a.out, line)
		}
	}

	var t *data.Timetable
	for _, load := range [][2]string{{"first", "First load, to the first answer"}, {"later", "Later start, to the first answer"}} {
		start := time.Now()
		if t, err = a.firstAnswer(ctx, options, &o.Query, f); err != nil {
			return err
		}
		defer t.Close()
		figure := loadJSON{Name: load[0], US: time.Since(start).Microseconds()}
		cells := []string{format.Elapsed(time.Since(start))}
		if len(result.Loads) == 0 {
			for _, feed := range t.Feeds() {
				result.Feeds = append(result.Feeds, feed.Name)
			}
			if result.Date = o.Query.At.Format(time.DateOnly); !a.json {
				a.printTo(a.out, screen.Line{a.theme(a.out).Strong.Of(fmt.Sprintf("%s: %s on %s, seed %d, %s",
					strings.Join(result.Feeds, ", "), format.Count(t.NumStops(), "stop"), result.Date, o.Seed, format.Count(result.Cores, "core")))})
			}
			if figure.PeakBytes = peakMemory(); figure.PeakBytes > 0 {
				cells = append(cells, "  "+format.Bytes(figure.PeakBytes)+" at the peak")
			}
		}
		result.Loads = append(result.Loads, figure)
		show(load[1], cells...)
	}

	show("", "median", "95th", "slowest", "runs")
	err = bench.Run(ctx, t, o, func(f bench.Figure) {
		result.Figures = append(result.Figures, figureJSON{f.Name, f.What, f.Runs, f.Median.Microseconds(), f.P95.Microseconds(), f.Slowest.Microseconds(), f.Stopped})
		cells := []string{format.Elapsed(f.Median), format.Elapsed(f.P95), format.Elapsed(f.Slowest), fmt.Sprint(f.Runs)}
		if f.Stopped > 0 {
			cells = append(cells, fmt.Sprintf("  (%d met the budget)", f.Stopped))
		}
		show(f.What, cells...)
	})
	if err != nil || !a.json {
		return err
	}
	return printJSON(a, result)
}

// firstAnswer loads the feeds, sets the query from the flags, and finds a journey from the busiest place to the quietest.
func (a *app) firstAnswer(ctx context.Context, options data.Options, q *journey.Query, f *searchFlags) (*data.Timetable, error) {
	bar := a.progressBar()
	defer bar.clear()
	options.Progress = bar.show
	t, err := data.Load(ctx, options)
	if err != nil {
		return nil, err
	}
	*q = f.fit(f.query, t)
	if q.At, _, err = when.InService(f.at, a.now().In(t.Zone(data.End{})), t); err == nil && t.NumPlaces() > 1 {
		first := *q
		first.From, first.To, first.At = t.Place(0).End, t.Place(data.PlaceIndex(t.NumPlaces()-1)).End, when.Wall(q.At, 8, 0, 0)
		_, err = engine.NewPlanner(t).Journeys(ctx, first, 1)
	}
	if err != nil {
		return nil, errors.Join(err, t.Close())
	}
	return t, nil
}
