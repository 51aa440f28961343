package cli

import (
	"context"
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"perron/data/store"
	"perron/engine"
	"perron/engine/option"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/starred"
	"perron/ui/internal/wording/itinerary"
	"perron/ui/internal/wording/notice"
)

// starJSON has the answer to a starred query, or else an error.
type starJSON struct {
	Number int `json:"number"`
	*routeJSON
	Error string `json:"error,omitempty"`
}

type starsJSON struct {
	Stars []starJSON `json:"stars"`
}

func openStars() *store.Stars { return store.OpenStars(dataDir()) }

func (a *app) stars() *cobra.Command {
	cmd := a.listStars(&cobra.Command{
		Use: "stars", Short: "Star queries, and print their next journeys",
		Long:    "Print the next journeys of your starred queries. Plain perron opens on these, and\nthere * stars the query on show.",
		Example: "  perron stars\n  perron stars --live --json",
	})
	list := a.listStars(&cobra.Command{Use: "list", Short: "Print the next journeys of your starred queries", Example: "  perron stars list -n 1"})
	cmd.AddCommand(a.addStar(), list, &cobra.Command{
		Use: "remove NUMBER", Short: "Take the star off a query", Example: "  perron stars remove 2",
		Args: takes(1, 1, "the number of a starred query"),
		RunE: func(_ *cobra.Command, args []string) error { return removeStar(args[0]) },
	})
	return cmd
}

// listStars gives a command, which has only its help text so far, the flags and the action of listing the stars.
func (a *app) listStars(cmd *cobra.Command) *cobra.Command {
	var f searchFlags
	cmd.Args = takes(0, 0, "no arguments")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		return a.withSession(cmd.Context(), &f, func(s *session) error { return s.printStars(cmd.Context(), &f) })
	}
	f.addTime(cmd)
	f.addOptions(cmd, option.Travel|option.Rides)
	f.addLive(cmd)
	f.addCount(cmd, starred.Next, "how many journeys of each")
	return cmd
}

func (a *app) addStar() *cobra.Command {
	var f searchFlags
	cmd := &cobra.Command{
		Use: "add FROM TO", Short: "Star a query, with its conditions", Example: `  perron stars add "Gare du Nord" ULB --without bus`,
		Args: takes(2, 2, "FROM and TO, each in quotes if it has spaces"),
		RunE: func(cmd *cobra.Command, args []string) error {
			return a.withSession(cmd.Context(), &f, func(s *session) error {
				r, err := s.ask(cmd.Context(), engine.Request{Query: f.query}, args[0], args[1], "")
				if err != nil {
					return err
				}
				q := r.Request.Query
				if err := openStars().Add(starred.Of(s.Timetable, q)); err != nil || a.json {
					return err
				}
				return a.print(plain("Starred: " + strings.Join(append([]string{starred.Title(s.Timetable, q)}, notice.Conditions(q)...), " · "))...)
			})
		},
		ValidArgsFunction: a.completeStops(2),
	}
	f.addOptions(cmd, queryScopes&^option.Travel)
	return cmd
}

func removeStar(number string) error {
	all, err := openStars().List()
	if err != nil {
		return err
	}
	n, err := strconv.Atoi(number)
	if err != nil || n < 1 || n > len(all) {
		return fmt.Errorf("no starred query has the number %q (see perron stars)", number)
	}
	return openStars().Remove(all[n-1])
}

func (s *session) printStars(ctx context.Context, f *searchFlags) error {
	all, err := usable(s.app, openStars().List)
	if err != nil {
		return err
	}
	if len(all) == 0 {
		s.say("nothing is starred yet; press * in the explorer, or try: perron stars add FROM TO")
	}
	var lines []screen.Line
	result := starsJSON{[]starJSON{}}
	for i, star := range all {
		r, err := s.askStar(ctx, f, star)
		switch {
		case ctx.Err() != nil:
			return ctx.Err()
		case err != nil:
			result.Stars = append(result.Stars, starJSON{Number: i + 1, Error: err.Error()})
			lines = append(lines, screen.Line{screen.Plain(fmt.Sprintf("%d. %s → %s: %v", i+1, star.From.Name, star.To.Name, err))})
		default:
			result.Stars = append(result.Stars, starJSON{Number: i + 1, routeJSON: new(routeResult(r))})
			lines = append(lines, s.starLines(i+1, r)...)
		}
	}
	if s.json {
		return printJSON(s.app, result)
	}
	return s.print(lines...)
}

func (s *session) askStar(ctx context.Context, f *searchFlags, star store.Star) (answer, error) {
	q, err := starred.Query(s.Timetable, star)
	if err != nil {
		return answer{}, err
	}
	q = starred.Under(f.query, q)
	return s.askAt(ctx, engine.Request{Query: q, Count: f.count, LookOn: q.Horizon == 0}, f.at, nil)
}

func (s *session) starLines(number int, r answer) []screen.Line {
	t, q := s.theme(s.out), r.Request.Query
	rows := itinerary.Writer{Theme: t, Day: q.At}.Upcoming(r.Journeys, q.At)
	if len(rows) == 0 {
		rows = plain(notice.Nothing(r.Reply) + " " + notice.Causes(r.Reply, notice.Condition))
	}
	for _, warning := range r.warnings {
		rows = append(rows, screen.Line{t.Warning.Of(warning)})
	}
	return s.framed(t, fmt.Sprintf("%d. %s", number, starred.Title(s.Timetable, q)), r, indent(rows))
}
