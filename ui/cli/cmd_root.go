package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"runtime/debug"

	"github.com/spf13/cobra"

	"perron/data"
	"perron/data/store"
	"perron/engine/journey"
	"perron/engine/option"
	"perron/ui"
	"perron/ui/internal/drawing/theme"
	"perron/ui/internal/panes/settings"
	"perron/ui/internal/tty"
	"perron/ui/internal/wording/itinerary"
)

// version is set by the linker in a release.
var version string

// buildVersion returns the version of the release, or else what Go recorded of the commit that was built.
func buildVersion() string {
	if info, ok := debug.ReadBuildInfo(); ok && version == "" && info.Main.Version != "(devel)" {
		return cmp.Or(info.Main.Version, "devel")
	}
	return cmp.Or(version, "devel")
}

func (a *app) root() *cobra.Command {
	var (
		search   searchFlags
		from, to string
	)
	cmd := &cobra.Command{
		Use:   "perron",
		Short: "An offline public-transport journey explorer",
		Long: `Perron finds the earliest journeys, and every trade-off between the arrival time and
the number of buses, trams, trains, metros and walks, in any GTFS feeds. With no
command it opens the explorer, on the added feeds or else on a demo of Brussels.

An end is a name, id:STOP, id:STOP@FEED, a point such as 50.8467,4.3525, or one of
your places. With a map, walks follow the streets, and a name may be an address.

Flags take their defaults from perron/config.toml in your config folder, under their
own names, as in: walk-speed = 4

Exit codes: 0 answered, 1 no journey or no match, 2 bad usage or an unknown or
ambiguous end, 3 a feed or a map cannot be read, 130 interrupted.`,
		Example: `  perron
  perron --from "Gare du Nord" --to ULB --pareto
  perron --live
  perron feeds add belgium
  perron streets add belgium`,
		Version: buildVersion(), SilenceUsage: true, SilenceErrors: true,
		PersistentPreRunE: func(cmd *cobra.Command, _ []string) error { return a.configure(cmd) },
		RunE:              func(cmd *cobra.Command, _ []string) error { return a.explore(cmd, &search, from, to) },
	}
	cmd.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return fmt.Errorf("%w (see %s --help)", err, cmd.CommandPath())
	})
	all := cmd.PersistentFlags()
	all.StringArrayVar(&a.feeds, "feed", nil, "a zip, a folder, or a folder of feeds at this `path`; repeatable (default: the added feeds, else the demo)")
	all.StringArrayVar(&a.streets, "streets", nil, "an OpenStreetMap extract (.osm.pbf) at this `path`, or none; repeatable (default: the added maps)")
	all.StringVar(&a.language, "lang", "", "show names in this `language` where the feed has it, such as nl")
	all.Var(flagFunc{"name", "", a.setEncoding}, "encoding", "the encoding of text that is not Unicode, such as windows-1250 (default: by the feed's language and zone)")
	all.BoolVar(&a.json, "json", false, "print JSON")
	all.BoolVar(&a.noConfig, "no-config", false, "ignore the defaults in perron/config.toml, in your config folder")
	all.Var(&a.look, "theme", "the terminal's background: auto, light or dark")
	cmd.Flags().StringVar(&from, "from", "", "the origin")
	cmd.Flags().StringVar(&to, "to", "", "the destination")
	search.addSearch(cmd, 0)
	cmd.AddCommand(a.route(), a.stops(), a.departures(), a.reach(), a.places(), a.stars())
	cmd.AddCommand(a.feedsCommand(), a.streetsCommand(), a.check(), a.bench(), a.manual(), a.tab())
	a.addCompletions(cmd)
	cmd.SetOut(a.out)
	cmd.SetErr(a.err)
	a.addScripts(cmd)
	return cmd
}

func (a *app) setEncoding(name string) error {
	a.encoding = name
	return data.CheckEncoding(name)
}

func (a *app) explore(cmd *cobra.Command, f *searchFlags, from, to string) error {
	if err := f.settle(cmd.Flags().Changed); err != nil { // every flag has an effect here, on one tab or another
		return err
	}
	if err := f.check(a.now(), a.defaults); err != nil {
		return err
	}
	if a.json || !tty.IsInteractive(a.in, a.out) {
		return errors.New("the explorer needs a terminal; to print journeys, use: perron route FROM TO")
	}
	options, err := a.loadOptions()
	if err != nil {
		return err
	}
	kept, err := ui.Run(cmd.Context(), ui.Config{
		Load: options, Recent: store.OpenRecent(stateDir()), Places: openPlaces(), Stars: openStars(),
		Now: a.now, Background: theme.Background(a.look),
		From: from, To: to, Via: f.viaText(), When: f.at, Request: f.request(), Fit: f.fit, Live: f.isLive(),
		Find: func(t *data.Timetable) (journey.Query, []string, error) {
			q, aside, err := f.find(t, f.query, ^option.OneQuery, a.defaults)
			return q, aside.warnings, err
		},
		Save: func(t *data.Timetable, chosen settings.Chosen) (string, error) {
			if a.noConfig {
				return "", errors.New("perron was started with --no-config")
			}
			chosen.Live = chosen.Live && (f.live || len(f.updates) == 0) // live times that come only from --updates are not saved
			return saveDefaults(t, chosen)
		},
		Watch: func(t *data.Timetable) (*store.Watcher, error) {
			return a.watch(t, f.updates, f.live || len(f.updates) == 0)
		},
	})
	if err != nil {
		return err
	}
	if len(kept.Legs) > 0 {
		_, err = io.WriteString(a.out, itinerary.Sheet(a.theme(a.out), kept, tty.Width(a.out)))
	}
	return err
}
