package theme

import (
	"cmp"

	"github.com/lucasb-eyer/go-colorful"
	"github.com/muesli/termenv"

	"perron/data"
	"perron/ui/internal/drawing/screen"
)

// modeColours gives a colour, by mode, to the lines that have no colour in their feed.
var modeColours = [data.Walk]string{data.Bus: "#2e9e5b", data.Tram: "#d9820b", data.Train: "#2f74d0", data.Metro: "#c2408f", data.Other: "#1b9aaa"}

// strokeLightness is the range of CIE lightness in which a thin stroke shows on each background.
var strokeLightness = map[Background][2]float64{Unknown: {0.50, 0.66}, Dark: {0.58, 0.90}, Light: {0.25, 0.58}}

const (
	// leastContrast is the contrast ratio that the web's accessibility guidelines ask of text.
	leastContrast = 4.5
	// LongestBadge is the most cells that a line's name takes in a Badge.
	LongestBadge = 12
)

type lineKey struct{ colour, text string }

type lineStyles struct{ badge, stroke screen.Style }

// Badge returns a line's name on the line's colour, cut short if the name is long.
func (t *Theme) Badge(l data.Line) screen.Span {
	return t.BadgeWith(l, screen.Cut(l.Name, LongestBadge))
}

// BadgeWith returns the given name on a line's colour, or in brackets if the theme is Plain.
func (t *Theme) BadgeWith(l data.Line, name string) screen.Span {
	if t.plain {
		return screen.Plain("[" + name + "]")
	}
	return t.stylesOf(l).badge.Of(" " + name + " ")
}

// Stroke returns the style for drawing a line: its colour, made light or dark enough to show on the background.
func (t *Theme) Stroke(l data.Line) screen.Style { return t.stylesOf(l).stroke }

func (t *Theme) stylesOf(l data.Line) lineStyles {
	key := lineKey{cmp.Or(l.Colour, modeColours[min(l.Mode, data.Other)]), l.TextColour}
	styles, ok := t.lines[key]
	if !ok {
		paper, _ := colorful.Hex(key.colour)
		switch t.colours {
		case termenv.Ascii:
			styles.badge = screen.Style{Reverse: true, Bold: true}
		case termenv.ANSI:
			styles = inSixteen(paper)
		default:
			styles = lineStyles{
				badge:  screen.Style{Ink: rgb(readableOn(paper, key.text)), Paper: rgb(paper), Bold: true},
				stroke: screen.Style{Ink: rgb(t.visible(paper))},
			}
		}
		t.lines[key] = styles
	}
	return styles
}

// inSixteen returns a line's styles in the sixteen ANSI colours. It picks by hue, which all palettes agree on.
func inSixteen(c colorful.Color) lineStyles {
	const grey = 0.2
	hues := [...]termenv.ANSIColor{termenv.ANSIRed, termenv.ANSIYellow, termenv.ANSIGreen, termenv.ANSICyan, termenv.ANSIBlue, termenv.ANSIMagenta}
	var stroke screen.Style
	if hue, saturation, _ := c.Hsv(); saturation > grey {
		stroke.Ink = screen.ANSI(uint8(hues[int(hue+35)/60%len(hues)]))
	}
	return lineStyles{badge: screen.Style{Ink: stroke.Ink, Reverse: true, Bold: true}, stroke: stroke}
}

func (t *Theme) visible(c colorful.Color) colorful.Color {
	hue, chroma, lightness := c.Hcl()
	bounds := strokeLightness[t.background]
	return colorful.Hcl(hue, chroma, max(bounds[0], min(bounds[1], lightness))).Clamped()
}

// readableOn returns the feed's text colour, wanted, if that is readable on the colour paper, and else white or black.
func readableOn(paper colorful.Color, wanted string) colorful.Color {
	if ink, err := colorful.Hex(wanted); err == nil && contrast(ink, paper) >= leastContrast {
		return ink
	}
	if white := (colorful.Color{R: 1, G: 1, B: 1}); contrast(white, paper) >= leastContrast {
		return white
	}
	return colorful.Color{}
}

func contrast(a, b colorful.Color) float64 {
	_, x, _ := a.Xyz()
	_, y, _ := b.Xyz()
	return (max(x, y) + 0.05) / (min(x, y) + 0.05)
}

func rgb(c colorful.Color) screen.Colour {
	r, g, b := c.RGB255()
	return screen.RGB(uint32(r)<<16 | uint32(g)<<8 | uint32(b))
}
