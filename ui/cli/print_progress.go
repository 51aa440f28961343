package cli

import (
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/charmbracelet/x/ansi"

	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/drawing/theme"
	"perron/ui/internal/tty"
)

const (
	// quietFor is how long work may take before it shows its progress.
	quietFor = 150 * time.Millisecond
	// redrawEvery is the time between two drawings of the bar.
	redrawEvery = 60 * time.Millisecond
)

// progressBar shows, on a terminal's standard error, how far some work is.
type progressBar struct {
	to    io.Writer
	theme *theme.Theme
	next  time.Time
	drawn bool
}

func (a *app) progressBar() *progressBar {
	return &progressBar{to: a.err, theme: a.theme(a.err), next: time.Now().Add(quietFor)}
}

// show draws the bar with a share done, from 0 to 1. With a share below 0, it only says what is being done.
func (p *progressBar) show(done float64, doing string) {
	width := tty.Width(p.to)
	if width == 0 || done >= 0 && time.Now().Before(p.next) {
		return
	}
	line := screen.Line{screen.Plain(doing)}
	if done >= 0 {
		const barWidth = 24
		line = append(p.theme.Bar(done, barWidth), screen.Plain(fmt.Sprintf(" %3.0f%%  %s", 100*done, doing)))
	}
	fmt.Fprint(p.to, "\r", strings.TrimSuffix(p.theme.Painter.Lines(line.Cut(width-1)), "\n"), ansi.EraseLineRight)
	p.next, p.drawn = time.Now().Add(redrawEvery), true
}

func (p *progressBar) clear() {
	if p.drawn {
		fmt.Fprint(p.to, "\r", ansi.EraseLineRight)
	}
	p.drawn = false
}
