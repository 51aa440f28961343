//go:build unix

package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/creack/pty"
)

var shellStops = []string{
	"Flagey", "Gare Centrale", "Gare du Nord", "Gare de l'Ouest", "Nouvelle Gare", "Liège (Opéra)", "'t Zand", `Birch "Hall"`,
	"Zoo$(touch x)North", "Zoo$(touch x)South", "Yak`touch x`North", "Yak`touch x`South", "Elk;touch x;North", "Elk;touch x;South",
	"Emu(touch x)North", "Emu(touch x)South", `Owl\';touch x;'`, `!";touch x;"Ram`, "Cod <(touch x) & {a,b} * ~ #1 !! >x", "--feed=Eel",
}

// shellHome returns a home folder with the feed "net", whose stops have ordinary and hostile names.
func shellHome(t *testing.T) string {
	stops, calls := "stop_id,stop_name,stop_lat,stop_lon\n", "trip_id,stop_sequence,stop_id,departure_time\n"
	for i, name := range shellStops {
		quoted := `"` + strings.ReplaceAll(name, `"`, `""`) + `"`
		stops += fmt.Sprintf("%s,%[1]s,%d,4\n", quoted, 10+i)
		calls += fmt.Sprintf("t,%d,%s,8:00\n", i, quoted)
	}
	home := t.TempDir()
	for name, text := range map[string]string{"stops": stops, "stop_times": calls, "routes": "route_id,route_type\nr,3", "trips": "trip_id,route_id\nt,r"} {
		_ = os.Mkdir(filepath.Join(home, "net"), 0o700) // if this fails, so does writing the file
		if err := os.WriteFile(filepath.Join(home, "net", name+".txt"), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return home
}

// shells says how each shell is started, and how it loads the completion script.
var shells = map[string]struct {
	args  []string
	setup string
}{
	"bash": {[]string{"--norc", "--noprofile"}, "source <(perron completion bash)"},
	"zsh":  {[]string{"-f"}, "bindkey -e; autoload -U compinit; compinit -u -D; source <(perron completion zsh)"},
	"fish": {[]string{"--no-config"}, "set -g fish_autosuggestion_enabled 0; perron completion fish | source"},
}

// shell is an interactive shell on a pty.
type shell struct {
	*terminal
	home  string
	lines int
}

func startShell(t *testing.T, name, program string) *shell {
	if _, err := exec.LookPath(name); err != nil {
		t.Skip(name, "is not installed")
	}
	cmd := exec.CommandContext(t.Context(), name, shells[name].args...)
	cmd.Dir = shellHome(t)
	cmd.Env = []string{"TERM=vt100", "LC_ALL=C.UTF-8", "HOME=" + cmd.Dir, "PATH=" + filepath.Dir(program) + ":" + os.Getenv("PATH")}
	sh := &shell{terminal: onTerminal(t, cmd), home: cmd.Dir}
	t.Cleanup(func() { _ = cmd.Wait() }) // the test's context ends the shell
	if err := pty.Setsize(sh.pty, &pty.Winsize{Rows: 100, Cols: 200}); err != nil {
		t.Fatal(err)
	}
	sh.run(shells[name].setup)
	return sh
}

// run enters a line, waits for the shell to be done with it, and returns what was shown meanwhile.
func (sh *shell) run(keys string) string {
	sh.Helper()
	sh.lines++
	sh.seen = ""
	sh.keys(fmt.Sprintf("%s; echo done''%d\r", keys, sh.lines))
	sh.until(fmt.Sprintf("done%d\r\n", sh.lines))
	if _, err := os.Stat(filepath.Join(sh.home, "x")); err == nil {
		sh.Fatalf("%q has run a command from the feed", keys)
	}
	return sh.seen
}

// lastWord types a line, and returns the last word of the line after the shell has completed and unquoted it.
func (sh *shell) lastWord(keys string) string {
	sh.Helper()
	const toStart, toEnd = "\x01", "\x05"
	shown := sh.run(keys + toStart + `printf '\2%s\3' ` + toEnd)
	return shown[strings.LastIndex(shown, "\x02")+1 : strings.LastIndex(shown, "\x03")]
}

func TestCompletionInTheRealShells(t *testing.T) {
	t.Parallel()
	program := buildPerron(t)
	for name := range shells {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			sh := startShell(t, name, program)
			for keys, want := range map[string]string{
				"flag\t": "Flagey", "Flagey flag\t": "Flagey", "gare\\ c\t": "Gare Centrale", "Gare\tdu\t": "Gare du Nord", "Gare\tC\t": "Gare Centrale",
				"'Gare de\t": "Gare de l'Ouest", "\"Gare de\t": "Gare de l'Ouest", "Li\t": "Liège (Opéra)", "\"Bir\t": `Birch "Hall"`,
				"zand\t": "'t Zand", "'zand\t": "'t Zand", "id:Flagey\t": "id:Flagey@net",
				"Zoo\tN\t": "Zoo (touch x)North", "Yak\tN\t": "Yak touch x North", "Elk\tS\t": "Elk;touch x;South", "Emu\tS\t": "Emu(touch x)South",
				"'Owl\t": "Owl ';touch x;'", "\"Ram\t": `!";touch x;"Ram`, "Cod\t": "Cod <(touch x) & {a,b} * ~ #1 !! >x", "Eel\t": "feed=Eel",
				"--without bus,m\t": "bus,metro", "--count=h\t": "--count=hops", "--arr\t": "--arrive-by", "--batch net/tr\t": "net/trips.txt",
			} {
				if got := sh.lastWord("perron route --feed ~/net " + keys); got != want {
					t.Errorf("%q gives %q, want %q", keys, got, want)
				}
			}
			for _, start := range []string{"Zoo", "Yak", "Elk", "Emu", "Owl"} {
				sh.run("perron route --feed net " + start + "\t\t\t")
			}
			if shown := sh.run("perron route --feed net Gare\t\t\t"); !strings.Contains(shown, "Centrale") || !strings.Contains(shown, "Ouest") {
				t.Errorf("the choices are not listed: %q", shown)
			}
			if got := sh.lastWord("perron route --feed net liege\t"); !strings.HasSuffix(got, "ge (Opéra)") {
				t.Errorf("with no accent: got %q", got)
			}
			if got := sh.lastWord("perron --feed net --from=flag\t"); got != "--from=Flagey" {
				t.Errorf("got %q", got)
			}
			for _, stop := range []string{"Zoo North", "Owl", "Ram", "Cod"} {
				out, _ := command(t, program, "stops", "--feed", filepath.Join(sh.home, "net"), "-n", "1", stop).Output()
				reference := strings.Split(string(out), "  ")[1]
				if got := sh.lastWord(reference); !strings.HasPrefix(got, "id:") || !strings.Contains(strings.Join(shellStops, "@net\n")+"@net", got[len("id:"):]) {
					t.Errorf("pasting %s gives %q", reference, got)
				}
			}
		})
	}

	t.Run("a script that evaluates the line gets nothing to run", func(t *testing.T) {
		out, err := command(t, program, "__complete", "route", "--feed", filepath.Join(shellHome(t), "net"), "").Output()
		if err != nil || strings.ContainsAny(string(out), "$`\\;&|<>(){}!*\"") || !strings.Contains(string(out), "Zoo touch x North") {
			t.Errorf("got %s (%v)", out, err)
		}
	})
}
