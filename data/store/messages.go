package store

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"os"
	"time"

	"perron/data"
	"perron/data/internal/limits"
	"perron/data/store/internal/lists"
)

// source is where live messages come from. One goroutine at a time reads it.
type source interface {
	// latest returns its newest message, or nil, and what is wrong with it at present. Unless it is wanted, it
	// makes no request.
	latest(ctx context.Context, wanted bool) (*data.Message, error)
}

// fileSource is read again whenever its file has changed.
type fileSource struct {
	path    string
	read    fs.FileInfo // the file when it last was, or nil
	message *data.Message
	problem error
}

func (s *fileSource) latest(context.Context, bool) (*data.Message, error) {
	info, err := os.Stat(s.path)
	switch {
	case err != nil:
		return s.message, lists.WithoutPath(err)
	case info.IsDir():
		return s.message, errors.New("it is a folder")
	case s.read != nil && (!info.Mode().IsRegular() || isUnchanged(s.read, info)): // a pipe can be read but once
		return s.message, s.problem
	}
	message, err := readMessageFile(s.path)
	if s.read, s.problem = info, lists.WithoutPath(err); err == nil {
		s.message, message.Fetched = message, info.ModTime()
	}
	return s.message, s.problem
}

func isUnchanged(a, b fs.FileInfo) bool {
	return os.SameFile(a, b) && a.Size() == b.Size() && a.ModTime().Equal(b.ModTime())
}

func readMessageFile(path string) (*data.Message, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	b, err := readBounded(f)
	if err != nil {
		return nil, err
	}
	return data.ReadMessage(b)
}

func readBounded(r io.Reader) ([]byte, error) {
	b, err := io.ReadAll(io.LimitReader(r, limits.MessageBytes.Most+1))
	return b, cmp.Or(err, limits.MessageBytes.Check(int64(len(b))))
}

// brokenSource is one whose address is of no use.
type brokenSource struct{ problem error }

func (s brokenSource) latest(context.Context, bool) (*data.Message, error) { return nil, s.problem }

// webSource is asked at a pace that its server allows.
type webSource struct {
	store   *Feeds
	request request
	shelf   shelf
	refusal *refusal
	now     func() time.Time

	last    attempt
	message *data.Message
}

// attempt is the last request to a source, by any perron.
type attempt struct {
	Asked   time.Time `json:"asked"`
	Problem string    `json:"problem,omitempty"`
	// Until is when the server would like to be asked again.
	Until time.Time `json:"until,omitzero"`
	// Fetched is that of the last message, which may be from an earlier request.
	Fetched time.Time `json:"fetched,omitzero"`
}

func (s *webSource) latest(ctx context.Context, wanted bool) (*data.Message, error) {
	if !wanted {
		s.catchUp()
		return s.message, nil
	}
	err := s.shelf.locked(ctx, func() error {
		if s.catchUp(); !s.isDue() {
			return nil
		}
		return s.ask(ctx)
	})
	if err == nil && s.last.Problem != "" {
		err = errors.New(s.last.Problem)
	}
	return s.message, err
}

// catchUp takes what another perron has fetched.
func (s *webSource) catchUp() {
	last, ok := s.shelf.attempts.Read()
	if !ok || last.Asked.Before(s.last.Asked) {
		return
	}
	if s.last = last; last.Fetched.IsZero() || s.message != nil && s.message.Fetched.Equal(last.Fetched) {
		return
	}
	if message, err := s.shelf.message(); err == nil {
		s.message, message.Fetched = message, last.Fetched
	}
}

func (s *webSource) isDue() bool {
	now := s.now()
	since := now.Sub(s.last.Asked)
	return since < -time.Minute || since >= s.pace() && !now.Before(s.last.Until) // the clock may have been set back
}

// The times between two requests. None is so long that a message grows too old.
const (
	usualPace, keyedAlertsPace = 30 * time.Second, 5 * time.Minute
	openPace, slowestPace      = 2 * time.Minute, 8 * time.Minute
)

// pace returns the time between two requests. Without a key, it grows as the quota shrinks.
func (s *webSource) pace() time.Duration {
	isKeyed, isAlerts := s.refusal.isKeyed(s.request, s.now()), s.request.isForAlerts()
	switch {
	case !s.request.metered, isKeyed && !isAlerts:
		return usualPace
	case isKeyed:
		return keyedAlertsPace
	}
	switch left := s.store.requests.quota(false, s.now()).Left; {
	case isAlerts || left <= openPerDay/3:
		return slowestPace
	case left <= 2*openPerDay/3:
		return 2 * openPace
	}
	return openPace
}

// ask makes a request, and shares what comes of it. Its error says why it makes none.
func (s *webSource) ask(ctx context.Context) error {
	if s.request.metered {
		if err := s.store.requests.spend(ctx, s.refusal.isKeyed(s.request, s.now()), s.now()); err != nil {
			return err
		}
	}
	s.last = attempt{Asked: s.now(), Problem: "it gave no answer in time", Fetched: s.last.Fetched}
	s.shelf.keep(s.last, nil) // in case this perron does not live to see the answer
	body, wait, err := s.fetch(ctx)
	var message *data.Message
	if err == nil {
		message, err = data.ReadMessage(body)
	}
	switch {
	case errors.Is(ctx.Err(), context.Canceled):
	case err != nil:
		s.last.Problem, s.last.Until = s.request.withoutSecrets(err).Error(), s.now().Add(min(wait, quotaDay))
		s.shelf.keep(s.last, nil)
	default:
		s.last.Problem = ""
		if !s.repeatsFuture(message) {
			s.last.Fetched = s.now()
		}
		s.message, message.Fetched = message, s.last.Fetched
		s.shelf.keep(s.last, body)
	}
	return nil
}

// repeatsFuture reports whether a message has the time of the one before, and that lay in the future. Such a message
// ages from when it first came.
func (s *webSource) repeatsFuture(m *data.Message) bool {
	return s.message != nil && m.AsOf().Equal(s.message.AsOf()) && m.AsOf().After(s.message.Fetched)
}

// fetch returns the body of an answer, or else how long the server asks to be left alone.
func (s *webSource) fetch(ctx context.Context) (body []byte, wait time.Duration, err error) {
	longest := s.store.patience.stall
	ctx, cancel := context.WithTimeoutCause(ctx, longest, fmt.Errorf("it gave no whole answer within %s", longest))
	defer cancel()
	response, err := s.request.send(ctx)
	if err != nil {
		return nil, 0, err
	}
	defer response.Body.Close()
	if err := cmp.Or(s.store.judge(s.request, response), limits.MessageBytes.Check(response.ContentLength)); err != nil {
		wait = retryAfter(response.Header.Get("Retry-After"))
		if response.StatusCode == http.StatusTooManyRequests || response.StatusCode == http.StatusForbidden {
			wait = cmp.Or(wait, slowestPace)
			if s.request.key != "" {
				s.refusal.note(ctx, s.now())
			}
		}
		return nil, wait, err
	}
	if body, err = readBounded(response.Body); err != nil && !errors.As(err, &limits.Error{}) {
		err = cmp.Or(context.Cause(ctx), fmt.Errorf("the connection was cut: %w", err))
	}
	return body, 0, err
}
