package store

import (
	"fmt"
	"net/http"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"perron/data"
)

func TestLiveAddressesAreKeptAndWatchedButNeverShown(t *testing.T) {
	s, _, o := withSNCB(t)
	add(t, s, "stib")
	server, _, _ := strings.Cut(os.Getenv(addressVariable), "/feed")
	own := strings.Replace(server, "//", "//me:"+secret+"@", 1) + "/own?key=" + secret
	f, err := s.SetLive(t.Context(), "SNCB", []string{own, own})
	must(t, err)
	_, _, err = s.Update(t.Context(), f)
	must(t, err)
	feeds, err := s.List()
	if origins := feeds[0].LiveOrigins(); err != nil || !slices.Equal(origins, []string{server + "/own"}) {
		t.Fatalf("got %q (%v)", origins, err)
	}

	timetable, err := data.Load(t.Context(), data.Options{Feeds: []string{s.Path(f)}})
	must(t, err)
	o.answer(func(w http.ResponseWriter, r *http.Request) {
		if r.RequestURI == "/own?key="+secret {
			fmt.Fprintf(w, `{"header": {"timestamp": %d}}`, time.Now().Unix())
		}
	})
	w := s.Watch(timetable, WatchOptions{Feeds: feeds, Updates: []string{"missing.pb"}})
	defer w.Close()
	if news := w.Refresh(t.Context()); o.requests.Load() != 1 || news.Live == nil || news.Sources[0].Feed != "sncb" || news.Sources[1].Problem == nil {
		t.Errorf("got %+v after %d requests", news, o.requests.Load())
	}

	if _, err := s.SetLive(t.Context(), "sncb", []string{"trips.pb"}); err == nil {
		t.Error("a path was taken for an address")
	}
	if f, err = s.SetLive(t.Context(), "sncb", nil); err != nil || len(f.LiveOrigins()) != 2 || len(feeds[1].LiveOrigins()) != 0 {
		t.Errorf("got %q (%v)", f.LiveOrigins(), err)
	}
}
