package cli

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"perron/data"
	"perron/engine"
	"perron/engine/journey"
	"perron/engine/pareto"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/drawing/theme"
	"perron/ui/internal/wording/format"
	"perron/ui/internal/wording/itinerary"
	"perron/ui/internal/wording/notice"
	"perron/ui/internal/wording/tradeoff"
)

func (a *app) route() *cobra.Command {
	var (
		f     searchFlags
		batch string
	)
	cmd := &cobra.Command{
		Use:   "route FROM TO",
		Short: "Print journeys",
		Long: `Print the earliest journeys between two ends or, with --pareto, every trade-off.
An end is a name, id:STOP, id:STOP@FEED, a point such as 50.8467,4.3525, or one of
your places. With a map, a name may be an address, as in "rue neuve 12 bruxelles".`,
		Example: `  perron route "Gare du Nord" ULB --at 8:00
  perron route Flagey "Gent Korenmarkt" --at "tomorrow 9:00" --arrive-by --without bus
  perron route "Gare du Nord" ULB --at 8:00 --pareto --criteria tram,walk --json
  perron route "Gare du Nord" ULB --window 1h --criteria rides,foot
  perron route Flagey Atomium --via "Gare Centrale" --stay 30m --max-changes 3
  perron route Bruxelles-Midi "Gent Korenmarkt" --day
  perron route Bruxelles-Midi "Gent Korenmarkt" --live --fallbacks
  printf 'Flagey\tAtomium\t8:00\n' | perron route --batch -`,
		RunE: func(cmd *cobra.Command, args []string) error {
			ctx := cmd.Context()
			if err := f.settle(cmd.Flags().Changed); err != nil {
				return err
			}
			a.say(f.idle(cmd.Flags().Changed)...)
			if batch == "" {
				if err := takes(2, 2, "FROM and TO, each in quotes if it has spaces")(cmd, args); err != nil {
					return err
				}
				return a.withSession(ctx, &f, func(s *session) error { return s.printRoute(ctx, &f, args[0], args[1]) })
			}
			if err := takes(0, 0, "no FROM and TO with --batch")(cmd, args); err != nil {
				return err
			}
			if !f.hasCount {
				f.count = 1
			}
			return a.runBatch(ctx, &f, batch)
		},
	}
	f.addSearch(cmd, 3)
	cmd.Flags().BoolVar(&f.fallbacks, "fallbacks", false, "say what each change has to spare, and when one arrives if it is missed")
	cmd.Flags().BoolVar(&f.paths, "paths", false, "in JSON, give every leg its path: a ride's follows the feed's shapes.txt")
	cmd.Flags().StringVar(&batch, "batch", "", "answer each FROM, TO, WHEN row of this `file` (tabs or CSV; - is standard input) with a line of JSON")
	return cmd
}

func (r answer) journeys() []journey.Journey {
	if r.Request.Kind == engine.TradeOffs {
		return r.TradeOffs.Journeys
	}
	return r.Journeys
}

func (s *session) printRoute(ctx context.Context, f *searchFlags, from, to string) error {
	r, err := s.askAndWarn(ctx, f.request(), from, to, f.at)
	if err != nil {
		return err
	}
	none, q, t := len(r.journeys()) == 0, r.Request.Query, s.theme(s.out)
	if s.json {
		return nothingIf(none || r.LookedOn, printJSON(s.app, routeResult(r)))
	}
	s.sayBeyond(r)
	var lines []screen.Line
	w := itinerary.Writer{Theme: t, Day: q.At, WithStreets: true, WithMargins: f.fallbacks}
	switch {
	case none:
		defer s.say(notice.Nothing(r.Reply) + " " + s.remedy(r))
	case r.Request.Kind == engine.TradeOffs:
		lines = tradeOffLines(w, r)
	case r.Request.Kind == engine.Day:
		lines = dayLines(w, r)
	default:
		for _, j := range r.Journeys {
			lines = append(append(lines, nil, w.Summary(j)), indent(w.Lines(j))...)
		}
	}
	return nothingIf(none || r.LookedOn, s.print(s.framed(t, q.From.Name+" → "+q.To.Name, r, lines)...))
}

// sayBeyond warns if an answer lies beyond the horizon, and names the conditions that are to blame.
func (s *session) sayBeyond(r answer) {
	if beyond := notice.Beyond(r.Reply); beyond != "" {
		s.say(beyond + " " + notice.Causes(r.Reply, s.flagOf))
	}
}

// remedy advises what to try after a search that found nothing.
func (s *session) remedy(r answer) string {
	if len(r.Causes) > 0 {
		return notice.Causes(r.Reply, s.flagOf)
	}
	if len(r.Cancelled) > 0 {
		return "The timetable has journeys, but they are cancelled."
	}
	q, metres := r.Request.Query, r.Request.Query.Walking.Radius
	if q.Access.Given {
		metres = q.Access.Metres
	}
	for _, end := range []data.End{q.From, q.To} {
		if len(end.Stops) == 0 && end.Point.Known() && len(r.Remote) == 0 && len(maps.Collect(s.StopsNear(end.Point, metres))) == 0 {
			advice := "give a larger --access"
			if end.Name == end.Ref {
				advice = "give the latitude first, or a larger --access"
			}
			return fmt.Sprintf("No stop lies within %g m of %s: %s.", metres, end.Name, advice)
		}
	}
	switch {
	case !slices.ContainsFunc(s.listed, func(f data.Feed) bool { return f.Covers(q.At) }):
		return "No feed covers that date: try another --at."
	case r.Request.Board.Line != "":
		return "Try without --line: it may not call here."
	case r.Request.Board.To.Ref != "":
		return "Try without --to: that lists only the vehicles that go there with no change."
	case r.Request.Kind == engine.TradeOffs && r.Request.Pareto.Window > 0:
		return "Try another --at, or a longer --window."
	case r.Request.Kind == engine.Reach && len(q.Conditions()) > 0:
		return "Try fewer conditions, or another --at."
	case q.Horizon != 0 && q.Horizon < journey.LongestHorizon && !r.Unconnected:
		return "Try another --at, or a longer --horizon."
	}
	return "Try another --at, or a larger --access or --radius."
}

func heading(t *theme.Theme, title string, q journey.Query) screen.Line {
	verb := ", from "
	if q.ArriveBy {
		verb = ", arriving by "
	}
	facts := append([]string{"", format.Date(q.At) + verb + q.At.Format("15:04")}, notice.Conditions(q)...)
	return screen.Line{t.Accent.Bolder().Of(title), t.Muted.Of(strings.Join(facts, " · "))}
}

func tradeOffLines(w itinerary.Writer, r answer) []screen.Line {
	t, q, o := w.Theme, r.Request.Query, r.Request.Pareto
	rows := tradeoff.Rows(r.TradeOffs.Journeys, o, q.ArriveBy)
	title := notice.Extent(r.TradeOffs, r.Request)
	if o.ByHops {
		title += ", counted in hops"
	}
	columns := slices.DeleteFunc(slices.Collect((pareto.EachMode | o.Criteria).All()), func(c pareto.Criterion) bool {
		return c == pareto.Other && !slices.ContainsFunc(rows, func(row tradeoff.Row) bool { return row.Counts[c] > 0 })
	})
	var worst string
	if r.Request.Fallbacks {
		worst = "worst case"
	}
	grid := newGrid(t, slices.Concat([]string{"#", "leave", "arrive", "takes"}, format.Names(slices.Values(columns)), []string{worst, "why"})...)
	var details []screen.Line
	for i, row := range rows {
		number := strconv.Itoa(i + 1)
		cells := []screen.Line{
			{screen.Plain(number)}, itinerary.Start(row.Journey).Clock(t, screen.Style{}, q.At), itinerary.End(row.Journey).Clock(t, screen.Style{}, q.At),
			{screen.Plain(format.Duration(format.Between(row.Depart(), row.Arrive())))},
		}
		for _, c := range columns {
			cells = append(cells, screen.Line{screen.Plain(strconv.Itoa(row.Counts[c]))}.PadLeft(len(c.String())))
		}
		grid.add(append(cells, screen.Line{screen.Plain(itinerary.WorstCase(row.Journey, q.At))}, screen.Line{t.Good.Of(row.Why)})...)
		summary := slices.Concat(screen.Line{t.Muted.Of(number + ". ")}, w.Summary(row.Journey), screen.Line{t.Good.Of("  " + row.Why)})
		details = append(append(details, nil, summary), indent(w.Lines(row.Journey))...)
	}
	return slices.Concat([]screen.Line{nil, {t.Strong.Of(title)}}, indent(grid.lines()), details)
}
