package store

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"strconv"
	"time"

	"perron/data/internal/limits"
	"perron/data/internal/streetmap/osm"
	"perron/data/store/internal/lists"
)

// patience is how long a download waits, and how often it tries.
type patience struct {
	tries int
	// stall is the longest silence from a server.
	stall time.Duration
	// pause comes before the second try, and doubles. A Retry-After of up to longestPause replaces it.
	pause, longestPause time.Duration
}

var usualPatience = patience{tries: 3, stall: 20 * time.Second, pause: time.Second, longestPause: 90 * time.Second}

// headBytes is how many of a download's first tell its kind.
const headBytes = osm.HeadBytes

var (
	errNotModified = errors.New("not modified")
	errNotTheRest  = errors.New("the server sends another part than it was asked for")
)

// passing is a failure that another try may not meet.
type passing struct {
	error
	after time.Duration // as the server asks, if it does
}

// mostResumptions is how many tries do not count against the patience, because each has brought the file further.
const mostResumptions = 20

// download fetches a file, and returns its edition. It goes on from where an earlier one was cut, if the server lets it.
func (s *Feeds) download(ctx context.Context, r request) (edition, error) {
	r.start = s.takeUp(r)
	got, err := s.tryPatiently(ctx, &r)
	if err != nil && r.start.canGoOn() && !errors.Is(err, errNotModified) && !isLocal(err) {
		s.setAside(r)
		err = fmt.Errorf("%w; the next try goes on from %.1f MB", err, float64(r.start.bytes)/1e6)
	}
	if ctx.Err() != nil {
		return edition{}, ctx.Err()
	}
	return got, r.withoutSecrets(err)
}

func (s *Feeds) tryPatiently(ctx context.Context, r *request) (edition, error) {
	for try, resumed, pause := 1, 0, s.patience.pause; ; try++ {
		had := r.start.bytes
		got, err := s.try(ctx, r)
		if errors.Is(err, errNotModified) && r.have.contradicts(got) {
			r.have = edition{}
			got, err = s.try(ctx, r)
		}
		if errors.Is(err, errNotTheRest) {
			r.start = partial{}
			got, err = s.try(ctx, r)
		}
		if hasResumed := had > 0 && r.start.resumed && r.start.bytes > had; hasResumed && !r.metered && resumed < mostResumptions {
			resumed, pause = resumed+1, s.patience.pause
		}
		var failure passing
		switch {
		case ctx.Err() != nil, !errors.As(err, &failure):
			return got, err
		case try-resumed == s.patience.tries:
			return edition{}, fmt.Errorf("%w (tried %d times)", err, try)
		}
		wait := cmp.Or(failure.after, pause)
		s.progress(-1, fmt.Sprintf("Trying %s again in %s", r.name, wait.Round(time.Second)))
		select {
		case <-time.After(wait):
			pause *= 2
		case <-ctx.Done():
			return edition{}, ctx.Err()
		}
	}
}

// try makes one request, and notes in it how far the file has come.
func (s *Feeds) try(ctx context.Context, r *request) (got edition, err error) {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	watchdog := time.AfterFunc(s.patience.stall, func() { cancel(fmt.Errorf("the download stalled: nothing came for %s", s.patience.stall)) })
	defer watchdog.Stop()

	s.progress(-1, "Asking for "+r.name)
	if r.metered {
		s.requests.count(ctx, *r, time.Now())
	}
	response, err := r.send(ctx)
	if err != nil {
		return got, err
	}
	defer response.Body.Close()
	got = editionOf(response)
	body := bufio.NewReader(response.Body)
	if err := s.accept(r, response, body); err != nil {
		return got, err
	}
	m := &meter{ctx: ctx, bytes: r.start.bytes, total: r.start.Total, report: func(done float64, bytes int64) {
		watchdog.Reset(s.patience.stall)
		s.progress(done, fmt.Sprintf("Downloading %s, %.1f MB", r.name, float64(bytes)/1e6))
	}}
	err = lists.WriteFrom(r.to, r.start.bytes, func(w io.Writer) error {
		_, err := io.Copy(io.MultiWriter(w, m), io.LimitReader(body, limits.DownloadBytes.Most+1-m.bytes))
		watchdog.Stop()
		return cmp.Or(err, limits.DownloadBytes.Check(m.bytes))
	})
	r.start.bytes = m.bytes
	if err != nil && !isLocal(err) {
		return got, passing{error: cmp.Or(context.Cause(ctx), fmt.Errorf("the connection was cut: %w", err))}
	}
	return got, err
}

// isLocal reports whether a download has failed on the disk, or at a limit. The server is then not at fault.
func isLocal(err error) bool {
	var onDisk *fs.PathError
	return errors.As(err, &onDisk) || errors.As(err, &limits.Error{})
}

// accept returns an error unless an answer is the rest of a request's file, or all of a file of the right kind.
// In the second case the file starts afresh.
func (s *Feeds) accept(r *request, response *http.Response, body *bufio.Reader) error {
	isRange := response.StatusCode == http.StatusPartialContent || response.StatusCode == http.StatusRequestedRangeNotSatisfiable
	if isRange && response.Request.Header.Get("Range") != "" {
		if r.start.resumed = r.start.isRest(response); !r.start.resumed {
			return errNotTheRest
		}
		return nil
	}
	if err := cmp.Or(s.judge(*r, response), limits.DownloadBytes.Check(response.ContentLength)); err != nil {
		return err
	}
	if head, err := body.Peek(headBytes); err == nil || errors.Is(err, io.EOF) {
		if err := s.kind.checkHead(head); err != nil {
			return err
		}
	}
	r.start = partialOf(response)
	return nil
}

// judge returns what a status other than 200 means.
func (s *Feeds) judge(r request, response *http.Response) error {
	code, after := response.StatusCode, retryAfter(response.Header.Get("Retry-After"))
	err := fmt.Errorf("the server answers %d %s", code, http.StatusText(code))
	busy := code >= http.StatusInternalServerError || code == http.StatusRequestTimeout
	switch {
	case code == http.StatusOK:
		return nil
	case code == http.StatusNotModified && r.have.address == addressHash(response.Request.URL):
		return errNotModified
	case code == http.StatusTooManyRequests, code == http.StatusForbidden && r.metered:
		err, busy = fmt.Errorf("%w: %s", err, r.quotaAdvice()), after > 0
	case code == http.StatusUnauthorized && r.key != "":
		err = fmt.Errorf("%w: it does not take the key in %s", err, keyVariable)
	}
	switch {
	case after > s.patience.longestPause:
		return fmt.Errorf("%w; it asks to wait %s", err, after.Round(time.Second))
	case busy:
		return passing{err, after}
	}
	return err
}

func (r request) quotaAdvice() string {
	switch {
	case !r.metered:
		return "its quota of requests is spent, so try later"
	case r.key != "":
		return "the quota of the key in " + keyVariable + " is spent, or the key is not valid"
	}
	return "the quota without a key (100 requests a day, 10 a minute) is spent, so try later, or put a key from data.belgianmobility.io in " + keyVariable
}

// retryAfter reads a number of seconds or a date. It returns 0 for anything else.
func retryAfter(header string) time.Duration {
	if seconds, err := strconv.ParseUint(header, 10, 32); err == nil {
		return max(time.Millisecond, time.Duration(seconds)*time.Second)
	}
	if at, err := http.ParseTime(header); err == nil {
		return max(time.Millisecond, time.Until(at))
	}
	return 0
}
