// Package tty finds out what a terminal is and can do, without ever waiting for the terminal.
package tty

import (
	"io"
	"os"
	"strings"

	"github.com/charmbracelet/lipgloss"
	"github.com/muesli/termenv"
	"golang.org/x/term"

	"perron/ui/internal/drawing/theme"
	_ "perron/ui/internal/tty/early" // so that bubbletea does not wait either
)

// Package early has had to guess the background. A program that uses lipgloss beside perron gets what the environment knows.
func init() { lipgloss.SetHasDarkBackground(backgroundOfEnvironment() != theme.Light) }

// IsInteractive reports whether the input and the output are both a terminal that can show the explorer.
func IsInteractive(in io.Reader, out io.Writer) bool {
	f, ok := in.(*os.File)
	return ok && Width(f) > 0 && Width(out) > 0
}

// Width returns the number of columns of a terminal that can move its cursor, or 0 for any other output.
func Width(w io.Writer) int {
	const usual = 80
	f, ok := w.(*os.File)
	if !ok || !term.IsTerminal(int(f.Fd())) || os.Getenv("TERM") == "dumb" {
		return 0
	}
	if width, _, err := term.GetSize(int(f.Fd())); err == nil && width > 0 {
		return width
	}
	return usual
}

// Theme returns the theme for the explorer on a terminal. If the background is not given, the
// environment may know the background.
func Theme(w io.Writer, background theme.Background) *theme.Theme {
	if background == theme.Unknown {
		background = backgroundOfEnvironment()
	}
	output := termenv.NewOutput(w, termenv.WithTTY(true))
	if output.EnvNoColor() {
		return theme.New(termenv.Ascii, background)
	}
	return theme.New(output.ColorProfile(), background)
}

// PrintTheme returns the theme for printed output: plain text, unless it goes to a terminal and NO_COLOR is not set.
func PrintTheme(w io.Writer, background theme.Background) *theme.Theme {
	if Width(w) == 0 || os.Getenv("NO_COLOR") != "" {
		return theme.Plain()
	}
	return Theme(w, background)
}

// backgroundOfEnvironment reads COLORFGBG, which some terminals set to "15;0" for white on black.
func backgroundOfEnvironment() theme.Background {
	colours := os.Getenv("COLORFGBG")
	switch colours[strings.LastIndex(colours, ";")+1:] {
	case "0", "8":
		return theme.Dark
	case "7", "15":
		return theme.Light
	}
	return theme.Unknown
}
