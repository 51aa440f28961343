package search

import (
	"strings"

	"github.com/charmbracelet/bubbles/cursor"
	"github.com/charmbracelet/bubbles/textinput"
	tea "github.com/charmbracelet/bubbletea"

	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/drawing/theme"
	"perron/ui/internal/panes"
	"perron/ui/internal/panes/keys"
)

const longestText = 200

// input is a line of text being edited. As in a browser's address bar, its text is selected when it
// gets the focus, so that typing replaces it.
type input struct {
	editor   textinput.Model
	selected bool
}

func newInput() input {
	editor := textinput.New()
	editor.CharLimit = longestText
	editor.Cursor.SetMode(cursor.CursorStatic)
	editor.KeyMap.Paste.SetEnabled(false) // the terminal pastes; this key would run a clipboard program
	editor.Focus()
	return input{editor: editor}
}

func (in *input) text() string { return in.editor.Value() }

// IsEmpty reports whether there is no text.
func (in *input) IsEmpty() bool { return in.text() == "" }

// keyMap returns a field's KeyMap: its own actions, then the key for help, and last typing, which takes every other
// key. After some text, a question mark is text too.
func (in *input) keyMap(env panes.Env, typed func(tea.KeyMsg), hints []keys.Hint, own ...keys.Action) keys.Map {
	help := keys.FieldHelp
	if in.IsEmpty() {
		help = keys.Help
	}
	return keys.Map{
		Actions: append(own, help.Do(env.Telling(panes.ShowHelp{})), keys.Any.Handle(typed)),
		Hints:   hints, Exits: []keys.Hint{help.Hint("help"), keys.Interrupt.Hint("quit")},
	}
}

func (in *input) set(text string, selected bool) {
	in.editor.SetValue(text)
	in.editor.CursorEnd()
	in.selected = selected && text != ""
}

// edit applies a key, and reports whether the text changed or was replaced.
func (in *input) edit(msg tea.KeyMsg) bool {
	before := in.text()
	typing := (msg.Type == tea.KeyRunes || msg.Type == tea.KeySpace) && !msg.Alt
	replaced := in.selected && (typing || msg.Type == tea.KeyBackspace || msg.Type == tea.KeyDelete)
	in.selected = false
	if replaced {
		in.editor.SetValue("")
	}
	// The editor would take the letters "end", arriving together, for the End key.
	msg.Paste = msg.Paste || typing
	in.editor, _ = in.editor.Update(msg)
	return replaced || in.text() != before
}

// view returns the text with its cursor, scrolled so that the cursor is within some width.
func (in *input) view(t *theme.Theme, width int, placeholder string) screen.Line {
	block := screen.Style{Reverse: true}
	runes, at := []rune(in.text()), in.editor.Position()
	switch {
	case len(runes) == 0:
		return screen.Line{block.Of(" "), t.Muted.Of(placeholder)}
	case in.selected:
		return screen.Line{screen.Style{Ink: t.Accent.Ink, Reverse: true}.Of(in.text())}
	}
	runes = append(runes, ' ')
	from := 0
	for from < at && screen.Width(string(runes[from:at+1])) >= width {
		from++
	}
	return screen.Line{screen.Plain(string(runes[from:at])), block.Of(string(runes[at])), screen.Plain(string(runes[at+1:]))}
}

// frame draws the box of a field or, on a single row, a brief label. It returns the room for the field's text.
func frame(c screen.Canvas, env panes.Env, title string) screen.Canvas {
	const labelWidth = len(" Arrive ")
	t := env.Theme
	if c.H > 1 {
		return t.Box(c, env.Focused, title).Inset(1)
	}
	label, _, _ := strings.Cut(title, " ")
	if c.Draw(1, 0, t.Muted.Of(label)); env.Focused {
		c.Draw(0, 0, t.Accent.Bolder().Of("▸"+label))
	}
	return c.Part(screen.Rect{X: labelWidth, W: c.W - labelWidth, H: 1})
}

// dropdown clears a box for some rows beneath a field, as far as the canvas has room.
func dropdown(c screen.Canvas, field screen.Rect, width, rows int) screen.Canvas {
	width = min(width, c.W)
	box := c.Part(screen.Rect{X: min(field.X, c.W-width), Y: field.Y + field.H, W: width, H: rows + 2})
	box.Clear()
	return box
}
