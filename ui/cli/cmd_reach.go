package cli

import (
	"cmp"
	"errors"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"perron/data"
	"perron/engine"
	"perron/engine/journey"
	"perron/engine/option"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/wording/format"
)

type reachedJSON struct {
	endJSON
	Arrive  moment `json:"arrive"`
	Seconds int    `json:"seconds"`
}

type reachJSON struct {
	searchJSON
	Places []reachedJSON `json:"places"`
}

type (
	collectionJSON struct {
		Type     string        `json:"type"`
		Features []featureJSON `json:"features"`
	}
	featureJSON struct {
		Type       string      `json:"type"`
		Geometry   *pointJSON  `json:"geometry"`
		Properties reachedJSON `json:"properties"`
	}
	pointJSON struct {
		Type        string     `json:"type"`
		Coordinates [2]float64 `json:"coordinates"`
	}
)

func (a *app) reach() *cobra.Command {
	var (
		f             searchFlags
		within        = 45 * time.Minute
		geoJSON, area bool
	)
	cmd := &cobra.Command{
		Use:   "reach FROM",
		Short: "Print every place in reach",
		Long:  "Print every place that can be reached within some time, with the earliest arrival there.",
		Example: `  perron reach Flagey --within 15m --at 8:00
  perron reach Bruxelles-Midi --within 1h --at 8:00 --geojson`,
		Args: takes(1, -1, "a place to start from"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if within > cmp.Or(f.query.Horizon, journey.Horizon) {
				return errors.New("--within can be at most 24h, or the --horizon")
			}
			return a.withSession(cmd.Context(), &f, func(s *session) error {
				request := engine.Request{Kind: engine.Reach, Query: f.query, Within: within, WithArea: area}
				r, err := s.askAndWarn(cmd.Context(), request, strings.Join(args, " "), "", f.at)
				if err != nil {
					return err
				}
				return nothingIf(len(r.Reached) == 0, s.printReach(r, geoJSON))
			})
		},
	}
	f.addTime(cmd)
	f.addOptions(cmd, queryScopes)
	f.addLive(cmd)
	cmd.Flags().Var(flagFunc{"duration", "45m", func(text string) (err error) {
		within, err = option.Duration(journey.Horizon).Parse(text)
		return err
	}}, "within", "the longest time from --at to the arrival")
	cmd.Flags().BoolVar(&geoJSON, "geojson", false, "print a GeoJSON collection of points")
	cmd.Flags().BoolVar(&area, "area", false, "print, as GeoJSON, all the ground in reach with the last walk, in four bands of time")
	return cmd
}

func (s *session) printReach(r answer, geoJSON bool) error {
	switch {
	case r.Area != nil:
		return printJSON(s.app, areaOf(r.Area, r.Request.Within))
	case geoJSON:
		return printJSON(s.app, featuresOf(s.reachedOf(r)))
	case s.json:
		return printJSON(s.app, reachJSON{searchOf(r), s.reachedOf(r)})
	}
	t, q := s.theme(s.out), r.Request.Query
	if len(r.Reached) == 0 {
		defer s.say("No other place is within " + format.Duration(r.Request.Within) + " (see --within). " + s.remedy(r))
	}
	grid := newGrid(t)
	for _, reached := range r.Reached {
		place, arrive := s.arrival(q, reached)
		grid.add(screen.Line{t.Strong.Of(format.Clock(arrive, q.At))}, screen.Line{t.Muted.Of(format.Duration(format.Between(q.At, arrive)))}.PadLeft(len("59 min")),
			t.Match(data.Match{Place: place}))
	}
	title := format.Count(len(r.Reached), "place") + " within " + format.Duration(r.Request.Within) + " of " + q.From.Name
	return s.print(s.framed(t, title, r, indent(grid.lines()))...)
}

// arrival returns a place that was reached, and the time of arrival in the place's time zone.
func (s *session) arrival(q journey.Query, reached engine.Reached) (data.Place, time.Time) {
	place := s.Place(reached.Place)
	return place, q.At.Add(reached.After).In(s.Zone(place.End))
}

func (s *session) reachedOf(r answer) []reachedJSON {
	places := []reachedJSON{}
	for _, reached := range r.Reached {
		place, arrive := s.arrival(r.Request.Query, reached)
		places = append(places, reachedJSON{endOf(place.End), momentOf(arrive), int(reached.After / time.Second)})
	}
	return places
}

func featuresOf(places []reachedJSON) collectionJSON {
	c := collectionJSON{"FeatureCollection", []featureJSON{}}
	for _, place := range places {
		feature := featureJSON{Type: "Feature", Properties: place}
		if place.Lat != 0 || place.Lon != 0 {
			feature.Geometry = &pointJSON{"Point", [2]float64{place.Lon, place.Lat}}
		}
		c.Features = append(c.Features, feature)
	}
	return c
}
