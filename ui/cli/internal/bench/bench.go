// Package bench times seeded random queries on a timetable, beside a textbook scan. It is what
// "perron bench" runs.
package bench

import (
	"cmp"
	"context"
	"math/rand/v2"
	"runtime"
	"slices"
	"time"

	"perron/data"
	"perron/data/graph"
	"perron/engine"
	"perron/engine/journey"
	"perron/engine/pareto"
	"perron/engine/textbook"
	"perron/ui/internal/wording/when"
)

// Options says which queries to time.
type Options struct {
	// Query gives the settings and, in At, the date. Ends are random served stops, and times lie
	// between 06:00 and 20:00.
	Query   journey.Query
	Queries int
	Seed    uint64
	// Only, unless it is empty, has the names of the figures to measure.
	Only []string
}

// Figure sums up the times that one kind of work took.
type Figure struct {
	Name, What           string
	Runs                 int
	Median, P95, Slowest time.Duration
	// Stopped counts the searches that met their budget.
	Stopped int
}

// task is one kind of work. run does the work for one query, and appends the time to bench.times.
type task struct {
	name, what string
	every      int // the task takes one query in so many
	run        func(b *bench, q journey.Query) error
}

var earliest = engine.Request{Kind: engine.Journeys, Count: 1}

var tasks = []task{
	{"date", "First journey on a date not used before", 20, (*bench).newDate},
	{"textbook", "Baseline: textbook scan, arrival time alone", 1, (*bench).textbook},
	{"earliest", "Earliest arrival, the whole journey", 1, answer(earliest)},
	{"timed", "The same, a timed transfer at 1 stop in 50", 1, (*bench).timedTransfers},
	{"no-change", "The same, with no time to change", 1, (*bench).noChangeTime},
	{"rides", "Pareto by rides, all counts, 1 h slack", 1, tradeOffs(pareto.Options{Criteria: pareto.EachMode, Slack: time.Hour})},
	{"rides-4h", "Pareto by rides, all counts, 4 h slack", 2, tradeOffs(pareto.Options{Criteria: pareto.EachMode, Slack: 4 * time.Hour})},
	{"rides-alone", "Pareto by the number of rides, any slack", 1, tradeOffs(pareto.Options{Criteria: 1 << pareto.Rides, Slack: journey.LongestHorizon})},
	{"foot", "Pareto by rides and minutes on foot, 1 h slack", 2, tradeOffs(pareto.Options{Criteria: 1<<pareto.Rides | 1<<pareto.Foot, Slack: time.Hour})},
	{"window", "Pareto by rides, all counts, 2 h window", 4, tradeOffs(pareto.Options{Criteria: pareto.EachMode, Slack: time.Hour, Window: 2 * time.Hour})},
	{"day", "The whole day's journeys", 4, (*bench).wholeDay},
	{"tram-hops", "Pareto by hops, trams alone", 2, tradeOffs(pareto.Options{Criteria: 1 << pareto.Tram, ByHops: true, Slack: time.Hour})},
	{"first-step", "Pareto by hops, all counts: first step in 1 s", 2, tradeOffs(pareto.Options{Criteria: pareto.EachMode, ByHops: true, Time: time.Second})},
	{"hops", "Pareto by hops, all counts, 1 h slack", 10, tradeOffs(pareto.Options{Criteria: pareto.EachMode, ByHops: true, Slack: time.Hour})},
	{"reach", "Reach within 2 h", 2, answer(engine.Request{Kind: engine.Reach, Within: 2 * time.Hour})},
	{"search", "Stop search, each keystroke", 2, (*bench).keystrokes},
}

// Names returns the names of the figures.
func Names() []string {
	var names []string
	for _, t := range tasks {
		names = append(names, t.name)
	}
	return names
}

type bench struct {
	ctx       context.Context
	planner   *engine.Planner
	timetable *data.Timetable
	baseline  *textbook.Scan
	timed     *engine.Planner // on the timetable with timed transfers; nil until it is needed

	times   []time.Duration
	stopped int
}

func newBench(ctx context.Context, t *data.Timetable) *bench {
	return &bench{ctx: ctx, planner: engine.NewPlanner(t), timetable: t, baseline: textbook.New(t)}
}

// Run measures, and calls report with each figure as it comes. Only the figure "date" includes
// the time for laying out each hour at its first use.
func Run(ctx context.Context, t *data.Timetable, o Options, report func(Figure)) error {
	queries := draw(t, o)
	b := newBench(ctx, t)
	for _, task := range tasks {
		if len(o.Only) > 0 && !slices.Contains(o.Only, task.name) {
			continue
		}
		// The searches that take every query first warm up on a quarter of the queries.
		if task.every == 1 {
			if err := b.measure(task, queries[:len(queries)/4]); err != nil {
				return err
			}
		}
		if err := b.measure(task, queries); err != nil {
			return err
		}
		b.baseline, b.timed = textbook.New(t), nil // frees the hours that the two have laid out
		if n := len(b.times); n > 0 {
			slices.Sort(b.times)
			report(Figure{task.name, task.what, n, b.times[n/2], b.times[n*95/100], b.times[n-1], b.stopped})
		}
	}
	return nil
}

func (b *bench) measure(t task, queries []journey.Query) error {
	b.times, b.stopped = nil, 0
	runtime.GC()
	for i := 0; i < len(queries); i += t.every {
		if err := cmp.Or(t.run(b, queries[i]), b.ctx.Err()); err != nil {
			return err
		}
	}
	return nil
}

// draw returns random queries.
func draw(t *data.Timetable, o Options) []journey.Query {
	const first, last = 6 * 60, 20 * 60
	var served []data.StopIndex
	for stop := range data.StopIndex(t.NumStops()) {
		if _, ok := t.PlaceOf(stop); ok {
			served = append(served, stop)
		}
	}
	random := rand.New(rand.NewPCG(o.Seed, 0))
	var queries []journey.Query
	for len(queries) < o.Queries && len(served) > 1 {
		q, from, to := o.Query, served[random.IntN(len(served))], served[random.IntN(len(served))]
		year, month, day := q.At.Date()
		q.At = time.Date(year, month, day, 0, first+random.IntN(last-first), 0, 0, q.At.Location())
		q.From, q.To = data.End{Name: t.Stop(from).Name, Stops: []data.StopIndex{from}}, data.End{Stops: []data.StopIndex{to}}
		if from != to {
			queries = append(queries, q)
		}
	}
	return queries
}

func answer(r engine.Request) func(*bench, journey.Query) error {
	return func(b *bench, q journey.Query) error { return b.ask(b.planner, r, q) }
}

func (b *bench) ask(p *engine.Planner, r engine.Request, q journey.Query) error {
	r.Query = q
	reply := p.Answer(b.ctx, r, nil)
	b.times = append(b.times, reply.Took)
	if reply.TradeOffs.Stopped != "" {
		b.stopped++
	}
	return reply.Err
}

func (b *bench) timedTransfers(q journey.Query) error {
	const every = 50
	if b.timed == nil {
		timed, err := graph.WithTimedTransfers(b.ctx, b.timetable, every)
		if err != nil {
			return err
		}
		b.timed = engine.NewPlanner(timed)
	}
	return b.ask(b.timed, earliest, q)
}

func (b *bench) noChangeTime(q journey.Query) error {
	q.Walking = cmp.Or(q.Walking, b.timetable.DefaultWalking())
	q.Walking.Change = 0
	return b.ask(b.planner, earliest, q)
}

func tradeOffs(o pareto.Options) func(*bench, journey.Query) error {
	return answer(engine.Request{Kind: engine.TradeOffs, Pareto: o})
}

// newDate times a journey on a planner that has laid out no hour yet.
func (b *bench) newDate(q journey.Query) error {
	start := time.Now()
	_, err := engine.NewPlanner(b.timetable).Journeys(b.ctx, q, 1)
	b.times = append(b.times, time.Since(start))
	return err
}

func (b *bench) wholeDay(q journey.Query) error {
	r := engine.Request{Kind: engine.Day}
	q.At, r.Within = when.Day(q.At)
	return answer(r)(b, q)
}

func (b *bench) textbook(q journey.Query) error {
	_, took, err := b.baseline.Arrival(b.ctx, q)
	b.times = append(b.times, took)
	return err
}

// keystrokes times the search for each beginning of the origin's name.
func (b *bench) keystrokes(q journey.Query) error {
	const candidates = 10
	name := []rune(q.From.Name)
	for n := range name {
		start := time.Now()
		b.timetable.Search(string(name[:n+1]), candidates)
		b.times = append(b.times, time.Since(start))
	}
	return nil
}
