package store

import (
	"errors"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"perron/data"
	"perron/data/maptest"
)

func TestAKeptMapSurvivesEveryFailedUpdate(t *testing.T) {
	town := maptest.Town().Bytes()
	var answers atomic.Pointer[[]http.HandlerFunc] // the last answer is repeated
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		left := *answers.Load()
		answers.Store(new(left[min(1, len(left)-1):]))
		left[0](w, r)
	}))
	defer server.Close()
	serve := func(content []byte, tag string) http.HandlerFunc {
		return func(w http.ResponseWriter, r *http.Request) {
			w.Header().Set("ETag", `"`+tag+`"`)
			http.ServeContent(w, r, "", time.Time{}, strings.NewReader(string(content)))
		}
	}
	busy := func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusServiceUnavailable) }
	t.Setenv("PERRON_BELGIUM_STREETS_URL", server.URL+"/belgium-latest.osm.pbf")

	dir := t.TempDir()
	s := OpenStreets(dir)
	s.client.Pause = time.Millisecond
	var doings []string
	s.Progress = func(_ float64, doing string) { doings = append(doings, doing) }
	wanted, err := ExpandStreets("Belgium")
	if err != nil {
		t.Fatal(err)
	}
	answers.Store(&[]http.HandlerFunc{busy, serve(town, "a")})
	kept, _, err := s.Add(t.Context(), wanted[0], false)
	if err != nil || kept.Name != "belgium" || !strings.Contains(kept.Credit, "OpenStreetMap contributors") || !slices.Contains(doings, "Reading the map belgium") {
		t.Fatalf("got %+v (%v) after %q", kept, err, doings)
	}
	if _, changed, err := s.Update(t.Context(), kept); changed || err != nil {
		t.Errorf("with nothing new, got %t and %v", changed, err)
	}
	for want, answer := range map[string]http.HandlerFunc{
		"tried 3 times": busy, "not an .osm.pbf": serve([]byte("<html>"), "b"), "cut short": serve(town[:len(town)-9], "c"),
	} {
		answers.Store(&[]http.HandlerFunc{answer})
		if _, _, err := s.Update(t.Context(), kept); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
		if left, _ := filepath.Glob(filepath.Join(dir, "streets", "*")); !s.isWhole(kept) || !slices.Equal(left, []string{s.Path(kept)}) {
			t.Errorf("after %q there is %q", want, left)
		}
	}
	answers.Store(&[]http.HandlerFunc{serve(maptest.Town().Node("place=city;name=New", 0, 0).Bytes(), "d")})
	if _, changed, err := s.Update(t.Context(), kept); !changed || err != nil || s.isWhole(kept) {
		t.Errorf("with a new map, got %t and %v", changed, err)
	}
}

// The folder testdata/streets-1 is as version 1 of the format has it.
func TestKeptMapsOfVersion1Open(t *testing.T) {
	dir, feed := t.TempDir(), t.TempDir()
	if err := errors.Join(os.CopyFS(dir, os.DirFS("testdata/streets-1")), os.CopyFS(feed, maptest.TownFeed())); err != nil {
		t.Fatal(err)
	}
	s := OpenStreets(dir)
	kept, err := s.Find("town")
	if err != nil || !s.isWhole(kept) {
		t.Fatalf("got %+v (%v)", kept, err)
	}
	timetable, err := data.Load(t.Context(), data.Options{Feeds: []string{feed}, Streets: []string{s.Path(kept)}})
	if err != nil {
		t.Fatal(err)
	}
	if end, err := timetable.Resolve("hoogstraat 12 oever"); err != nil || end.Name != "Hoogstraat 12, Oever" || timetable.StreetMap().Joined != 7 {
		t.Errorf("got %+v (%v)", end, err)
	}
	if err := os.WriteFile(filepath.Join(dir, "streets.json"), []byte(`{"version":2}`), 0o600); err != nil {
		t.Fatal(err)
	}
	if _, err := s.List(); !errors.Is(err, ErrUnreadable) {
		t.Errorf("for a newer version, got %v", err)
	}
}
