package engine_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"perron/data"
	"perron/engine"
	"perron/engine/journey"
	"perron/engine/pareto"
)

// With no feeds in the options, this loads the demo network, whose times are invented.
func Example() {
	ctx := context.Background()
	timetable, err := data.Load(ctx, data.Options{ /* Feeds: []string{"sncb.zip"} */ })
	if err != nil {
		log.Fatal(err)
	}
	from, _ := timetable.Resolve("gare du nord")
	to, _ := timetable.Resolve("ulb")
	query := journey.Query{From: from, To: to, At: time.Date(2027, 1, 13, 8, 0, 0, 0, timetable.Zone(from))}
	journeys, _ := engine.NewPlanner(timetable).Journeys(ctx, query, 1)
	for _, leg := range journeys[0].Legs {
		fmt.Println(leg.Depart.Format("15:04"), leg.Mode, leg.Trip.Line.Name, "to", leg.To.Name)
	}
	// Output:
	// 08:02 tram 4 to Rogier
	// 08:10 metro 2 to Louise
	// 08:19 tram 8 to ULB
}

func ExamplePlanner_TradeOffs() {
	ctx := context.Background()
	timetable, err := data.Load(ctx, data.Options{})
	if err != nil {
		log.Fatal(err)
	}
	from, _ := timetable.Resolve("gare du nord")
	to, _ := timetable.Resolve("ulb")
	query := journey.Query{From: from, To: to, At: time.Date(2027, 1, 13, 8, 0, 0, 0, timetable.Zone(from))}
	options := pareto.DefaultOptions()
	options.Criteria = pareto.Criteria(0).With(pareto.Rides)
	set, _ := engine.NewPlanner(timetable).TradeOffs(ctx, query, options, nil)
	for _, j := range set.Journeys {
		fmt.Println(j.Arrive().Format("15:04"), "rides:", j.Rides())
	}
	// Output:
	// 08:34 rides: 3
	// 08:38 rides: 2
	// 08:44 rides: 1
}

func ExamplePlanner_Review() {
	ctx := context.Background()
	timetable, err := data.Load(ctx, data.Options{})
	if err != nil {
		log.Fatal(err)
	}
	from, _ := timetable.Resolve("gare du nord")
	to, _ := timetable.Resolve("ulb")
	query := journey.Query{From: from, To: to, At: time.Date(2027, 1, 13, 8, 0, 0, 0, timetable.Zone(from))}
	planner := engine.NewPlanner(timetable)
	planned, _ := planner.Journeys(ctx, query, 1)

	// The first tram is reported 8 minutes late.
	message, err := data.ReadMessage(fmt.Appendf(nil,
		`{"entity": [{"tripUpdate": {"trip": {"tripId": %q, "startDate": "20270113", "startTime": "08:02:00"}, "delay": 480}}]}`, planned[0].Legs[0].Trip.ID))
	if err != nil {
		log.Fatal(err)
	}
	query.Live = timetable.Live(message)
	review, _ := planner.Review(ctx, query, planned[0])
	fmt.Println("the", review.Failure.Ride.Mode, "is missed by", review.Failure.By)
	// Output:
	// the metro is missed by 2m0s
}
