package store

import (
	"cmp"
	"context"
	"fmt"
	"net/http"
	"net/url"
	"os"
	"path"
	"slices"
	"strings"
	"time"
	"unicode"

	"perron/data/internal/gtfs"
)

// The environment may replace the operators' address, and give a personal key.
const (
	addressVariable = "PERRON_BELGIUM_URL"
	keyVariable     = "PERRON_BELGIUM_KEY"
)

// The operators' addresses, with NAME where the operator goes.
const (
	openAddress  = "https://api-management-discovery-production.azure-api.net/api/gtfs/feed/NAME/static"
	keyedAddress = "https://api-management-opendata-production.azure-api.net/api/gtfs/feed/NAME/static"
)

// keyHeaders both carry the key, since sources disagree on which the service reads.
var keyHeaders = []string{"bmc-partner-key", "Ocp-Apim-Subscription-Key"}

type operator struct{ name, slug, title string }

var operators = []operator{
	{"sncb", "nmbssncb", "NMBS-SNCB"},
	{"stib", "stibmivb", "STIB-MIVB"},
	{"delijn", "delijn", "De Lijn"},
	{"tec", "tec", "TEC"},
}

func operatorOf(source string) (operator, bool) {
	i := slices.IndexFunc(operators, func(o operator) bool { return strings.EqualFold(o.name, source) })
	if i < 0 {
		return operator{}, false
	}
	return operators[i], true
}

// request returns the download of an operator's feed.
func (o operator) request() request {
	r := request{url: openAddress, key: strings.TrimSpace(os.Getenv(keyVariable)), metered: true}
	if r.key != "" {
		r.url = keyedAddress
	}
	r.url = strings.ReplaceAll(cmp.Or(os.Getenv(addressVariable), r.url), "NAME", o.slug)
	return r
}

func webAddress(source string) (*url.URL, bool) {
	u, err := url.Parse(source)
	return u, err == nil && (u.Scheme == "http" || u.Scheme == "https")
}

// Expand returns the feeds, each with a Name and a Source, that a text stands for: "belgium", one of
// "stib", "sncb", "delijn" and "tec", a URL, a zip, a folder, or a folder of feeds.
func Expand(source string) ([]Feed, error) {
	var feeds []Feed
	for _, o := range operators {
		if strings.EqualFold(source, o.name) || strings.EqualFold(source, "belgium") {
			feeds = append(feeds, Feed{Name: o.name, Source: o.name})
		}
	}
	if len(feeds) > 0 {
		return feeds, nil
	}
	if u, ok := webAddress(source); ok {
		return []Feed{{Name: nameFor(cmp.Or(strings.Trim(path.Base(u.Path), "/."), u.Hostname())), Source: source}}, nil
	}
	found, err := gtfs.Find([]string{source})
	if err != nil {
		return nil, err
	}
	defer found.Close()
	for _, s := range found {
		f := Feed{Name: nameFor(s.Name), Source: s.Path}
		if s.Zipped() && slices.ContainsFunc(found, func(other *gtfs.Source) bool { return other != s && other.Path == s.Path }) {
			f.Name = nameFor(s.Path) // a zip of several feeds stays whole
		}
		if !slices.Contains(feeds, f) {
			feeds = append(feeds, f)
		}
	}
	return feeds, nil
}

// nameFor returns a usable name for the feed in a file.
func nameFor(file string) string {
	return cmp.Or(strings.Trim(strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune("._", r) {
			return r
		}
		return '-'
	}, gtfs.NameOf(file)), ".-"), "feed")
}

// usable reports whether a name is safe as that of a file in the store.
func usable(name string) bool { return name == nameFor(name) }

// Origin returns the source as it may be shown: a URL loses its password and query, which may be secret.
func (f Feed) Origin() string {
	if u, ok := webAddress(f.Source); ok {
		return (&url.URL{Scheme: u.Scheme, Host: u.Host, Path: u.Path}).String()
	}
	return f.Source
}

// credit returns the line with which a feed's publisher is to be credited.
func credit(f Feed, agencies []string) string {
	if o, ok := operatorOf(f.Source); ok {
		date, err := http.ParseTime(f.Modified)
		if err != nil {
			date = f.Fetched
		}
		return fmt.Sprintf("Source: %s – Open Data – %s (CC BY 4.0)", o.title, date.Format(time.DateOnly))
	}
	const named = 3
	if len(agencies) > named {
		agencies = append(agencies[:named], "and others")
	}
	return fmt.Sprintf("Source: %s (under its publisher's licence)", cmp.Or(strings.Join(agencies, ", "), f.Name))
}

// fetch makes a zip of a feed at a path, and notes its Modified.
func (s *Feeds) fetch(ctx context.Context, f *Feed, to string) (err error) {
	r := request{url: f.Source}
	if o, ok := operatorOf(f.Source); ok {
		r = o.request()
	} else if _, ok := webAddress(f.Source); !ok {
		return s.copyIn(ctx, *f, to)
	}
	r.name, r.since, r.to = f.Name, f.Modified, to
	f.Modified, err = s.download(ctx, r)
	return err
}
