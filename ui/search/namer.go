package search

import (
	"slices"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"perron/data"
	"perron/data/store"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/panes"
	"perron/ui/internal/panes/keys"
	"perron/ui/internal/wording/notice"
)

// Namer is the panel in which one of some ends gets a name of the user's own.
type Namer struct {
	input
	places  *store.Places
	ends    []data.End
	cursor  screen.Cursor
	problem error
}

// Name returns the message that opens a Namer for some ends, less the ends that are not filled in.
func Name(places *store.Places, ends ...data.End) tea.Msg {
	n := &Namer{input: newInput(), places: places}
	for _, end := range ends {
		if end.Ref != "" && !slices.ContainsFunc(n.ends, func(other data.End) bool { return other.Ref == end.Ref }) {
			n.ends = append(n.ends, end)
		}
	}
	if len(n.ends) == 0 {
		return panes.Toast("Fill in From or To, and then press N to name it.")
	}
	return panes.Show{Overlay: n}
}

// KeyMap has the keys that type the name, and the keys that choose the end.
func (n *Namer) KeyMap(env panes.Env) keys.Map {
	move := func(by int) { n.cursor.Move(by, len(n.ends)) }
	keyMap := n.keyMap(env, n.typed, []keys.Hint{keys.Enter.Hint("name it"), keys.Select.Hint("which place"), keys.Back.Hint("cancel")},
		keys.Enter.Run(func() tea.Cmd { return n.store(env) }),
		keys.Back.Do(env.Telling(panes.Close{})),
		keys.FieldMotion.Move(1, move),
		keys.Pane.Step(func(direction int) { move(-direction) }),
	)
	keyMap.Exits = []keys.Hint{keys.Interrupt.Hint("quit")}
	return keyMap
}

// Update takes a key.
func (n *Namer) Update(msg tea.Msg, env panes.Env) tea.Cmd { return n.KeyMap(env).Update(msg) }

func (n *Namer) typed(key tea.KeyMsg) {
	if n.edit(key) {
		n.problem = nil
	}
}

// store closes the panel and returns the command that stores the name, unless the text cannot be a name.
func (n *Namer) store(env panes.Env) tea.Cmd {
	name, end := strings.TrimSpace(n.text()), n.ends[n.cursor.At]
	if n.problem = data.CheckAlias(name); n.problem != nil {
		return nil
	}
	env.Tell(panes.Close{})
	return env.Store(func() tea.Msg {
		replaced, err := n.places.Put(name, store.Keep(env.Timetable, end))
		_ = n.places.GiveTo(env.Timetable) // what is wrong with the other places was said at the start
		report := end.Name + " is now “" + name + "”"
		if replaced != nil {
			return panes.Named{Report: report + ": " + notice.Replaced(*replaced) + ".", Err: err}
		}
		return panes.Named{Report: report + ", wherever you type a place.", Err: err}
	})
}

// Bounds is the top of the body.
func (n *Namer) Bounds(_, body screen.Rect) screen.Rect {
	const width, chrome = 60, 5
	panel := screen.Rect{Y: body.Y, W: min(body.W, width), H: min(body.H, len(n.ends)+chrome)}
	panel.X = (body.W - panel.W) / 2
	return panel
}

// View draws the panel.
func (n *Namer) View(c screen.Canvas, env panes.Env) {
	t := env.Theme
	inside := t.Box(c, true, "Name a place")
	x := inside.Draw(2, 0, t.Muted.Of("Call it  "))
	inside.Draw(x, 0, n.view(t, inside.W-x-1, "home, work, …")...)
	note := t.Muted.Of("The name then works wherever a place does.")
	if n.problem != nil {
		_, reason, _ := strings.Cut(n.problem.Error(), "name: ")
		note = t.Warning.Of("That will not do: " + reason + ".")
	}
	for i, end := range n.ends {
		if inside.Draw(2, 1+i, screen.Plain(end.Name)); i == n.cursor.At {
			t.Select(inside, 1+i, true)
		}
	}
	inside.Draw(2, len(n.ends)+2, note)
}
