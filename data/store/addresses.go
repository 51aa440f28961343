package store

import (
	"context"
	"net/url"
	"slices"
	"strings"

	"perron/data/internal/clean"
)

// The operators' live messages lie at these paths, in the place of staticPath.
const (
	staticPath  = "/static"
	updatesPath = "/rt/trip-update"
	alertsPath  = "/rt/alert"
)

const (
	alertsQuery = "format=protobuf"
	// Unless it is told not to unroll its updates, the service pads them with NO_DATA, which erases delays.
	updatesQuery = alertsQuery + "&unroll=off"
)

// liveRequests returns those for an operator's trip updates and its alerts, if it has any.
func (o operator) liveRequests() ([]request, error) {
	r, err := o.request()
	if err != nil || !o.hasLive {
		return nil, err
	}
	base, usual := strings.CutSuffix(r.url.Path, staticPath)
	if !usual {
		return nil, nil
	}
	var requests []request
	for _, own := range []struct{ path, query string }{{updatesPath, updatesQuery}, {alertsPath, alertsQuery}} {
		address := *r.url
		address.Path, address.RawPath = base+own.path, ""
		address.RawQuery = strings.TrimPrefix(address.RawQuery+"&"+own.query, "&")
		requests = append(requests, request{url: &address, key: r.key, metered: true})
	}
	return requests, nil
}

// liveRequest returns that for an address. One of the operators' has their quota, however it was given.
func liveRequest(address string) (request, error) {
	u, err := webAddress(address)
	if err != nil {
		return request{}, err
	}
	isSame := func(r request) bool { return withoutQuery(r.url) == withoutQuery(u) }
	for _, o := range operators {
		builtIn, _ := o.liveRequests() // a bad address of theirs is not this one
		if i := slices.IndexFunc(builtIn, isSame); i >= 0 {
			return request{url: u, key: builtIn[i].key, metered: true}, nil
		}
	}
	return request{url: u}, nil
}

func (r request) isForAlerts() bool { return strings.HasSuffix(r.url.Path, alertsPath) }

func withoutQuery(u *url.URL) string { return clean.Address(u.String()) }

// liveRequests returns those for a feed's own addresses, or else for its operator's.
func (f Feed) liveRequests() (requests []request, err error) {
	if o, ok := operatorOf(f.Source); ok && f.live == "" {
		return o.liveRequests()
	}
	for _, address := range f.liveAddresses() {
		r, err := liveRequest(address)
		if err != nil {
			return nil, err
		}
		requests = append(requests, r)
	}
	return requests, nil
}

func (f Feed) liveAddresses() []string {
	return strings.FieldsFunc(f.live, func(r rune) bool { return r == '\n' })
}

// LiveOrigins returns the addresses of a feed's live messages, as Origin would show them. They are those that
// SetLive was given, or else any that are built in.
func (f Feed) LiveOrigins() (origins []string) {
	requests, _ := f.liveRequests() // a Watcher says what is wrong with them
	for _, r := range requests {
		origins = append(origins, withoutQuery(r.url))
	}
	return origins
}

// SetLive stores the addresses of a feed's live messages, with any password in them. With none, the feed has
// only those that are built in.
func (s *Feeds) SetLive(ctx context.Context, name string, addresses []string) (kept Feed, err error) {
	var live []string
	for _, address := range addresses {
		if _, err := webAddress(address); err != nil {
			return kept, err
		}
		if address = strings.TrimSpace(address); !slices.Contains(live, address) {
			live = append(live, address)
		}
	}
	if _, err := s.Find(name); err != nil {
		return kept, err
	}
	err = s.change(ctx, func(feeds []Feed) error {
		if kept, err = s.find(feeds, name); err != nil {
			return err
		}
		kept.live = strings.Join(live, "\n")
		feeds[indexOf(feeds, kept.Name)] = kept
		return s.write(feeds)
	})
	return kept, err
}
