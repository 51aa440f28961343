// Package theme has the colours of the explorer and of printed output.
package theme

import (
	"strings"

	"github.com/muesli/termenv"

	"perron/ui/internal/drawing/screen"
)

// Background is what is known of the terminal's background.
type Background int

// The backgrounds. While the background is Unknown, the theme keeps to mid-tones that are readable on dark and light.
const (
	Unknown Background = iota
	Dark
	Light
)

// Theme holds the styles for one terminal. Colour never carries a meaning alone, so a theme without colours loses no
// information.
type Theme struct {
	Strong, Muted, Border screen.Style
	Accent, Good, Warning screen.Style
	// Pill is the style of the program's name and of the open tab.
	Pill screen.Style
	// Selected is the background of a selected row. It is zero if the row is not shaded.
	Selected screen.Colour
	// Bands are the styles of travel times, from short to long.
	Bands  [4]screen.Style
	Ground Ground

	Painter *screen.Painter

	colours    termenv.Profile
	background Background
	plain      bool
	lines      map[lineKey]lineStyles
}

// Ground holds the styles of the backdrop that a map shows beneath its subject.
type Ground struct{ Water, Rail, Road, Street screen.Style }

// palette holds the colours of a theme, as 0xrrggbb.
type palette struct {
	muted, border, accent, onAccent, good, warning, selected uint32

	bands  [4]uint32
	ground [4]uint32 // in the order of Ground's fields
}

var palettes = map[Background]palette{
	Unknown: {0x80868f, 0x6b727d, 0x3b8eea, 0xffffff, 0x22a06b, 0xcc7a00, 0, [4]uint32{0x22a06b, 0xb39700, 0xe0702a, 0xc2509e}, [4]uint32{0x4a7fb0, 0x8a7f78, 0x6b727d, 0x6b727d}},
	Dark:    {0x8f98a5, 0x4a525e, 0x6cb6ff, 0x10151c, 0x5fd38d, 0xf0b35a, 0x263040, [4]uint32{0x5fd38d, 0xe8d15a, 0xf5904a, 0xd46fc0}, [4]uint32{0x3573ad, 0x7a6a5c, 0x5d6673, 0x3f4651}},
	Light:   {0x656d78, 0xb4bbc5, 0x0b63ce, 0xffffff, 0x127a45, 0xa35a00, 0xe3edfa, [4]uint32{0x127a45, 0x9a8200, 0xd0550f, 0xa5308c}, [4]uint32{0x6fa8dc, 0xa89684, 0x9fa7b3, 0xc3c9d1}},
}

// New returns the theme for a terminal's colour profile. With termenv.Ascii the theme has only bold, faint and reverse.
func New(colours termenv.Profile, background Background) *Theme {
	t := &Theme{
		Strong: screen.Style{Bold: true}, Muted: screen.Style{Faint: true}, Border: screen.Style{Faint: true},
		Pill:    screen.Style{Reverse: true, Bold: true},
		Painter: screen.NewPainter(min(colours, termenv.ANSI)),
		colours: colours, background: background, lines: map[lineKey]lineStyles{},
	}
	t.Ground = Ground{t.Border, t.Border, t.Border, t.Border}
	switch colours {
	case termenv.Ascii:
	case termenv.ANSI:
		ink := func(n termenv.ANSIColor) screen.Style { return screen.Style{Ink: screen.ANSI(uint8(n))} }
		t.Accent, t.Good, t.Warning = ink(termenv.ANSICyan), ink(termenv.ANSIGreen), ink(termenv.ANSIYellow)
		t.Ground.Water.Ink = screen.ANSI(uint8(termenv.ANSIBlue))
		if background == Light {
			t.Accent, t.Warning = ink(termenv.ANSIBlue), ink(termenv.ANSIRed)
		}
		t.Pill.Ink, t.Bands = t.Accent.Ink, [...]screen.Style{t.Good, ink(termenv.ANSIYellow), ink(termenv.ANSIRed), ink(termenv.ANSIMagenta)}
	default:
		p := palettes[background]
		ink := func(rgb uint32) screen.Style { return screen.Style{Ink: screen.RGB(rgb)} }
		t.Muted, t.Border, t.Accent, t.Good, t.Warning = ink(p.muted), ink(p.border), ink(p.accent), ink(p.good), ink(p.warning)
		t.Pill = screen.Style{Ink: screen.RGB(p.onAccent), Paper: t.Accent.Ink, Bold: true}
		t.Ground = Ground{ink(p.ground[0]), ink(p.ground[1]), ink(p.ground[2]), ink(p.ground[3])}
		if p.selected != 0 {
			t.Selected = screen.RGB(p.selected)
		}
		for i, rgb := range p.bands {
			t.Bands[i] = ink(rgb)
		}
	}
	return t
}

// Plain returns the theme for output that is not a terminal, which writes no escape sequences.
func Plain() *Theme {
	t := New(termenv.Ascii, Unknown)
	t.Painter, t.plain = screen.NewPainter(termenv.Ascii), true
	return t
}

// On returns the theme for the same colour profile on another background.
func (t *Theme) On(background Background) *Theme { return New(t.colours, background) }

// Box draws a pane's border, which stands out while the pane has the focus, and returns the inside.
func (t *Theme) Box(c screen.Canvas, focused bool, title string, note ...screen.Span) screen.Canvas {
	if focused {
		return c.Box(t.Accent, screen.Line{t.Accent.Bolder().Of(title)}, note)
	}
	return c.Box(t.Border, screen.Line{t.Muted.Of(title)}, note)
}

// Select marks row y as the selected row of its pane, with an arrow in the first column.
func (t *Theme) Select(c screen.Canvas, y int, focused bool) {
	if !focused {
		c.Set(0, y, "▹", t.Muted)
		return
	}
	c.Set(0, y, "▸", t.Accent.Bolder())
	c.Shade(y, t.Selected)
}

// Bar returns a progress bar that is filled to a share from 0 to 1.
func (t *Theme) Bar(done float64, width int) screen.Line {
	filled := max(0, min(width, int(done*float64(width)+0.5)))
	return screen.Line{t.Accent.Of(strings.Repeat("━", filled)), t.Border.Of(strings.Repeat("─", max(0, width-filled)))}
}
