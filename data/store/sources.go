package store

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"time"
	"unicode"

	"perron/data/internal/clean"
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

type operator struct {
	name, slug, title string
	hasLive           bool
}

var operators = []operator{
	{"sncb", "nmbssncb", "NMBS-SNCB", true},
	{"stib", "stibmivb", "STIB-MIVB", false},
	{"delijn", "delijn", "De Lijn", true},
	{"tec", "tec", "TEC", true},
}

func operatorOf(source string) (operator, bool) {
	i := slices.IndexFunc(operators, func(o operator) bool { return strings.EqualFold(o.name, source) })
	if i < 0 {
		return operator{}, false
	}
	return operators[i], true
}

func personalKey() string { return strings.TrimSpace(os.Getenv(keyVariable)) }

// request returns the download of an operator's feed.
func (o operator) request() (request, error) {
	r, address := request{key: personalKey(), metered: true}, openAddress
	if r.key != "" {
		address = keyedAddress
	}
	var err error
	if r.url, err = webAddress(strings.ReplaceAll(cmp.Or(os.Getenv(addressVariable), address), "NAME", o.slug)); err != nil {
		return r, fmt.Errorf("%s: %w", addressVariable, err)
	}
	return r, nil
}

func isWeb(u *url.URL) bool { return (u.Scheme == "http" || u.Scheme == "https") && u.Host != "" }

// webAddress parses a URL. Its error quotes no part of it, since any may be a secret.
func webAddress(text string) (*url.URL, error) {
	u, err := url.Parse(strings.TrimSpace(text))
	switch {
	case err != nil:
		return nil, errors.New("the address is not valid: in a password, write % as %25, / as %2F, ? as %3F and # as %23")
	case !isWeb(u):
		return nil, errors.New("the address must start with http:// or https://")
	}
	return u, nil
}

// canonical returns a source as it is kept: a path is made absolute.
func (s *Feeds) canonical(source string) (string, error) {
	if name, ok := s.kind.builtIn(source); ok {
		return name, nil
	}
	switch {
	case source == "":
		return "", fmt.Errorf("a %s needs a source", s.kind.noun())
	case clean.IsAddress(source):
		return source, nil
	}
	return filepath.Abs(source)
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
	if clean.IsAddress(source) {
		u, err := webAddress(source)
		if err != nil {
			return nil, &gtfs.Error{Feed: clean.Address(source), Err: err}
		}
		return []Feed{{Name: nameFor(cmp.Or(strings.Trim(path.Base(u.Path), "/."), u.Hostname())), Source: source}}, nil
	}
	found, err := gtfs.Find([]string{source})
	if err != nil {
		return nil, err
	}
	defer found.Close()
	if found, err = found.Unpack(context.Background()); err != nil {
		return nil, err
	}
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
func (f Feed) Origin() string { return clean.Address(f.Source) }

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
