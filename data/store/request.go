package store

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"net/http"
	"net/textproto"
	"net/url"
	"slices"
	"strings"
)

const mostRedirects = 10

var redirections = []int{
	http.StatusMovedPermanently, http.StatusFound, http.StatusSeeOther, http.StatusTemporaryRedirect, http.StatusPermanentRedirect,
}

// request is one file to download.
type request struct {
	name, to string
	url      *url.URL
	have     edition // of the copy at hand, if that is whole
	start    partial // what the file at to has so far
	key      string
	metered  bool // the server is the operators', which has a quota
}

// edition is what a server says of a file, by which it can tell later whether that has changed. It means
// nothing at another address.
type edition struct{ address, modified, tag string }

func editionOf(response *http.Response) edition {
	return edition{addressHash(response.Request.URL), response.Header.Get("Last-Modified"), response.Header.Get("ETag")}
}

// addressHash stands for an address, which may hold a secret.
func addressHash(u *url.URL) string {
	sum := sha256.Sum256([]byte(u.Scheme + "://" + u.Host + u.RequestURI()))
	return hex.EncodeToString(sum[:])
}

// contradicts reports whether an answer "not modified" is about another file than e: a server says so of
// an older one too.
func (e edition) contradicts(answer edition) bool {
	if e.tag != "" && answer.tag != "" {
		return strings.TrimPrefix(e.tag, "W/") != strings.TrimPrefix(answer.tag, "W/")
	}
	return answer.modified != "" && answer.modified != e.modified
}

// send returns the answer at the end of the redirects. It follows them itself, since each step needs its
// own headers, and the errors of http.Client quote whole addresses.
func (r request) send(ctx context.Context) (*http.Response, error) {
	at := r.url
	for range mostRedirects + 1 {
		response, err := http.DefaultTransport.RoundTrip(r.at(ctx, at))
		if err != nil {
			return nil, passing{error: cmp.Or(context.Cause(ctx), unreachable(at, err))}
		}
		if !slices.Contains(redirections, response.StatusCode) {
			return response, nil
		}
		_ = response.Body.Close() // unread
		if at, err = follow(at, response.Header.Get("Location")); err != nil {
			return nil, err
		}
	}
	return nil, errors.New("the server redirects without end")
}

// at returns the request for one step. The key and the password go to the first server alone.
func (r request) at(ctx context.Context, address *url.URL) *http.Request {
	step := &http.Request{Method: http.MethodGet, URL: address, Header: http.Header{"User-Agent": {"perron"}}}
	set := func(header, value string) {
		if value != "" {
			step.Header.Set(header, value)
		}
	}
	user := address.User
	if address.Scheme == r.url.Scheme && address.Host == r.url.Host {
		user = cmp.Or(user, r.url.User)
		for _, header := range keyHeaders {
			set(header, r.key)
		}
	}
	if user != nil {
		password, _ := user.Password()
		step.SetBasicAuth(user.Username(), password)
	}
	if r.have.address == addressHash(address) {
		set("If-Modified-Since", r.have.modified)
		set("If-None-Match", r.have.tag)
	}
	r.start.askForRest(step)
	return step.WithContext(ctx)
}

// follow returns where a redirect leads, if it may be followed.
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
		return fmt.Errorf("%s sends malformed headers", at.Host) // the error would quote them
	}
	return fmt.Errorf("cannot reach %s: %w", at.Host, err)
}

// withoutSecrets keeps the key, the password and the query out of an error, should a server have echoed them.
func (r request) withoutSecrets(err error) error {
	const shortest = 4 // anything shorter is no secret, and is found in plain words too
	password, _ := r.url.User.Password()
	for _, secret := range []string{r.key, r.url.RawQuery, password} {
		if err != nil && len(secret) >= shortest && strings.Contains(err.Error(), secret) {
			err = errors.New(strings.ReplaceAll(err.Error(), secret, "…"))
		}
	}
	return err
}
