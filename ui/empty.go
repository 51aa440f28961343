package ui

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"perron/data"
	"perron/engine"
	"perron/engine/journey"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/panes/keys"
	"perron/ui/internal/wording/format"
	"perron/ui/internal/wording/notice"
)

// viewEmpty says why there are no rows, and what may help.
func (m *model) viewEmpty(c screen.Canvas) {
	t := m.theme
	if m.timetable == nil {
		if p := m.progress; p.doing != "" {
			bar := append(t.Bar(p.done, min(40, c.W-5)), screen.Plain(fmt.Sprintf(" %3.0f%%", 100*p.done)))
			c.DrawCentred([]screen.Line{{t.Strong.Of(p.doing)}, bar, nil, {t.Muted.Of("Only the first start takes this long.")}})
		}
		return
	}
	headline, advice := m.whyEmpty()
	lines := screen.Wrap(headline, t.Strong, c.W)
	if c.H > 8 {
		lines = append(lines, nil)
	}
	for _, sentence := range advice {
		lines = append(lines, screen.Wrap(sentence, t.Muted, c.W)...)
	}
	if m.ends[onFrom].Value().Ref == "" && m.ends[onFrom].Rows() == 0 && c.H >= len(lines)+5 && c.W >= 40 {
		lines = slices.Concat(m.emblem(), lines)
	}
	c.DrawCentred(lines)
}

// emblem is a small journey, to greet with.
func (m *model) emblem() []screen.Line {
	t := m.theme
	ride := func(mode data.Mode, length int) screen.Span {
		return t.Stroke(data.Line{Mode: mode}).Of("●" + strings.Repeat("━", length) + "●")
	}
	walk := t.Muted.Of("┄┄")
	return []screen.Line{{ride(data.Tram, 5), walk, ride(data.Train, 13), walk, ride(data.Bus, 7)}, nil}
}

func (m *model) whyEmpty() (headline string, advice []string) {
	for f := range m.ends {
		if text, unmatched := m.ends[f].Unmatched(); unmatched {
			return fmt.Sprintf("No %s matches %q.", notice.Findable(m.streets), text), []string{"Try fewer letters, or another word of its name."}
		}
	}
	switch a := m.answer; {
	case m.asked.from == "":
		advice = []string{m.tab().About().Purpose}
		if m.isDemo() {
			advice = append(advice, "Try Gare du Nord to ULB, then press p for the trade-offs.")
		} else if m.timetable.NumPlaces() > 0 {
			advice = append(advice, "Try "+m.timetable.Place(0).Name+", or any of "+format.Count(m.timetable.NumPlaces(), "place")+".")
		}
		return "Type a few letters of where you start.", advice
	case m.asked.to == "" && m.needsTo() && m.focus == onFrom:
		return "Press enter to start from " + m.ends[onFrom].Value().Name + ".", nil
	case m.asked.to == "" && m.needsTo():
		return "Now type where you are going.", []string{"Or press esc, then 3 for its departures or 4 for all that is in reach."}
	case !a.given || a.kind != m.kind:
		return "", nil
	case errors.Is(a.Err, journey.ErrSamePlace):
		return "From and To are the same place.", []string{"Press t to pick another destination."}
	case a.Err != nil:
		return a.Err.Error(), []string{"Press o to change the settings."}
	}
	headline, advice = m.tab().WhyEmpty(m.answer.Reply)
	if cancelled := notice.Cancelled(m.answer.Reply); cancelled != "" && len(m.answer.Causes) == 0 {
		return headline, []string{cancelled, "Press i for the alerts, or L to see the timetable as it was planned."}
	}
	if cause := notice.Causes(m.answer.Reply, func(q journey.Query, c journey.Condition) string { return "“" + notice.Condition(q, c) + "”" }); cause != "" {
		return headline, slices.Concat([]string{cause}, m.provisions(), m.modeRemedies(), []string{"Press backspace to drop a condition."})
	}
	return headline, slices.Concat(notice.Ends(m.answer.Reply), advice, m.remedies())
}

// modeRemedies names the keys that allow the modes which are left out.
func (m *model) modeRemedies() (advice []string) {
	for mode := range m.settings.Query.Without.All() {
		advice = append(advice, fmt.Sprintf("Press %s to allow the %s again.", keys.Modes.Keys()[mode], mode))
	}
	return advice
}

// remedies names the keys that may bring an answer.
func (m *model) remedies() []string {
	advice := m.modeRemedies()
	if slices.ContainsFunc(m.feeds, func(f data.Feed) bool { return !f.Covers(m.time.At()) }) {
		return append(advice, "A feed does not cover this date: press w to change it, or n for a day with service.")
	}
	if m.answer.LookedOn || m.answer.Unconnected {
		return append(advice, "Press o to allow a longer walk, or w for another date.")
	}
	if m.settings.Query.Horizon != 0 && m.kind != engine.Reach {
		return append(advice, "Press o to look further ahead, or to allow a longer walk.")
	}
	return append(advice, "Press } for the next day, or o to allow a longer walk.")
}
