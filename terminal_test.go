//go:build unix

package main

import (
	"bytes"
	"context"
	"errors"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/creack/pty"
)

const testFeed = "ui/cli/testdata/net"

// programs is the folder of the programs that the tests build.
var programs string

func TestMain(m *testing.M) {
	var err error
	if programs, err = os.MkdirTemp("", "perron-test"); err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(programs)
	m.Run()
}

// The tests need real programs, since a test binary initialises its packages in another order.
var (
	buildPerron    = builder("perron", ".", "")
	buildHost      = builder("host", "./ui/cli/testdata/host", "")
	buildOtherHost = builder("other-host", "./ui/cli/testdata/host", "-X main.rule=changed")
)

// builder returns a function that builds a program at its first call, and returns the program's path. As in a release,
// the program has no debugging information, which would double the time of linking.
func builder(name, source, linkerFlags string) func(testing.TB) string {
	build := sync.OnceValues(func() ([]byte, error) {
		return exec.CommandContext(context.Background(), "go", "build", "-o", filepath.Join(programs, name), "-ldflags=-s -w "+linkerFlags, source).CombinedOutput()
	})
	return func(t testing.TB) string {
		t.Helper()
		if out, err := build(); err != nil {
			t.Fatalf("%v\n%s", err, out)
		}
		return filepath.Join(programs, name)
	}
}

func command(t *testing.T, program string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(t.Context(), program, args...)
	cmd.Env = []string{"TERM=xterm-256color", "HOME=" + t.TempDir()}
	return cmd
}

// terminal is a pty that has no size, and answers no query.
type terminal struct {
	testing.TB
	cmd    *exec.Cmd
	pty    *os.File
	output chan []byte
	seen   string
}

func onTerminal(t testing.TB, cmd *exec.Cmd) *terminal {
	t.Helper()
	f, err := pty.Start(cmd)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = f.Close() })
	term := &terminal{TB: t, cmd: cmd, pty: f, output: make(chan []byte, 1<<12)}
	go func() {
		defer close(term.output)
		for {
			chunk := make([]byte, 1<<12)
			n, err := f.Read(chunk)
			if term.output <- chunk[:n]; err != nil {
				return
			}
		}
	}()
	return term
}

// until reads the output until a text appears or, if the text is empty, until the output ends.
func (term *terminal) until(text string) {
	term.Helper()
	for giveUp := time.After(time.Minute); text == "" || !strings.Contains(term.seen, text); {
		select {
		case chunk, open := <-term.output:
			if term.seen += string(chunk); !open && text == "" {
				return
			} else if !open {
				term.Fatalf("no %q in %q", text, term.seen)
			}
		case <-giveUp:
			term.Fatalf("no %q in %q", text, term.seen)
		}
	}
}

// forget drops what has been seen, up to the end of a text.
func (term *terminal) forget(text string) { _, term.seen, _ = strings.Cut(term.seen, text) }

func (term *terminal) keys(text string) {
	if _, err := term.pty.WriteString(text); err != nil {
		term.Fatal(err)
	}
}

// end waits for the program to end with a code, and returns what it printed after leaving its screen.
func (term *terminal) end(code int) string {
	term.Helper()
	term.until("")
	if err := term.cmd.Wait(); term.cmd.ProcessState.ExitCode() != code {
		term.Errorf("the program ended with %v", err)
	}
	_, after, left := strings.Cut(term.seen, "\x1b[?1049l")
	for _, mode := range [][2]string{{"?25l", "?25h"}, {"?1002h", "?1002l"}, {"?2004h", "?2004l"}} {
		if strings.LastIndex(term.seen, mode[0]) > strings.LastIndex(term.seen, mode[1]) || !left && strings.Contains(term.seen, "?1049h") {
			term.Errorf("the terminal is not restored: %q", term.seen)
		}
	}
	return after
}

func TestTheBuiltProgram(t *testing.T) {
	t.Parallel()
	program := buildPerron(t)

	t.Run("a command asks the terminal nothing, and has colour unless NO_COLOR is set", func(t *testing.T) {
		t.Parallel()
		for noColour, colour := range map[string]bool{"": true, "1": false} {
			cmd := command(t, program, "route", "flagey", "ulb")
			cmd.Env = append(cmd.Env, "NO_COLOR="+noColour)
			term := onTerminal(t, cmd)
			term.end(0)
			if strings.Contains(term.seen, "\x1b]") || strings.Contains(term.seen, "\x1b[6n") || strings.Contains(term.seen, "\x1b[") != colour {
				t.Errorf("got %q", term.seen)
			}
		}
	})

	t.Run("the explorer takes the first keys, and leaves the journey behind", func(t *testing.T) {
		t.Parallel()
		term := onTerminal(t, command(t, program, "--at", "8:00"))
		term.keys("flagey")
		term.until("Press enter to start from Flagey")
		term.keys("\x1b]11;rgb:ffff/ffff/ffff\x1b\\\ratomium\r") // the terminal's late answer about its colour must not be taken as typing
		term.until("Earliest journeys")
		term.keys("q")
		if after := term.end(0); !strings.Contains(after, "Flagey → Atomium") {
			t.Errorf("got %q", after)
		}
	})

	t.Run("a signal restores the terminal", func(t *testing.T) {
		t.Parallel()
		term := onTerminal(t, command(t, program))
		term.until("where you start")
		if err := term.cmd.Process.Signal(syscall.SIGTERM); err != nil {
			t.Fatal(err)
		}
		term.end(130)
	})

	t.Run("the mouse works after ctrl+z and fg", func(t *testing.T) {
		t.Parallel()
		term := onTerminal(t, command(t, "sh", "-mc", `"$0"; echo stopped; fg`, program))
		term.until("where you start")
		term.keys("\x1a")
		term.until("stopped")
		term.forget("stopped")
		term.until("?1002h")
		term.until("where you start")
		term.keys("\x03")
		term.end(0)
	})

	t.Run("ctrl+z does not hang if it stops nothing", func(t *testing.T) {
		t.Parallel()
		alone := onTerminal(t, command(t, program))
		alone.until("where you start")
		alone.keys("\x1a")
		alone.until("no shell to go back to")
		alone.keys("\x03")
		alone.end(0)

		deaf := onTerminal(t, command(t, "sh", "-mc", `(trap "" TSTP; exec "$0"); exit`, program))
		deaf.until("where you start")
		deaf.keys("\x1a")
		deaf.until("?1049l")
		deaf.forget("?1049l")
		deaf.until("where you start")
		deaf.keys("\x03")
		deaf.end(0)
	})

	t.Run("a cache file that is cut short ends the explorer with a message", func(t *testing.T) {
		t.Parallel()
		for _, keys := range []string{"fdelta", "p", "m"} { // a look-up, a search, and a drawing
			cache := t.TempDir()
			cmd := command(t, program, "--feed", testFeed, "--from", "alpha", "--to", "delta", "--at", "2027-01-13 7:00")
			cmd.Env = append(cmd.Env, "XDG_CACHE_HOME="+cache)
			term := onTerminal(t, cmd)
			term.until("Earliest journeys")
			files, _ := filepath.Glob(filepath.Join(cache, "perron", "*"))
			if err := os.Truncate(files[0], 0); err != nil {
				t.Fatal(err)
			}
			term.keys(keys)
			if after := term.end(3); !strings.Contains(after, "cut short while in use") || strings.Contains(term.seen, "goroutine") {
				t.Errorf("%s: got %q", keys, after)
			}
		}
	})

	t.Run("a feed that cannot be read is named after the terminal is restored", func(t *testing.T) {
		t.Parallel()
		if after := onTerminal(t, command(t, program, "--feed", "missing")).end(3); !strings.Contains(after, "cannot read feed missing") {
			t.Errorf("got %q", after)
		}
	})

	t.Run("a closed pipe ends a command quietly", func(t *testing.T) {
		t.Parallel()
		r, w, err := os.Pipe()
		if err = errors.Join(err, r.Close()); err != nil {
			t.Fatal(err)
		}
		defer w.Close()
		var complaints bytes.Buffer
		cmd := command(t, program, "stops", "gare")
		cmd.Stdout, cmd.Stderr = w, &complaints
		if err := cmd.Run(); complaints.Len() > 0 || cmd.ProcessState == nil {
			t.Errorf("got %v and %q", err, &complaints)
		}
	})
}

// The program in testdata uses perron as a library, beside a package that looks at TERM as it starts.
func TestAProgramThatUsesTheLibrary(t *testing.T) {
	t.Parallel()
	host, other := buildHost(t), buildOtherHost(t)

	term := onTerminal(t, command(t, host, "--version"))
	if term.end(0); !strings.Contains(term.seen, "TERM=xterm-256color") || strings.Contains(term.seen, "\x1b") {
		t.Errorf("the host program sees a changed TERM, or queries the terminal: %q", term.seen)
	}

	cache := t.TempDir()
	compiledBy := func(program string) os.FileInfo {
		cmd := command(t, program, "check", testFeed)
		cmd.Env = append(cmd.Env, "XDG_CACHE_HOME="+cache)
		err := cmd.Run()
		files, _ := filepath.Glob(filepath.Join(cache, "perron", "*"))
		if err != nil || len(files) != 1 {
			t.Fatalf("the cache holds %q (%v)", files, err)
		}
		info, _ := os.Stat(files[0])
		return info
	}
	if first := compiledBy(host); !os.SameFile(first, compiledBy(host)) || os.SameFile(first, compiledBy(other)) {
		t.Error("a compiled timetable must serve the build that made it, and no other build")
	}
}
