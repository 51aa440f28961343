package downloads

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"net/http"
	"net/textproto"
	"net/url"
	"strconv"
	"strings"
	"time"

	"perron/data/internal/clean"
)

const mostRedirects = 10

// A Request is an address to ask.
type Request struct {
	URL *url.URL
	// Metered is set for the Belgian operators' service, which has a quota. Key is the user's key for it, or "".
	Metered bool
	Key     string
}

// ParseURL parses an http or https address. Its error quotes no part of the address, since any part may be a secret.
func ParseURL(text string) (*url.URL, error) {
	u, err := url.Parse(strings.TrimSpace(text))
	switch {
	case err != nil:
		return nil, errors.New("the address is not valid: in a password, write % as %25, / as %2F, ? as %3F and # as %23")
	case !isWeb(u):
		return nil, errors.New("the address must start with http:// or https://")
	}
	return u, nil
}

func isWeb(u *url.URL) bool { return (u.Scheme == "http" || u.Scheme == "https") && u.Host != "" }

// Origin returns the address as it may be shown: without its user, password and query.
func (r Request) Origin() string { return clean.Address(r.URL.String()) }

// AddressHash returns a text to store in the place of an address, since the address may hold a secret.
func AddressHash(u *url.URL) string {
	return fmt.Sprintf("%x", sha256.Sum256([]byte(u.Scheme+"://"+u.Host+u.RequestURI())))
}

// send returns the answer at the end of the redirects. Each of the conditions adds its headers to each step.
// http.Client is of no use here: each step needs its own headers, and that client's errors quote whole addresses.
func (r Request) send(ctx context.Context, conditions ...func(step *http.Request)) (*http.Response, error) {
	at := r.URL
	for range mostRedirects + 1 {
		step := r.stepTo(at).WithContext(ctx)
		for _, addHeaders := range conditions {
			addHeaders(step)
		}
		response, err := http.DefaultTransport.RoundTrip(step)
		if err != nil {
			return nil, transient{error: cmp.Or(context.Cause(ctx), unreachable(at, err))}
		}
		switch response.StatusCode {
		case http.StatusMovedPermanently, http.StatusFound, http.StatusSeeOther, http.StatusTemporaryRedirect, http.StatusPermanentRedirect:
			_ = response.Body.Close() // a redirect's body is of no use
		default:
			return response, nil
		}
		if at, err = follow(at, response.Header.Get("Location")); err != nil {
			return nil, err
		}
	}
	return nil, errors.New("the server redirects without end")
}

// stepTo returns the HTTP request for one step of the redirects. The key and the password go to the first server alone.
func (r Request) stepTo(address *url.URL) *http.Request {
	step := &http.Request{Method: http.MethodGet, URL: address, Header: http.Header{"User-Agent": {"perron"}}}
	user := address.User
	if address.Scheme == r.URL.Scheme && address.Host == r.URL.Host {
		user = cmp.Or(user, r.URL.User)
		for _, header := range keyHeaders {
			setHeader(step, header, r.Key)
		}
	}
	if user != nil {
		password, _ := user.Password()
		step.SetBasicAuth(user.Username(), password)
	}
	return step
}

func setHeader(step *http.Request, header, value string) {
	if value != "" {
		step.Header.Set(header, value)
	}
}

// follow returns the address that a redirect leads to, unless the redirect is unsafe.
func follow(from *url.URL, location string) (*url.URL, error) {
	to, err := from.Parse(location)
	switch {
	case err != nil || location == "" || !isWeb(to):
		return nil, fmt.Errorf("%s redirects to something that is no http or https address", from.Host)
	case from.Scheme == "https" && to.Scheme == "http":
		return nil, fmt.Errorf("%s redirects from https to plain http on %s, where anyone on the way could change the file; "+
			"if you accept that, add its http address, or download it yourself", from.Host, to.Host)
	}
	return to, nil
}

func unreachable(at *url.URL, err error) error {
	if garbled := textproto.ProtocolError(""); errors.As(err, &garbled) {
		return fmt.Errorf("%s sends malformed headers", at.Host) // err would quote the headers
	}
	return fmt.Errorf("cannot reach %s: %w", at.Host, err)
}

// checkStatus returns an error for any status but 200. The error is transient if another try may succeed.
func (r Request) checkStatus(response *http.Response) error {
	code, after := response.StatusCode, retryAfter(response)
	err := fmt.Errorf("the server answers %d %s", code, http.StatusText(code))
	busy := code >= http.StatusInternalServerError || code == http.StatusRequestTimeout
	switch {
	case code == http.StatusOK:
		return nil
	case code == http.StatusTooManyRequests, code == http.StatusForbidden && r.Metered:
		err, busy = fmt.Errorf("%w: %s", err, r.quotaAdvice()), after > 0
	case code == http.StatusUnauthorized && r.Key != "":
		err = fmt.Errorf("%w: it does not take the key in %s", err, keyVariable)
	}
	switch {
	case after > longestPause:
		return fmt.Errorf("%w; it asks to wait %s", err, after.Round(time.Second))
	case busy:
		return transient{err, after}
	}
	return err
}

func (r Request) quotaAdvice() string {
	switch {
	case !r.Metered:
		return "its quota of requests is spent, so try later"
	case r.Key != "":
		return "the quota of the key in " + keyVariable + " is spent, or the key is not valid"
	}
	return "the quota without a key (100 requests a day, 10 a minute) is spent, so try later, or put a key from data.belgianmobility.io in " + keyVariable
}

// retryAfter returns the wait that a server asks for, as a number of seconds or as a date. Otherwise it returns 0.
func retryAfter(response *http.Response) time.Duration {
	header := response.Header.Get("Retry-After")
	if seconds, err := strconv.ParseUint(header, 10, 32); err == nil {
		return max(time.Millisecond, time.Duration(seconds)*time.Second)
	}
	if at, err := http.ParseTime(header); err == nil {
		return max(time.Millisecond, time.Until(at))
	}
	return 0
}

// WithoutSecrets takes the key, the password and the query out of an error, in case a server has echoed them.
func (r Request) WithoutSecrets(err error) error {
	const shortest = 4 // anything shorter is no secret, and is found in plain words too
	password, _ := r.URL.User.Password()
	for _, secret := range []string{r.Key, r.URL.RawQuery, password} {
		if err != nil && len(secret) >= shortest && strings.Contains(err.Error(), secret) {
			err = errors.New(strings.ReplaceAll(err.Error(), secret, "…"))
		}
	}
	return err
}

// An Edition is a file's Last-Modified and ETag, by which a server can tell later whether the file has changed.
// They hold only at the address that gave them, after any redirects. Address is the AddressHash of that address.
type Edition struct{ Address, Modified, Tag string }

func editionOf(response *http.Response) Edition {
	return Edition{AddressHash(response.Request.URL), response.Header.Get("Last-Modified"), response.Header.Get("ETag")}
}

// askIfChanged makes a request ask for the file only if the file is no longer this edition.
func (e Edition) askIfChanged(step *http.Request) {
	if e.Address == AddressHash(step.URL) {
		setHeader(step, "If-Modified-Since", e.Modified)
		setHeader(step, "If-None-Match", e.Tag)
	}
}

// contradicts reports whether the answer "not modified" is about another edition than e. A server gives that answer
// also when an older file has taken the place of e.
func (e Edition) contradicts(answer Edition) bool {
	if e.Tag != "" && answer.Tag != "" {
		return strings.TrimPrefix(e.Tag, "W/") != strings.TrimPrefix(answer.Tag, "W/")
	}
	return answer.Modified != "" && answer.Modified != e.Modified
}
