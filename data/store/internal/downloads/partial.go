package downloads

import (
	"fmt"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"time"

	"perron/data/store/internal/lists"
)

// partial is the start of a download that was cut, and what it takes to ask a server for the rest.
type partial struct {
	// Resource is a hash of the file's address without its query, since a redirect may sign each request anew there.
	Resource string `json:"resource"`
	// Validator is the file's strong ETag, or else its date. It is "" if the download cannot go on.
	Validator string `json:"validator"`
	// Total is the length of the whole file, or -1.
	Total int64 `json:"total"`

	bytes   int64 // the length of the part on the disk
	resumed bool  // the server has answered a request for the rest
}

func resourceOf(u *url.URL) string {
	return AddressHash(&url.URL{Scheme: u.Scheme, Host: u.Host, Path: u.Path})
}

// partialOf returns the start, still empty, of the file that an answer brings.
func partialOf(response *http.Response) partial {
	p := partial{Resource: resourceOf(response.Request.URL), Total: response.ContentLength}
	if !response.Uncompressed && response.Header.Get("Accept-Ranges") != "none" {
		p.Validator = validatorOf(response)
	}
	return p
}

func validatorOf(response *http.Response) string {
	switch tag := response.Header.Get("ETag"); {
	case strings.HasPrefix(tag, "W/"): // a weak tag may stand for other bytes
		return ""
	case tag != "":
		return tag
	}
	return response.Header.Get("Last-Modified")
}

func (p partial) canGoOn() bool { return p.bytes > 0 && p.Validator != "" }

// askForRest makes a request ask for the rest of the file, or for the whole file if that has changed.
func (p partial) askForRest(step *http.Request) {
	if p.canGoOn() && p.Resource == resourceOf(step.URL) {
		step.Header.Set("Range", fmt.Sprintf("bytes=%d-", p.bytes))
		step.Header.Set("If-Range", p.Validator)
	}
}

// isRest reports whether an answer to a request for the rest brings all of the rest, and from the same file.
func (p partial) isRest(response *http.Response) bool {
	var first, last, total int64
	_, err := fmt.Sscanf(response.Header.Get("Content-Range"), "bytes %d-%d/%d", &first, &last, &total)
	isWholeRest := err == nil && first == p.bytes && last == total-1 && (p.Total < 0 || total == p.Total)
	validator := validatorOf(response)
	return response.StatusCode == http.StatusPartialContent && isWholeRest && (validator == "" || validator == p.Validator)
}

const (
	// incoming starts the name of each folder that holds a file on its way in.
	incoming = "incoming-"
	// abandonedAfter is the age at which no perron is taken to need such a folder any more.
	abandonedAfter = 24 * time.Hour
	// A folder that is set aside has the start of the file, and a note with its partial.
	startName, noteName = "start", "partial.json"
)

// NewFolder makes a folder in dir for a file on its way in, which the caller must remove. It also removes the abandoned
// folders there, which killed perrons and failed downloads have left.
func NewFolder(dir string) (string, error) {
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return "", err
	}
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil && info.IsDir() && strings.HasPrefix(info.Name(), incoming) && time.Since(info.ModTime()) > abandonedAfter {
			_ = os.RemoveAll(filepath.Join(dir, info.Name())) // the next download tries again
		}
	}
	return os.MkdirTemp(dir, incoming)
}

// aside returns the folder in which a failed download waits for the next download of its address.
func (f *File) aside() string {
	return filepath.Join(filepath.Dir(filepath.Dir(f.To)), incoming+AddressHash(f.URL))
}

// setAside keeps the start of a failed download. If it cannot, the next download only takes longer.
func (f *File) setAside() {
	dir, err := os.MkdirTemp(filepath.Dir(f.To), startName)
	if err == nil && os.Rename(f.To, filepath.Join(dir, startName)) == nil && lists.NoteIn[partial](dir, noteName).Write(f.start) {
		_ = os.Rename(dir, f.aside())
	}
}

// takeUp moves the start that was set aside to f.To. The folder is claimed by one rename, so only one perron gets it.
func (f *File) takeUp() {
	dir := filepath.Join(filepath.Dir(f.To), startName)
	if os.Rename(f.aside(), dir) != nil {
		return
	}
	start, ok := lists.NoteIn[partial](dir, noteName).Read()
	info, err := os.Stat(filepath.Join(dir, startName))
	if ok && err == nil && os.Rename(filepath.Join(dir, startName), f.To) == nil {
		f.start = start
		f.start.bytes = info.Size()
	}
}
