// Package keys has the KeyMap that every pane returns, and the bindings that several panes use or point to. A key
// that only one tab or the map knows is bound in that pane's package.
package keys

import (
	"fmt"
	"slices"
	"strings"
	"time"
)

// The shared bindings.
var (
	Select    = New("↑↓ j k", "select", "up", "k", "down", "j").Briefly("↑↓")
	Page      = New("pgup pgdn", "a page up, down", "pgup", "pgdown")
	Last      = New("G", "last", "G", "end")
	ends      = Join("first, last", New("g", "first", "g", "home"), Last)
	Sideways  = New("←→ h l", "sort by a column", "left", "h", "right", "l").Briefly("←→")
	Widen     = New("- +", "less, more slack or reach", "-", "_", "+", "=")
	Enter     = New("enter", "go deeper", "enter")
	Back      = New("esc", "go back", "esc")
	Pane      = New("tab", "next pane", "tab", "shift+tab")
	Help      = New("?", "help", "?", "f1")
	Quit      = New("q", "quit", "q")
	Interrupt = New("ctrl+c", "quit", "ctrl+c")

	// Motion has all keys that move in a list, and FieldMotion the keys among them that edit no text.
	Motion      = Join("", Select, Page, ends)
	FieldMotion = Join("", New("↑↓", "", "up", "down"), Page)
	// FieldHelp opens the help where a question mark would be text.
	FieldHelp = New("f1", "help", "f1")
	// Any matches every key.
	Any = New("type", "", "any key")

	From     = New("f", "edit from", "f", "/")
	To       = New("t", "edit to", "t")
	Via      = New("v", "edit via", "v")
	When     = New("w", "edit when", "w")
	Swap     = New("s", "swap the ends", "s")
	ArriveBy = New("a", "leave at / arrive by", "a")

	Settings   = New("o", "step-free, bike, changes…", "o")
	Modes      = New("B T R M O", "bus tram train metro other", "B", "T", "R", "M", "O").Briefly("BTRM")
	NoLine     = New("x", "leave out the line", "x")
	NoOperator = New("X", "leave out the operator", "X")
	Avoid      = New("A", "in legs: avoid that stop", "A")
	Drop       = New("backspace", "drop a condition", "backspace", "delete")

	Earlier = New("[ ]", "earlier, later", "[", "]")
	Minutes = New(", .", "5 minutes back, on", ",", ".")
	Hours   = New("< >", "an hour back, on", "<", ">")
	Days    = New("{ }", "a day back, on", "{", "}")
	Now     = New("n", "now", "n")
	Live    = New("L", "live times on / off", "L")
	Alerts  = New("i", "alerts, and live sources", "i")

	Pareto   = New("p", "earliest / trade-offs", "p")
	Board    = New("d", "departures from this stop", "d")
	Mark     = New("space", "mark a journey", " ")
	Compare  = New("c", "compare the marked", "c")
	Copy     = New("y", "copy the journey", "y")
	LargeMap = New("m", "large map", "m")
	Roam     = New("z", "zoom, and pick a spot", "z")

	Star = New("*", "star this query", "*")
	Home = New("0", "your starred queries", "0")
	Name = New("N", "name a place, as in home", "N")
	Save = New("o, then s", "save the settings", "s").Briefly("s")
)

// Tabs binds a digit to each of n tabs, of which there are at most nine.
func Tabs(n int) Binding {
	digits := strings.Split("123456789", "")[:n]
	return New(fmt.Sprint("1 … ", n), "a tab; 5 plots the day", digits...).Briefly(fmt.Sprint("1-", n))
}

// Section is a part of the help screen.
type Section struct {
	Title string
	Keys  []Binding
}

// Sections returns the help screen for some number of tabs: first the keys that work in many panes, by topic, and
// then for each KeyMap the keys that are not yet listed.
func Sections(tabs int, maps []Map) []Section {
	sections := []Section{
		{"Move", []Binding{Select, Page, ends, Enter, Back, Pane, Help, Join("quit", Quit, Interrupt)}},
		{"Ask", []Binding{Join("edit from, to, via, when", From, To, Via, When), Swap, ArriveBy}},
		{"Conditions", []Binding{Settings, Modes, Join("in legs: no line, operator", NoLine, NoOperator), Avoid, Drop}},
		{"Time", []Binding{Earlier, Minutes, Hours, Days, Now, Live, Alerts}},
		{"Look", []Binding{Tabs(tabs), Pareto, Board, Mark, Compare, Copy}},
		{"Remember", []Binding{Star, Home, Name, Save}},
	}
	for _, m := range maps {
		sections = append(sections, Section{Title: m.Title})
		for _, action := range m.Actions {
			isListed := func(s Section) bool {
				return slices.ContainsFunc(s.Keys, func(b Binding) bool { return b.Help() == action.Key.Help() })
			}
			if own := &sections[len(sections)-1]; action.Key.Help().Desc != "" && !slices.ContainsFunc(sections, isListed) {
				own.Keys = append(own.Keys, action.Key)
			}
		}
	}
	return slices.DeleteFunc(sections, func(s Section) bool { return len(s.Keys) == 0 })
}

// InMinutes returns choices of so many minutes, for option.Step.
func InMinutes(counts ...time.Duration) []time.Duration {
	for i := range counts {
		counts[i] *= time.Minute
	}
	return counts
}
