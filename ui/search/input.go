// Package search is the explorer's From, To and time panes, with their candidates.
//
// It works on the explorer's internal types, and is of no use to other programs.
package search

import (
	"github.com/charmbracelet/bubbles/cursor"
	"github.com/charmbracelet/bubbles/textinput"
	tea "github.com/charmbracelet/bubbletea"

	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/drawing/theme"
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

// asksForHelp reports whether a key is that for help. After other text, a question mark is text too.
func (in *input) asksForHelp(key tea.KeyMsg) bool {
	return keys.Is(key, keys.Help) && (!keys.IsText(key) || in.IsEmpty())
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
