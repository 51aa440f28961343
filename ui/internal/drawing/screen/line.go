// Package screen lays out styled text. Everything is drawn into a grid of cells that clips it, so no
// name, however long or wide, can wrap a line or push a border aside.
package screen

import (
	"iter"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/charmbracelet/x/ansi"
)

// Span is text in one style.
type Span struct {
	Text  string
	Style Style
}

// Line is one line of text.
type Line []Span

// Plain returns unstyled text.
func Plain(text string) Span { return Span{Text: text} }

// Gap returns n spaces.
func Gap(n int) Span { return Span{Text: strings.Repeat(" ", max(0, n))} }

// glyphs yields the characters of a text as a terminal shows them, with their widths in cells. It leaves out control
// characters, and anything else of zero width.
func glyphs(text string) iter.Seq2[string, int] {
	return func(yield func(string, int) bool) {
		for text != "" {
			glyph, width := text[:1], 1
			if text[0] >= utf8.RuneSelf || len(text) > 1 && text[1] >= utf8.RuneSelf {
				glyph, width = ansi.FirstGraphemeCluster(text, ansi.GraphemeWidth)
			}
			text = text[len(glyph):]
			if first, _ := utf8.DecodeRuneInString(glyph); width > 0 && !unicode.IsControl(first) && utf8.ValidString(glyph) && !yield(glyph, width) {
				return
			}
		}
	}
}

// Width returns how many cells a text takes.
func Width(text string) (cells int) {
	for _, width := range glyphs(text) {
		cells += width
	}
	return cells
}

// Width returns how many cells the line takes.
func (l Line) Width() (cells int) {
	for _, span := range l {
		cells += Width(span.Text)
	}
	return cells
}

// Cut returns the line shortened to at most width cells, with an ellipsis if anything is lost.
func (l Line) Cut(width int) Line {
	if l.Width() <= width {
		return l
	}
	var cut Line
	for _, span := range l {
		if width <= 0 {
			break
		}
		if w := Width(span.Text); w < width {
			cut, width = append(cut, span), width-w
			continue
		}
		return append(cut, span.Style.Of(ansi.Truncate(span.Text, width-1, "")+"…"))
	}
	return cut
}

// Cut returns a text shortened to at most width cells, with an ellipsis if anything is lost.
func Cut(text string, width int) string { return Line{Plain(text)}.Cut(width).String() }

// Pad returns the line at exactly width cells: cut short, or with spaces after it.
func (l Line) Pad(width int) Line {
	l = l.Cut(width)
	return append(l[:len(l):len(l)], Gap(width-l.Width()))
}

// Trim returns the line without the unstyled spaces of any Gap at its end.
func (l Line) Trim() Line {
	for len(l) > 0 && l[len(l)-1] == Gap(len(l[len(l)-1].Text)) {
		l = l[:len(l)-1]
	}
	return l
}

// PadLeft returns the line with spaces before it, so that it takes at least width cells.
func (l Line) PadLeft(width int) Line { return append(Line{Gap(width - l.Width())}, l...) }

// Wrap breaks a text into lines of at most width cells.
func Wrap(text string, style Style, width int) []Line {
	var lines []Line
	for part := range strings.SplitSeq(ansi.Wrap(text, max(1, width), ""), "\n") {
		lines = append(lines, Line{style.Of(part)})
	}
	return lines
}

// String returns the line's text without its styles.
func (l Line) String() string {
	var b strings.Builder
	for _, span := range l {
		for glyph := range glyphs(span.Text) {
			b.WriteString(glyph)
		}
	}
	return b.String()
}

// Beside sets columns of lines next to each other, each width cells wide, with the gutter between them.
func Beside(columns [][]Line, width int, gutter Span) (lines []Line) {
	for y := 0; slices.ContainsFunc(columns, func(column []Line) bool { return y < len(column) }); y++ {
		var line Line
		for _, column := range columns {
			var cell Line
			if y < len(column) {
				cell = column[y]
			}
			line = append(append(line, cell.Pad(width)...), gutter)
		}
		lines = append(lines, line[:len(line)-1])
	}
	return lines
}

// AddColumn appends to each line the cell of the item with the same index, and then a gap. The column is as wide as
// its widest cell, but no wider than most.
func AddColumn[T any](lines []Line, items []T, most int, cell func(T) Line) {
	const gap = 2
	widest := 0
	for _, item := range items {
		widest = max(widest, cell(item).Width())
	}
	for i, item := range items {
		lines[i] = append(lines[i], cell(item).Cut(most).Pad(min(widest, most)+gap)...)
	}
}
