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

// pins draws all markers, and then the names for which there is room. Earlier pins have priority.
func (pic *picture) pins(pins []pin) {
	var drawn []pin
	for _, p := range pins {
		if column, row, ok := pic.cell(p.at); ok && pic.layer(column, row) < lettering {
			pic.write(column, row, screen.Line{p.marker})
			if !slices.ContainsFunc(drawn, func(other pin) bool { return other.name.Text == p.name.Text }) {
				drawn = append(drawn, p)
			}
		}
	}
	for _, p := range drawn {
		pic.name(p, math.MaxInt)
	}
}

// landmarks names a few of the places, in their order. A name may hide at most mostHidden cells of the subject.
func (pic *picture) landmarks(places []data.PlaceIndex, mostHidden int, style screen.Style) {
	const cellsPerName, tried, apartColumns, apartRows = 170, 60, 7, 2
	left := pic.W * pic.H / cellsPerName
	for _, i := range places[:min(len(places), tried)] {
		column, row, ok := pic.cell(pic.Timetable.PlacePoint(i))
		if left == 0 || !ok || pic.lettered(screen.Rect{X: column - apartColumns, Y: row - apartRows/2, W: 2*apartColumns + 1, H: apartRows + 1}) {
			continue
		}
		p := pin{pic.Timetable.PlacePoint(i), style.Of("+"), style.Of(pic.Timetable.Place(i).Name)}
		if (mostHidden > 0 || pic.layer(column, row) < drawing) && pic.name(p, mostHidden) {
			pic.write(column, row, screen.Line{p.marker})
			left--
		}
	}
}

// name writes a pin's name beside it, where the name hides the least of the subject and no other text. It reports false
// if every spot would hide more than mostHidden cells.
func (pic *picture) name(p pin, mostHidden int) bool {
	const longest = 26
	column, row, _ := pic.cell(p.at)
	text := screen.Line{p.name}.Cut(min(longest, pic.W*2/3))
	w := text.Width()
	centred := max(0, min(column-w/2, pic.W-w))
	best, least := screen.Rect{}, mostHidden
	for _, at := range [][2]int{
		{column + 2, row}, {column - w - 1, row}, {centred, row - 1}, {centred, row + 1},
		{column, row - 1}, {column, row + 1}, {column - w + 1, row - 1}, {column - w + 1, row + 1},
	} {
		r := screen.Rect{X: at[0], Y: at[1], W: w, H: 1}
		if r.X < 0 || r.Y < 0 || r.X+w > pic.W || r.Y >= pic.H || pic.lettered(screen.Rect{X: r.X - 1, Y: r.Y, W: w + 2, H: 1}) {
			continue
		}
		if hidden := pic.count(r, drawing); hidden < least || hidden == least && best.W == 0 {
			best, least = r, hidden
		}
	}
	if best.W > 0 {
		pic.write(best.X, best.Y, text)
		for _, beside := range []int{best.X - 1, best.X + w} {
			if r := (screen.Rect{X: beside, Y: best.Y, W: 1, H: 1}); pic.count(r, backdrop) > 0 {
				pic.Set(beside, best.Y, " ", screen.Style{})
			}
		}
	}
	return best.W > 0
}

func (pic *picture) lettered(r screen.Rect) bool { return pic.count(r, lettering) > 0 }

func (pic *picture) count(r screen.Rect, l layer) (n int) {
	for row := max(0, r.Y); row < min(pic.H, r.Y+r.H); row++ {
		for column := max(0, r.X); column < min(pic.W, r.X+r.W); column++ {
			if pic.layer(column, row) == l {
				n++
			}
		}
	}
	return n
}

func (pic *picture) write(column, row int, text screen.Line) {
	for end := pic.Draw(column, row, text...); column < end; column++ {
		pic.layers[row*pic.W+column] = lettering
	}
}
