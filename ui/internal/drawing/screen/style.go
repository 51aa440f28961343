package screen

import (
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/charmbracelet/lipgloss"
	"github.com/muesli/termenv"
)

// Colour is one of the terminal's sixteen ANSI colours, or any RGB colour. The zero Colour is the terminal's default.
type Colour uint32

const (
	isANSI Colour = 1 << 24
	isRGB  Colour = 1 << 25
)

// ANSI returns one of the terminal's sixteen colours.
func ANSI(n uint8) Colour { return isANSI | Colour(n) }

// RGB returns the colour 0xrrggbb.
func RGB(rgb uint32) Colour { return isRGB | Colour(rgb&0xffffff) }

func (c Colour) lipgloss() lipgloss.TerminalColor {
	switch {
	case c&isANSI != 0:
		return lipgloss.Color(strconv.Itoa(int(uint8(c))))
	case c&isRGB != 0:
		return lipgloss.Color(fmt.Sprintf("#%06x", uint32(c&^isRGB)))
	}
	return lipgloss.NoColor{}
}

// Style is how text looks. Ink is the foreground colour, and Paper is the background colour.
type Style struct {
	Ink, Paper                      Colour
	Bold, Faint, Underline, Reverse bool
}

// Of returns a text in the style.
func (s Style) Of(text string) Span { return Span{text, s} }

// Bolder returns the style in bold.
func (s Style) Bolder() Style {
	s.Bold, s.Faint = true, false
	return s
}

// Painter turns styles into escape sequences. It asks lipgloss only once for each style, since asking for every span
// would take most of a frame's time.
type Painter struct {
	renderer *lipgloss.Renderer
	codes    map[Style][2]string
}

// NewPainter returns a painter for a terminal with the given colour profile. With termenv.Ascii it writes plain text.
func NewPainter(profile termenv.Profile) *Painter {
	renderer := lipgloss.NewRenderer(io.Discard)
	renderer.SetColorProfile(profile)
	return &Painter{renderer, map[Style][2]string{{}: {}}}
}

// around returns the escape sequences that go before and after text in a style.
func (p *Painter) around(s Style) [2]string {
	codes, ok := p.codes[s]
	if !ok {
		const sample = "\ue000"
		style := p.renderer.NewStyle().Foreground(s.Ink.lipgloss()).Background(s.Paper.lipgloss()).
			Bold(s.Bold).Faint(s.Faint).Underline(s.Underline).Reverse(s.Reverse)
		codes[0], codes[1], _ = strings.Cut(style.Render(sample), sample)
		p.codes[s] = codes
	}
	return codes
}

// Lines returns lines ready to print, each with its newline.
func (p *Painter) Lines(lines ...Line) string {
	var b strings.Builder
	for _, line := range lines {
		var painted strings.Builder
		for _, span := range line {
			if text := (Line{span}).String(); text != "" {
				codes := p.around(span.Style)
				painted.WriteString(codes[0] + text + codes[1])
			}
		}
		b.WriteString(strings.TrimRight(painted.String(), " ") + "\n")
	}
	return b.String()
}

// Frame returns a whole canvas as text with escape sequences, ready to print.
func (p *Painter) Frame(c Canvas) string {
	var b strings.Builder
	b.Grow(4 * c.W * c.H)
	for y := range c.H {
		if y > 0 {
			b.WriteByte('\n')
		}
		style, closing := Style{}, ""
		for _, cell := range c.row(y) {
			if cell.style != style {
				codes := p.around(cell.style)
				b.WriteString(closing)
				b.WriteString(codes[0])
				style, closing = cell.style, codes[1]
			}
			if cell.glyph != "" {
				b.WriteString(cell.glyph)
			} else if !cell.covered {
				b.WriteByte(' ')
			}
		}
		b.WriteString(closing)
	}
	return b.String()
}
