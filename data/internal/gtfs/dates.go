package gtfs

import (
	"bytes"
	"errors"
	"fmt"
	"time"

	"perron/data/internal/table"
)

// dateOrder says whether the day or the month comes first in a file's dates, as in 03/04/2019.
type dateOrder int

const (
	unsettled dateOrder = iota
	dayFirst
	monthFirst
)

// dates parses the dates of one file, and learns their dateOrder as it goes.
type dates struct {
	order     dateOrder
	ambiguous error // names the first date that could be read both ways while the order was unsettled
	mixed     error
}

// errReread asks for a file to be read again, because a later row has settled the order of day and month.
var errReread = errors.New("read again")

// finish returns an error if the parsed dates cannot be trusted: errReread if a second pass will settle them.
func (d *dates) finish() error {
	switch {
	case d.mixed != nil:
		return d.mixed
	case d.ambiguous != nil && d.order != unsettled:
		d.ambiguous = nil
		return errReread
	}
	return d.ambiguous
}

// parse reads 20190313, 2019-03-13, 13.03.2019, 13/03/2019 or 03/13/2019, perhaps with a time after it.
func (d *dates) parse(b []byte, line int) (table.Day, bool) {
	if n, ok := parseWhole(b); ok {
		return makeDay(n/10000, n/100%100, n%100)
	}
	if end := bytes.IndexAny(b, " T"); end > 0 {
		b = b[:end]
	}
	parts := bytes.FieldsFunc(b, func(r rune) bool { return r == '-' || r == '/' || r == '.' })
	var n [3]int64
	for i := 0; i < len(n) && len(parts) == len(n); i++ {
		n[i], _ = digits(parts[i])
	}
	if n[0] > 31 {
		return makeDay(n[0], n[1], n[2])
	}
	asDayFirst, dayFirstOK := makeDay(n[2], n[1], n[0])
	asMonthFirst, monthFirstOK := makeDay(n[2], n[0], n[1])
	switch {
	case bytes.IndexByte(b, '.') >= 0, !dayFirstOK && !monthFirstOK, asDayFirst == asMonthFirst:
		return asDayFirst, dayFirstOK
	case !monthFirstOK:
		d.settle(dayFirst, b, line)
	case !dayFirstOK:
		d.settle(monthFirst, b, line)
	case d.order == unsettled && d.ambiguous == nil:
		d.ambiguous = fmt.Errorf("line %d: the date %q is ambiguous: nothing in the file says whether the day or the month comes first; write dates as YYYYMMDD", line, b)
	}
	if d.order == monthFirst {
		return asMonthFirst, true
	}
	return asDayFirst, true
}

func (d *dates) settle(order dateOrder, b []byte, line int) {
	if d.order != unsettled && d.order != order && d.mixed == nil {
		d.mixed = fmt.Errorf("line %d: the date %q is ambiguous: others in the file have day and month the other way round; write dates as YYYYMMDD", line, b)
	}
	d.order = order
}

func makeDay(year, month, day int64) (table.Day, bool) {
	if year < 1000 || year > 9999 || month < 1 || month > 12 || day < 1 || day > 31 {
		return 0, false
	}
	t := time.Date(int(year), time.Month(month), int(day), 0, 0, 0, 0, time.UTC)
	if day > 28 && t.Day() != int(day) {
		return 0, false
	}
	return table.Day(t.Unix() / (24 * 60 * 60)), true
}

// ParseDate parses a single date, as in a live message. It refuses a date whose day and month could be swapped.
func ParseDate(text string) (table.Day, bool) {
	var d dates
	day, ok := d.parse([]byte(text), 0)
	return day, ok && d.finish() == nil
}
