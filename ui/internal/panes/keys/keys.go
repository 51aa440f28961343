// Package keys has every key of the explorer. The help screen is made from it.
package keys

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"
)

func bind(label, does string, keys ...string) key.Binding {
	return key.NewBinding(key.WithKeys(keys...), key.WithHelp(label, does))
}

// The keys. Where one binding has several, Index tells them apart.
var (
	Select = bind("↑↓ j k", "select", "up", "k", "down", "j")
	Page   = bind("pgup pgdn", "a page up, down", "pgup", "pgdown")
	Ends   = bind("g G", "first, last", "g", "home", "G", "end")
	Enter  = bind("enter", "go deeper", "enter")
	Back   = bind("esc", "go back", "esc")
	Pane   = bind("tab", "next pane", "tab", "shift+tab")
	Help   = bind("?", "help", "?", "f1")
	Quit   = bind("q ctrl+c", "quit", "q", "ctrl+c")

	Edit     = bind("f t v w", "edit from, to, via, when", "f", "t", "v", "w", "/")
	Swap     = bind("s", "swap the ends", "s")
	ArriveBy = bind("a", "leave at / arrive by", "a")

	Settings = bind("o", "step-free, bike, changes…", "o")
	Modes    = bind("B T R M O", "bus tram train metro other", "B", "T", "R", "M", "O")
	Without  = bind("x X", "in legs: no line, operator", "x", "X")
	Avoid    = bind("A", "in legs: avoid that stop", "A")
	Drop     = bind("backspace", "drop a condition", "backspace", "delete")

	Star = bind("*", "star this query", "*")
	Home = bind("0", "your starred queries", "0")
	Name = bind("N", "name a place, as in home", "N")
	Save = bind("o, then s", "save the settings", "s")

	Arrivals = bind("a", "arrivals / departures", "a")
	OnlyLine = bind("l", "only this line", "l")
	OnlyTo   = bind("e", "only those to a place", "e")

	Earlier = bind("[ ]", "earlier, later", "[", "]")
	Minutes = bind(", .", "5 minutes back, on", ",", ".")
	Hours   = bind("< >", "an hour back, on", "<", ">")
	Days    = bind("{ }", "a day back, on", "{", "}")
	Now     = bind("n", "now", "n")

	Tabs    = bind("1 … 5", "a tab; 5 plots the day", "1", "2", "3", "4", "5")
	Pareto  = bind("p", "earliest / trade-offs", "p")
	Board   = bind("d", "departures from this stop", "d")
	Map     = bind("m", "large map", "m")
	Mark    = bind("space", "mark a journey", " ")
	Compare = bind("c", "compare the marked", "c")
	Live    = bind("L", "live times on / off", "L")
	Alerts  = bind("i", "alerts, and live sources", "i")
	Copy    = bind("y", "copy the journey", "y")

	Sideways  = bind("←→ h l", "sort by a column", "left", "h", "right", "l")
	Criterion = bind("x", "count it, or (not)", "x")
	Unit      = bind("u", "count rides / hops", "u")
	Window    = bind("W", "window: leave within 1h…", "W")
	Widen     = bind("- +", "less, more slack or reach", "-", "_", "+", "=")

	Roam  = bind("z", "zoom, and pick a spot", "z")
	Zoom  = bind("- +", "then zoom out, in", "-", "_", "+", "=")
	Cross = bind("←↑↓→ hjkl", "move the cross", "left", "down", "up", "right", "h", "j", "k", "l")
	Pan   = bind("H J K L", "pan", "H", "J", "K", "L", "shift+left", "shift+down", "shift+up", "shift+right")
	Spot  = bind("f t", "from there, to there", "f", "t")
	Whole = bind("0", "show the whole again", "0")
)

// Group is some keys under a title.
type Group struct {
	Title string
	Keys  []key.Binding
}

// Groups has every key.
var Groups = []Group{
	{"Move", []key.Binding{Select, Page, Ends, Enter, Back, Pane, Help, Quit}},
	{"Ask", []key.Binding{Edit, Swap, ArriveBy}},
	{"Conditions", []key.Binding{Settings, Modes, Without, Avoid, Drop}},
	{"Time", []key.Binding{Earlier, Minutes, Hours, Days, Now, Live, Alerts}},
	{"Look", []key.Binding{Tabs, Pareto, Board, Mark, Compare, Copy}},
	{"Remember", []key.Binding{Star, Home, Name, Save}},
	{"Trade-offs", []key.Binding{Sideways, Criterion, Unit, Widen, Window}},
	{"Departures", []key.Binding{Arrivals, OnlyLine, OnlyTo}},
	{"Map", []key.Binding{Map, Roam, Zoom, Cross, Pan, Spot, Whole}},
}

// Index returns which of a binding's keys was pressed, or -1. Typed letters never pass for a key's name.
func Index(msg tea.KeyMsg, b key.Binding) int {
	if msg.Type == tea.KeyRunes && (len(msg.Runes) != 1 || msg.Paste) {
		return -1
	}
	return slices.Index(b.Keys(), msg.String())
}

// Is reports whether one of some bindings' keys was pressed.
func Is(msg tea.KeyMsg, bindings ...key.Binding) bool {
	return slices.ContainsFunc(bindings, func(b key.Binding) bool { return Index(msg, b) >= 0 })
}

// Direction returns -1 for the first half of a binding's keys, 1 for the second, and 0 for any other key.
func Direction(msg tea.KeyMsg, b key.Binding) int {
	switch i := Index(msg, b); {
	case i < 0:
		return 0
	case i < len(b.Keys())/2:
		return -1
	}
	return 1
}

// Heading returns the way that a key leads, of a binding whose keys go left, down, up and right, and so on again.
func Heading(msg tea.KeyMsg, b key.Binding) (right, down int) {
	heading := [...][2]int{{-1, 0}, {0, 1}, {0, -1}, {1, 0}}[max(0, Index(msg, b))%4]
	return heading[0], heading[1]
}

// far is the distance to either end of any list.
const far = math.MaxInt32 / 2

// IsFar reports whether a Motion goes to an end of a list, and not past it.
func IsFar(by int) bool { return max(by, -by) >= far }

// Motion returns by how many rows a key moves in a list that shows some at a time, or 0.
func Motion(msg tea.KeyMsg, page int) int {
	return Direction(msg, Select) + Direction(msg, Page)*max(1, page) + Direction(msg, Ends)*far
}

// IsText reports whether a key edits the text of a field, whatever it may do outside one.
func IsText(msg tea.KeyMsg) bool {
	return msg.Type == tea.KeyRunes || msg.Type == tea.KeyHome || msg.Type == tea.KeyEnd
}

// Step returns the next of some rising choices above a value, or below it, or the value if there is none.
func Step[V cmp.Ordered](choices []V, value V, direction int) V {
	i, exact := slices.BinarySearch(choices, value)
	if direction < 0 {
		i--
	} else if exact {
		i++
	}
	if i < 0 || i >= len(choices) {
		return value
	}
	return choices[i]
}

// InMinutes returns choices of so many minutes, for Step.
func InMinutes(counts ...time.Duration) []time.Duration {
	for i := range counts {
		counts[i] *= time.Minute
	}
	return counts
}
