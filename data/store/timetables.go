package store

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"time"

	"perron/data"
	"perron/data/internal/clean"
)

// timetables is the kind of the GTFS feeds.
type timetables struct{}

func (timetables) noun() string   { return "feed" }
func (timetables) ending() string { return ".zip" }

func (timetables) builtIn(source string) (string, bool) {
	o, ok := operatorOf(source)
	return o.name, ok
}

func (timetables) checkHead(head []byte) error {
	if !bytes.HasPrefix(head, []byte("PK")) {
		return errors.New("the server sent something that is not a zip, such as an error page")
	}
	return nil
}

func (timetables) fetch(ctx context.Context, s *Feeds, f Feed, have edition, to string) (_ edition, err error) {
	var r request
	switch o, isOperator := operatorOf(f.Source); {
	case isOperator:
		r, err = o.request()
	case clean.IsAddress(f.Source):
		r.url, err = webAddress(f.Source)
	default:
		return edition{}, s.copyIn(ctx, f, to)
	}
	if err != nil {
		return edition{}, err
	}
	r.name, r.have, r.to = f.Name, have, to
	return s.download(ctx, r)
}

func (timetables) describe(ctx context.Context, s *Feeds, f *Feed, path string) error {
	t, err := data.Load(ctx, data.Options{Feeds: []string{path}, Encodings: map[string]string{path: f.Encoding}, Progress: s.progress})
	if err != nil {
		return err
	}
	defer t.Close()
	var agencies []string
	for _, feed := range t.Feeds() {
		agencies = append(agencies, feed.Agencies...)
		if !feed.Last.IsZero() {
			first := feed.First.Format(time.DateOnly)
			f.First, f.Last = min(cmp.Or(f.First, first), first), max(f.Last, feed.Last.Format(time.DateOnly))
		}
	}
	f.Credit = credit(*f, agencies)
	return nil
}
