package data

import (
	"cmp"
	"slices"
	"time"

	"perron/data/internal/core"
	"perron/data/internal/live"
	"perron/data/internal/realtime"
	"perron/data/internal/table"
)

// Message is a GTFS-Realtime message, with trip updates, alerts or both. Its fields may be set before it is used.
type Message struct {
	// Source is the name by which reports call the message.
	Source string
	// Fetched is the message's time if the message gives none. ReadMessage sets it to the time of reading.
	Fetched time.Time
	// Feed names the feed that the message is meant for. The message is applied to that feed, unless another feed knows
	// more of its ids.
	Feed string
	// Language is the language to pick for the texts of alerts, unless Options.Language is set.
	Language string

	content *realtime.Message
}

// ReadMessage reads a message, as protobuf or in its JSON form.
func ReadMessage(b []byte) (*Message, error) {
	content, err := realtime.Read(b)
	if err != nil {
		return nil, err
	}
	return &Message{Fetched: time.Now(), content: content}, nil
}

// AsOf returns a message's time: the time in its header, else the time of its newest update, else Fetched.
func (m *Message) AsOf() time.Time { return time.Unix(live.AsOf(m.read(), m.Fetched.Unix()), 0) }

func (m *Message) read() *realtime.Message { return cmp.Or(m.content, new(realtime.Message)) }

// Live is what some messages make of a timetable's runs. A query that has a Live is answered on those live runs. A Live
// never changes, and is safe for concurrent use.
type Live core.Live

// Report says what came of a message.
type Report struct {
	Source string
	// Feed is the feed that the message belongs to, or "" if no feed knows any of its ids.
	Feed string
	AsOf time.Time
	// Applied counts the message's trip updates that were applied, and Ignored the updates that matched nothing.
	Applied, Ignored int
	Alerts           int
	// Positions is how many vehicle positions the message has. They are not read.
	Positions int
}

// Alert is an operator's notice. Its Header is one line of plain text, and its Description may have any number of
// lines. It may have a URL, and an Effect such as "no_service". Operator is set if the alert is for a whole operator.
type Alert = live.Alert

// Live applies some messages, and leaves the timetable as it is. Where two messages have news of one run, the later
// message decides. The first call takes longer, since it indexes the timetable.
func (t *Timetable) Live(messages ...*Message) *Live {
	all := make([]live.Message, len(messages))
	for i, m := range messages {
		feed := slices.IndexFunc(t.table().Feeds, func(f table.Feed) bool { return f.Name == m.Feed })
		language := cmp.Or(t.language(), m.Language)
		all[i] = live.Message{Message: m.read(), Source: m.Source, Fetched: m.Fetched.Unix(), Feed: table.FeedIndex(feed), Language: language}
	}
	return (*Live)(t.core().Live(all))
}

// Reports returns a report for each message. A nil Live has no reports.
func (l *Live) Reports() []Report {
	if l == nil {
		return nil
	}
	var reports []Report
	for _, r := range (*core.Live)(l).Layer().Reports {
		reports = append(reports, Report(r))
	}
	return reports
}
