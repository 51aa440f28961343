package store

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"
	"time"
)

const (
	addressVariable, keyVariable = "PERRON_BELGIUM_URL", "PERRON_BELGIUM_KEY"

	secret   = "s3cret-key"
	modified = "Thu, 17 Dec 2026 03:00:00 GMT"
)

// operatorStub stands in for the operators' server, on loopback. It gives its answers in turn, and
// repeats the last answer.
type operatorStub struct {
	answers  atomic.Pointer[[]http.HandlerFunc]
	requests atomic.Int32
}

func (o *operatorStub) answer(answers ...http.HandlerFunc) {
	o.answers.Store(&answers)
	o.requests.Store(0)
}

// withSNCB returns a store that has downloaded the feed sncb, which runs until 2020, from a stub.
func withSNCB(t *testing.T) (*Feeds, Feed, *operatorStub) {
	t.Helper()
	o := &operatorStub{}
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		answers := *o.answers.Load()
		answers[min(int(o.requests.Add(1)), len(answers))-1](w, r)
	}))
	t.Cleanup(server.Close)
	t.Setenv(addressVariable, server.URL+"/feed/NAME/static")
	t.Setenv(keyVariable, secret)
	s := OpenFeeds(t.TempDir())
	s.client.Silence, s.client.Pause = time.Minute, time.Millisecond
	o.answer(serving(t, 2020))
	return s, add(t, s, "sncb"), o
}

func serving(t *testing.T, year int) http.HandlerFunc { return sending(zipOf(t, feedUntil(year))) }

func sending(body []byte) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Last-Modified", modified)
		_, _ = w.Write(body)
	}
}

func status(code int, retryAfter string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Retry-After", retryAfter)
		http.Error(w, secret, code)
	}
}

// partway promises a zip of some size, sends the start of the zip, and calls then.
func partway(size string, then func(r *http.Request)) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Length", size)
		_, _ = w.Write([]byte("PK\x03\x04 and so on"))
		_ = http.NewResponseController(w).Flush()
		then(r)
	}
}

func hang(r *http.Request) { <-r.Context().Done() }

func TestAFailedDownloadLeavesEverythingWhole(t *testing.T) {
	s, old, o := withSNCB(t)
	before := snapshot(t, filepath.Dir(s.list.Dir))
	noTrips := feedUntil(2021)
	delete(noTrips, "trips.txt")
	for cause, c := range map[string]struct {
		answer   http.HandlerFunc
		requests int32
	}{
		"404 Not Found":                               {status(404, ""), 1},
		"503 Service Unavailable":                     {status(503, ""), 3},
		"429 Too Many Requests: the quota of the key": {status(429, ""), 1},
		"403 Forbidden: the quota":                    {status(403, ""), 1},
		"asks to wait 2h0m0s":                         {status(429, "7200"), 1},
		"does not take the key":                       {status(401, ""), 1},
		"not a zip, such as an error page":            {sending([]byte("<html>Sorry</html>")), 1},
		"zip is cut off":                              {sending(zipOf(t, feedUntil(2021))[:200]), 1},
		"has no trips.txt":                            {sending(zipOf(t, noTrips)), 1},
		"the connection was cut":                      {partway("9999", func(*http.Request) {}), 3},
		"bytes in a download":                         {partway("9999999999", hang), 1},
		"redirects without end":                       {http.RedirectHandler("/"+secret, http.StatusFound).ServeHTTP, 11},
	} {
		o.answer(c.answer)
		_, changed, err := s.Update(t.Context(), old)
		if changed || err == nil || !strings.Contains(err.Error(), cause) || strings.Contains(err.Error(), secret) || o.requests.Load() != c.requests {
			t.Errorf("%s: got %v after %d requests", cause, err, o.requests.Load())
		}
	}

	ctx, interrupt := context.WithCancel(t.Context())
	o.answer(partway("9999", func(r *http.Request) { interrupt(); hang(r) }))
	if _, _, err := s.Update(ctx, old); !errors.Is(err, context.Canceled) {
		t.Errorf("ctrl+c gives %v", err)
	}

	s.client.Silence = 30 * time.Millisecond
	for _, silence := range []http.HandlerFunc{partway("9999", hang), func(_ http.ResponseWriter, r *http.Request) { hang(r) }} {
		o.answer(silence)
		if _, _, err := s.Update(t.Context(), old); err == nil || !strings.Contains(err.Error(), "stalled") {
			t.Errorf("silence gives %v", err)
		}
	}
	if snapshot(t, filepath.Dir(s.list.Dir)) != before {
		t.Error("the store has changed")
	}
}

func TestAFullDiskLeavesEverythingWhole(t *testing.T) {
	const fullDisk = "/dev/full"
	if _, err := os.Stat(fullDisk); err != nil {
		t.Skip("this system has no", fullDisk)
	}
	s, old, o := withSNCB(t)
	before := snapshot(t, filepath.Dir(s.list.Dir))
	o.answer(serving(t, 2021))
	for what, fill := range map[string]func(){
		"the copy": func() {
			staging, _ := filepath.Glob(filepath.Join(s.list.Dir, "incoming-*"))
			_ = os.Symlink(fullDisk, filepath.Join(staging[0], "sncb.zip")) // fails at each later call, when the link exists
		},
		"the list": func() { _ = os.Symlink(fullDisk, s.list.Path+".new") },
	} {
		s.Progress = func(float64, string) { fill() }
		if _, _, err := s.Update(t.Context(), old); !errors.Is(err, syscall.ENOSPC) || snapshot(t, filepath.Dir(s.list.Dir)) != before {
			t.Errorf("no room for %s: got %v", what, err)
		}
	}
}

func TestAnUpdateSurvivesTransientFailuresAndCreditsTheOperator(t *testing.T) {
	s, old, o := withSNCB(t)
	o.answer(partway("9999", func(*http.Request) {}), status(429, "0"), serving(t, 2021))
	kept, changed, err := s.Update(t.Context(), old)
	if err != nil || !changed || kept.Last != "2021-12-31" || kept.Credit != "Source: NMBS-SNCB – Open Data – 2026-12-17 (CC BY 4.0)" {
		t.Errorf("got %+v (%v)", kept, err)
	}
}

func TestAnUnchangedFeedIsNotFetchedUnlessItsCopyIsGone(t *testing.T) {
	s, old, o := withSNCB(t)
	o.answer(func(w http.ResponseWriter, r *http.Request) {
		if r.Header.Get("If-Modified-Since") == modified {
			w.WriteHeader(http.StatusNotModified)
		} else {
			serving(t, 2021)(w, r)
		}
	})
	for _, wantChange := range []bool{false, true} {
		if _, changed, err := s.Update(t.Context(), old); err != nil || changed != wantChange {
			t.Errorf("changed is %v (%v)", changed, err)
		}
		must(t, os.Remove(s.Path(old)))
	}
}

func TestTheKeyGoesToTheOperatorAlone(t *testing.T) {
	s, old, o := withSNCB(t)
	keys := func(r *http.Request) string {
		return r.Header.Get("bmc-partner-key") + r.Header.Get("Ocp-Apim-Subscription-Key")
	}
	elsewhere := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if keys(r)+r.Referer() != "" {
			t.Errorf("another host got %v", r.Header)
		}
		serving(t, 2021)(w, r)
	}))
	defer elsewhere.Close()
	redirect := func(from, to string) http.HandlerFunc {
		return func(w http.ResponseWriter, r *http.Request) {
			if keys(r) != secret+secret || r.URL.Path != from {
				t.Errorf("the operator got %v with %v", r.URL, r.Header)
			}
			http.Redirect(w, r, to, http.StatusFound)
		}
	}
	o.answer(redirect("/feed/nmbssncb/static", "/moved"), redirect("/moved", elsewhere.URL))
	_, _, err := s.Update(t.Context(), old)
	must(t, err)
	if f := add(t, s, elsewhere.URL+"/Town%20Bus.zip?token=private"); f.Name != "town-bus" || strings.Contains(f.Origin(), "private") {
		t.Errorf("got %+v", f)
	}
	if strings.Contains(snapshot(t, filepath.Dir(s.list.Dir)), fmt.Sprintf("%x", secret)) {
		t.Error("the key is stored")
	}
}

func TestWhatAKilledPerronLeftIsIgnoredAndLaterSwept(t *testing.T) {
	s, old, _ := withSNCB(t)
	left := filepath.Join(s.list.Dir, "incoming-1")
	must(t, errors.Join(os.Mkdir(left, 0o700), os.WriteFile(filepath.Join(left, "sncb.zip"), []byte("PK"), 0o600), os.WriteFile(s.list.Path+".new", []byte("{"), 0o600)))
	must(t, os.Chtimes(left, time.Time{}, time.Now().Add(-48*time.Hour)))
	_, _, err := s.Update(t.Context(), old)
	if _, gone := os.Stat(left); err != nil || gone == nil || len(names(t, s)) != 1 {
		t.Errorf("got %v, and %q", err, names(t, s))
	}
}
