package store

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"
)

// flaky is a server on loopback that honours ranges, and cuts each answer after so many bytes.
type flaky struct {
	mu       sync.Mutex
	file     []byte
	tag      string
	cutAfter int
	// meddle, if set, sees each request first.
	meddle func(w http.ResponseWriter, r *http.Request)
	asked  []string // the ranges
}

// cutting passes on the first bytes of an answer.
type cutting struct {
	http.ResponseWriter
	left int
}

func (c *cutting) Write(b []byte) (int, error) {
	n, _ := c.ResponseWriter.Write(b[:min(len(b), c.left)])
	if c.left -= n; n < len(b) {
		return n, errors.New("cut")
	}
	return n, nil
}

func (f *flaky) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.asked = append(f.asked, strings.TrimPrefix(r.Header.Get("Range"), "bytes=")); f.meddle != nil {
		f.meddle(w, r)
	}
	if f.tag != "" {
		w.Header().Set("ETag", f.tag)
	}
	date, _ := http.ParseTime(modified)
	http.ServeContent(&cutting{w, f.cutAfter}, r, "", date, bytes.NewReader(f.file))
}

// start returns a store, and a function that adds the server's feed to it and returns the ranges that were asked for.
func (f *flaky) start(t *testing.T) (*Feeds, func(context.Context) (string, error)) {
	server := httptest.NewServer(f)
	t.Cleanup(server.Close)
	s := OpenFeeds(t.TempDir())
	s.patience = patience{tries: 3, stall: time.Minute, pause: time.Millisecond}
	return s, func(ctx context.Context) (string, error) {
		kept, _, err := s.Add(ctx, Feed{Name: "town", Source: server.URL + "/town.zip"}, false)
		f.mu.Lock()
		defer f.mu.Unlock()
		if copied, _ := os.ReadFile(s.Path(kept)); err == nil && !slices.Equal(copied, f.file) {
			t.Error("the copy is not the server's file")
		}
		asked := fmt.Sprintf("%q", f.asked)
		f.asked = nil
		return asked, err
	}
}

func TestACutDownloadGoesOnWhereItWas(t *testing.T) {
	t.Parallel()
	for _, tag := range []string{`"one"`, ""} {
		f := &flaky{file: zipOf(t, feedUntil(2020)), tag: tag, cutAfter: 100}
		_, add := f.start(t)
		if asked, err := add(t.Context()); err != nil || !strings.HasPrefix(asked, `["" "100-" "200-" "300-" "400-"`) {
			t.Errorf("with the tag %s, it asked for %s (%v)", tag, asked, err)
		}
	}
}

func TestADownloadStartsAgainUnlessItGetsTheRestOfItsFile(t *testing.T) {
	t.Parallel()
	newer := zipOf(t, feedUntil(2021))
	for name, c := range map[string]struct {
		tag, want string
		second    func(f *flaky, r *http.Request)
	}{
		"the file has changed": {`"one"`, `["" "100-"]`, func(f *flaky, _ *http.Request) { f.file, f.tag = newer, `"two"` }},
		"ranges are ignored":   {`"one"`, `["" "100-"]`, func(_ *flaky, r *http.Request) { r.Header.Del("Range") }},
		"the tag is weak":      {`W/"one"`, `["" ""]`, func(*flaky, *http.Request) {}},
		"another part is sent": {`"one"`, `["" "100-" ""]`, func(_ *flaky, r *http.Request) { r.Header.Set("Range", "bytes=90-") }},
		"the range is refused": {`"one"`, `["" "100-" ""]`, func(_ *flaky, r *http.Request) { r.Header.Set("Range", "bytes=99999-") }},
		"If-Range is ignored": {`"one"`, `["" "100-" ""]`, func(f *flaky, r *http.Request) {
			f.file, f.tag = newer, `"two"`
			r.Header.Del("If-Range")
		}},
	} {
		f := &flaky{file: zipOf(t, feedUntil(2020)), tag: c.tag, cutAfter: 100}
		f.meddle = func(_ http.ResponseWriter, r *http.Request) {
			if len(f.asked) == 2 {
				f.cutAfter = 1 << 20
				c.second(f, r)
			}
		}
		_, add := f.start(t)
		if asked, err := add(t.Context()); err != nil || asked != c.want {
			t.Errorf("%s: it asked for %s (%v)", name, asked, err)
		}
	}
}

func TestTheNextDownloadGoesOnAfterAFailureOrAnInterruption(t *testing.T) {
	t.Parallel()
	f := &flaky{file: zipOf(t, feedUntil(2020)), tag: `"one"`, cutAfter: 100}
	f.meddle = func(http.ResponseWriter, *http.Request) {
		if len(f.asked) == 2 {
			f.cutAfter = 0
		}
	}
	s, add := f.start(t)
	if _, err := add(t.Context()); err == nil || !strings.Contains(err.Error(), "the next try goes on") {
		t.Fatalf("got %v", err)
	}
	ctx, interrupt := context.WithCancel(t.Context())
	f.meddle, f.cutAfter = nil, 100
	s.Progress = func(_ float64, doing string) {
		if strings.HasPrefix(doing, "Trying") {
			interrupt()
		}
	}
	if asked, err := add(ctx); !errors.Is(err, context.Canceled) || asked != `["100-"]` {
		t.Fatalf("it asked for %s (%v)", asked, err)
	}
	f.cutAfter = 1 << 20
	asked, err := add(t.Context())
	if left, _ := os.ReadDir(s.copies.Dir); err != nil || asked != `["200-"]` || len(left) != 1 {
		t.Errorf("it asked for %s (%v), and left %v", asked, err, left)
	}
}
