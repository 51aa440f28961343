package downloads

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"time"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// serve runs a server on loopback, and returns its address. It gives its answers in turn, and repeats the last answer.
func serve(t *testing.T, answers ...http.HandlerFunc) string {
	var requests atomic.Int32
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		answers[min(int(requests.Add(1)), len(answers))-1](w, r)
	}))
	t.Cleanup(server.Close)
	return server.URL
}

func sendFile(w http.ResponseWriter, _ *http.Request) { _, _ = io.WriteString(w, "the file") }

// downloader downloads one File, as often as a test asks.
type downloader struct {
	File
	client *Client
	dir    string
}

func newDownloader(t *testing.T, address string) *downloader {
	r, err := RequestFor(address)
	must(t, err)
	file := File{Request: r, Name: "town", IsHead: func([]byte) bool { return true }, Progress: func(float64, string) {}}
	d := &downloader{file, NewClient(t.TempDir()), t.TempDir()}
	d.client.Pause = time.Millisecond
	return d
}

func (d *downloader) download(ctx context.Context) (content []byte, err error) {
	folder, err := NewFolder(d.dir)
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(folder)
	d.To = filepath.Join(folder, d.Name)
	if _, err := d.client.Download(ctx, d.File); err != nil {
		return nil, err
	}
	return os.ReadFile(d.To)
}

func TestTransientFailuresAreRetriedAfterThePauseAskedFor(t *testing.T) {
	cut := func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Length", "9999")
		sendFile(w, r)
	}
	busyFor := func(seconds string) http.HandlerFunc {
		return func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Retry-After", seconds)
			w.WriteHeader(http.StatusTooManyRequests)
		}
	}
	d := newDownloader(t, serve(t, cut, busyFor("0"), sendFile, busyFor("60")))
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	var told []string
	d.Progress = func(_ float64, doing string) {
		if told = append(told, doing); strings.HasSuffix(doing, "again in 1m0s") {
			interrupt()
		}
	}
	if got, err := d.download(ctx); string(got) != "the file" || !strings.Contains(fmt.Sprint(told), "Downloading town") {
		t.Errorf("got %q (%v), and the progress was %q", got, err, told)
	}
	if _, err := d.download(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, and the progress was %q", err, told)
	}
}

func TestAPasswordGoesToItsOwnServerAlone(t *testing.T) {
	elsewhere := serve(t, func(w http.ResponseWriter, r *http.Request) {
		if _, _, sent := r.BasicAuth(); sent {
			t.Error("another server got the password")
		}
		sendFile(w, r)
	})
	own := serve(t, func(w http.ResponseWriter, r *http.Request) {
		if _, password, _ := r.BasicAuth(); password != "100%" {
			t.Errorf("the password is %q", password)
		}
		http.Redirect(w, r, elsewhere, http.StatusFound)
	})
	_, err := newDownloader(t, strings.Replace(own, "//", "//me:100%25@", 1)).download(t.Context())
	must(t, err)
}

func TestARedirectFromHTTPSToHTTPIsRefused(t *testing.T) {
	plain := serve(t, func(http.ResponseWriter, *http.Request) { t.Error("the plain server was asked") })
	secure := httptest.NewTLSServer(http.RedirectHandler(plain, http.StatusFound))
	defer secure.Close()
	usual := http.DefaultTransport
	defer func() { http.DefaultTransport = usual }()
	http.DefaultTransport = secure.Client().Transport
	if _, err := newDownloader(t, secure.URL).download(t.Context()); err == nil || !strings.Contains(err.Error(), "from https to plain http") {
		t.Errorf("got %v", err)
	}
}
