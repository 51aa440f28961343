package cli

import (
	"strings"

	"github.com/spf13/cobra"

	"perron/engine"
	"perron/engine/journey"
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

func departureOf(ride *journey.Leg) departureJSON {
	departure := departureJSON{legJSON: legOf(ride), Platform: ride.From.Platform}
	for _, end := range ride.Through {
		departure.Through = append(departure.Through, throughJSON{legsOf(end)})
	}
	return departure
}

type departuresJSON struct {
	searchJSON
	Departures []departureJSON `json:"departures"`
	Next       *departureJSON  `json:"next,omitempty"`
}

func (a *app) departures() *cobra.Command {
	var f searchFlags
	cmd := &cobra.Command{
		Use:   "departures STOP",
		Short: "Print the next departures",
		Long:  "Print the departures from a place within the next 24 hours, less the vehicles that\npass through or end there. If there are none, it looks on for up to 8 days.",
		Example: `  perron departures Bruxelles-Central
  perron departures Flagey --at "sat 9:00" -n 5 --without bus
  perron departures Bruxelles-Midi --live`,
		Args: needs(1, -1, "a stop"),
		RunE: func(cmd *cobra.Command, args []string) error {
			return a.withSession(cmd.Context(), &f, func(s *session) error {
				request := engine.Request{Kind: engine.Departures, Query: f.query, Count: f.count}
				r, err := s.askAloud(cmd.Context(), request, strings.Join(args, " "), "", f.at)
				if err != nil {
					return err
				}
				return nothingIf(len(r.Departures) == 0 || r.LookedOn, s.printDepartures(r))
			})
		},
	}
	f.addTime(cmd)
	f.addTravel(cmd)
	f.addLive(cmd)
	f.addCount(cmd, 10, "how many departures")
	return cmd
}

func departuresResult(r answer) departuresJSON {
	result := departuresJSON{searchJSON: searchOf(r), Departures: []departureJSON{}}
	for i := range r.Departures {
		result.Departures = append(result.Departures, departureOf(&r.Departures[i]))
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
	s.say(notice.Beyond(r.Reply))
	if len(r.Departures) == 0 {
		defer s.say(notice.Nothing(r.Reply) + " " + s.remedy(r))
	}
	const longestName = 40
	grid, badges := newGrid(t), itinerary.Badges(t, r.Departures, longestName)
	for i := range r.Departures {
		ride := &r.Departures[i]
		grid.add(itinerary.Leaving(t, ride, q.At), screen.Line{t.Muted.Of(ride.Trip.Line.Vehicle)},
			badges[i], itinerary.Heading(t, ride, 0), itinerary.Boarding(t, t.Muted, ride, q.From, "platform "))
	}
	return s.print(s.framed(t, q.From.Name, r, indent(grid.lines()))...)
}
