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
	"net/url"
	"strconv"
	"strings"
	"time"

	"perron/data/internal/limits"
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

const mostRedirects = 10

var (
	errNotModified = errors.New("not modified")
	errRedirects   = errors.New("the server redirects without end")
)

// request is one file to download.
type request struct {
	name, url, to string
	since         string // the Last-Modified of the copy at hand
	key           string
	metered       bool // the server is the operators', which has a quota
}

// passing is a failure that another try may not meet.
type passing struct {
	error
	after time.Duration // as the server asks, if it does
}

// download fetches a zip, and returns its Last-Modified.
func (s *Feeds) download(ctx context.Context, r request) (modified string, err error) {
	for try, pause := 1, s.patience.pause; ; try, pause = try+1, 2*pause {
		var failure passing
		if modified, err = s.try(ctx, r); ctx.Err() != nil {
			return "", ctx.Err()
		} else if !errors.As(err, &failure) {
			return modified, r.withoutKey(err)
		} else if try == s.patience.tries {
			return "", r.withoutKey(fmt.Errorf("%w (tried %d times)", err, try))
		}
		wait := cmp.Or(failure.after, pause)
		s.progress(-1, fmt.Sprintf("Trying %s again in %s", r.name, wait.Round(time.Second)))
		select {
		case <-time.After(wait):
		case <-ctx.Done():
			return "", ctx.Err()
		}
	}
}

// withoutKey keeps the key out of an error, should a server have echoed it.
func (r request) withoutKey(err error) error {
	if err != nil && r.key != "" && strings.Contains(err.Error(), r.key) {
		return errors.New(strings.ReplaceAll(err.Error(), r.key, "…"))
	}
	return err
}

func (s *Feeds) try(ctx context.Context, r request) (modified string, err error) {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	watchdog := time.AfterFunc(s.patience.stall, func() { cancel(fmt.Errorf("the download stalled: nothing came for %s", s.patience.stall)) })
	defer watchdog.Stop()

	s.progress(-1, "Asking for "+r.name)
	response, err := r.send(ctx)
	if err != nil {
		return "", err
	}
	defer response.Body.Close()
	if err := cmp.Or(s.judge(r, response), limits.DownloadBytes.Check(response.ContentLength)); err != nil {
		return "", err
	}
	body := bufio.NewReader(response.Body)
	if head, err := body.Peek(2); (err == nil || errors.Is(err, io.EOF)) && string(head) != "PK" {
		return "", errors.New("the server sent something that is not a zip, such as an error page")
	}
	m := &meter{ctx: ctx, total: response.ContentLength, report: func(done float64, bytes int64) {
		watchdog.Reset(s.patience.stall)
		s.progress(done, fmt.Sprintf("Downloading %s, %.1f MB", r.name, float64(bytes)/1e6))
	}}
	err = writeDurably(r.to, func(w io.Writer) error {
		n, err := io.Copy(io.MultiWriter(w, m), io.LimitReader(body, limits.DownloadBytes.Most+1))
		watchdog.Stop()
		return cmp.Or(err, limits.DownloadBytes.Check(n))
	})
	var onDisk *fs.PathError
	if err != nil && !errors.As(err, &onDisk) && !errors.As(err, &limits.Error{}) {
		return "", passing{error: cmp.Or(context.Cause(ctx), fmt.Errorf("the connection was cut: %w", err))}
	}
	return response.Header.Get("Last-Modified"), err
}

func (r request) send(ctx context.Context) (*http.Response, error) {
	if _, ok := webAddress(r.url); !ok {
		return nil, fmt.Errorf("%s must be an http or https address", addressVariable)
	}
	first, err := http.NewRequestWithContext(ctx, http.MethodGet, r.url, nil)
	if err != nil {
		return nil, err
	}
	first.Header.Set("User-Agent", "perron")
	if r.since != "" {
		first.Header.Set("If-Modified-Since", r.since)
	}
	for _, header := range keyHeaders {
		if r.key != "" {
			first.Header.Set(header, r.key)
		}
	}
	client := http.Client{CheckRedirect: func(next *http.Request, before []*http.Request) error {
		next.Header.Del("Referer") // it would pass on a secret in the address
		if next.URL.Host != first.URL.Host || next.URL.Scheme != first.URL.Scheme {
			for _, header := range keyHeaders {
				next.Header.Del(header)
			}
		}
		if len(before) > mostRedirects {
			return errRedirects
		}
		return nil
	}}
	response, err := client.Do(first)
	var withAddress *url.Error
	switch {
	case errors.Is(err, errRedirects):
		return nil, errRedirects
	case errors.As(err, &withAddress):
		return nil, passing{error: cmp.Or(context.Cause(ctx), fmt.Errorf("cannot reach %s: %w", first.URL.Host, withAddress.Err))}
	}
	return response, err
}

// judge returns what a status other than 200 means.
func (s *Feeds) judge(r request, response *http.Response) error {
	code, after := response.StatusCode, retryAfter(response.Header.Get("Retry-After"))
	err := fmt.Errorf("the server answers %d %s", code, http.StatusText(code))
	busy := code >= http.StatusInternalServerError || code == http.StatusRequestTimeout
	switch {
	case code == http.StatusOK:
		return nil
	case code == http.StatusNotModified && r.since != "":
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
