package atlas

import (
	"math"
	"slices"

	"perron/data"
	"perron/geo"
	"perron/ui/internal/drawing/screen"
)

// pin is a point to mark and name.
type pin struct {
	at     geo.Point
	marker screen.Span
	name   screen.Span
}

// pins draws all markers, and then the names for which there is room. Earlier pins go first.
func (s *sheet) pins(pins []pin) {
	var drawn []pin
	for _, p := range pins {
		if column, row, ok := s.cell(p.at); ok && s.layer(column, row) < lettering {
			s.write(column, row, screen.Line{p.marker})
			if !slices.ContainsFunc(drawn, func(other pin) bool { return other.name.Text == p.name.Text }) {
				drawn = append(drawn, p)
			}
		}
	}
	for _, p := range drawn {
		s.name(p, math.MaxInt)
	}
}

// landmarks names a few of some places, busiest first, where that hides at most so much of the drawing.
func (s *sheet) landmarks(places []data.PlaceIndex, mostHidden int, style screen.Style) {
	const cellsPerName, tried, apartColumns, apartRows = 170, 60, 7, 2
	left := s.W * s.H / cellsPerName
	for _, i := range places[:min(len(places), tried)] {
		column, row, ok := s.cell(s.Timetable.PlacePoint(i))
		if left == 0 || !ok || s.lettered(screen.Rect{X: column - apartColumns, Y: row - apartRows/2, W: 2*apartColumns + 1, H: apartRows + 1}) {
			continue
		}
		p := pin{s.Timetable.PlacePoint(i), style.Of("+"), style.Of(s.Timetable.Place(i).Name)}
		if (mostHidden > 0 || s.layer(column, row) < drawing) && s.name(p, mostHidden) {
			s.write(column, row, screen.Line{p.marker})
			left--
		}
	}
}

// name writes a pin's name beside it, where it hides least of the drawing and no other lettering.
func (s *sheet) name(p pin, mostHidden int) bool {
	const longest = 26
	column, row, _ := s.cell(p.at)
	text := screen.Line{p.name}.Cut(min(longest, s.W*2/3))
	w := text.Width()
	centred := max(0, min(column-w/2, s.W-w))
	best, least := screen.Rect{}, mostHidden
	for _, at := range [][2]int{
		{column + 2, row}, {column - w - 1, row}, {centred, row - 1}, {centred, row + 1},
		{column, row - 1}, {column, row + 1}, {column - w + 1, row - 1}, {column - w + 1, row + 1},
	} {
		r := screen.Rect{X: at[0], Y: at[1], W: w, H: 1}
		if r.X < 0 || r.Y < 0 || r.X+w > s.W || r.Y >= s.H || s.lettered(screen.Rect{X: r.X - 1, Y: r.Y, W: w + 2, H: 1}) {
			continue
		}
		if hidden := s.count(r, drawing); hidden < least || hidden == least && best.W == 0 {
			best, least = r, hidden
		}
	}
	if best.W > 0 {
		s.write(best.X, best.Y, text)
		for _, beside := range []int{best.X - 1, best.X + w} {
			if r := (screen.Rect{X: beside, Y: best.Y, W: 1, H: 1}); s.count(r, backdrop) > 0 {
				s.Set(beside, best.Y, " ", screen.Style{})
			}
		}
	}
	return best.W > 0
}

func (s *sheet) lettered(r screen.Rect) bool { return s.count(r, lettering) > 0 }

func (s *sheet) count(r screen.Rect, l layer) (n int) {
	for row := max(0, r.Y); row < min(s.H, r.Y+r.H); row++ {
		for column := max(0, r.X); column < min(s.W, r.X+r.W); column++ {
			if s.layer(column, row) == l {
				n++
			}
		}
	}
	return n
}

func (s *sheet) write(column, row int, text screen.Line) {
	for end := s.Draw(column, row, text...); column < end; column++ {
		s.layers[row*s.W+column] = lettering
	}
}
