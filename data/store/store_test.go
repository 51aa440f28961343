package store

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/fstest"
	"time"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// feedUntil is a feed whose last day is in December of a year.
func feedUntil(year int) fstest.MapFS {
	tree := fstest.MapFS{}
	for name, text := range map[string]string{
		"agency.txt": "agency_name,agency_timezone\nTest,UTC", "routes.txt": "route_id,route_type\nr,3", "trips.txt": "trip_id,route_id,service_id\nt,r,s",
		"stops.txt":          "stop_id,stop_lat,stop_lon\nA,50,4\nB,51,4",
		"stop_times.txt":     "trip_id,stop_sequence,stop_id,departure_time\nt,1,A,8:00\nt,2,B,9:00",
		"calendar_dates.txt": fmt.Sprintf("service_id,date,exception_type\ns,20190101,1\ns,%d1231,1", year),
	} {
		tree[name] = &fstest.MapFile{Data: []byte(text)}
	}
	return tree
}

func zipOf(t *testing.T, files fs.FS) []byte {
	t.Helper()
	var b bytes.Buffer
	w := zip.NewWriter(&b)
	must(t, errors.Join(w.AddFS(files), w.Close()))
	return b.Bytes()
}

// snapshot returns every file in a folder, with its content. It leaves out the count of requests.
func snapshot(t *testing.T, dir string) (all string) {
	t.Helper()
	must(t, filepath.WalkDir(dir, func(path string, _ fs.DirEntry, err error) error {
		if strings.HasPrefix(filepath.Base(path), "requests.json") {
			return err
		}
		content, _ := os.ReadFile(path)
		all += fmt.Sprintf("%s %x\n", path, content)
		return err
	}))
	return all
}

func add(t *testing.T, s *Feeds, source string) Feed {
	t.Helper()
	feeds, err := Expand(source)
	must(t, err)
	var kept Feed
	for _, f := range feeds {
		kept, _, err = s.Add(t.Context(), f, false)
		must(t, err)
	}
	return kept
}

func names(t *testing.T, s *Feeds) (all []string) {
	t.Helper()
	feeds, err := s.List()
	must(t, err)
	for _, f := range feeds {
		all = append(all, f.Name+" "+f.Last)
	}
	return all
}

func TestTheUsersOwnFilesAreCopiedAndNeverTouched(t *testing.T) {
	own, s := t.TempDir(), OpenFeeds(t.TempDir())
	must(t, os.CopyFS(filepath.Join(own, "My Bus"), feedUntil(2020)))
	must(t, os.WriteFile(filepath.Join(own, "Rail.zip"), zipOf(t, feedUntil(2021)), 0o600))
	rail := add(t, s, own)
	if got := names(t, s); !slices.Equal(got, []string{"my-bus 2020-12-31", "rail 2021-12-31"}) || !strings.HasPrefix(rail.Credit, "Source: Test") {
		t.Fatalf("got %q, and %+v", got, rail)
	}

	must(t, os.WriteFile(rail.Source, zipOf(t, feedUntil(2022)), 0o600))
	if kept, changed, err := s.Update(t.Context(), rail); err != nil || !changed || kept.Last != "2022-12-31" {
		t.Errorf("the update gives %+v, %v", kept, err)
	}
	if _, _, err := s.Add(t.Context(), Feed{Name: "copy", Source: s.Path(rail)}, false); err == nil {
		t.Error("a file in the store's own folder was added")
	}

	before := snapshot(t, own)
	must(t, errors.Join(s.Remove("RAIL"), s.Remove("my-bus")))
	if left, _ := os.ReadDir(s.list.Dir); len(left) > 0 || len(names(t, s)) > 0 || snapshot(t, own) != before {
		t.Errorf("%v is left, or the user's files have changed", left)
	}
}

func TestNamesThatAreUnknownTakenOrUnsafeAreRefused(t *testing.T) {
	a, b, s := t.TempDir(), t.TempDir(), OpenFeeds(t.TempDir())
	must(t, errors.Join(os.CopyFS(a, feedUntil(2020)), os.CopyFS(b, feedUntil(2021))))
	for _, c := range []struct {
		feed             Feed
		replace, refused bool
	}{
		{Feed{Name: "x", Source: a}, false, false}, {Feed{Name: "x", Source: a}, false, false}, {Feed{Name: "x", Source: b}, false, true},
		{Feed{Name: "x", Source: b}, true, false}, {Feed{Name: "../x", Source: a}, false, true}, {Feed{Source: a}, false, true},
	} {
		if _, _, err := s.Add(t.Context(), c.feed, c.replace); errors.Is(err, ErrName) != c.refused || (err == nil) == c.refused {
			t.Errorf("%+v: got %v", c, err)
		}
	}
	if err := s.Remove("y"); !errors.Is(err, ErrName) || !slices.Equal(names(t, s), []string{"x 2021-12-31"}) {
		t.Errorf("got %v, and %q", err, names(t, s))
	}
}

func TestAListThatCannotBeReadIsNeverOverwritten(t *testing.T) {
	feed := t.TempDir()
	must(t, os.CopyFS(feed, feedUntil(2020)))
	for text, cause := range map[string]string{
		`{"version": 99, "items": {"new": "shape"}}`:          "newer perron",
		`{"version": 1, "items": [`:                           "damaged",
		`{"version": 1, "items": [{"name": "../../thesis"}]}`: "unusable name",
	} {
		dir := t.TempDir()
		s := OpenFeeds(dir)
		must(t, os.WriteFile(s.list.Path, []byte(text), 0o600))
		before := snapshot(t, dir)
		_, _, addErr := s.Add(t.Context(), Feed{Name: "x", Source: feed}, true)
		for _, err := range []error{addErr, s.Remove("../../thesis")} {
			if !errors.Is(err, ErrUnreadable) || !strings.Contains(err.Error(), cause) || snapshot(t, dir) != before {
				t.Errorf("%s: got %v", text, err)
			}
		}
	}
	recent := OpenRecent(t.TempDir())
	must(t, os.WriteFile(recent.file.Path, []byte(`{"version": 2}`), 0o600))
	if err := recent.Add(Place{"A", "id:A"}); !errors.Is(err, ErrUnreadable) {
		t.Errorf("a newer list of places gives %v", err)
	}
}

// The files in testdata are as a release wrote them. They must open for ever: never edit them.
func TestVersion1OpensWhole(t *testing.T) {
	feeds, err := OpenFeeds("testdata/v1").List()
	want := Feed{
		Name: "sncb", Source: "sncb", Fetched: time.Date(2026, 12, 18, 9, 0, 0, 0, time.UTC), Modified: "Thu, 17 Dec 2026 03:00:00 GMT",
		Bytes: 1234, First: "2026-12-13", Last: "2027-12-11", Credit: "Source: NMBS-SNCB – Open Data – 2026-12-17 (CC BY 4.0)",
	}
	if err != nil || !slices.Equal(feeds, []Feed{want}) {
		t.Errorf("got %+v (%v)", feeds, err)
	}
	if places, err := OpenRecent("testdata/v1").List(); err != nil || !slices.Equal(places, []Place{{"Flagey", "id:flagey@demo"}}) {
		t.Errorf("got %+v (%v)", places, err)
	}
}

func TestVersion2OpensWhole(t *testing.T) {
	feeds, err := OpenFeeds("testdata/v2").List()
	want := Feed{
		Name: "lodz", Source: "https://example.org/latest.zip", Fetched: time.Date(2026, 12, 19, 9, 0, 0, 0, time.UTC), Modified: modified,
		Bytes: 1234, First: "2026-12-13", Last: "2027-12-11", Credit: "Source: Test (under its publisher's licence)",
		Encoding: "cp1250", checksum: strings.Repeat("ab", 32), etag: `"7"`, served: strings.Repeat("cd", 32),
	}
	if err != nil || !slices.Equal(feeds, []Feed{want}) {
		t.Errorf("got %+v (%v)", feeds, err)
	}
}

func TestVersion3OpensWhole(t *testing.T) {
	s, asked := OpenFeeds("testdata/v3"), time.Date(2026, 12, 20, 9, 0, 0, 0, time.UTC)
	feeds, err := s.List()
	want := Feed{
		Name: "lodz", Source: "https://example.org/latest.zip", Fetched: asked, Bytes: 1234, Credit: "Source: Test (under its publisher's licence)",
		checksum: strings.Repeat("ab", 32), live: "https://example.org/trips.pb?key=k\nhttps://example.org/alerts.pb",
	}
	if err != nil || !slices.Equal(feeds, []Feed{want}) {
		t.Errorf("got %+v (%v)", feeds, err)
	}
	for key, want := range map[string]int{"": 95, secret: 11_998} {
		if t.Setenv(keyVariable, key); s.Quota(asked).Left != want {
			t.Errorf("with the key %q, got %+v", key, s.Quota(asked))
		}
	}
}

func TestAChangeToVersion1LosesNothing(t *testing.T) {
	dir, feed := t.TempDir(), t.TempDir()
	must(t, errors.Join(os.CopyFS(dir, os.DirFS("testdata/v1")), os.CopyFS(feed, feedUntil(2020))))
	s := OpenFeeds(dir)
	before, err := s.Find("sncb")
	must(t, err)
	add(t, s, feed)
	if after, err := s.Find("sncb"); err != nil || after != before {
		t.Errorf("got %+v (%v)", after, err)
	}
}

func TestPerronsAtOnceLoseNoRecentPlace(t *testing.T) {
	dir := t.TempDir()
	var all sync.WaitGroup
	for i := range 20 {
		all.Go(func() {
			if err := OpenRecent(dir).Add(Place{Ref: fmt.Sprint(i % 10)}); err != nil {
				t.Error(err)
			}
		})
	}
	all.Wait()
	must(t, OpenRecent(dir).Add(Place{Ref: "3"}))
	if places, err := OpenRecent(dir).List(); err != nil || len(places) != 10 || places[0].Ref != "3" {
		t.Errorf("got %v (%v)", places, err)
	}
}
