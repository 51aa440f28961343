// Package downloads makes all of perron's requests to the web: for feeds, for maps and for live messages.
//
// It goes on with a download that was cut, counts requests against the quota of the Belgian operators' service, and
// keeps keys and passwords from other servers and out of errors.
package downloads

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"time"

	"perron/data/internal/limits"
	"perron/data/internal/streetmap/osm"
	"perron/data/store/internal/lists"
)

// A Client makes requests. All the Clients of one folder count their requests together, in whichever perron they are.
type Client struct {
	// Silence is the longest that a server may send nothing.
	Silence time.Duration
	// Pause comes before a download's second try, and doubles with each further try.
	Pause time.Duration

	ledger lists.File[tally]
}

// NewClient returns a client that keeps its count of requests in a folder.
func NewClient(dir string) *Client {
	return &Client{20 * time.Second, time.Second, lists.Open[tally](dir, "requests.json", ledgerVersion)}
}

const (
	mostTries = 3
	// mostResumptions is how many tries do not count against mostTries, because each has brought more of the file.
	mostResumptions = 20
	// longestPause is the longest wait between two tries that a server may ask for.
	longestPause = 90 * time.Second
)

// A File is a file to download.
type File struct {
	Request
	// Name is for Progress. To is the path to write, in a folder that NewFolder has made.
	Name, To string
	// Have is the edition of the caller's copy, or zero. Download does not fetch that edition again.
	Have Edition
	// IsHead tells the file from an error page by its first bytes. Format, such as "a zip", is for the error.
	IsHead   func(head []byte) bool
	Format   string
	Progress Progress

	start partial // what lies at To so far
}

// Progress is told what is being done, and how far the work is: from 0 to 1, or -1 if that is not known.
type Progress func(done float64, doing string)

// ErrNotModified says that the server's file is the edition that the caller has.
var ErrNotModified = errors.New("not modified")

var errNotTheRest = errors.New("the server sends another part than it was asked for")

// transient is a failure that another try may not meet.
type transient struct {
	error
	after time.Duration // the wait that the server asks for, or 0
}

// Download fetches a file, and returns its edition. It goes on from where an earlier download of the same address
// was cut, if the server allows.
func (c *Client) Download(ctx context.Context, f File) (Edition, error) {
	f.takeUp()
	got, err := c.tryPatiently(ctx, &f)
	if err != nil && f.start.canGoOn() && !errors.Is(err, ErrNotModified) && !isLocal(err) {
		f.setAside()
		err = fmt.Errorf("%w; the next try goes on from %.1f MB", err, float64(f.start.bytes)/1e6)
	}
	if ctx.Err() != nil {
		return Edition{}, ctx.Err()
	}
	return got, f.WithoutSecrets(err)
}

func (c *Client) tryPatiently(ctx context.Context, f *File) (Edition, error) {
	for try, resumed, pause := 1, 0, c.Pause; ; try++ {
		had := f.start.bytes
		got, err := c.try(ctx, f)
		if errors.Is(err, ErrNotModified) && f.Have.contradicts(got) {
			f.Have = Edition{}
			got, err = c.try(ctx, f)
		}
		if errors.Is(err, errNotTheRest) {
			f.start = partial{}
			got, err = c.try(ctx, f)
		}
		if hasResumed := had > 0 && f.start.resumed && f.start.bytes > had; hasResumed && !f.Metered && resumed < mostResumptions {
			resumed, pause = resumed+1, c.Pause
		}
		var failure transient
		switch {
		case ctx.Err() != nil, !errors.As(err, &failure):
			return got, err
		case try-resumed == mostTries:
			return Edition{}, fmt.Errorf("%w (tried %d times)", err, try)
		}
		wait := cmp.Or(failure.after, pause)
		f.Progress(-1, fmt.Sprintf("Trying %s again in %s", f.Name, wait.Round(time.Second)))
		select {
		case <-time.After(wait):
			pause *= 2
		case <-ctx.Done():
			return Edition{}, ctx.Err()
		}
	}
}

// try makes one request, and notes in f how much of the file has come.
func (c *Client) try(ctx context.Context, f *File) (got Edition, err error) {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	watchdog := time.AfterFunc(c.Silence, func() { cancel(fmt.Errorf("the download stalled: nothing came for %s", c.Silence)) })
	defer watchdog.Stop()

	f.Progress(-1, "Asking for "+f.Name)
	if f.Metered {
		c.countDownload(ctx, f.Request)
	}
	response, err := f.send(ctx, f.Have.askIfChanged, f.start.askForRest)
	if err != nil {
		return got, err
	}
	defer response.Body.Close()
	got = editionOf(response)
	body := bufio.NewReader(response.Body)
	if err := f.accept(response, body); err != nil {
		return got, err
	}
	meter := &Meter{Context: ctx, Total: f.start.Total, bytes: f.start.bytes}
	meter.Report = func(done float64) {
		watchdog.Reset(c.Silence)
		f.Progress(done, fmt.Sprintf("Downloading %s, %.1f MB", f.Name, float64(meter.bytes)/1e6))
	}
	err = lists.WriteFrom(f.To, f.start.bytes, func(w io.Writer) error {
		_, err := io.Copy(io.MultiWriter(w, meter), io.LimitReader(body, limits.DownloadBytes.Most+1-meter.bytes))
		watchdog.Stop()
		return cmp.Or(err, limits.DownloadBytes.Check(meter.bytes))
	})
	f.start.bytes = meter.bytes
	return got, orCut(ctx, err)
}

// isLocal reports whether a download has failed on the disk, or at a limit. The server is then not at fault.
func isLocal(err error) bool {
	var onDisk *fs.PathError
	return errors.As(err, &onDisk) || errors.As(err, &limits.Error{})
}

// orCut words the error from reading an answer's body. It leaves nil and a local error as they are.
func orCut(ctx context.Context, err error) error {
	if err == nil || isLocal(err) {
		return err
	}
	return transient{error: cmp.Or(context.Cause(ctx), fmt.Errorf("the connection was cut: %w", err))}
}

// accept returns an error unless an answer is the rest of the file, or a whole file of the right kind.
// With a whole file, the download starts afresh.
func (f *File) accept(response *http.Response, body *bufio.Reader) error {
	switch code := response.StatusCode; {
	case code == http.StatusNotModified && f.Have.Address == AddressHash(response.Request.URL):
		return ErrNotModified
	case (code == http.StatusPartialContent || code == http.StatusRequestedRangeNotSatisfiable) && response.Request.Header.Get("Range") != "":
		if f.start.resumed = f.start.isRest(response); !f.start.resumed {
			return errNotTheRest
		}
		return nil
	}
	if err := cmp.Or(f.checkStatus(response), limits.DownloadBytes.Check(response.ContentLength)); err != nil {
		return err
	}
	head, err := body.Peek(osm.HeadBytes) // a zip needs fewer bytes than a map
	if (err == nil || errors.Is(err, io.EOF)) && !f.IsHead(head) {
		return fmt.Errorf("the server sent something that is not %s, such as an error page", f.Format)
	}
	f.start = partialOf(response)
	return nil
}

// A Meter counts the bytes that are written to it, and fails once its Context has ended.
type Meter struct {
	Context context.Context
	// Report is told what share of the Total has been written, or -1 if the Total is not known.
	Report       func(done float64)
	Total, bytes int64
}

func (m *Meter) Write(p []byte) (int, error) {
	m.bytes += int64(len(p))
	if m.Total > 0 {
		m.Report(min(1, float64(m.bytes)/float64(m.Total)))
	} else {
		m.Report(-1)
	}
	return len(p), context.Cause(m.Context)
}
