package status

import (
	"slices"
	"strings"
	"time"

	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/starred"
	"perron/ui/internal/wording/format"
	"perron/ui/internal/wording/itinerary"
	"perron/ui/internal/wording/notice"
)

// Notes returns the warnings that stand above the footer, the most pressing first.
func (m *Report) Notes() []string {
	if m.Timetable == nil {
		return nil
	}
	notes := m.failureNotes()
	if m.HasRows {
		notes = append(notes, m.warnings()...)
	}
	notes = append(notes, m.liveNotes()...)
	if unknown := m.provisions(); (m.HasRows || m.AtHome) && len(unknown) > 0 {
		notes = append(notes, unknown[0])
	}
	var aboutFeeds []string
	if m.Scene.Form.Time.IsMoved {
		aboutFeeds = append(aboutFeeds, "no service today, so showing "+m.at().Format(time.DateOnly))
	}
	aboutFeeds = append(aboutFeeds, notice.Coverage(m.Feeds, m.at(), m.Asker.Now)...)
	if !m.IsBoxed || m.IsLive { // otherwise the header says the same
		aboutFeeds = append(aboutFeeds, m.expired(m.Feeds...)...)
	}
	if len(aboutFeeds) > 0 {
		notes = append(notes, strings.Join(aboutFeeds, " · "))
	}
	if m.isDemo() && (m.Width < len(notice.Demo)+10 || m.IsLow) {
		notes = append(notes, "Demo: invented times. Real ones: see ?")
	}
	return notes
}

// failureNotes says why the journey that was selected has gone, if it has, and what is selected instead.
func (m *Report) failureNotes() []string {
	if m.Scene.Answer.Failed == nil {
		return nil
	}
	day := m.Scene.Answer.Request.Query.At
	why := format.Sentence(notice.Failure(*m.Scene.Answer.Failed.Failure, day)) + "."
	next := m.Scene.Selected()
	if len(next.Legs) == 0 {
		return []string{why}
	}
	offer := "Next best: " + itinerary.Writer{Theme: m.Theme, Day: day}.Span(next).String()
	if screen.Width(why+" "+offer) > m.Width-2 {
		return []string{why, offer}
	}
	return []string{why + " " + offer}
}

// liveNotes returns a line for the sources that fail, and a line for the alerts of whole operators.
func (m *Report) liveNotes() (notes []string) {
	if m.IsLive && (!m.IsBoxed || m.isDemo()) { // otherwise the header says the same
		notes = append(notes, m.liveStatus(m.Width-2).String())
	}
	if troubles := notice.Troubles(m.Asker.Live.News); len(troubles) > 0 {
		notes = append(notes, strings.Join(troubles, " · "))
	}
	if general := m.Scene.Answer.Alerts; m.Scene.Answer.IsGiven && len(general) > 0 {
		mark := itinerary.AlertMark + " "
		if len(general) > 1 {
			mark += format.Count(len(general), "alert") + " · "
		}
		notes = append(notes, mark+itinerary.Headline(general[0]))
	}
	return notes
}

// warnings returns the warnings about the answer.
func (m *Report) warnings() []string {
	reply := m.Scene.Answer.Reply
	var cancelled string
	if m.Scene.Answer.Failed == nil { // otherwise the note of the failure says the same
		cancelled = notice.Cancelled(reply)
	}
	all := append([]string{cancelled, notice.Beyond(reply), notice.Causes(reply, notice.Condition), notice.Stopped(reply)}, notice.Ends(reply)...)
	return slices.DeleteFunc(all, func(warning string) bool { return warning == "" })
}

// provisions returns what is not known of wheelchairs and bikes, as far as the query asks for either.
func (m *Report) provisions() []string {
	q := *m.Asker.Settings
	for i := 0; m.AtHome && i < len(m.Asker.Home.Entries); i++ {
		q = starred.Under(q, m.Asker.Home.Entries[i].Query)
	}
	return notice.Provisions(q, m.Feeds, m.Streets)
}

// AllNotes returns what the help screen says beneath the keys, where there is room for every note.
func (m *Report) AllNotes(ofLoading []string) []string {
	if m.isDemo() {
		return []string{"This is a demo with invented times. For real ones, run: perron feeds add belgium, or: perron --feed PATH"}
	}
	return slices.Concat(m.warnings(), m.provisions(), notice.Coverage(m.Feeds, m.at(), m.Asker.Now), m.expired(m.Feeds...), ofLoading)
}
