package store

import (
	"bytes"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"strings"
	"testing"
	"time"
)

// dated serves the feed of a year, with a day of 2026 as its Last-Modified unless day is 0, and with any ETag.
func dated(t *testing.T, year, day int, tag string) http.HandlerFunc {
	content := zipOf(t, feedUntil(year))
	return func(w http.ResponseWriter, r *http.Request) {
		if tag != "" {
			w.Header().Set("ETag", tag)
		}
		var uploaded time.Time
		if day > 0 {
			uploaded = time.Date(2026, 1, day, 0, 0, 0, 0, time.UTC)
		}
		http.ServeContent(w, r, "", uploaded, bytes.NewReader(content))
	}
}

// behind serves a file at a path, to which every other path redirects. Its 304 has no Last-Modified.
func behind(path string, file http.HandlerFunc) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		if r.URL.RequestURI() != path {
			http.Redirect(w, r, path, http.StatusFound)
			return
		}
		answer := httptest.NewRecorder()
		file(answer, r)
		if answer.Code == http.StatusOK {
			w.Header().Set("Last-Modified", answer.Header().Get("Last-Modified"))
		}
		w.WriteHeader(answer.Code)
		_, _ = answer.Body.WriteTo(w)
	}
}

func TestAnUpdateFetchesAFileExactlyWhenItHasChanged(t *testing.T) {
	for name, c := range map[string]struct{ before, after http.HandlerFunc }{
		"a newer file":                  {dated(t, 2021, 5, ""), dated(t, 2022, 9, "")},
		"an older file in its place":    {dated(t, 2021, 5, ""), dated(t, 2022, 2, "")},
		"a redirect to an older file":   {behind("/a.zip", dated(t, 2021, 5, "")), behind("/b.zip", dated(t, 2022, 2, ""))},
		"a redirect with another query": {behind("/get?a", dated(t, 2021, 5, "")), behind("/get?b", dated(t, 2022, 5, ""))},
		"another ETag, and no date":     {dated(t, 2021, 0, `"a"`), dated(t, 2022, 0, `"b"`)},
		"another ETag, and one date":    {dated(t, 2021, 5, `W/"a"`), dated(t, 2022, 5, `W/"b"`)},
	} {
		s, f, o := withSNCB(t)
		must(t, os.Remove(s.Path(f)))
		var outcomes []string
		for _, answer := range []http.HandlerFunc{c.before, c.before, c.after, c.after} {
			o.answer(answer)
			kept, changed, err := s.Update(t.Context(), f)
			must(t, err)
			f, outcomes = kept, append(outcomes, fmt.Sprint(kept.Last[:4], changed))
		}
		if got := strings.Join(outcomes, " "); got != "2021true 2021false 2022true 2022false" {
			t.Errorf("%s: got %s", name, got)
		}
	}
}

func TestADamagedCopyAndAReplacementAreFetchedWhole(t *testing.T) {
	s, f, o := withSNCB(t)
	o.answer(dated(t, 2021, 400, ""))
	f, _, err := s.Update(t.Context(), f)
	must(t, err)
	must(t, os.WriteFile(s.Path(f), make([]byte, f.Bytes), 0o600))
	if _, changed, err := s.Update(t.Context(), f); err != nil || !changed {
		t.Errorf("a damaged copy of the same size was not fetched again (%v)", err)
	}
	if _, changed, err := s.Add(t.Context(), f, true); err != nil || !changed {
		t.Errorf("a replacement is not fetched (%v)", err)
	}
}

func TestNoErrorShowsASecretOfAnAddress(t *testing.T) {
	const hidden = "hunter2"
	s, _, o := withSNCB(t)
	server := strings.TrimPrefix(strings.Split(os.Getenv(addressVariable), "/feed")[0], "http://")
	expectQuiet := func(source string, err error) {
		t.Helper()
		if shown := fmt.Sprint(err, Feed{Source: source}.Origin()); err == nil || strings.Contains(shown, hidden) {
			t.Errorf("%s: got %s", source, shown)
		}
	}
	for _, form := range []string{"http://me:100%zHIDDEN@HOST/a", "http://me:x/HIDDEN@HOST/a", "http://HOST/%zz?HIDDEN", "ftp://me:HIDDEN@HOST/a", "me:HIDDEN@HOST/a"} {
		source := strings.NewReplacer("HIDDEN", hidden, "HOST", server).Replace(form)
		_, err := Expand(source)
		expectQuiet(source, err)
		expectQuiet(source, s.Remove(source))
	}
	for _, location := range []string{"http://me:100%z" + hidden + "@" + server, "/%zz?" + hidden, "gopher://me:" + hidden + "@" + server, "/\x01" + hidden} {
		o.answer(func(w http.ResponseWriter, _ *http.Request) {
			conn, _, _ := http.NewResponseController(w).Hijack()
			defer conn.Close()
			fmt.Fprintf(conn, "HTTP/1.1 302 Found\r\nConnection: close\r\nLocation: %s\r\n\r\n", location)
		})
		_, _, err := s.Add(t.Context(), Feed{Name: "x", Source: "http://" + server}, false)
		expectQuiet(location[:1], err)
	}
}
