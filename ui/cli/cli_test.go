package cli

import (
	"context"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/adrg/xdg"
	"github.com/rogpeppe/go-internal/testscript"
	"github.com/spf13/cobra"
)

// In the scripts it is always 08:00 in Brussels on Wednesday 13 January 2027.
func fixedNow() time.Time { return time.Date(2027, 1, 13, 7, 0, 0, 0, time.UTC) }

func TestMain(m *testing.M) {
	run := func(args []string) int {
		return (&app{in: os.Stdin, out: os.Stdout, err: os.Stderr, now: fixedNow}).run(context.Background(), args)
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
		Setup: func(env *testscript.Env) error {
			for _, kind := range []string{"CACHE", "DATA", "STATE"} {
				env.Setenv("XDG_"+kind+"_HOME", filepath.Join(env.WorkDir, strings.ToLower(kind)))
			}
			env.Setenv("GORACE", "atexit_sleep_ms=0")
			// The operators' server is a stub on loopback, which has the files of the folder "served".
			server := httptest.NewServer(http.FileServer(http.Dir(filepath.Join(env.WorkDir, "served"))))
			env.Defer(server.Close)
			env.Setenv("PERRON_BELGIUM_URL", server.URL+"/NAME.zip")
			return os.CopyFS(filepath.Join(env.WorkDir, "net"), os.DirFS("testdata/net"))
		},
	})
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
