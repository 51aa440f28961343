package downloads

import (
	"cmp"
	"fmt"
	"os"
	"slices"
	"strings"
)

// The environment may replace the built-in addresses, and may give the user's key for the operators' service.
const (
	addressVariable = "PERRON_BELGIUM_URL"
	streetsVariable = "PERRON_BELGIUM_STREETS_URL"
	keyVariable     = "PERRON_BELGIUM_KEY"
)

// The built-in addresses. An operator's slug takes the place of NAME.
const (
	openAddress    = "https://api-management-discovery-production.azure-api.net/api/gtfs/feed/NAME/static"
	keyedAddress   = "https://api-management-opendata-production.azure-api.net/api/gtfs/feed/NAME/static"
	streetsAddress = "https://download.geofabrik.de/europe/belgium-latest.osm.pbf"
)

// An operator's live messages have the address of its timetable, with another ending in the place of staticEnding.
const (
	staticEnding  = "/static"
	updatesEnding = "/rt/trip-update"
	alertsEnding  = "/rt/alert"

	alertsQuery = "format=protobuf"
	// Unless it is told not to unroll its updates, the service pads them with NO_DATA, which erases delays.
	updatesQuery = alertsQuery + "&unroll=off"
)

// Both keyHeaders carry the key, since the accounts of the service disagree on which header it reads.
var keyHeaders = []string{"bmc-partner-key", "Ocp-Apim-Subscription-Key"}

// Belgium is the name of the built-in map.
const Belgium = "belgium"

// Operators has the names of the Belgian operators whose feeds have built-in addresses.
var Operators = []string{"sncb", "stib", "delijn", "tec"}

// operators has, for each of the Operators, its name in addresses and in credits, and whether it has live messages.
var operators = map[string]struct {
	slug, title string
	hasLive     bool
}{
	"sncb":   {"nmbssncb", "NMBS-SNCB", true},
	"stib":   {"stibmivb", "STIB-MIVB", false},
	"delijn": {"delijn", "De Lijn", true},
	"tec":    {"tec", "TEC", true},
}

// Title returns the name under which an operator is to be credited, or "" if the source is no operator.
func Title(source string) string { return operators[source].title }

func personalKey() string { return strings.TrimSpace(os.Getenv(keyVariable)) }

// RequestFor returns the request for a source: an operator's name for its feed, Belgium for the map, or a URL.
func RequestFor(source string) (r Request, err error) {
	var variable, address string
	switch o, isOperator := operators[source]; {
	case isOperator:
		r.Metered, r.Key, address = true, personalKey(), openAddress
		if r.Key != "" {
			address = keyedAddress
		}
		variable, address = addressVariable, strings.ReplaceAll(cmp.Or(os.Getenv(addressVariable), address), "NAME", o.slug)
	case source == Belgium:
		variable, address = streetsVariable, cmp.Or(os.Getenv(streetsVariable), streetsAddress)
	default:
		r.URL, err = ParseURL(source)
		return r, err
	}
	if r.URL, err = ParseURL(address); err != nil {
		return r, fmt.Errorf("%s: %w", variable, err)
	}
	return r, nil
}

// LiveRequests returns the requests for the trip updates and the alerts of a source, if it is an operator with any.
func LiveRequests(source string) (requests []Request, err error) {
	o, isOperator := operators[source]
	if !isOperator {
		return nil, nil
	}
	r, err := RequestFor(source)
	if err != nil || !o.hasLive || !strings.HasSuffix(r.URL.Path, staticEnding) {
		return nil, err
	}
	for _, live := range []struct{ ending, query string }{{updatesEnding, updatesQuery}, {alertsEnding, alertsQuery}} {
		address := *r.URL
		address.Path, address.RawPath = strings.TrimSuffix(address.Path, staticEnding)+live.ending, ""
		address.RawQuery = strings.TrimPrefix(address.RawQuery+"&"+live.query, "&")
		requests = append(requests, Request{&address, true, r.Key})
	}
	return requests, nil
}

// LiveRequest returns the request for the live messages at an address. An operator's address counts against the
// quota, also when the user has typed it out.
func LiveRequest(address string) (r Request, err error) {
	if r.URL, err = ParseURL(address); err != nil {
		return r, err
	}
	for _, name := range Operators {
		builtIn, _ := LiveRequests(name) // an address that does not parse cannot be the same as r
		if slices.ContainsFunc(builtIn, func(other Request) bool { return other.Origin() == r.Origin() }) {
			r.Metered, r.Key = true, personalKey()
		}
	}
	return r, nil
}

// IsForAlerts reports whether a request to the operators' service asks for alerts, and not for times.
func (r Request) IsForAlerts() bool { return strings.HasSuffix(r.URL.Path, alertsEnding) }
