// Package bulletin is the screen with the text of the alerts, and the state of each source of live times.
package bulletin

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/charmbracelet/x/ansi"

	"perron/data"
	"perron/data/store"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/drawing/theme"
	"perron/ui/internal/panes"
	"perron/ui/internal/wording/format"
	"perron/ui/internal/wording/itinerary"
	"perron/ui/internal/wording/notice"
)

// Model is the screen of the alerts and the sources.
type Model struct {
	panes.Pager
	// The alerts and the news are read for each frame, since they change as live messages arrive.
	Alerts func() []data.Alert
	News   *store.News
}

// Bounds leaves the fields in view.
func (m *Model) Bounds(_, body screen.Rect) screen.Rect { return body }

// View draws the screen.
func (m *Model) View(c screen.Canvas, env panes.Env) {
	const widestText = 100
	t := env.Theme
	inside := t.Box(c, true, "Alerts and live times").Inset(1)
	alerts, news := m.Alerts(), m.News
	width := min(inside.W, widestText)
	lines := []screen.Line{{t.Muted.Of("No alert concerns what is selected.")}}
	if len(alerts) > 0 {
		lines = itinerary.AlertLines(t, alerts, width)[1:]
	}
	lines = append(lines, nil, screen.Line{t.Accent.Bolder().Of("Sources")})
	for _, s := range news.Sources {
		lines = append(lines, sourceLines(t, s, env.Now, width)...)
	}
	if q := news.Quota; q.Limit > 0 {
		quota := notice.WhoseQuota(q) + ", of which " + format.Number(q.Kept) + " are kept for feeds update."
		lines = slices.Concat(lines, []screen.Line{nil}, screen.Wrap(quota, screen.Style{}, width))
	}
	m.Top = c.DrawScrolled(inside, lines, m.Top, t.Accent)
}

func sourceLines(t *theme.Theme, s store.Source, now time.Time, width int) []screen.Line {
	feed, state := s.Feed, ""
	switch r := s.Report; {
	case r != nil:
		feed = cmp.Or(r.Feed, feed)
		state = strings.Join(append([]string{notice.Age(r.AsOf, now)}, counts(r)...), " · ")
	case s.Waiting:
		state = "waiting for an answer"
	case s.Problem == nil:
		state = "not asked: nothing on show uses it around now"
	}
	lines := []screen.Line{{t.Strong.Of(feed), screen.Gap(min(2, len(feed))), t.Muted.Of(tail(s.Name, width-screen.Width(feed)-2))}}
	for _, part := range []screen.Span{screen.Plain(state), t.Warning.Of(notice.Trouble(s))} {
		for _, line := range screen.Wrap(part.Text, part.Style, width-2) {
			if part.Text != "" {
				lines = append(lines, append(screen.Line{screen.Gap(2)}, line...))
			}
		}
	}
	return lines
}

func counts(r *data.Report) (parts []string) {
	if r.Applied > 0 || r.Alerts == 0 {
		parts = append(parts, format.Count(r.Applied, "update")+" applied")
	}
	if r.Ignored > 0 {
		parts = append(parts, format.Number(r.Ignored)+" ignored")
	}
	if r.Alerts > 0 {
		parts = append(parts, format.Count(r.Alerts, "alert"))
	}
	return parts
}

// tail shortens a name from its start, since addresses and paths differ at their ends.
func tail(name string, width int) string {
	if over := screen.Width(name) - width; over > 0 {
		return ansi.TruncateLeft(name, over+1, "…")
	}
	return name
}
