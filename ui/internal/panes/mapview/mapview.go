// Package mapview is the pane of the map, which shows what another pane has selected. The map zooms and pans,
// and has a cross with which to pick a spot.
package mapview

import (
	"cmp"
	"math"

	"perron/data"
	"perron/geo"
	"perron/ui/internal/drawing/atlas"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/panes"
)

// Model is the map's pane.
type Model struct {
	// Subject returns the pane whose selection the map shows. For nil, the map shows just From and To.
	Subject func() panes.Mapped
	// Large is set while the map fills the body.
	Large bool
	// IsRoaming is set while the map has the keys, which then move the cross.
	IsRoaming bool
	wasLarge  bool      // what Large was before the roaming began
	cross     geo.Point // zero while the cross is at the centre

	// camera is the camera of the last frame. Until the user has moved it, it shows the whole extent of the subject.
	camera        atlas.Camera
	moved         bool
	extent        atlas.Extent
	columns, rows int

	drag drag
}

// Rest gives the keys back, and lets the map follow its subject again.
func (m *Model) Rest() {
	if m.IsRoaming {
		m.Large = m.wasLarge
	}
	m.IsRoaming, m.moved, m.cross = false, false, geo.Point{}
}

// roam gives the map the keys, and perhaps the whole body.
func (m *Model) roam(enlarge bool) {
	if !m.IsRoaming {
		m.IsRoaming, m.wasLarge, m.Large = true, m.Large, m.Large || enlarge
	}
}

// move moves the camera, unless there is nothing to look at.
func (m *Model) move(to func(atlas.Camera) atlas.Camera) {
	if m.camera != (atlas.Camera{}) {
		m.camera, m.moved = to(m.camera), true
	}
}

func (m *Model) spot() geo.Point { return cmp.Or(m.cross, m.camera.Centre) }

// spotAsEnd returns the spot under the cross, to about a metre.
func (m *Model) spotAsEnd(env panes.Env) data.Match {
	round := func(degrees float64) float64 { return math.Round(degrees*1e5) / 1e5 }
	p := geo.Point{Lat: round(m.spot().Lat), Lon: round(m.spot().Lon)}
	name := ""
	if env.Scenery != nil {
		name = env.Scenery.StreetAt(p)
	}
	return panes.Point(env.Timetable, p, name)
}

// View draws the pane.
func (m *Model) View(c screen.Canvas, env panes.Env) {
	inside := c.Part(screen.Rect{X: 1, Y: 1, W: c.W - 2, H: c.H - 2})
	title, subject := "Map", atlas.Subject(atlas.Ends{Timetable: env.Timetable, From: env.From, To: env.To})
	if pane := m.Subject(); pane != nil {
		title, subject = pane.Map(env, m.Large)
	}
	m.follow(subject.Extent(), inside.W, inside.H)
	picture := atlas.Map{Theme: env.Theme, Timetable: env.Timetable, Scenery: env.Scenery, Camera: m.camera}
	if m.IsRoaming && m.spot().Known() {
		picture.Cross, title = m.spot(), "Map at "+m.spotAsEnd(env).Name
	}
	margins := picture.Show(inside, subject)
	frame(c, env, title, margins, m.IsRoaming || m.Large && !env.Focus.IsField())
}

// follow shows all of a subject, unless the user has moved the map and the subject is still the same.
func (m *Model) follow(extent atlas.Extent, columns, rows int) {
	m.moved = m.moved && (m.IsRoaming || extent == m.extent)
	m.extent, m.columns, m.rows = extent, columns, rows
	if !m.moved {
		m.camera = extent.Camera(columns, rows)
	}
}

// frame draws the border. The credit must be whole, so the scale goes to the top if both do not fit at the bottom.
func frame(c screen.Canvas, env panes.Env, title string, margins atlas.Margins, focused bool) {
	credit, scale := screen.Line{margins.Credit}, screen.Line{screen.Gap(1), margins.Scale, screen.Gap(1)}
	if credit.Width() > 0 && credit.Width()+4 <= c.W {
		credit = screen.Line{screen.Gap(1), margins.Credit, screen.Gap(1)}
	}
	if margins.Scale.Text != "" && credit.Width()+scale.Width()+4 <= c.W {
		env.Theme.Box(c, focused, title)
		c.Inset(2).DrawRight(c.H-1, scale...)
	} else {
		env.Theme.Box(c, focused, title, margins.Scale)
	}
	c.Inset(1).Draw(0, c.H-1, credit...)
}
