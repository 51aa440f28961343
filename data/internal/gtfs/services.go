package gtfs

import (
	"cmp"
	"slices"

	"perron/data/internal/table"
)

// service is what the calendars say of one service_id.
type service struct {
	id         string
	periods    []table.Period // as in calendar.txt: they may overlap
	exceptions []table.Exception
	line       int  // the line of the service's first row in calendar_dates.txt
	named      bool // some trip uses the service
}

func (s *service) hasDays() bool {
	return len(s.periods) > 0 || slices.ContainsFunc(s.exceptions, table.Exception.Added)
}

// serviceCalled returns the service with exactly this id, and first adds the service if it is new.
func (r *reader) serviceCalled(id []byte) *service {
	i, ok := r.serviceIDs.findExact(id)
	if !ok {
		i = table.ServiceIndex(len(r.services))
		r.serviceIDs.set(id, i)
		r.services = append(r.services, service{id: string(id)})
	}
	return &r.services[i]
}

// settleServices puts the services in the table. It must run after readTrips, which marks the services that trips use.
func (r *reader) settleServices() error {
	t, notes := r.table, r.notesOn("calendar_dates")
	r.mendSpreadsheetIDs()
	exceptions := 0
	for _, s := range r.services {
		exceptions += len(s.exceptions)
	}
	t.Exceptions = make([]table.Exception, 0, exceptions)
	for _, s := range r.services {
		if len(s.exceptions) > 0 && !s.hasDays() {
			notes.add(table.Skipped, "removes days from a service that has none", s.line, s.id)
		}
		settled := table.Service{FromPeriod: table.PeriodIndex(len(t.Periods)), From: table.ExceptionIndex(len(t.Exceptions))}
		t.Periods = append(t.Periods, disjoint(s.periods)...)
		slices.Sort(s.exceptions)
		for k, e := range s.exceptions {
			if k == 0 || s.exceptions[k-1].Day() != e.Day() {
				t.Exceptions = append(t.Exceptions, e)
			} else if s.exceptions[k-1] != e {
				notes.add(table.Mended, "a date is both added and removed, so removed", 0, "")
			}
		}
		settled.ToPeriod, settled.To = table.PeriodIndex(len(t.Periods)), table.ExceptionIndex(len(t.Exceptions))
		t.Services = append(t.Services, settled)
	}
	r.services = nil
	return nil
}

// mendSpreadsheetIDs gives service 12 the dates of service 12.0 where a spreadsheet must have rewritten the id. That is
// so if calendar_dates.txt never says 12, and the trips do not use 12.0 as a separate service.
func (r *reader) mendSpreadsheetIDs() {
	if r.serviceIDs.fractions {
		return
	}
	for i := range r.services {
		s := &r.services[i]
		other, ok := r.serviceIDs.findExact(withoutZeroFraction([]byte(s.id)))
		if !ok || int(other) == i {
			continue
		}
		meant := &r.services[other]
		if len(meant.exceptions) > 0 || s.named && (s.hasDays() || meant.named) {
			continue
		}
		r.notesOn("calendar_dates").add(table.Mended, "a service_id has gained a fraction of zero, which is dropped", s.line, s.id)
		meant.exceptions = s.exceptions
		s.periods = meant.periods // for the trips whose ids were rewritten too
	}
}

// disjoint returns periods that cover the same days as the given periods, but are sorted and do not overlap.
func disjoint(periods []table.Period) []table.Period {
	if len(periods) < 2 {
		return periods
	}
	type boundary struct {
		day      table.Day
		weekdays uint32
		change   int
	}
	var boundaries []boundary
	for _, p := range periods {
		if p.First <= p.Last {
			boundaries = append(boundaries, boundary{p.First, p.Weekdays, +1}, boundary{p.Last + 1, p.Weekdays, -1})
		}
	}
	slices.SortFunc(boundaries, func(a, b boundary) int { return cmp.Compare(a.day, b.day) })
	var (
		joined  []table.Period
		inForce [7]int // by weekday: how many of the open periods include it
	)
	for i, b := range boundaries {
		var weekdays uint32
		for w := range inForce {
			inForce[w] += b.change * int(b.weekdays>>w&1)
			if inForce[w] > 0 {
				weekdays |= 1 << w
			}
		}
		if weekdays != 0 && boundaries[i+1].day > b.day {
			joined = append(joined, table.Period{First: b.day, Last: boundaries[i+1].day - 1, Weekdays: weekdays})
		}
	}
	return joined
}
