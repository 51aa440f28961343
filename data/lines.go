package data

import (
	"fmt"
	"strings"

	"perron/data/internal/lines"
)

// CheckLine returns an error, with suggestions, unless some line goes by a name. A line goes by its shown name, in any
// case, and the line of one operator by "NAME@OPERATOR".
func (t *Timetable) CheckLine(name string) error {
	return t.checkName(lines.OfLine, "line", name)
}

// CheckOperator is CheckLine for an operator, which goes by its agency's name or by its feed's.
func (t *Timetable) CheckOperator(name string) error {
	return t.checkName(lines.OfOperator, "operator", name)
}

// LineRef returns the shortest text that names the line of a ride, and no other operator's line.
func (t *Timetable) LineRef(line Line, feed string) string {
	return t.lineNames().Ref(line, feed)
}

func (t *Timetable) lineNames() lines.Names {
	return lines.Names{Table: t.table(), Language: t.language()}
}

func (t *Timetable) checkName(kind lines.Kind, noun, name string) error {
	names := t.lineNames()
	if len(names.Routes(kind, name)) > 0 {
		return nil
	}
	like := names.Suggest(kind, name)
	if len(like) == 0 {
		return fmt.Errorf("no %s is called %q", noun, name)
	}
	return fmt.Errorf("no %s is called %q; perhaps: %s", noun, name, strings.Join(like, ", "))
}
