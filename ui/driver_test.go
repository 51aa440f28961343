package ui

import (
	"regexp"
	"strings"
	"sync"
	"testing"
	"time"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"
	"github.com/muesli/termenv"

	"perron/data"
	"perron/data/store"
	"perron/engine"
	"perron/engine/journey"
	"perron/engine/pareto"
	"perron/ui/internal/drawing/theme"
	"perron/ui/internal/live"
	"perron/ui/internal/panes/settings"
)

// driver runs the explorer as bubbletea would, with the real engine, but lets a test wait for the explorer to be idle.
// The explorer's timers stand still: a test that needs a tick or a turn of the spinner sends it.
type driver struct {
	testing.TB
	*model
	messages chan tea.Msg
	replies  <-chan engine.Reply // nil unless the explorer is waiting for a reply
	commands int                 // how many commands have not yet handed in their message
	quit     bool
	running  sync.WaitGroup
	said     transcript
}

// transcript is what was written to the terminal, by any goroutine.
type transcript struct {
	lock sync.Mutex
	text strings.Builder
}

func (t *transcript) Write(p []byte) (int, error) {
	t.lock.Lock()
	defer t.lock.Unlock()
	return t.text.Write(p)
}

func (t *transcript) String() string {
	t.lock.Lock()
	defer t.lock.Unlock()
	return t.text.String()
}

func testConfig(t testing.TB) Config {
	return Config{
		Recent: store.OpenRecent(t.TempDir()), Places: store.OpenPlaces(t.TempDir()), Stars: store.OpenStars(t.TempDir()),
		Find:    func(*data.Timetable) (journey.Query, []string, error) { return journey.Query{}, nil, nil },
		Save:    func(*data.Timetable, settings.Chosen) (string, error) { return "nowhere", nil },
		Now:     func() time.Time { return time.Date(2027, 1, 13, 7, 0, 20, 0, time.UTC) }, // 08:00 in Brussels
		Request: engine.Request{Query: journey.Query{Walking: data.DefaultWalking()}, Pareto: pareto.DefaultOptions()},
		Fit: func(q journey.Query, t *data.Timetable) journey.Query {
			q.Walking.Radius = t.DefaultWalking().Radius
			return q
		},
		Watch: watching(t),
	}
}

// watching returns a Config.Watch whose live times come from some files and URLs.
func watching(t testing.TB, updates ...string) func(*data.Timetable) (*store.Watcher, error) {
	feeds := store.OpenFeeds(t.TempDir())
	return func(timetable *data.Timetable) (*store.Watcher, error) {
		return feeds.Watch(timetable, store.WatchOptions{Updates: updates}), nil
	}
}

// start starts an explorer, and waits until the timetable has loaded.
func start(t testing.TB, c Config) *driver {
	d := &driver{TB: t, messages: make(chan tea.Msg)}
	d.model = newModel(t.Context(), c, theme.New(termenv.TrueColor, theme.Dark), &d.said)
	d.after = func(_ time.Duration, msg tea.Msg) tea.Cmd {
		if msg != (live.PollMsg{}) {
			return nil
		}
		return func() tea.Msg { return msg } // a poll waits in the watcher, and needs no timer
	}
	d.asker.Receive = func(replies <-chan engine.Reply) tea.Cmd {
		d.replies = replies
		return nil
	}
	t.Cleanup(func() {
		d.close()
		d.running.Wait() // some commands may be writing to the test's folder
	})
	d.run(d.Init())
	d.settleDown()
	return d
}

// between starts an explorer on the demo, with its ends filled in.
func between(t testing.TB, from, to string) *driver {
	c := testConfig(t)
	c.From, c.To = from, to
	return start(t, c)
}

func (d *driver) run(cmd tea.Cmd) {
	if cmd == nil {
		return
	}
	d.commands++
	d.running.Go(func() {
		select {
		case d.messages <- cmd():
		case <-d.ctx.Done():
		}
	})
}

// receive takes the message of a command.
func (d *driver) receive(msg tea.Msg) {
	d.commands--
	switch msg := msg.(type) {
	case nil:
	case tea.QuitMsg:
		d.quit = true
	case tea.BatchMsg:
		for _, cmd := range msg {
			d.run(cmd)
		}
	default:
		d.send(msg)
	}
}

func (d *driver) send(msg tea.Msg) {
	_, cmd := d.Update(msg)
	d.run(cmd)
}

func (d *driver) waitFor(done func() bool) {
	d.Helper()
	for giveUp := time.After(time.Minute); !done(); {
		if !d.step(giveUp) {
			d.Fatalf("still waiting at:\n%s", d.screen())
		}
	}
}

// step takes the next message of a command or of the engine, and reports whether a message came before giving up.
func (d *driver) step(giveUp <-chan time.Time) bool {
	select {
	case msg := <-d.messages:
		d.receive(msg)
	case reply := <-d.replies:
		d.replies, reply.Took = nil, time.Millisecond // so that the views are the same each time
		d.send(reply)
	case <-giveUp:
		return false
	}
	return true
}

// settleDown waits until no request and no command is under way.
func (d *driver) settleDown() {
	d.Helper()
	d.waitFor(func() bool { return d.quit || d.asker.Number == 0 && d.commands == 0 })
}

var namedKeys = map[string]tea.KeyType{
	"enter": tea.KeyEnter, "esc": tea.KeyEsc, "tab": tea.KeyTab, "shift+tab": tea.KeyShiftTab, "space": tea.KeySpace, "backspace": tea.KeyBackspace,
	"up": tea.KeyUp, "down": tea.KeyDown, "left": tea.KeyLeft, "right": tea.KeyRight, "pgup": tea.KeyPgUp, "pgdown": tea.KeyPgDown,
	"home": tea.KeyHome, "end": tea.KeyEnd, "ctrl+u": tea.KeyCtrlU, "ctrl+c": tea.KeyCtrlC, "f1": tea.KeyF1,
}

// keyOf returns the key <name>, or else a text that is typed in one go.
func keyOf(word string) tea.KeyMsg {
	if kind, ok := namedKeys[strings.Trim(word, "<>")]; ok && word[0] == '<' {
		return tea.KeyMsg{Type: kind, Runes: []rune(map[tea.KeyType]string{tea.KeySpace: " "}[kind])}
	}
	return tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune(strings.ReplaceAll(word, "_", " "))}
}

// press sends keys such as "gare_du <enter> p", and waits after each.
func (d *driver) press(keys string) *driver {
	d.Helper()
	for word := range strings.FieldsSeq(keys) {
		d.send(keyOf(word))
		d.settleDown()
		d.View() // the map's keys work on the camera of its last frame
	}
	return d
}

func (d *driver) resize(width, height int) *driver {
	d.send(tea.WindowSizeMsg{Width: width, Height: height})
	d.settleDown()
	d.View()
	return d
}

func (d *driver) screen() string { return ansi.Strip(d.View()) }

// shows checks that the screen matches each pattern or, if the pattern starts with "!", that the screen does not match.
func (d *driver) shows(patterns ...string) *driver {
	d.Helper()
	for _, pattern := range patterns {
		positive, absent := strings.CutPrefix(pattern, "!")
		if regexp.MustCompile(positive).MatchString(d.screen()) == absent {
			d.Fatalf("want %q in:\n%s", pattern, d.screen())
		}
	}
	return d
}
