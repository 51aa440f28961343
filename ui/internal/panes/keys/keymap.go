package keys

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"
)

// Map is a pane's KeyMap: the one list of what the pane can do in its present state.
type Map struct {
	// Title heads the pane's section of the help screen, if the pane has keys of its own.
	Title string
	// Actions are tried in order, and the first that matches a key takes the key.
	Actions []Action
	// Hints fill the footer from the left, as far as they fit. They may point to the keys of other panes.
	Hints []Hint
	// Exits are the hints on the right of the footer, which say how to get help and how to quit.
	Exits []Hint
}

// Hint is the label of a key and what the key does, as in "enter" and "legs".
type Hint = key.Help

// Action is a binding with the code that its keys run.
type Action struct {
	Key Binding
	Run func(tea.KeyMsg) tea.Cmd
}

// Takes reports whether the map has an enabled action for a key.
func (m Map) Takes(pressed tea.KeyMsg) bool { return m.find(pressed) >= 0 }

func (m Map) find(pressed tea.KeyMsg) int {
	return slices.IndexFunc(m.Actions, func(a Action) bool { return a.Key.Matches(pressed) })
}

// Update runs the action for a key, and returns the action's command. It ignores all other messages.
func (m Map) Update(msg tea.Msg) tea.Cmd {
	if pressed, ok := msg.(tea.KeyMsg); ok && m.Takes(pressed) {
		return m.Actions[m.find(pressed)].Run(pressed)
	}
	return nil
}

// If disables the action unless it applies. The help screen lists a disabled action all the same.
func (a Action) If(applies bool) Action {
	a.Key.SetEnabled(applies)
	return a
}

// Binding is a binding of bubbles, which may have a shorter label for the footer.
type Binding struct {
	key.Binding
	brief string
}

// New binds some keys. The label and what they do make the binding's row on the help screen.
func New(label, does string, keys ...string) Binding {
	return Binding{Binding: key.NewBinding(key.WithKeys(keys...), key.WithHelp(label, does))}
}

// Join returns one binding with the keys and the labels of several.
func Join(does string, parts ...Binding) Binding {
	var labels, keys []string
	for _, b := range parts {
		labels, keys = append(labels, b.Help().Key), append(keys, b.Keys()...)
	}
	return New(strings.Join(labels, " "), does, keys...)
}

// Briefly returns the binding with another label for the footer.
func (b Binding) Briefly(label string) Binding { return Binding{b.Binding, label} }

// Hint returns the hint that says what the binding's keys do in some pane.
func (b Binding) Hint(does string) Hint { return Hint{Key: cmp.Or(b.brief, b.Help().Key), Desc: does} }

// Index returns which of the binding's keys was pressed, or -1. The typed letters "end" never pass for the End key.
func (b Binding) Index(pressed tea.KeyMsg) int {
	if pressed.Type == tea.KeyRunes && (len(pressed.Runes) != 1 || pressed.Paste) {
		return -1
	}
	return slices.Index(b.Keys(), pressed.String())
}

// Matches reports whether the binding is enabled, and has the key that was pressed.
func (b Binding) Matches(pressed tea.KeyMsg) bool {
	return b.Enabled() && (b.Index(pressed) >= 0 || slices.Equal(b.Keys(), Any.Keys()))
}

// Direction returns -1 for the first half of the binding's keys, 1 for the second half, and 0 for any other key.
func (b Binding) Direction(pressed tea.KeyMsg) int {
	switch i := b.Index(pressed); {
	case i < 0:
		return 0
	case i < len(b.Keys())/2:
		return -1
	}
	return 1
}

// Run returns an action that has a command for bubbletea, such as writing a file.
func (b Binding) Run(run func() tea.Cmd) Action {
	return Action{b, func(tea.KeyMsg) tea.Cmd { return run() }}
}

// Handle returns an action that needs to know which key was pressed.
func (b Binding) Handle(handle func(pressed tea.KeyMsg)) Action {
	return Action{b, func(pressed tea.KeyMsg) tea.Cmd {
		handle(pressed)
		return nil
	}}
}

// Do returns an action that does the same for each of the binding's keys.
func (b Binding) Do(do func()) Action { return b.Handle(func(tea.KeyMsg) { do() }) }

// Step returns an action that goes back or on, as the Direction of the key says.
func (b Binding) Step(step func(direction int)) Action {
	return b.Handle(func(pressed tea.KeyMsg) { step(b.Direction(pressed)) })
}

// Move returns an action that moves by some rows in a list: by one, by a page, or to an end of the list.
func (b Binding) Move(page int, move func(by int)) Action {
	return b.Handle(func(pressed tea.KeyMsg) {
		move(Select.Direction(pressed) + Page.Direction(pressed)*max(1, page) + ends.Direction(pressed)*far)
	})
}

// far is more rows than any list has.
const far = math.MaxInt32 / 2

// IsFar reports whether a Move is meant to stop at an end of the list, and not to go past the end.
func IsFar(by int) bool { return max(by, -by) >= far }
