package gtfs

import (
	"perron/data/internal/clean"
	"perron/data/internal/table"
)

// examplesKept is how many example rows a finding keeps.
const examplesKept = 3

// notes records the findings about one file of a feed: the rows that were skipped or mended, and why.
type notes struct {
	into *table.Feed
	file string
}

func (r *reader) notesOn(name string) notes {
	return notes{r.feed, clean.Name(r.source.Files[name].Name)}
}

// add counts one row under the finding for a reason, and returns that finding. A line of 0 gives no example.
func (n notes) add(outcome table.Outcome, reason string, line int, value string) *table.Finding {
	i := len(n.into.Findings) - 1
	for i >= 0 && (n.into.Findings[i].Reason != reason || n.into.Findings[i].File != n.file) {
		i--
	}
	if i < 0 {
		i = len(n.into.Findings)
		n.into.Findings = append(n.into.Findings, table.Finding{Outcome: outcome, File: n.file, Reason: reason})
	}
	f := &n.into.Findings[i]
	if f.Count++; len(f.Examples) < examplesKept && line > 0 {
		f.Examples = append(f.Examples, table.Example{Line: line, Value: clean.Name(value)})
	}
	return f
}

// addForFile records a finding about the file as a whole, which counts no rows.
func (n notes) addForFile(outcome table.Outcome, reason string) {
	n.add(outcome, reason, 0, "").Count = 0
}

// unappliedFiles are the files that bear on a journey, but that perron does not read.
var unappliedFiles = []struct{ name, reason string }{
	{"pathways", "walks inside a station are straight lines"},
	{"fare_attributes", "fares are not shown"},
	{"fare_products", "fares are not shown"},
	{"booking_rules", "on-demand services are left out"},
}

func (r *reader) noteUnappliedFiles() error {
	for _, f := range unappliedFiles {
		if r.source.Files[f.name].Size > 0 {
			r.notesOn(f.name).addForFile(table.NotApplied, f.reason)
		}
	}
	for _, zip := range r.source.unread {
		notes{r.feed, clean.Name(zip.name)}.addForFile(table.NotApplied, clean.Name(zip.why.Error()))
	}
	return nil
}
