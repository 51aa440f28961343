package ui

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/exp/golden"

	"perron/data/maptest"
	"perron/geo"
	"perron/ui/internal/panes"
)

func townConfig(t *testing.T, from, to string) Config {
	c := testConfig(t)
	c.From, c.To = from, to
	c.Load.Feeds, c.Load.Streets = []string{filepath.Join(t.TempDir(), "town")}, []string{maptest.Town().Write(t, "town")}
	if err := os.CopyFS(c.Load.Feeds[0], maptest.TownFeed()); err != nil {
		t.Fatal(err)
	}
	return c
}

func TestViewsOfTheTown(t *testing.T) {
	for name, keys := range map[string]string{"walk": "<enter> k <enter> j j", "roaming": "z + h", "reach": "4 - - -", "addresses": "t hoogstraat_12"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			golden.RequireEqual(t, start(t, townConfig(t, "rue haute 12", "dorp kerk")).press(keys).views())
		})
	}
}

func TestAnAddressIsRememberedByItsName(t *testing.T) {
	c := townConfig(t, "", "")
	d := start(t, c).press("rue_haute_18").shows(`⌂ Rue Haute 16, Rivage \(no 18 on the map\) +address`).press("<enter>")
	d.waitFor(func() bool {
		kept, _ := c.Recent.List()
		return len(kept) > 0
	})
	start(t, c).shows("Recent", "⌂ Rue Haute 16, Rivage")
}

func TestTheDefaultRadiusOfAMapIsNotShownAsAChangedSetting(t *testing.T) {
	start(t, townConfig(t, "westgate", "dorp kerk")).resize(120, 30).shows("!walk 700 m").press("o").shows("700 m").press("j j j j <left>").shows("walk 600 m")
}

func TestATightChangeIsMarked(t *testing.T) {
	c := townConfig(t, "westgate", "dorp kerk")
	start(t, c).resize(120, 30).shows("!tight", "!!08:")
	c.Load.Streets, c.Request.Query.Walking.Speed = nil, 3
	start(t, c).resize(120, 30).shows(`!OpenStreetMap`, `▸ !08:00`, `1 change \(tight\)`, `walk 220 m, 4 min · tight`)
}

func TestSpotsOnTheMapBecomeTheEnds(t *testing.T) {
	d := start(t, townConfig(t, "", "")).resize(120, 30).press("<esc> z").shows("┼", "© OpenStreetMap contributors", "├─+┤ 500 m")
	d.press("+ +").shows("├─+┤ 200 m").press("0").shows("├─+┤ 500 m").press("H").press(strings.Repeat("h ", 3)+"f").shows("┼", "○")
	from := d.Form.Ends[panes.OnFrom].Value().Point
	d.press("L L t").shows("!┼", "Earliest journeys")
	if to := d.Form.Ends[panes.OnTo].Value().Point; to.Lat != from.Lat || geo.Distance(from, to) < 4000 || to.Lon < from.Lon {
		t.Errorf("got %v and %v", from, to)
	}
	d.press("<esc>").shows("where to?")
}

func TestTheMouseMovesTheMap(t *testing.T) {
	d := start(t, townConfig(t, "westgate", "garden")).resize(140, 40)
	cellOf := func(glyph string) (x, y int) {
		pane := d.layout().mapView
		for y, line := range strings.Split(d.screen(), "\n") {
			if before, _, found := strings.Cut(string([]rune(line)[pane.X:]), glyph); found && y > pane.Y {
				return pane.X + len([]rune(before)), y
			}
		}
		t.Fatalf("no %s in\n%s", glyph, d.screen())
		return 0, 0
	}
	mouse := func(button tea.MouseButton, action tea.MouseAction, x, y int) {
		d.send(tea.MouseMsg{X: x, Y: y, Button: button, Action: action})
		d.View()
	}
	x, y := cellOf("○")
	endX, _ := cellOf("◉")
	mouse(tea.MouseButtonWheelDown, tea.MouseActionPress, x, y)
	mouse(tea.MouseButtonLeft, tea.MouseActionPress, x, y)
	mouse(tea.MouseButtonLeft, tea.MouseActionMotion, x+5, y-2)
	mouse(tea.MouseButtonLeft, tea.MouseActionRelease, x+5, y-2)
	newX, newY := cellOf("○")
	if newEndX, _ := cellOf("◉"); newX != x+5 || newY != y-2 || newEndX-newX > (endX-x)*3/4 {
		t.Errorf("from %d,%d and %d, the ends went to %d,%d and %d", x, y, endX, newX, newY, newEndX)
	}
	d.shows("!┼")
	mouse(tea.MouseButtonLeft, tea.MouseActionPress, newX+10, newY)
	mouse(tea.MouseButtonLeft, tea.MouseActionRelease, newX+10, newY)
	if crossX, crossY := cellOf("┼"); crossX != newX+10 || crossY != newY {
		t.Errorf("the cross is at %d,%d", crossX, crossY)
	}
	d.shows("Map at Quai Nord").press("t").shows("⌂ Quai Nord", "!┼")
}
