package downloads

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"net/http"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"
)

// flaky is a server on loopback that honours ranges, and cuts each answer after cutAfter bytes.
type flaky struct {
	mu       sync.Mutex
	file     []byte
	tag      string
	cutAfter int
	// meddle, if set, sees each request first.
	meddle func(w http.ResponseWriter, r *http.Request)
	asked  []string // the range of each request
}

// cutting passes on only the first bytes of an answer.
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
	date, _ := http.ParseTime("Thu, 17 Dec 2026 03:00:00 GMT")
	http.ServeContent(&cutting{w, f.cutAfter}, r, "", date, bytes.NewReader(f.file))
}

// numbersFrom returns a file of some 800 bytes, in which no part repeats.
func numbersFrom(first int) (file []byte) {
	for i := range 200 {
		file = fmt.Appendln(file, 100+first+i)
	}
	return file
}

// start runs the server. The function that it returns downloads the file, and gives the ranges that were asked for.
func (f *flaky) start(t *testing.T) (*downloader, func(context.Context) (string, error)) {
	d := newDownloader(t, serve(t, f.ServeHTTP))
	return d, func(ctx context.Context) (string, error) {
		copied, err := d.download(ctx)
		f.mu.Lock()
		defer f.mu.Unlock()
		if err == nil && !slices.Equal(copied, f.file) {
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
		f := &flaky{file: numbersFrom(0), tag: tag, cutAfter: 100}
		_, download := f.start(t)
		if asked, err := download(t.Context()); err != nil || !strings.HasPrefix(asked, `["" "100-" "200-" "300-" "400-"`) {
			t.Errorf("with the tag %s, perron asked for %s (%v)", tag, asked, err)
		}
	}
}

func TestADownloadStartsAgainUnlessItGetsTheRestOfItsFile(t *testing.T) {
	t.Parallel()
	newer := numbersFrom(1)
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
		f := &flaky{file: numbersFrom(0), tag: c.tag, cutAfter: 100}
		f.meddle = func(_ http.ResponseWriter, r *http.Request) {
			if len(f.asked) == 2 {
				f.cutAfter = 1 << 20
				c.second(f, r)
			}
		}
		_, download := f.start(t)
		if asked, err := download(t.Context()); err != nil || asked != c.want {
			t.Errorf("%s: perron asked for %s (%v)", name, asked, err)
		}
	}
}

func TestTheNextDownloadGoesOnAfterAFailureOrAnInterruption(t *testing.T) {
	t.Parallel()
	f := &flaky{file: numbersFrom(0), tag: `"one"`, cutAfter: 100}
	f.meddle = func(http.ResponseWriter, *http.Request) {
		if len(f.asked) == 2 {
			f.cutAfter = 0
		}
	}
	d, download := f.start(t)
	if _, err := download(t.Context()); err == nil || !strings.Contains(err.Error(), "the next try goes on") {
		t.Fatalf("got %v", err)
	}
	ctx, interrupt := context.WithCancel(t.Context())
	f.meddle, f.cutAfter = nil, 100
	d.Progress = func(_ float64, doing string) {
		if strings.HasPrefix(doing, "Trying") {
			interrupt()
		}
	}
	if asked, err := download(ctx); !errors.Is(err, context.Canceled) || asked != `["100-"]` {
		t.Fatalf("perron asked for %s (%v)", asked, err)
	}
	f.cutAfter = 1 << 20
	asked, err := download(t.Context())
	if left, _ := os.ReadDir(d.dir); err != nil || asked != `["200-"]` || len(left) > 0 {
		t.Errorf("perron asked for %s (%v), and left %v", asked, err, left)
	}
}
