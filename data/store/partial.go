package store

import (
	"fmt"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"strings"

	"perron/data/store/internal/lists"
)

// partial is the start of a download that was cut, and what it takes to ask a server for the rest.
type partial struct {
	// Resource is a hash of the address that gave it. That leaves out the query, in which a redirect may sign each request anew.
	Resource string `json:"resource"`
	// Validator is the file's strong ETag, or else its date. It is "" if the download cannot go on.
	Validator string `json:"validator"`
	// Total is the length of the whole file, or -1.
	Total int64 `json:"total"`

	bytes   int64 // the length of the part on the disk
	resumed bool  // the server has sent a rest before
}

func resourceOf(u *url.URL) string {
	return addressHash(&url.URL{Scheme: u.Scheme, Host: u.Host, Path: u.Path})
}

// partialOf returns the empty start of a whole file.
func partialOf(response *http.Response) partial {
	p := partial{Resource: resourceOf(response.Request.URL), Total: response.ContentLength}
	if !response.Uncompressed && response.Header.Get("Accept-Ranges") != "none" {
		p.Validator = validatorOf(response)
	}
	return p
}

func validatorOf(response *http.Response) string {
	switch tag := response.Header.Get("ETag"); {
	case strings.HasPrefix(tag, "W/"): // the same tag may stand for other bytes
		return ""
	case tag != "":
		return tag
	}
	return response.Header.Get("Last-Modified")
}

func (p partial) canGoOn() bool { return p.bytes > 0 && p.Validator != "" }

// askForRest makes a request ask for the rest of the file, if it has not changed, and else for all of it.
func (p partial) askForRest(step *http.Request) {
	if p.canGoOn() && p.Resource == resourceOf(step.URL) {
		step.Header.Set("Range", fmt.Sprintf("bytes=%d-", p.bytes))
		step.Header.Set("If-Range", p.Validator)
	}
}

// isRest reports whether an answer to a request for the rest is all of that, and of the same file.
func (p partial) isRest(response *http.Response) bool {
	var first, last, total int64
	_, err := fmt.Sscanf(response.Header.Get("Content-Range"), "bytes %d-%d/%d", &first, &last, &total)
	isWholeRest := err == nil && first == p.bytes && last == total-1 && (p.Total < 0 || total == p.Total)
	validator := validatorOf(response)
	return response.StatusCode == http.StatusPartialContent && isWholeRest && (validator == "" || validator == p.Validator)
}

// A download that has failed leaves its start in a folder of its own, for the next download of that address. The
// folder is moved in one step, so only one perron gets it. If none does, it is swept away as an abandoned one is.
const startName, partialName = "start", "partial.json"

func (s *Feeds) asideFor(r request) string {
	return filepath.Join(s.copies.Dir, incoming+addressHash(r.url))
}

// setAside keeps the start of a download. If that fails, the next download only takes longer.
func (s *Feeds) setAside(r request) {
	dir, err := os.MkdirTemp(filepath.Dir(r.to), startName)
	if err == nil && os.Rename(r.to, filepath.Join(dir, startName)) == nil && noteIn(dir).Write(r.start) {
		_ = os.Rename(dir, s.asideFor(r))
	}
}

// takeUp puts what an earlier download has left in the place of a request's file, and returns it.
func (s *Feeds) takeUp(r request) partial {
	dir := filepath.Join(filepath.Dir(r.to), startName)
	if os.Rename(s.asideFor(r), dir) != nil {
		return partial{}
	}
	start, ok := noteIn(dir).Read()
	info, err := os.Stat(filepath.Join(dir, startName))
	if !ok || err != nil || os.Rename(filepath.Join(dir, startName), r.to) != nil {
		return partial{}
	}
	start.bytes = info.Size()
	return start
}

func noteIn(dir string) lists.Note[partial] {
	return lists.Note[partial](filepath.Join(dir, partialName))
}
