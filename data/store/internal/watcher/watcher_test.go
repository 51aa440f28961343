package watcher

import (
	"context"
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"testing/fstest"
	"time"

	"perron/data"
	"perron/data/internal/limits"
	"perron/data/store/internal/downloads"
)

// The quota without a key, what live times leave of it for updates, and the quota with a key.
const (
	openPerDay, openPerMinute = 100, 10
	keptPerDay, keptPerMinute = 12, 4
	keyedPerDay               = 12_000
)

const secret = "s3cret-key"

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// service stands in for the operators' server, on loopback, with a clock of its own.
type service struct {
	*testing.T
	url, dir, cache string
	timetable       *data.Timetable
	passed          atomic.Int64

	mu    sync.Mutex
	asked []string         // the paths of the requests for live messages, without "/feed/"
	live  http.HandlerFunc // answers those requests; if it is nil, the answer is a fresh message
}

// newService returns a service from which the four operators' feeds were downloaded a minute ago, with a key or without.
func newService(t *testing.T, key string) *service {
	s := &service{T: t, dir: t.TempDir(), cache: t.TempDir()}
	server := httptest.NewServer(s)
	t.Cleanup(server.Close)
	s.url = server.URL
	t.Setenv("PERRON_BELGIUM_URL", server.URL+"/feed/NAME/static")
	t.Setenv("PERRON_BELGIUM_KEY", key)
	var paths []string
	for _, name := range downloads.Operators {
		must(t, s.download(name))
		paths = append(paths, filepath.Join(t.TempDir(), name))
		must(t, os.CopyFS(paths[len(paths)-1], feed))
	}
	s.pass(time.Minute)
	var err error
	s.timetable, err = data.Load(t.Context(), data.Options{Feeds: paths})
	must(t, err)
	return s
}

// feed has one trip, t, which runs on 1 January 2019.
var feed = fstest.MapFS{
	"agency.txt":         {Data: []byte("agency_name,agency_timezone\nTest,UTC")},
	"routes.txt":         {Data: []byte("route_id,route_type\nr,3")},
	"trips.txt":          {Data: []byte("trip_id,route_id,service_id\nt,r,s")},
	"stops.txt":          {Data: []byte("stop_id,stop_lat,stop_lon\nA,50,4\nB,51,4")},
	"stop_times.txt":     {Data: []byte("trip_id,stop_sequence,stop_id,departure_time\nt,1,A,8:00\nt,2,B,9:00")},
	"calendar_dates.txt": {Data: []byte("service_id,date,exception_type\ns,20190101,1")},
}

// download asks for an operator's timetable, which counts against the quota.
func (s *service) download(operator string) (err error) {
	file := downloads.File{To: filepath.Join(s.TempDir(), "feed.zip"), IsHead: func([]byte) bool { return true }, Progress: func(float64, string) {}}
	if file.Request, err = downloads.RequestFor(operator); err == nil {
		_, err = downloads.NewClient(s.dir).Download(s.Context(), file)
	}
	return err
}

func sending(body []byte) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) { _, _ = w.Write(body) }
}

func status(code int, retryAfter string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Retry-After", retryAfter)
		http.Error(w, secret, code)
	}
}

// partway promises a body of some size, sends a few bytes, and calls then.
func partway(size string, then func(r *http.Request)) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Length", size)
		_, _ = io.WriteString(w, "{")
		_ = http.NewResponseController(w).Flush()
		then(r)
	}
}

func (s *service) now() time.Time       { return time.Now().Add(time.Duration(s.passed.Load())) }
func (s *service) pass(d time.Duration) { s.passed.Add(int64(d)) }

func messageOf(at time.Time) string {
	return fmt.Sprintf(`{"header": {"timestamp": %d}, "entity": [{"tripUpdate": {"trip": {"tripId": "t", "startDate": "20190101"}, "delay": 60}}]}`, at.Unix())
}

func (s *service) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	if strings.HasSuffix(r.URL.Path, "/static") {
		return
	}
	s.mu.Lock()
	s.asked = append(s.asked, strings.TrimPrefix(r.URL.RequestURI(), "/feed/"))
	live := s.live
	s.mu.Unlock()
	if live == nil {
		live = sending([]byte(messageOf(s.now())))
	}
	live(w, r)
}

func (s *service) answerWith(live http.HandlerFunc) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.live = live
}

// wasAsked checks which live messages were asked for since its last call, in any order.
func (s *service) wasAsked(want ...string) {
	s.Helper()
	s.mu.Lock()
	defer s.mu.Unlock()
	if slices.Sort(s.asked); !slices.Equal(s.asked, want) {
		s.Fatalf("the service was asked for %q, want %q", s.asked, want)
	}
	s.asked = nil
}

// perron is the watcher of one perron among several.
type perron struct {
	*Watcher
	client *downloads.Client
}

// perron starts another perron. It watches the given files and URLs, or else the operators' feeds.
func (s *service) perron(given ...string) perron {
	client := downloads.NewClient(s.dir)
	w := New(s.timetable, client, s.cache, "", s.now)
	s.Cleanup(w.Close)
	for _, source := range given {
		w.Add(source)
	}
	if len(given) == 0 {
		for _, name := range downloads.Operators {
			requests, err := downloads.LiveRequests(name)
			w.AddFeed(name, requests, err)
		}
	}
	return perron{w, client}
}

// News is the results of a Refresh.
type News struct {
	Live    *data.Live
	Sources []Source
	Quota   downloads.Quota
}

func (p perron) Refresh(ctx context.Context, uses ...Use) (news News) {
	news.Live, news.Sources, news.Quota = p.Watcher.Refresh(ctx, uses...)
	return news
}

func (s *service) using(feeds ...string) (uses []Use) {
	for _, feed := range feeds {
		uses = append(uses, Use{feed, s.now(), s.now().Add(time.Hour)})
	}
	return uses
}

func problemsOf(news News) (all string) {
	for _, s := range news.Sources {
		if s.Problem != nil {
			all += s.Problem.Error() + "\n"
		}
	}
	return all
}

const sncbAlerts, sncbUpdates = "nmbssncb/rt/alert?format=protobuf", "nmbssncb/rt/trip-update?format=protobuf&unroll=off"

func TestWithoutAKeyOnlyWhatIsUsedNearNowIsAskedFor(t *testing.T) {
	s := newService(t, "")
	w, tomorrow, yesterday := s.perron(), s.now().Add(24*time.Hour), s.now().Add(-24*time.Hour)
	news := w.Refresh(t.Context(), append(s.using("", "stib"), Use{"sncb", tomorrow, tomorrow}, Use{"tec", yesterday, yesterday})...)
	if s.wasAsked(); news.Live != nil || news.Quota != (downloads.Quota{Left: 96, Limit: 100, Kept: 12}) || problemsOf(news) != "" {
		t.Fatalf("got %+v", news)
	}
	news = w.Refresh(t.Context(), s.using("sncb")...)
	s.wasAsked(sncbAlerts, sncbUpdates)
	if r := news.Sources[0].Report; r.Feed != "sncb" || r.Applied != 1 || news.Quota.Left != 94 {
		t.Fatalf("got %+v in %+v", r, news)
	}
	if s.pass(openPace - 5*time.Second); w.Refresh(t.Context(), s.using("sncb")...).Live != news.Live {
		t.Error("the live times have changed with no new message")
	}
	s.wasAsked()
	s.pass(5 * time.Second)
	w.Refresh(t.Context(), s.using("sncb")...)
	s.wasAsked(sncbUpdates)

	if s.pass(oldestMessage + time.Second); w.Refresh(t.Context()).Live != nil {
		t.Error("an old message is still in use")
	}
}

func TestWithAKeyAllOperatorsAreAskedEveryHalfMinute(t *testing.T) {
	s := newService(t, secret)
	s.answerWith(func(w http.ResponseWriter, r *http.Request) {
		if r.Header.Get("bmc-partner-key") == secret {
			_, _ = io.WriteString(w, messageOf(s.now()))
		}
	})
	w := s.perron()
	w.Refresh(t.Context(), s.using("")...)
	s.wasAsked("delijn/rt/alert?format=protobuf", "delijn/rt/trip-update?format=protobuf&unroll=off", sncbAlerts, sncbUpdates, "tec/rt/alert?format=protobuf", "tec/rt/trip-update?format=protobuf&unroll=off")
	s.pass(usualPace)
	news := w.Refresh(t.Context(), s.using("")...)
	s.wasAsked("delijn/rt/trip-update?format=protobuf&unroll=off", sncbUpdates, "tec/rt/trip-update?format=protobuf&unroll=off")
	if len(news.Live.Reports()) != 6 || news.Quota.Left != keyedPerDay-13 {
		t.Errorf("got %+v", news)
	}
	for _, dir := range []string{s.dir, s.cache} {
		must(t, filepath.WalkDir(dir, func(path string, _ fs.DirEntry, err error) error {
			if content, _ := os.ReadFile(path); strings.Contains(path+string(content), secret) {
				t.Errorf("the key is stored in %s", path)
			}
			return err
		}))
	}
}

func TestPerronsShareWhatTheyFetch(t *testing.T) {
	s := newService(t, "")
	var all sync.WaitGroup
	for range 6 {
		w := s.perron()
		all.Go(func() {
			if news := w.Refresh(t.Context(), s.using("sncb")...); len(news.Live.Reports()) != 2 || problemsOf(news) != "" {
				t.Errorf("got %+v", news)
			}
		})
	}
	all.Wait()
	s.wasAsked(sncbAlerts, sncbUpdates)
	if len(s.perron().Refresh(t.Context()).Live.Reports()) != 2 {
		t.Error("the shared messages are not used")
	}
	s.perron(s.url + "/feed/" + sncbUpdates).Refresh(t.Context())
	s.wasAsked()

	// Perrons share a failure too, or each would spend a request to meet the same failure.
	s.pass(openPace)
	s.answerWith(status(http.StatusBadGateway, ""))
	for range 2 {
		if news := s.perron().Refresh(t.Context(), s.using("sncb")...); !strings.Contains(problemsOf(news), "502") || len(news.Live.Reports()) != 2 {
			t.Errorf("got %+v", news)
		}
	}
	s.wasAsked(sncbUpdates)
}

func TestAnExplorerLeftOpenStaysWithinTheQuota(t *testing.T) {
	s := newService(t, "")
	w := s.perron()
	var news News
	for end := s.now().Add(4 * time.Hour); s.now().Before(end); s.pass(time.Minute) {
		if news = w.Refresh(t.Context(), s.using("sncb", "delijn", "tec")...); news.Quota.Left == keptPerDay {
			s.pass(30 * time.Minute) // the quota is spent, so looking every minute would only slow the test
		}
	}
	if want := openPerDay - 4 - keptPerDay; len(s.asked) != want || news.Quota.Left != keptPerDay || !strings.Contains(problemsOf(news), "day's quota of 100 requests is spent") {
		t.Fatalf("%d requests were made, want %d: %+v", len(s.asked), want, news)
	}
	if err := s.download("sncb"); err != nil {
		t.Errorf("nothing is left for an update: %v", err)
	}
	s.pass(24 * time.Hour)
	if news = w.Refresh(t.Context(), s.using("sncb")...); problemsOf(news) != "" || news.Quota.Left != openPerDay-2 {
		t.Errorf("a day later, got %+v", news)
	}
}

func TestAMinutesQuotaCountsTheDownloads(t *testing.T) {
	s := newService(t, "")
	s.pass(-time.Minute)
	news := s.perron().Refresh(t.Context(), s.using("sncb", "delijn", "tec")...)
	if len(s.asked) != openPerMinute-keptPerMinute-4 || strings.Contains(fmt.Sprint(s.asked), "/rt/alert") || !strings.Contains(problemsOf(news), "minute's quota") {
		t.Errorf("the service was asked for %q: %+v", s.asked, news)
	}
}

func TestWhatIsSharedIsUsedWhileTheSourceIsSlow(t *testing.T) {
	s := newService(t, "")
	s.perron().Refresh(t.Context(), s.using("sncb")...)
	s.pass(openPace)
	ctx, giveUp := context.WithCancel(t.Context())
	s.answerWith(func(_ http.ResponseWriter, r *http.Request) {
		giveUp()
		<-r.Context().Done()
	})
	w := s.perron()
	if sncb := w.Refresh(ctx, s.using("sncb")...).Sources[0]; !sncb.Waiting || sncb.Report == nil {
		t.Errorf("got %+v", sncb)
	}
	for w.Close(); slices.ContainsFunc(w.Refresh(ctx).Sources, func(s Source) bool { return s.Waiting }); {
		time.Sleep(time.Millisecond) // or the watcher may still be writing to the test's folders
	}
}

func TestEachFailureOfASourceIsNamed(t *testing.T) {
	s := newService(t, "")
	usual := limits.MessageBytes.Most
	limits.MessageBytes.Most = 1000
	t.Cleanup(func() { limits.MessageBytes.Most = usual })
	endless := func(w http.ResponseWriter, r *http.Request) {
		for r.Context().Err() == nil {
			_, _ = w.Write(make([]byte, 100))
		}
	}
	address := strings.Replace(s.url, "//", "//me:"+secret+"@", 1) + "/trips?key=" + secret
	for _, c := range []struct {
		answer http.HandlerFunc
		want   string
	}{
		{status(http.StatusInternalServerError, ""), "answers 500"},
		{status(http.StatusTooManyRequests, ""), "quota of requests is spent"},
		{status(http.StatusNotModified, ""), "answers 304"},
		{sending([]byte("<html>" + secret)), "web page"},
		{sending(nil), "empty"},
		{sending([]byte(`{"header": {"timestamp": "` + secret + `"}}`)), "not a number"},
		{sending([]byte(messageOf(s.now().Add(-oldestMessage - time.Second)))), "over 10 minutes old"},
		{partway("5000", func(*http.Request) {}), "limit of 1000 bytes"},
		{endless, "limit of 1000 bytes"},
		{partway("500", func(*http.Request) {}), "connection was cut"},
		{func(w http.ResponseWriter, r *http.Request) { http.Redirect(w, r, r.URL.String(), http.StatusFound) }, "redirects without end"},
	} {
		s.answerWith(c.answer)
		news := s.perron(address).Refresh(t.Context())
		if told := fmt.Sprint(news.Sources); news.Live != nil || !strings.Contains(problemsOf(news), c.want) || strings.Contains(told, secret) {
			t.Errorf("got %s, want %s", told, c.want)
		}
	}
	if name := s.perron("127.0.0.1/trips?key=" + secret).Refresh(t.Context()).Sources[0].Name; name != "127.0.0.1/trips" {
		t.Errorf("got %s", name)
	}
	down := httptest.NewServer(s)
	down.Close()
	for source, want := range map[string]string{down.URL: "cannot reach", "ftp://127.0.0.1/x": "must start with http", s.dir: "a folder", filepath.Join(s.dir, "none"): "no such file"} {
		if problems := problemsOf(s.perron(source).Refresh(t.Context())); !strings.Contains(problems, want) {
			t.Errorf("%s: got %s", source, problems)
		}
	}
}

func TestAServerThatAsksToWaitIsLeftAlone(t *testing.T) {
	s := newService(t, "")
	s.answerWith(status(http.StatusTooManyRequests, "3600"))
	for _, step := range []time.Duration{0, 59 * time.Minute} {
		s.pass(step)
		s.perron().Refresh(t.Context(), s.using("sncb")...)
	}
	s.wasAsked(sncbAlerts, sncbUpdates)
	s.pass(time.Minute)
	s.perron().Refresh(t.Context(), s.using("sncb")...)
	s.wasAsked(sncbAlerts, sncbUpdates)
}

func TestNobodyWaitsForASlowSource(t *testing.T) {
	s := newService(t, "")
	ctx, giveUp := context.WithCancel(t.Context())
	answer := make(chan struct{})
	s.answerWith(func(w http.ResponseWriter, _ *http.Request) {
		giveUp()
		<-answer
		_, _ = io.WriteString(w, messageOf(s.now()))
	})
	w := s.perron(s.url + "/trips")
	for _, ctx := range []context.Context{ctx, t.Context()} {
		if news := w.Refresh(ctx); !news.Sources[0].Waiting || news.Live != nil {
			t.Errorf("got %+v", news)
		}
	}
	close(answer)
	for w.Refresh(t.Context()).Live == nil {
		time.Sleep(time.Millisecond)
	}
	s.wasAsked("/trips")

	s.answerWith(partway("500", func(r *http.Request) { <-r.Context().Done() }))
	w = s.perron(s.url + "/trips")
	w.client.Silence = 50 * time.Millisecond
	if problems := problemsOf(w.Refresh(t.Context())); !strings.Contains(problems, "no whole answer within 50ms") {
		t.Errorf("got %s", problems)
	}
}

func TestAFileIsUsedWhateverItsAgeAndReadAgainWhenItChanges(t *testing.T) {
	s := newService(t, "")
	path, old := filepath.Join(t.TempDir(), "trips.json"), time.Date(2019, 1, 1, 8, 0, 0, 0, time.UTC)
	w := s.perron(path)
	for i, c := range []struct {
		text, problem string
		asOf          time.Time
	}{
		{messageOf(old), "", old}, {"{", "damaged", old}, {messageOf(old.Add(time.Hour)) + "\n", "", old.Add(time.Hour)},
	} {
		must(t, os.WriteFile(path, []byte(c.text), 0o600))
		news := w.Refresh(t.Context())
		if !news.Live.Reports()[0].AsOf.Equal(c.asOf) || !strings.Contains(problemsOf(news), c.problem) || w.Refresh(t.Context()).Live != news.Live {
			t.Errorf("step %d: got %+v", i, news)
		}
	}
}

func TestARefusedKeyHasTheQuotaOfNoKeyForADay(t *testing.T) {
	for _, code := range []int{http.StatusTooManyRequests, http.StatusForbidden} {
		s := newService(t, secret)
		s.answerWith(status(code, "1"))
		s.perron().Refresh(t.Context(), s.using("sncb")...)
		s.answerWith(nil)
		s.asked = nil

		w := s.perron()
		s.pass(usualPace)
		w.Refresh(t.Context(), s.using("sncb")...)
		s.wasAsked()
		s.pass(openPace)
		if quota := w.Refresh(t.Context(), s.using("sncb")...).Quota; !quota.KeyRefused || quota.Limit != openPerDay {
			t.Errorf("after %d, got %+v", code, quota)
		}
		s.wasAsked(sncbUpdates)

		t.Setenv("PERRON_BELGIUM_KEY", "another key")
		if quota := s.perron().Refresh(t.Context()).Quota; quota.KeyRefused {
			t.Errorf("with another key, got %+v", quota)
		}
		if s.pass(24 * time.Hour); w.Refresh(t.Context()).Quota.Limit != keyedPerDay {
			t.Error("a day later, the key is still not tried")
		}
	}
}

func TestAMessageFromTheFutureGrowsOld(t *testing.T) {
	s := newService(t, "")
	stuck, ahead := sending([]byte(messageOf(s.now().Add(time.Hour)))), func(w http.ResponseWriter, _ *http.Request) {
		_, _ = io.WriteString(w, messageOf(s.now().Add(time.Hour)))
	}
	for name, c := range map[string]struct {
		later http.HandlerFunc
		isOld bool
	}{"the message comes again": {stuck, true}, "the server is down": {status(http.StatusBadGateway, ""), true}, "only the clock is off": {ahead, false}} {
		w := s.perron(s.url + "/trips")
		if s.answerWith(stuck); w.Refresh(t.Context()).Live == nil {
			t.Fatal("the message is not used at first")
		}
		s.answerWith(c.later)
		s.pass(oldestMessage + time.Second)
		if news := w.Refresh(t.Context()); (news.Live == nil) != c.isOld || (problemsOf(news) != "") != c.isOld {
			t.Errorf("%s: got %+v", name, news)
		}
	}
}
