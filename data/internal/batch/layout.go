package batch

import (
	"bytes"
	"slices"
	"strings"

	"perron/data/internal/csv"
)

// separators are csv.Separators in the order of trying. The comma is last, since names and points have commas.
const separators = "\t;|,"

// layout says how a row is split, and which columns hold the parts of a query.
type layout struct {
	separator byte
	columns   int
	from, to  int
	when      []int // a date and a time may have a column each
	headed    bool
}

var usualLayout = layout{separator: '\t', columns: 3, from: 0, to: 1, when: []int{2}}

// String describes the form that a row must have, for error messages.
func (l layout) String() string {
	if l.headed {
		return "a row with the columns of the header"
	}
	return strings.Join([]string{"FROM", "TO", "WHEN"}, strings.Replace(string(l.separator), "\t", "<tab>", 1))
}

// row returns the query that the fields give, and reports whether they fit the layout.
func (l layout) row(fields []string) (Row, bool) {
	if len(fields) <= max(l.from, l.to) || len(fields) > l.columns {
		return Row{}, false
	}
	var when []string
	for _, c := range l.when {
		if c < len(fields) {
			when = append(when, fields[c])
		}
	}
	return Row{From: fields[l.from], To: fields[l.to], When: strings.TrimSpace(strings.Join(when, " "))}, true
}

// The words of a header, in English, French, Dutch and German.
var (
	fromWords = strings.Fields("from origin start de départ depart origine van vertrek herkomst von")
	toWords   = strings.Fields("to destination end à a vers arrivée arrivee naar bestemming aankomst nach ziel")
	dateWords = strings.Fields("date day jour datum dag tag")
	timeWords = strings.Fields("when at time datetime departure quand heure wanneer tijd uur wann zeit uhrzeit")
)

// layoutOf returns the layout that a header row describes, and reports whether the fields are a header.
func layoutOf(fields []string, separator byte) (layout, bool) {
	column := func(words []string) int {
		return slices.IndexFunc(fields, func(field string) bool { return slices.Contains(words, headerWord(field)) })
	}
	l := layout{separator: separator, columns: len(fields), from: column(fromWords), to: column(toWords), headed: true}
	for _, c := range []int{column(dateWords), column(timeWords)} {
		if c >= 0 {
			l.when = append(l.when, c)
		}
	}
	// The third of three columns is the time, whatever it is called: ignoring it would answer for the wrong time.
	if len(l.when) == 0 && len(fields) == 3 {
		l.when = []int{3 - l.from - l.to}
	}
	if l.from < 0 || l.to < 0 || len(l.when) == 0 && len(fields) > 2 {
		return l, false
	}
	isQuery := slices.ContainsFunc(l.when, func(c int) bool { return strings.ContainsAny(fields[c], "0123456789") })
	return l, !isQuery
}

// headerWord returns "from" for "From", "from_stop" and "From (name)".
func headerWord(field string) string {
	words := strings.FieldsFunc(strings.ToLower(field), func(r rune) bool { return strings.ContainsRune(" _-/()", r) })
	words = slices.DeleteFunc(words, func(word string) bool { return slices.Contains([]string{"stop", "name", "id", "place"}, word) })
	if len(words) == 2 && slices.Contains(timeWords, words[1]) {
		return words[1] // as in "departure time" and "date/time"
	}
	return strings.Join(words, " ")
}

// role is the kind of a line at the top of a batch.
type role int

const (
	query    role = iota // a query, or a faulty attempt at a query
	title                // a line above the table
	preamble             // the header, or a spreadsheet's "sep=;"
)

// judgeTop returns the role of the next line. It also sets r.layout from the lines that have been read so far.
func (r *reader) judgeTop() role {
	lines := r.topLines()
	if first := bytes.TrimRight(lines[0], " "); len(first) == len("sep=;") && bytes.HasPrefix(first, []byte("sep=")) {
		return preamble
	}
	for i, line := range lines {
		l, isHeader := r.header(line)
		switch {
		case isHeader && i > 0:
			return title
		case isHeader:
			r.layout, r.started = l, true
			return preamble
		case r.isPlain(line) && r.fits(line, '\t'):
			return query // a program expects an answer for each line, so it writes no title
		}
	}
	fitting := 0
	for _, separator := range []byte(separators) {
		n := len(slices.DeleteFunc(slices.Clone(lines), func(line []byte) bool { return !r.fits(line, separator) }))
		if n > fitting {
			r.layout.separator, fitting = separator, n
		}
	}
	if fields, _ := r.split(lines[0], r.layout.separator); len(fields) == 1 && fitting > 0 {
		return title
	}
	return query
}

// topLines returns the next lines that are not empty and have already been read, as many as may precede a header.
func (r *reader) topLines() (lines [][]byte) {
	for rest := r.wholeLines(); len(rest) > 0 && len(lines) <= csv.TitleRows; {
		var line []byte
		if line, rest = cutLine(rest); len(line) > 0 {
			lines = append(lines, line)
		}
	}
	return lines
}

func (r *reader) header(line []byte) (layout, bool) {
	for _, separator := range []byte(separators) {
		fields, _ := r.split(line, separator)
		if l, ok := layoutOf(fields, separator); ok {
			return l, !r.isPlace(fields[l.from]) || !r.isPlace(fields[l.to])
		}
	}
	return layout{}, false
}

func (r *reader) fits(line []byte, separator byte) bool {
	fields, _ := r.split(line, separator)
	_, ok := usualLayout.row(fields)
	return ok
}
