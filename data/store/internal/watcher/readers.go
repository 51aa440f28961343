package watcher

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"time"

	"perron/data"
	"perron/data/internal/limits"
	"perron/data/store/internal/downloads"
	"perron/data/store/internal/lists"
)

// A reader gets the messages of one source. One goroutine at a time uses it.
type reader interface {
	// latest returns the source's newest message, or nil, and what is wrong with the source at present. It makes a
	// request only if mayAsk is set.
	latest(ctx context.Context, mayAsk bool) (*data.Message, error)
}

// fileReader reads a file again whenever the file has changed.
type fileReader struct {
	path    string
	read    fs.FileInfo // the file as it was at the last reading, or nil
	message *data.Message
	problem error
}

func (r *fileReader) latest(context.Context, bool) (*data.Message, error) {
	info, err := os.Stat(r.path)
	switch {
	case err != nil:
		return r.message, lists.WithoutPath(err)
	case info.IsDir():
		return r.message, errors.New("it is a folder")
	case r.read != nil && (!info.Mode().IsRegular() || isUnchanged(r.read, info)): // a pipe can be read only once
		return r.message, r.problem
	}
	message, err := readMessage(r.path)
	if r.read, r.problem = info, lists.WithoutPath(err); err == nil {
		r.message, message.Fetched = message, info.ModTime()
	}
	return r.message, r.problem
}

func isUnchanged(a, b fs.FileInfo) bool {
	return os.SameFile(a, b) && a.Size() == b.Size() && a.ModTime().Equal(b.ModTime())
}

func readMessage(path string) (*data.Message, error) {
	body, err := limits.ReadStart(path, limits.MessageBytes.Most+1) // ReadMessage refuses a longer body
	if err != nil {
		return nil, err
	}
	return data.ReadMessage(body)
}

// webReader asks an address, at a pace that the server allows. Perrons that share the address take turns under the
// lock of a note, and leave each other their last attempt and its message.
type webReader struct {
	client  *downloads.LiveClient
	request downloads.Request
	now     func() time.Time
	shared  lists.Note[attempt]

	last    attempt
	message *data.Message
}

// attempt is the last request to a source, by any perron.
type attempt struct {
	Asked   time.Time `json:"asked"`
	Problem string    `json:"problem,omitempty"`
	// Until is when the server would like to be asked again.
	Until time.Time `json:"until,omitzero"`
	// Fetched is when the last message came, which may have been at an earlier attempt.
	Fetched time.Time `json:"fetched,omitzero"`
}

func (r *webReader) sharedMessage() string { return string(r.shared) + ".message" }

// share leaves the last attempt for other perrons, with the body of its answer unless body is nil.
func (r *webReader) share(body []byte) {
	if r.shared != "" && (body == nil || lists.Replace(r.sharedMessage(), body) == nil) {
		r.shared.Write(r.last)
	}
}

func (r *webReader) latest(ctx context.Context, mayAsk bool) (_ *data.Message, err error) {
	if !mayAsk {
		r.catchUp()
		return r.message, nil
	}
	askIfDue := func() {
		if r.catchUp(); r.isDue() {
			err = r.ask(ctx)
		}
	}
	if !r.shared.Locked(ctx, askIfDue) && ctx.Err() == nil {
		askIfDue() // a cache that cannot be written must not stop live times
	}
	if err == nil && r.last.Problem != "" {
		err = errors.New(r.last.Problem)
	}
	return r.message, err
}

// catchUp takes over what another perron has fetched.
func (r *webReader) catchUp() {
	last, ok := r.shared.Read()
	if !ok || last.Asked.Before(r.last.Asked) {
		return
	}
	if r.last = last; last.Fetched.IsZero() || r.message != nil && r.message.Fetched.Equal(last.Fetched) {
		return
	}
	if message, err := readMessage(r.sharedMessage()); err == nil {
		r.message, message.Fetched = message, last.Fetched
	}
}

func (r *webReader) isDue() bool {
	now := r.now()
	since := now.Sub(r.last.Asked)
	return since < -time.Minute || since >= r.pace() && !now.Before(r.last.Until) // the clock may have been set back
}

// The times between two requests to one address. Each is shorter than oldestMessage.
const (
	usualPace, keyedAlertsPace = 30 * time.Second, 5 * time.Minute
	openPace, slowestPace      = 2 * time.Minute, 8 * time.Minute
)

// pace returns the time between two requests. Without a key, the time grows as the quota shrinks.
func (r *webReader) pace() time.Duration {
	isKeyed, isAlerts := r.client.IsKeyed(r.request), r.request.IsForAlerts()
	switch {
	case !r.request.Metered, isKeyed && !isAlerts:
		return usualPace
	case isKeyed:
		return keyedAlertsPace
	}
	switch quota := r.client.Quota(r.request); {
	case isAlerts || quota.Left <= quota.Limit/3:
		return slowestPace
	case quota.Left <= 2*quota.Limit/3:
		return 2 * openPace
	}
	return openPace
}

// ask makes a request, and shares the outcome. It returns an error only if the quota keeps it from asking.
func (r *webReader) ask(ctx context.Context) error {
	if r.request.Metered {
		if err := r.client.Spend(ctx, r.request); err != nil {
			return err
		}
	}
	r.last = attempt{Asked: r.now(), Problem: "it gave no answer in time", Fetched: r.last.Fetched}
	r.share(nil) // in case this perron ends before the answer comes
	body, wait, err := r.client.Fetch(ctx, r.request)
	var message *data.Message
	if err == nil {
		message, err = data.ReadMessage(body)
	}
	switch {
	case errors.Is(ctx.Err(), context.Canceled):
	case err != nil:
		r.last.Problem, r.last.Until = r.request.WithoutSecrets(err).Error(), r.now().Add(wait)
		r.share(nil)
	default:
		r.last.Problem = ""
		if !r.repeatsFuture(message) {
			r.last.Fetched = r.now()
		}
		r.message, message.Fetched = message, r.last.Fetched
		r.share(body)
	}
	return nil
}

// repeatsFuture reports whether a message has the same time as the previous message, and that time lay in the future.
// Such a message ages from when it first came, or a server that is stuck would never be noticed.
func (r *webReader) repeatsFuture(m *data.Message) bool {
	return r.message != nil && m.AsOf().Equal(r.message.AsOf()) && m.AsOf().After(r.message.Fetched)
}
