package cli

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"perron/engine"
	"perron/engine/journey"
	"perron/engine/option"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/wording/itinerary"
	"perron/ui/internal/wording/notice"
)

type departureJSON struct {
	legJSON
	Platform string        `json:"platform"`
	Through  []throughJSON `json:"through,omitempty"`
}

// throughJSON is the way to one of the ends of a vehicle that goes on as other trips.
type throughJSON struct {
	Legs []legJSON `json:"legs"`
}

func departureOf(ride *journey.Leg, platform string) departureJSON {
	departure := departureJSON{legJSON: legOf(ride), Platform: platform}
	for _, end := range ride.Through {
		departure.Through = append(departure.Through, throughJSON{legsOf(end)})
	}
	return departure
}

type departuresJSON struct {
	searchJSON
	// With Arrivals, each entry is the ride from where its trip starts, and has the platform at its end.
	Arrivals   bool            `json:"arrivals,omitempty"`
	Departures []departureJSON `json:"departures"`
	Next       *departureJSON  `json:"next,omitempty"`
}

func (a *app) departures() *cobra.Command {
	var (
		f     searchFlags
		board engine.Board
		to    string
	)
	cmd := &cobra.Command{
		Use:   "departures STOP",
		Short: "Print the next departures",
		Long:  "Print the departures from a place within the next 24 hours, less the vehicles that\npass through or end there. If there are none, it looks on for up to 8 days.",
		Example: `  perron departures Bruxelles-Central
  perron departures Flagey --at "sat 9:00" -n 5 --without bus
  perron departures Bruxelles-Midi --to Gent-Sint-Pieters --live
  perron departures Flagey --line 71 --arrivals`,
		Args: takes(1, -1, "a stop"),
		RunE: func(cmd *cobra.Command, args []string) error {
			return a.withSession(cmd.Context(), &f, func(s *session) (err error) {
				if to != "" {
					if board.To, err = s.Resolve(to); err != nil {
						return fmt.Errorf("--to: %w", err)
					}
				}
				request := engine.Request{Kind: engine.Departures, Query: f.query, Count: f.count, Board: board}
				r, err := s.askAndWarn(cmd.Context(), request, strings.Join(args, " "), "", f.at)
				if err != nil {
					return err
				}
				return nothingIf(len(r.Departures) == 0 || r.LookedOn, s.printDepartures(r))
			})
		},
	}
	f.addTime(cmd)
	f.addOptions(cmd, option.Travel|option.Rides)
	f.addLive(cmd)
	cmd.Flags().StringVar(&board.Line, "line", "", "list only the line of this `name`, or NAME@OPERATOR")
	cmd.Flags().StringVar(&to, "to", "", "list only the vehicles that go on to this `place`")
	cmd.Flags().BoolVar(&board.Arrivals, "arrivals", false, "list the arrivals, each with where it comes from")
	f.addCount(cmd, 10, "how many departures")
	return cmd
}

func departuresResult(r answer) departuresJSON {
	result := departuresJSON{searchJSON: searchOf(r), Arrivals: r.Request.Board.Arrivals, Departures: []departureJSON{}}
	for i, entry := range itinerary.Entries(r.Request.Board, r.Departures) {
		result.Departures = append(result.Departures, departureOf(&r.Departures[i], entry.From.Platform))
	}
	if r.LookedOn && len(r.Departures) > 0 {
		result.Departures, result.Next = result.Departures[:0], &result.Departures[0]
	}
	return result
}

func (s *session) printDepartures(r answer) error {
	if s.json {
		return printJSON(s.app, departuresResult(r))
	}
	t, q := s.theme(s.out), r.Request.Query
	s.sayBeyond(r)
	if len(r.Departures) == 0 {
		defer s.say(notice.Nothing(r.Reply) + " " + s.remedy(r))
	}
	const longestName = 40
	board, title := r.Request.Board, q.From.Name
	entries := itinerary.Entries(board, r.Departures)
	grid, badges := newGrid(t), itinerary.Badges(t, entries, longestName)
	for i := range entries {
		ride := &entries[i]
		there := itinerary.ThereAt(board, ride, q.At)
		grid.add(itinerary.Leaving(t, ride, q.At), screen.Line{t.Muted.Of(ride.Trip.Line.Vehicle)},
			badges[i], itinerary.Heading(t, ride, 0), itinerary.Boarding(t, t.Muted, ride, q.From, "platform "), screen.Line{screen.Plain(there)})
	}
	if !itinerary.IsPlain(board) {
		title = itinerary.BoardTitle(board, q.From)
	}
	return s.print(s.framed(t, title, r, indent(grid.lines()))...)
}
