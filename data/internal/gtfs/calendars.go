package gtfs

import (
	"errors"
	"slices"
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
	if r.feed.Undated = !weeks && !days; r.feed.Undated {
		r.table.Services = []table.Service{{First: table.FirstDay, Last: table.LastDay, Weekdays: everyWeekday}}
	}
	return err
}

// openDated is open for a file with dates, and reports whether it has rows. It goes through the
// file again if a late row settles the meaning of an early one.
func (r *reader) openDated(name string, required []string, read func(*sheet, *dates)) (hasRows bool, err error) {
	d, findings := &dates{}, len(r.feed.Findings)
	pass := func(s *sheet) error {
		r.feed.Findings = r.feed.Findings[:findings]
		read(s, d)
		hasRows = s.rows > 1
		return d.finish()
	}
	if err = r.open(name, required, pass); errors.Is(err, errReread) {
		err = r.open(name, required, pass)
	}
	return hasRows, err
}

func (r *reader) readWeeks(s *sheet, d *dates) {
	id, start, end := s.Column("service_id"), s.Column("start_date"), s.Column("end_date")
	var weekdays [7]csv.Column
	for w := range weekdays {
		weekdays[w] = s.Column(strings.ToLower(time.Weekday(w).String()))
	}
	r.table.Services = nil
	clear(r.services)
rows:
	for s.next() {
		var service table.Service
		for w, c := range weekdays {
			set, ok := parseFlag(s.Field(c))
			if !ok {
				s.skip("a weekday is neither 0 nor 1", c)
				continue rows
			} else if set {
				service.Weekdays |= 1 << w
			}
		}
		var ok bool
		if service.First, ok = d.parse(s.Field(start), s.Line()); !ok {
			s.skip("not a date", start)
		} else if service.Last, ok = d.parse(s.Field(end), s.Line()); !ok {
			s.skip("not a date", end)
		} else if key, ok := r.services.fresh(s, id); ok {
			r.addService(key, service)
		}
	}
}

func (r *reader) addService(id string, service table.Service) table.ServiceIndex {
	r.services[id] = table.ServiceIndex(len(r.table.Services))
	r.table.Services = append(r.table.Services, service)
	return r.services[id]
}

func (r *reader) readExceptions(s *sheet, d *dates) {
	id, date, kind := s.Column("service_id"), s.Column("date"), s.Column("exception_type")
	s.limit = limits.CalendarDates
	weekly := len(r.table.Services)
	exceptions := make([][]table.Exception, weekly)
	var firstLines []table.Example // of the services that calendar.txt lacks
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
			service, ok := r.services.find(s.Field(id))
			if !ok {
				service, exceptions = r.addService(s.Text(id), table.Service{}), append(exceptions, nil)
				firstLines = append(firstLines, table.Example{Line: s.Line(), Value: s.Text(id)})
			}
			exceptions[service] = append(exceptions[service], table.NewException(day, code == 1))
		}
	}
	r.table.Exceptions = make([]table.Exception, 0, s.rows)
	for i, list := range exceptions {
		if i >= weekly && !slices.ContainsFunc(list, table.Exception.Added) {
			s.add(table.Skipped, "removes days from a service that has none", firstLines[i-weekly].Line, firstLines[i-weekly].Value)
		}
		slices.Sort(list)
		service := &r.table.Services[i]
		service.From = table.ExceptionIndex(len(r.table.Exceptions))
		for k, e := range list {
			if k == 0 || list[k-1].Day() != e.Day() {
				r.table.Exceptions = append(r.table.Exceptions, e)
			} else if list[k-1] != e {
				s.add(table.Mended, "a date is both added and removed, so removed", 0, "")
			}
		}
		service.To = table.ExceptionIndex(len(r.table.Exceptions))
	}
}
