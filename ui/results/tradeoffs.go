package results

import (
	"cmp"
	"slices"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"perron/data"
	"perron/engine"
	"perron/engine/journey"
	"perron/engine/option"
	"perron/engine/pareto"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/panes"
	"perron/ui/internal/panes/keys"
	"perron/ui/internal/wording/format"
	"perron/ui/internal/wording/notice"
	"perron/ui/internal/wording/tradeoff"
)

var slacks = keys.InMinutes(0, 5, 10, 15, 30, 45, 60, 90, 120, 180, 240, 360, 720, 1440)

// TradeOffs is the tab of the Pareto set.
type TradeOffs struct {
	list
	options *pareto.Options
	set     pareto.Set
	served  data.Modes     // the modes that the timetable has
	found   []tradeoff.Row // in the order of the search
	sorted  column
	tallest int // the most rows that these ends have had, so that the layout stays still while the time changes
}

// NewTradeOffs returns the tab. Its keys change the options, which it shares with the settings.
func NewTradeOffs(marks Marks, options *pareto.Options) *TradeOffs {
	return &TradeOffs{list: list{marks: marks}, options: options}
}

// About describes the tab.
func (m *TradeOffs) About() panes.About {
	return panes.About{
		Title: "Trade-offs", Purpose: "Every trade-off between arrival time, vehicles and walks.",
		Kind: engine.TradeOffs, Uses: panes.Uses{To: true, Via: true, ArriveBy: true, Horizon: true, Pareto: true},
		Shortcut: keys.Pareto, HoldsSteps: true,
		Height: func(page int) int { return min(page, m.tallest) },
	}
}

// Request asks for the Pareto set.
func (m *TradeOffs) Request(q journey.Query, _ panes.Env) engine.Request {
	return engine.Request{Kind: engine.TradeOffs, Query: q, Pareto: *m.options}
}

// Update takes a reply, or a key.
func (m *TradeOffs) Update(msg tea.Msg, env panes.Env) tea.Cmd {
	if answered, ok := msg.(panes.Answered); answered.IsRefresh {
		m.refresh(answered.Reply, env)
	} else if ok {
		m.show(answered.Reply, env)
	}
	return m.KeyMap(env).Update(msg)
}

// show lists the Pareto set of a reply. A journey that the user has picked stays selected.
func (m *TradeOffs) show(reply engine.Reply, env panes.Env) {
	r, was, picked := reply.Request, m.Selected(), m.cursor.At > 0
	if endsOf(r) != endsOf(m.request) {
		m.tallest = 0
	}
	// If the window comes or goes, a table that is sorted by a time of day gets the order that suits the new set.
	if isWindow := r.Pareto.Window > 0; isWindow != (m.request.Pareto.Window > 0) && m.sorted < takes {
		m.sorted, picked = arrive, false
		if isWindow && !r.Query.ArriveBy {
			m.sorted = leave
		}
	}
	m.request, m.set, m.served = r, reply.TradeOffs, env.Timetable.Modes()
	m.found = tradeoff.Rows(m.set.Journeys, r.Pareto, r.Query.ArriveBy)
	m.tallest = max(m.tallest, len(m.found))
	m.sortBy(m.sorted)
	if picked {
		m.cursor.At = max(0, m.find(was))
	}
}

// sortBy sorts the table, and selects its first row.
func (m *TradeOffs) sortBy(c column) {
	m.sorted, m.rows, m.cursor = c, slices.Clone(m.found), screen.Cursor{}
	order := 1
	if c == leave && m.request.Pareto.Window > 0 { // a window reads as a timetable does
		order = -1
	}
	slices.SortStableFunc(m.rows, func(a, b tradeoff.Row) int { return order * cmp.Compare(c.cost(&a), c.cost(&b)) })
}

// The keys that only the trade-offs have.
var (
	criterionKey = keys.New("x", "count it, or (not)", "x")
	unitKey      = keys.New("u", "count rides / hops", "u")
	windowKey    = keys.New("W", "window: leave within 1h…", "W")
)

// KeyMap lists what the tab can do.
func (m *TradeOffs) KeyMap(env panes.Env) keys.Map {
	o := m.options
	criterion, isCount := m.sorted.criterion()
	return m.keyMap(env, keys.Map{
		Title: "Trade-offs",
		Actions: []keys.Action{
			keys.Sideways.Step(func(direction int) { m.sortBy(m.beside(m.sorted, direction)) }).If(env.HasRows),
			criterionKey.Do(func() { o.Criteria ^= pareto.Criteria(0).With(criterion) }).If(isCount),
			criterionKey.Do(env.Telling(panes.Toast("Pick a count's column with ← →, then press x."))),
			unitKey.Do(func() { o.ByHops = !o.ByHops }),
			keys.Widen.Step(func(direction int) { o.Slack = option.Step(slacks, o.Slack, direction) }),
			windowKey.Do(func() { o.Window = nextWindow(o.Window) }),
		},
		Hints: []keys.Hint{
			legsHint, keys.Sideways.Hint("sort"), criterionKey.Hint("count it"), windowKey.Hint("window"), markHint,
			keys.Widen.Hint("slack"), unitKey.Hint("rides/hops"), keys.Pareto.Hint("earliest"), settingsHint, keys.ArriveBy.Hint("arrive by"),
		},
	})
}

// nextWindow goes through the usual lengths of a window, and then back to no window.
func nextWindow(window time.Duration) time.Duration {
	if longer := option.Step(keys.InMinutes(60, 120, 240), window, 1); longer > window {
		return longer
	}
	return 0
}

// beside returns the column to the left or right of c.
func (m *TradeOffs) beside(c column, direction int) column {
	columns := m.columns()
	return columns[(max(0, slices.Index(columns, c))+direction+len(columns))%len(columns)]
}

// WhyEmpty says that there is no journey, or none in the window.
func (m *TradeOffs) WhyEmpty(reply engine.Reply) (headline string, advice []string) {
	if reply.Request.Pareto.Window > 0 && len(reply.Causes) == 0 {
		advice = []string{"Press W for a longer window, or none."}
	}
	return notice.Nothing(reply), advice
}

// View draws the tab.
func (m *TradeOffs) View(c screen.Canvas, env panes.Env) {
	title := notice.Extent(m.set, m.request)
	if m.request.Pareto.ByHops {
		title += ", in hops"
	}
	m.view(c, env, title, env.Status("slack "+format.Duration(m.options.Slack)), m.fields)
}
