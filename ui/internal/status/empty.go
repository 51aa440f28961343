package status

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"perron/data"
	"perron/engine/journey"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/panes"
	"perron/ui/internal/panes/keys"
	"perron/ui/internal/wording/format"
	"perron/ui/internal/wording/notice"
)

// ViewEmpty says why there are no rows, and what may help.
func (m *Report) ViewEmpty(c screen.Canvas) {
	t := m.Theme
	headline, advice := m.whyEmpty()
	lines := screen.Wrap(headline, t.Strong, c.W)
	if c.H > 8 {
		lines = append(lines, nil)
	}
	for _, sentence := range advice {
		lines = append(lines, screen.Wrap(sentence, t.Muted, c.W)...)
	}
	if m.From.Ref == "" && m.Scene.Form.Ends[panes.OnFrom].Rows() == 0 && c.H >= len(lines)+5 && c.W >= 40 {
		lines = slices.Concat(m.emblem(), lines)
	}
	c.DrawCentred(lines)
}

// emblem is a small drawing of a journey, which greets the user.
func (m *Report) emblem() []screen.Line {
	t := m.Theme
	ride := func(mode data.Mode, length int) screen.Span {
		return t.Stroke(data.Line{Mode: mode}).Of("●" + strings.Repeat("━", length) + "●")
	}
	walk := t.Muted.Of("┄┄")
	return []screen.Line{{ride(data.Tram, 5), walk, ride(data.Train, 13), walk, ride(data.Bus, 7)}, nil}
}

func (m *Report) whyEmpty() (headline string, advice []string) {
	for f := range m.Scene.Form.Ends {
		if text, unmatched := m.Scene.Form.Ends[f].Unmatched(); unmatched {
			return fmt.Sprintf("No %s matches %q.", notice.Findable(m.Streets), text), []string{"Try fewer letters, or another word of its name."}
		}
	}
	reply := m.Scene.Answer.Reply
	switch {
	case m.From.Ref == "":
		advice = []string{m.Scene.Tab().About().Purpose}
		if m.isDemo() {
			advice = append(advice, "Try Gare du Nord to ULB, then press p for the trade-offs.")
		} else if m.Timetable.NumPlaces() > 0 {
			advice = append(advice, "Try "+m.Timetable.Place(0).Name+", or any of "+format.Count(m.Timetable.NumPlaces(), "place")+".")
		}
		return "Type a few letters of where you start.", advice
	case m.To.Ref == "" && m.Uses.To && m.Focus == panes.OnFrom:
		return "Press enter to start from " + m.From.Name + ".", nil
	case m.To.Ref == "" && m.Uses.To:
		return "Now type where you are going.", []string{"Or press esc, then 3 for its departures or 4 for all that is in reach."}
	case !m.Scene.IsAnswered():
		return "", nil
	case errors.Is(reply.Err, journey.ErrSamePlace):
		return "From and To are the same place.", []string{"Press t to pick another destination."}
	case reply.Err != nil:
		return reply.Err.Error(), []string{"Press o to change the settings."}
	}
	headline, advice = m.Scene.Tab().WhyEmpty(reply)
	if cancelled := notice.Cancelled(reply); cancelled != "" && len(reply.Causes) == 0 {
		return headline, []string{cancelled, "Press i for the alerts, or L to see the timetable as it was planned."}
	}
	quoted := func(q journey.Query, c journey.Condition) string { return "“" + notice.Condition(q, c) + "”" }
	if cause := notice.Causes(reply, quoted); cause != "" {
		return headline, slices.Concat([]string{cause}, m.provisions(), m.modeRemedies(), []string{"Press backspace to drop a condition."})
	}
	return headline, slices.Concat(notice.Ends(reply), advice, m.remedies())
}

// modeRemedies names the keys that allow the modes which are left out.
func (m *Report) modeRemedies() (advice []string) {
	for mode := range m.Asker.Settings.Without.All() {
		advice = append(advice, fmt.Sprintf("Press %s to allow the %s again.", keys.Modes.Keys()[mode], mode))
	}
	return advice
}

// remedies names the keys that may bring an answer.
func (m *Report) remedies() []string {
	advice := m.modeRemedies()
	if slices.ContainsFunc(m.Feeds, func(f data.Feed) bool { return !f.Covers(m.at()) }) {
		return append(advice, "A feed does not cover this date: press w to change it, or n for a day with service.")
	}
	if m.Scene.Answer.LookedOn || m.Scene.Answer.Unconnected {
		return append(advice, "Press o to allow a longer walk, or w for another date.")
	}
	if m.Asker.Settings.Horizon != 0 && m.Uses.Horizon {
		return append(advice, "Press o to look further ahead, or to allow a longer walk.")
	}
	return append(advice, "Press } for the next day, or o to allow a longer walk.")
}
