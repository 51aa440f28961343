package gtfs

import (
	"errors"
	"strings"
	"time"

	"perron/data/internal/csv"
	"perron/data/internal/limits"
	"perron/data/internal/table"
)

const everyWeekday = 1<<7 - 1

func (r *reader) readCalendars() error {
	required := []string{"service_id", "start_date", "end_date"}
	for w := range time.Weekday(7) {
		required = append(required, strings.ToLower(w.String()))
	}
	weeks, err := r.openDated("calendar", required, r.readWeeks)
	if err != nil {
		return err
	}
	days, err := r.openDated("calendar_dates", []string{"service_id", "date", "exception_type"}, r.readExceptions)
	r.feed.Undated = !weeks && !days
	switch {
	case r.feed.Undated:
		r.services = []service{{periods: []table.Period{{First: table.FirstDay, Last: table.LastDay, Weekdays: everyWeekday}}}}
		const daily = "it has no rows, so every trip runs every day"
		r.noteIfPresent("calendar", daily)
		r.noteIfPresent("calendar_dates", daily)
	case !weeks:
		r.noteIfPresent("calendar", "it has no rows, so trips run only on the days in calendar_dates")
	}
	return err
}

func (r *reader) noteIfPresent(name, reason string) {
	if _, present := r.source.Files[name]; present {
		r.notesOn(name).addForFile(table.NotApplied, reason)
	}
}

// openDated is like open, for a file with dates, and reports whether the file has rows. It reads the file twice if only
// a later row shows whether the day or the month comes first.
func (r *reader) openDated(name string, required []string, read func(*rowReader, *dates)) (hasRows bool, err error) {
	d, findings := &dates{}, len(r.feed.Findings)
	pass := func(s *rowReader) {
		r.feed.Findings = r.feed.Findings[:findings]
		read(s, d)
		hasRows = s.rows > 1
		s.fail(d.finish())
	}
	if err = r.open(name, required, pass); errors.Is(err, errReread) {
		err = r.open(name, required, pass)
	}
	return hasRows, err
}

func (r *reader) readWeeks(s *rowReader, d *dates) {
	id, start, end := s.Column("service_id"), s.Column("start_date"), s.Column("end_date")
	var weekdays [7]csv.Column
	for w := range weekdays {
		weekdays[w] = s.Column(strings.ToLower(time.Weekday(w).String()))
	}
	r.services, r.serviceIDs = nil, ids[table.ServiceIndex]{}
	type row struct {
		id string
		table.Period
	}
	seen := map[row]bool{}
	for s.next() {
		r.serviceIDs.noteFraction(s.Field(id))
		days, badDay := s.weekdays(weekdays)
		first, firstOK := d.parse(s.Field(start), s.Line())
		last, lastOK := d.parse(s.Field(end), s.Line())
		this := row{s.Text(id), table.Period{First: first, Last: last, Weekdays: days}}
		switch {
		case badDay != csv.Absent:
			s.skip("a weekday is neither 0 nor 1", badDay)
		case !firstOK:
			s.skip("not a date", start)
		case !lastOK:
			s.skip("not a date", end)
		case this.id == "":
			s.skip("no id", id)
		case seen[this]:
			s.skip("repeats an earlier row", id)
		default:
			seen[this] = true
			service := r.serviceCalled(s.Field(id))
			if len(service.periods) > 0 {
				s.mend("the service has an earlier row, so both hold", id)
			}
			service.periods = append(service.periods, this.Period)
		}
	}
}

// weekdays reads the flags of the seven weekdays as bits. bad is the first column with no valid flag, or csv.Absent.
func (s *rowReader) weekdays(columns [7]csv.Column) (days uint32, bad csv.Column) {
	for w, c := range columns {
		set, ok := parseFlag(s.Field(c))
		if !ok {
			return 0, c
		}
		if set {
			days |= 1 << w
		}
	}
	return days, csv.Absent
}

func (r *reader) readExceptions(s *rowReader, d *dates) {
	id, date, kind := s.Column("service_id"), s.Column("date"), s.Column("exception_type")
	s.limit = limits.CalendarDates
	for i := range r.services {
		r.services[i].exceptions = nil // openDated may be reading the file for the second time
	}
	for s.next() {
		day, isDate := d.parse(s.Field(date), s.Line())
		code, isCode := parseCode(s.Field(kind), 2)
		switch {
		case len(s.Field(id)) == 0:
			s.skip("no id", id)
		case !isDate:
			s.skip("not a date", date)
		case !isCode || code == 0:
			s.skip("exception_type is neither 1 nor 2", kind)
		default:
			service := r.serviceCalled(s.Field(id))
			if len(service.exceptions) == 0 {
				service.line = s.Line()
			}
			service.exceptions = append(service.exceptions, table.NewException(day, code == 1))
		}
	}
}
