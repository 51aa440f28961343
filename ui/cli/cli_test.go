package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/adrg/xdg"
	"github.com/gofrs/flock"
	"github.com/rogpeppe/go-internal/testscript"
	"github.com/spf13/cobra"
	"golang.org/x/text/encoding/htmlindex"

	"perron/data/maptest"
	"perron/geo"
)

// In the scripts it is always 08:00 in Brussels on Wednesday 13 January 2027.
func fixedNow() time.Time { return time.Date(2027, 1, 13, 7, 0, 0, 0, time.UTC) }

func TestMain(m *testing.M) {
	run := func(args []string) int {
		return (&app{in: os.Stdin, out: os.Stdout, err: os.Stderr, now: fixedNow}).run(context.Background(), args)
	}
	if _, isScript := os.LookupEnv("WORK"); !isScript {
		xdg.ConfigHome = filepath.Join(os.TempDir(), "perron-has-no-config") // the user's own config file must play no part
	}
	testscript.Main(m, map[string]func(){
		"perron": func() { os.Exit(run(os.Args[1:])) },
		// "exits N ARGS" is "perron ARGS", and succeeds if that exits with N.
		"exits": func() {
			if code := run(os.Args[2:]); strconv.Itoa(code) != os.Args[1] {
				fmt.Fprintln(os.Stderr, "the exit code is", code)
				os.Exit(1)
			}
		},
	})
}

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: "testdata",
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			// "recode ENCODING FILE" saves a file in that encoding.
			"recode": func(ts *testscript.TestScript, _ bool, args []string) {
				encoding, err := htmlindex.Get(args[0])
				ts.Check(err)
				text, err := encoding.NewEncoder().String(ts.ReadFile(args[1]))
				ts.Check(errors.Join(err, os.WriteFile(ts.MkAbs(args[1]), []byte(text), 0o600)))
			},
		},
		Setup: func(env *testscript.Env) error {
			for _, kind := range []string{"CACHE", "CONFIG", "DATA", "STATE"} {
				env.Setenv("XDG_"+kind+"_HOME", filepath.Join(env.WorkDir, strings.ToLower(kind)))
			}
			env.Setenv("GORACE", "atexit_sleep_ms=0")
			// The operators' server is a stub on loopback, which has the files of the folder "served".
			paths := http.NewServeMux()
			paths.Handle("/", http.FileServer(http.Dir(filepath.Join(env.WorkDir, "served"))))
			paths.HandleFunc("/slow", func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() })
			server := httptest.NewServer(paths)
			env.Setenv("SERVER", server.URL)
			env.Defer(server.Close)
			env.Setenv("PERRON_BELGIUM_URL", server.URL+"/NAME.zip")
			for _, feed := range []string{"net", "coast", "isles", "hub"} {
				if err := os.CopyFS(filepath.Join(env.WorkDir, feed), os.DirFS(filepath.Join("testdata", feed))); err != nil {
					return err
				}
			}
			return writeTown(env, server.URL)
		},
	})
}

// writeTown writes the feed and the map of a small town, and serves the map of somewhere else as Belgium's.
func writeTown(env *testscript.Env, server string) error {
	env.Setenv("PERRON_BELGIUM_STREETS_URL", server+"/elsewhere.osm.pbf")
	elsewhere := maptest.New(geo.Point{Lat: 51, Lon: 5}).Way("highway=path", 0, 0, 3000, 0)
	return errors.Join(os.CopyFS(filepath.Join(env.WorkDir, "town"), maptest.TownFeed()), os.CopyFS(env.WorkDir, fstest.MapFS{
		"town.osm.pbf":             {Data: maptest.Town().Bytes()},
		"served/elsewhere.osm.pbf": {Data: elsewhere.Bytes()},
	}))
}

func TestEveryCommandHasExamples(t *testing.T) {
	var visit func(*cobra.Command)
	visit = func(cmd *cobra.Command) {
		if !strings.Contains(cmd.Example, cmd.CommandPath()) {
			t.Errorf("%s has no example", cmd.CommandPath())
		}
		for _, child := range cmd.Commands() {
			visit(child)
		}
	}
	visit(new(app).root())
}

func TestAnInterruptedBatchEndsWhileItWaitsForInput(t *testing.T) {
	ctx, interrupt := context.WithCancel(t.Context())
	in, feeder := io.Pipe()
	defer feeder.Close()
	go func() {
		_, _ = feeder.Write([]byte("\n")) // returns once the batch is reading
		interrupt()
	}()
	xdg.CacheHome = t.TempDir()
	a := &app{in: in, out: io.Discard, err: io.Discard, now: fixedNow}
	if code := a.run(ctx, []string{"route", "--feed", "testdata/net", "--batch", "-"}); code != exitInterrupted {
		t.Errorf("the exit code is %d", code)
	}
}

// listener is a standard error that interrupts the command as soon as anything is written to it.
type listener struct {
	strings.Builder
	interrupt func()
}

func (l *listener) WriteString(text string) (int, error) {
	defer l.interrupt()
	return l.Builder.WriteString(text)
}

func TestAWaitForAnotherPerronIsToldAndCanBeInterrupted(t *testing.T) {
	xdg.CacheHome, xdg.DataHome = t.TempDir(), t.TempDir()
	a := &app{out: io.Discard, err: io.Discard, now: fixedNow}
	if code := a.run(t.Context(), []string{"feeds", "add", "testdata/net"}); code != exitAnswered {
		t.Fatalf("the exit code is %d", code)
	}
	lock := flock.New(filepath.Join(dataDir(), "feeds.json.lock"))
	if err := lock.Lock(); err != nil {
		t.Fatal(err)
	}
	defer lock.Close()
	defer time.AfterFunc(10*time.Second, func() { _ = lock.Unlock() }).Stop() // or a failure would hang
	for _, command := range []string{"update", "remove"} {
		ctx, interrupt := context.WithCancel(t.Context())
		told := &listener{interrupt: interrupt}
		a.err = told
		if code := a.run(ctx, []string{"feeds", command, "net"}); code != exitInterrupted || !strings.Contains(told.String(), "waiting for another perron") {
			t.Errorf("%s: got %d and %q", command, code, told)
		}
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, errors.New("no space left on device") }

func TestAResultThatCannotBeWrittenIsNoFaultOfUsage(t *testing.T) {
	xdg.CacheHome, xdg.DataHome = t.TempDir(), t.TempDir()
	for _, form := range []string{"--json=false", "--json"} {
		a := &app{out: fullDisk{}, err: io.Discard, now: fixedNow}
		if code := a.run(t.Context(), []string{"stops", "alpha", "--feed", "testdata/net", form}); code != exitFeed {
			t.Errorf("%s: the exit code is %d", form, code)
		}
	}
}
