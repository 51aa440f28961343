package ui

import (
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/panes"
)

// Below these sizes, the screen gives things up.
const (
	// The fields lose their boxes and stack, and the header goes.
	boxedWidth, boxedHeight = 60, 18
	// The body shows one pane at a time.
	splitHeight = 13
	// The map gives way, until the user asks for the large map.
	mapWidth, mapHeight = 78, 9
)

const (
	// listChrome is the rows of a list that hold no journey: its borders and its heading.
	listChrome = 3
	// usualRows is how many journeys fit 80×24.
	usualRows = 8
)

// layout is where each pane lies. A pane that is not on show has no size.
type layout struct {
	header, tabs, conditions, notes, footer screen.Rect
	fields                                  [panes.OnList]screen.Rect
	body, list, legs, mapView               screen.Rect
}

func (m *model) isBoxed() bool { return m.width >= boxedWidth && m.height >= boxedHeight }

// showsVia reports whether the Via field is on show.
func (m *model) showsVia() bool {
	return m.focus == panes.OnVia || !m.Form.Ends[panes.OnVia].IsEmpty() && m.Uses().Via
}

// frame returns the layout of all but the inside of the body.
func (m *model) frame(notes int, withConditions bool) layout {
	w, h := m.width, m.height
	l, y := layout{}, 0
	row := func(rows int) screen.Rect {
		y += rows
		return screen.Rect{Y: y - rows, W: w, H: rows}
	}
	if m.isBoxed() {
		l.header = row(1)
		boxes, clock := row(3), min(28, max(14, w/5+5))
		places := panes.OnVia
		if m.showsVia() {
			places, clock = panes.OnTime, min(clock, max(14, w/6))
		}
		for f := range places {
			l.fields[f], boxes = splitAcross(boxes, (w-clock)/int(places))
		}
		l.fields[panes.OnTime] = boxes
	} else {
		for f := range panes.OnList {
			if f != panes.OnVia || m.showsVia() {
				l.fields[f] = row(1)
			}
		}
	}
	l.tabs = row(1)
	if withConditions {
		l.conditions = row(1)
	}
	l.body = row(max(0, h-y-notes-1))
	l.notes, l.footer = row(notes), row(1)
	return l
}

// pageRows returns how many rows the list has at its full height.
func (m *model) pageRows() int {
	body := m.frame(0, false).body.H
	return max(usualRows, min(body*2/5-listChrome, 14))
}

func (m *model) layout() layout {
	l := m.frame(min(len(m.status().Notes()), 1+m.height/20), len(m.inForce()) > 0)
	body := l.body
	_, ownMap := m.Tab().(panes.Mapped) // such a tab has no legs
	switch {
	case m.AtHome:
		l.list = body
	case m.mapView.Large && m.HasRows(), m.mapView.IsRoaming && !m.HasRows():
		l.mapView = body
	case !m.HasRows():
		l.list = body
	case ownMap && body.W >= mapWidth:
		l.list, l.mapView = splitAcross(body, min(52, max(34, body.W/3)))
	case ownMap, body.H < splitHeight && m.focus != panes.OnLegs:
		l.list = body
	case body.H < splitHeight:
		l.legs = body
	default:
		l.list, l.legs = body, body
		l.list.H = m.listHeight(body.H)
		l.legs.Y, l.legs.H = body.Y+l.list.H, body.H-l.list.H
		if body.W >= mapWidth && l.legs.H >= mapHeight {
			l.legs, l.mapView = splitAcross(l.legs, min(76, max(50, body.W*47/100)))
		}
	}
	if m.mapView.IsRoaming && l.mapView.H == 0 { // the map must be seen while it has the keys
		l.list, l.legs, l.mapView = screen.Rect{}, screen.Rect{}, body
	}
	return l
}

// listHeight gives the list the rows that it wants, unless the legs have the focus and need the room.
func (m *model) listHeight(body int) int {
	const fewestRows, leastLegs = 2, 5
	rows := m.pageRows()
	if height := m.Tab().About().Height; height != nil {
		rows = height(rows)
	}
	if m.focus == panes.OnLegs {
		rows = min(rows, max(fewestRows, body-listChrome-max(mapHeight+2, m.legs.Height(m.theme)+2)))
	}
	return min(rows+listChrome, body-leastLegs)
}

func splitAcross(r screen.Rect, width int) (left, right screen.Rect) {
	left, right = r, r
	left.W, right.X, right.W = width, r.X+width, r.W-width
	return left, right
}

// paneAt returns the pane that a cell belongs to.
func (l layout) paneAt(x, y int) (panes.Focus, bool) {
	for f, r := range append(l.fields[:], l.list, l.legs) {
		if r.Contains(x, y) {
			return panes.Focus(f), true
		}
	}
	return 0, false
}
